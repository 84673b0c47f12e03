"""Decodes from parts of stars, where stars are too many or too large to list, and in point codes.

A *section* is the part of a random star that lies in a small random subspace U of S^⊥/S, where S is
the star's centre; for points S is 0. On it a codeword is a functional on U, so it is a short code.

1. Read some points of a section, and decode them by information sets. That gives dim U equations in
   the message. If it fails, later sections read more points; if not, a few less.
2. Once the equations are enough, set some sections aside as witnesses. Solve from the others in a
   random order, leaving out each that contradicts earlier ones. This is random sample consensus.
3. Accept the message if most witnesses agree with it. Otherwise decode more sections.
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

_BITS, _LEAST_DIMENSION = 16, 4  # U has about 2¹⁶ vectors; with dimension 4 it has many points
_FALSE_ALARM = 1e-3  # for one section; the others outvote a wrong one
# How many times over its points must hold the evidence that tells a functional from chance: all
# of a section's points, and those that are read at first.
_EVIDENCE_AVAILABLE, _EVIDENCE_READ = 3, 2
_DRAWS_A_POINT = 16
_MOST_POINTS, _STORED_POINTS = 4096, 256  # reads are cheap in a stored word, so it starts higher
_AFTER_SUCCESS, _AFTER_FAILURE = 0.95, 1.3  # factors on the points; one in six sections then fails
_SPARE_SECTIONS = 2
_LEAST_GROWTH = 4
_WITNESSES, _CONFIRMING = 8, 6  # sections kept out of the solution, and how many must then agree
_ROUNDS_WHEN_LIKELY = 5  # a stored word may yet have a nearer codeword
_MOST_FREE = 16  # unknowns that erasures may hide from all sections


class _Pace(NamedTuple):
    orders: int  # random orders that are tried in each round
    growth: int  # each round adds this part of the sections so far


# Behind a reader every symbol counts, and a stored word can afford more of everything.
_BEHIND_A_READER, _STORED = _Pace(orders=3, growth=5), _Pace(orders=32, growth=2)


class Section(NamedTuple):
    """The equations rows @ message = values that one decoded section gives."""

    rows: Array
    values: Array


def applies(code: Prepared) -> bool:
    return code.has_geometry and _dimension(code) > 0


def run_whole(job: Job) -> None:
    """Decode a job's open words by sections, with half of their budget, if no stars are listed."""
    if job.code.stars is not None:
        return
    chosen = job.open_words()

    def work(start: int, stop: int) -> None:
        for which in chosen[start:stop, None]:
            word = job.batch.words[which[0]]
            budget = job.batch.budget[which[0]]
            probe = StoredProbe(job.code, word, budget / 2, job.seed)
            reads = probe.reads
            run(probe)
            job.offer(which, probe.message[None])
            job.batch.budget[which] -= (reads - probe.reads) * costs.READ

    spread(work, len(chosen), costs.SECOND)


def _dimension(code: Prepared) -> int:
    """The dimension of U; 0 if a section would be too short to tell its word from noise."""
    form = code.polar.encoder.form
    order = code.field.order
    residue = form.m - 2 * (code.polar.encoder.grade - 1)
    dimension = min(max(2, residue), max(_LEAST_DIMENSION, int(_BITS / math.log2(order))))
    if code.polar.encoder.grade == 1:
        dimension = min(dimension, form.m - 1)
    points = order ** (dimension - 1) / form.q
    enough = points * math.log(order) >= _EVIDENCE_AVAILABLE * significance.needed_evidence(
        order, dimension, _FALSE_ALARM
    )
    return dimension if enough and dimension > 2 else 0


def run(probe: Probe) -> None:
    """Decode ever more sections, until a message is confirmed or the reads run out."""
    dimension = _dimension(probe.code)
    k = probe.code.k
    order = probe.code.field.order
    stored = probe.word is not None
    pace = _STORED if stored else _BEHIND_A_READER
    evidence = significance.needed_evidence(order, dimension, _FALSE_ALARM)
    least = _EVIDENCE_READ * evidence / math.log(order)
    size = max(least, _STORED_POINTS) if stored else least  # the points to read in a section
    pool: list[Section] = []
    wanted = -(-k // dimension) + _SPARE_SECTIONS + _WITNESSES
    patience = _ROUNDS_WHEN_LIKELY
    while not probe.done and patience:
        while len(pool) < wanted:
            if probe.reads < size:
                return
            if section := _decode_section(probe, dimension, int(size)):
                pool.append(section)
                size = max(least, _AFTER_SUCCESS * size)
            else:
                size = min(_MOST_POINTS, _AFTER_FAILURE * size)
        _solve_by_consensus(probe, pool, pace.orders)
        wanted += max(_LEAST_GROWTH, wanted // pace.growth)
        patience -= isinstance(probe, StoredProbe) and probe.is_likely()
    probe.done = True


def _decode_section(probe: Probe, dimension: int, size: int) -> Section | None:
    """Step 1 on `size` points; None if their nearest functional does not beat chance."""
    encoder = probe.code.polar.encoder
    rng = probe.rng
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
    word = field.mul_each(symbols[kept], factors[kept])
    draws = _DRAWS_A_POINT * len(kept)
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


def _solve_by_consensus(probe: Probe, pool: list[Section], orders: int) -> None:
    """Steps 2 and 3, in up to so many random orders."""
    field = probe.code.field
    stored = probe.word is not None
    rows, values = (np.array(part) for part in zip(*pool, strict=True))
    for attempt in range(orders):
        witnesses, order = np.split(probe.rng.permutation(len(pool)), [_WITNESSES])
        message, used = linear.solve_groups(field, rows, values, order, len(pool))
        free = probe.code.k - len(used)  # unknowns that these sections leave open
        can_complete = stored and attempt == 0 and free <= _MOST_FREE
        if free and not can_complete:
            continue
        predicted = field.matmul(rows[witnesses], message[:, None])[..., 0]
        agreeing = (predicted == values[witnesses]).all(axis=1)
        confirmed = int(agreeing.sum()) >= _CONFIRMING
        if free and confirmed:
            message = _completed(probe, message, linear.null_space(field, used))
        probe.offer(message, confirmed)
        if probe.done:
            return


def _completed(probe: Probe, message: Array, free: Array) -> Array:
    """Add the right multiples of the `free` messages, which erasures hid from all sections.

    They are decoded from positions at which their codewords are neither 0 nor erased.
    """
    encoder = probe.code.polar.encoder
    field = probe.code.field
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
