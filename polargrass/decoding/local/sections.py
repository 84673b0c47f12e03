"""Stars for codes that have too many or too large ones to list, and for point codes.

A *section* is the part of a random star that lies in a small random subspace U of S^⊥/S; for
points S is 0. On it a codeword is a functional on U, so it is a short code of its own. Each decoded
section gives a few equations, and the message is what enough of them agree on.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from polargrass.base import costs
from polargrass.base.threads import spread
from polargrass.decoding import erasures, significance
from polargrass.decoding.job import Job
from polargrass.decoding.local.probe import Probe, StoredProbe
from polargrass.decoding.prepared import Prepared
from polargrass.decoding.stages import information_sets
from polargrass.fields import Array, linear
from polargrass.handles import local_geometry

_BITS, _LEAST_DIMENSION = 16, 4  # of U; with four it has many points, in any field
_FALSE_ALARM = 1e-3  # for one section; the others outvote a wrong one
_DRAWS_A_POINT = 16
_MOST_POINTS, _STORED_POINTS = 4096, 256
_WITNESSES, _CONFIRMING = 8, 6  # sections kept out of the solution, and how many must then agree
_ROUNDS_WHEN_LIKELY = 5  # a stored word may yet have a nearer codeword
_ORDERS = {False: 3, True: 32}  # tried in each round, behind a reader and for a stored word
_MOST_FREE = 16


class Section(NamedTuple):
    """rows @ message = values."""

    rows: Array
    values: Array


def applies(code: Prepared) -> bool:
    return code.has_geometry and _dimension(code) > 0


def run_whole(job: Job) -> None:
    """For words whose G is held, where the stars cannot be listed."""
    if job.code.stars is not None:
        return
    chosen = job.unsettled()

    def work(start: int, stop: int) -> None:
        for which in chosen[start:stop, None]:
            word, budget = job.batch.words[which[0]], job.batch.budget[which[0]]
            probe = StoredProbe(job.code, word, budget / 2, job.seed)
            reads = probe.reads
            run(probe)
            job.offer(which, probe.message[None])
            job.batch.budget[which] -= (reads - probe.reads) * costs.READ

    spread(work, len(chosen), costs.SECOND)


def _dimension(code: Prepared) -> int:
    """That of U; 0 if a section would be too short to tell its word from noise."""
    form, order = code.polar.encoder.form, code.field.order
    residue = form.m - 2 * (code.polar.encoder.grade - 1)
    dimension = min(max(2, residue), max(_LEAST_DIMENSION, int(_BITS / math.log2(order))))
    if code.polar.encoder.grade == 1:
        dimension = min(dimension, form.m - 1)
    points = order ** (dimension - 1) / form.q
    enough = points * math.log(order) >= 3 * significance.needed_evidence(
        order, dimension, _FALSE_ALARM
    )
    return dimension if enough and dimension > 2 else 0


def run(probe: Probe) -> None:
    dimension = _dimension(probe.code)
    k, order, stored = probe.code.k, probe.code.field.order, probe.word is not None
    least = 2 * significance.needed_evidence(order, dimension, _FALSE_ALARM) / math.log(order)
    size = max(least, _STORED_POINTS * stored)
    pool: list[Section] = []
    wanted, patience = -(-k // dimension) + 2 + _WITNESSES, _ROUNDS_WHEN_LIKELY
    while not probe.done and patience:
        while len(pool) < wanted:
            if probe.reads < size:
                return
            if section := _decode_section(probe, dimension, int(size)):
                pool.append(section)
            size = max(least, 0.95 * size) if section else min(_MOST_POINTS, 1.3 * size)
        _solve(probe, pool)
        wanted += max(4, wanted // (2 if stored else 5))
        patience -= isinstance(probe, StoredProbe) and probe.is_likely()
    probe.done = True


def _decode_section(probe: Probe, dimension: int, size: int) -> Section | None:
    encoder, rng = probe.code.polar.encoder, probe.rng
    field, form, ranker = encoder.field, encoder.form, encoder.ranker
    (member,) = ranker.bases(ranker.random_indices(1, rng))
    centre = local_geometry.random_subspace(field, member, encoder.grade - 1, rng)
    basis = local_geometry.random_subspace(
        field, local_geometry.residue_basis(form, centre), dimension, rng
    )
    mixes = local_geometry.point_mixes(form, basis, size, rng)
    bases = local_geometry.joined(centre, field.matmul(mixes, basis))
    positions, factors = local_geometry.locate(ranker, bases)
    symbols = probe.read(positions)
    kept = np.flatnonzero(symbols >= 0)
    spanning = linear.independent_rows(field, mixes, kept)
    limit = significance.most_likely_errors(field.order, len(spanning), len(kept), _FALSE_ALARM)
    if limit < 0:
        return None
    word, draws = field.mul_each(symbols[kept], factors[kept]), _DRAWS_A_POINT * len(kept)
    # Where erasures leave U unspanned, only the coordinates that are seen take part.
    columns = mixes[:, linear.pivots(linear.echelon(field, mixes[spanning]))]
    functional, errors = information_sets.decode_small(
        field, columns[kept], word, draws, probe.seed()
    )
    if errors > limit:
        return None
    spanning = np.resize(spanning, dimension)
    return Section(
        encoder.coordinates(bases[spanning]), field.matmul(functional, columns[spanning].T)
    )


def _solve(probe: Probe, pool: list[Section]) -> None:
    field, stored = probe.code.field, probe.word is not None
    rows, values = (np.array(part) for part in zip(*pool, strict=True))
    for attempt in range(_ORDERS[stored]):
        witnesses, order = np.split(probe.rng.permutation(len(pool)), [_WITNESSES])
        message, used = linear.solve_groups(field, rows, values, order, len(pool))
        if (free := probe.code.k - len(used)) and (attempt or not stored or free > _MOST_FREE):
            continue
        agreeing = (
            field.matmul(rows[witnesses], message[:, None])[..., 0] == values[witnesses]
        ).all(1)
        confirmed = int(agreeing.sum()) >= _CONFIRMING
        if free and confirmed:
            message = _completed(probe, message, linear.null_space(field, used))
        probe.offer(message, confirmed)
        if probe.done:
            return


def _completed(probe: Probe, message: Array, free: Array) -> Array:
    """Erasures can hide a few directions from all sections. Decode those where they survive."""
    encoder, field = probe.code.polar.encoder, probe.code.field
    assert probe.word is not None
    found = [
        erasures.surviving_support(encoder, probe.word, f, _STORED_POINTS, probe.rng) for f in free
    ]
    if not len(positions := np.unique(np.concatenate(found))):
        return message
    columns = encoder.columns_at(positions)
    rest = field.sub_each(probe.word[positions], field.matmul(message, columns.T))
    draws = _DRAWS_A_POINT * len(positions)
    amounts, _ = information_sets.decode_small(
        field, field.matmul(columns, free.T), rest, draws, probe.seed()
    )
    return field.add_each(message, field.matmul(amounts, free))
