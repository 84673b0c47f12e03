"""Decodes a huge word by votes on single symbols, like a local decoder of Reed–Muller codes.

A *pencil* is the set of subspaces between an S of one dimension less than the grade and a subspace
of one more. Any two of its symbols give the others. So it needs no large stars, only a grade below
the top.
"""

from __future__ import annotations

from itertools import combinations

import numpy as np

from polargrass.decoding.local.probe import Probe
from polargrass.decoding.prepared import Prepared
from polargrass.fields import Array, linear
from polargrass.handles import local_geometry

_SPARE, _SPARE_AGREEMENT = 64, 0.9  # a wrong message agrees with about 1/Q to 2/3 of the spare ones
_MEMBERS_A_PENCIL, _PENCILS_A_ROUND = 4, 8  # that are read
# The lead that a symbol needs, in unanimous pencils, and its factor after a message that failed.
_FIRST_LEAD, _LONGER_LEAD = 4.0, 1.5


def applies(code: Prepared) -> bool:
    return code.has_geometry and not code.polar.is_top_grade


def run(probe: Probe) -> None:
    """Vote on a few more positions than k, until the spare ones confirm the message."""
    encoder = probe.code.polar.encoder
    rng = probe.rng
    field, form, ranker = encoder.field, encoder.form, encoder.ranker
    cost = _PENCILS_A_ROUND * min(_MEMBERS_A_PENCIL, field.order)
    if probe.reads < cost * encoder.k:
        return
    spanning = encoder.random_information_set(rng).positions
    targets = ranker.bases(np.concatenate([spanning, ranker.random_indices(_SPARE, rng)]))
    rows = encoder.coordinates(targets)
    around = [local_geometry.residue_basis(form, target) for target in targets]
    tally = np.zeros((len(targets), field.order), np.float32)
    leads = tally[:, 0].copy()
    needed = _FIRST_LEAD
    while True:
        while len(unsure := np.flatnonzero(leads < needed)[: probe.reads // cost]):
            outside = [
                field.matmul(
                    local_geometry.isotropic_mixes(form, around[i], _PENCILS_A_ROUND, rng),
                    around[i],
                )
                for i in unsure
            ]
            tally[unsure] += _votes(probe, targets[unsure], np.array(outside))
            leads = np.diff(np.partition(tally, -2, axis=1)[:, -2:], axis=1)[:, 0]
        symbols = tally.argmax(axis=1)
        chosen = linear.independent_rows(field, rows, np.argsort(-leads, kind="stable"))
        message = field.matmul(symbols[chosen], linear.inverse(field, rows[chosen].T))
        confirming = (field.matmul(message, rows.T) == symbols) & (leads > 0)
        confirmed = bool(np.delete(confirming, chosen).mean() >= _SPARE_AGREEMENT)
        if confirmed or probe.reads < cost:
            probe.offer(message, confirmed)
            probe.done |= confirmed
            return
        needed *= _LONGER_LEAD


def _votes(probe: Probe, targets: Array, outside: Array) -> Array:
    """(target, symbol): the votes of one pencil for each of a target's vectors x in `outside`.

    For a target ⟨S, B⟩, ω(S, x + λ·B) is a linear function of λ whose slope is its symbol.

    Every two members of such a pencil vote, and a whole pencil has one vote.
    """
    field = probe.code.field
    rng = probe.rng
    count, pencils, _ = outside.shape
    last = targets[:, None, -1:]
    shifts = rng.integers(field.order, size=(count, pencils, targets.shape[1], 1))
    steps = rng.choice(field.order, min(_MEMBERS_A_PENCIL, field.order), replace=False)
    centres = field.add_each(targets[:, None, :-1], field.mul_each(shifts[:, :, 1:], last))
    moved = field.add_each(outside[:, :, None], field.mul_each(shifts[:, :, :1], last))
    members = field.add_each(moved, field.mul_each(steps[:, None], last))
    bases = local_geometry.joined(centres[:, :, None], members)
    positions, factors = local_geometry.locate(probe.code.polar.encoder.ranker, bases)
    symbols = probe.read(positions)
    values = field.mul_each(np.maximum(symbols, 0), factors)
    tally = np.zeros((count, field.order), np.float32)
    pairs = list(combinations(range(len(steps)), 2))
    for i, j in pairs:
        scale = field.inv(field.sub(int(steps[i]), int(steps[j])))
        slopes = field.mul_each(field.sub_each(values[..., i], values[..., j]), scale)
        known = (symbols[..., i] >= 0) & (symbols[..., j] >= 0)
        np.add.at(tally, (np.arange(count)[:, None], slopes), known / len(pairs))
    return tally
