"""Decoding by random information sets, which carries the guarantee."""

from __future__ import annotations

import hashlib
import math
from functools import partial

import numpy as np

from polargrass.base import costs
from polargrass.compiled.arithmetic import add, mul
from polargrass.compiled.candidates import (
    Workspace,
    keep_if_better,
    new_workspace,
    next_random,
    shuffle_next,
)
from polargrass.compiled.elimination import absorb, substitute_back
from polargrass.compiled.jit import inline, kernel
from polargrass.compiled.layout import ORDER, Array
from polargrass.compiled.products import RowSums, tabulate
from polargrass.decoding.batch import Batch, erasure_counts, new_batch, run_stage
from polargrass.decoding.job import DEFAULT_BUDGET, Job, budget_for
from polargrass.decoding.prepared import Prepared
from polargrass.fields import Field

FAILURE_PROBABILITY = 1e-9

# Long words screen each candidate on a fresh sample. By Hoeffding's inequality a codeword within
# the radius exceeds its error rate by the slack with probability below exp(−2·256·0.1²) < 0.01.
_SCREENED_LENGTH, _SAMPLE, _SLACK, _PASSES_SCREEN = 20_000, 256, 0.1, 0.99
_SIGHTINGS = 3

_AFFORDABLE_GUARANTEE = 120 * costs.SECOND  # it then comes on top of the default budget
# What may be spent beyond the guarantee: after a far search, and as the only method.
_AFTER_OTHERS, _ALONE = costs.SECOND // 20, costs.SECOND
# The share of a word's remaining budget that draws may take; the later stages need the rest.
_HARD_SHARE, _SOFT_SHARE = 0.9, 0.4


def encoding_cost(table: RowSums) -> float:
    """About the nanoseconds to encode one candidate and count its errors."""
    k, n = table.rows.shape
    return costs.candidate(n, k, table.group * table.per_byte / table.planes)


def draw_cost(code: Prepared) -> float:
    """About the nanoseconds to draw one information set, and to judge its candidate."""
    k, n, table = code.k, code.n, code.encoder.table
    checking = encoding_cost(table) if n < _SCREENED_LENGTH else costs.screening(_SAMPLE, k)
    return costs.elimination(k) + costs.drawing(k, code.dependent_positions) + checking


def draws_for_guarantee(
    order: int, k: int, distance: int, erasures: int, disjoint: int = 1
) -> float:
    """How many draws find a codeword within the radius, but for FAILURE_PROBABILITY.

    With i unknowns left, the positions outside the span of those drawn are the support of a
    subcode of dimension i, which the Griesmer bound sizes. It also has i positions in each of
    the code's `disjoint` information sets.
    """
    radius = (distance - 1 - erasures) // 2
    if radius <= 0:
        return 1
    clean, support, share = _PASSES_SCREEN, 0, distance
    for unknowns in range(1, k + 1):
        support, share = support + share, -(-share // order)
        clean *= 1 - radius / (max(support, disjoint * unknowns) - erasures)
    return math.ceil(-math.log(FAILURE_PROBABILITY) / clean) if clean > 1e-200 else math.inf


def _draws_needed(code: Prepared, erasures: int) -> float:
    return draws_for_guarantee(
        code.field.order, code.k, code.distance, erasures, code.disjoint_sets
    )


def guarantee_cost(code: Prepared) -> float:
    return max(_draws_needed(code, 0), _draws_needed(code, 1)) * draw_cost(code)


def affords_guarantee(code: Prepared) -> bool:
    """Where stars cannot show that no draw is needed, each word beyond the radius pays for all."""
    if (cost := guarantee_cost(code)) <= DEFAULT_BUDGET:
        return True
    return cost <= _AFFORDABLE_GUARANTEE and code.has_geometry and code.residues is None


def alone(time_limit: float | None) -> float:
    """The nanoseconds for which the search goes on beyond the guarantee, where no stars help."""
    return _ALONE if time_limit is None else budget_for(time_limit)


def run(job: Job) -> None:
    """The guarantee, for words that may still have a codeword within the radius."""
    code, batch, chosen = job.code, job.batch, job.unsettled()
    if not len(chosen) or (cost := draw_cost(code)) > budget_for(job.time_limit):
        return
    granted = guarantee_cost(code) if job.time_limit is None and affords_guarantee(code) else 0
    spendable = np.maximum(0, batch.budget[chosen]) * (_SOFT_SHARE if job.soft else _HARD_SHARE)
    affordable = np.maximum(1, (spendable + granted) // cost + 1)
    extra = np.minimum(
        affordable, (_AFTER_OTHERS if job.searched_far else alone(job.time_limit)) // cost
    )
    erasures, which = np.unique(erasure_counts(batch.words[chosen]), return_inverse=True)
    needed = np.array([_draws_needed(code, count) for count in erasures.tolist()], float)[which]
    far = batch.floor[chosen] > batch.enough[chosen]
    promised = ~far & (needed <= affordable)
    # Draws that prove nothing are worth less than what a far search has already found.
    brief = far | (job.searched_far and code.residues is not None)
    most = np.where(job.searched_far & job.likely(chosen), 0, np.where(brief, extra, affordable))
    plans = np.where(promised, [needed, np.maximum(needed, extra)], [0 * most, most]).astype(
        np.int64
    )
    for least, limit in np.unique(plans[:, plans[1] > 0], axis=1).T.tolist():
        draw(job, chosen[(plans[0] == least) & (plans[1] == limit)], least, limit, blind=True)


def draw(job: Job, chosen: Array, needed: int, most: int, blind: bool = False) -> None:
    table, columns = job.code.encoder.table, job.code.encoder.columns
    stage = partial(search, table, columns, needed, most, job.seed, blind=blind)
    run_stage(job.batch, chosen, stage, most * draw_cost(job.code))
    job.batch.budget[chosen] -= most * draw_cost(job.code)


def decode_small(
    field: Field, columns: Array, word: Array, draws: int, seed: int
) -> tuple[Array, int]:
    """The best of some draws for a word of any code with these columns, and its errors."""
    columns = field.contiguous(columns)
    table = tabulate(field.tables, field.contiguous(columns.T), draws)
    batch = new_batch(field, columns.shape[1], word[None].astype(np.int32), distance=1)
    search(table, columns, 0, draws, seed, batch)
    return batch.messages[0], int(batch.errors[0])


def search(
    table: RowSums,
    columns: Array,
    needed: int,
    most: int,
    seed: int,
    batch: Batch,
    blind: bool = False,
) -> None:
    """Draw up to `most` information sets for each word.

    After the first `needed`, a word is left once its best candidate has come up a few times.
    `blind` draws come from a hash of the seed and the word, so no errors can be aimed at them.
    """
    seeds = np.full(len(batch.words), seed)
    for which, word in enumerate(batch.words if blind else ()):
        digest = hashlib.blake2b(word.astype("<i4"), digest_size=7, key=seed.to_bytes(8))
        seeds[which] = int.from_bytes(digest.digest())
    _draw(table, columns, needed, most, seeds, batch)


@inline
def _passes_screen(
    field: Array, columns: Array, work: Workspace, word: Array, kept: Array, rate: float, state: int
) -> bool:
    errors = 0
    for _ in range(_SAMPLE):
        state, bits = next_random(state)
        position, symbol = kept[bits % len(kept)], 0
        for j in range(columns.shape[1]):
            symbol = add(field, symbol, mul(field, work.message[0, j], columns[position, j]))
        errors += symbol != word[position]
    return bool(errors <= _SAMPLE * max(rate + _SLACK, 1 - 1 / field[ORDER] - _SLACK))


@kernel
def _draw(
    table: RowSums,
    columns: Array,
    needed: int,
    most: int,
    seeds: Array,
    batch: Batch,
) -> None:
    words, messages, errors, enough = batch.words, batch.messages, batch.errors, batch.enough
    field, work, (n, k) = table.field, new_workspace(table), columns.shape
    positions = np.empty(n, np.int32)
    for which in range(len(words)):
        word, state, count, sightings = words[which], seeds[which], 0, 0
        for position in range(n):
            positions[count] = position
            count += word[position] >= 0
        for draw in range(most):
            if errors[which] <= enough[which] or (draw >= needed and sightings >= _SIGHTINGS):
                break
            work.system[:] = 0
            rank = at = 0
            while rank < k and at < count:
                state = shuffle_next(positions, at, count, state)
                rank += absorb(field, work.system, columns, positions[at], word[positions[at]])
                at += 1
            substitute_back(field, work.system, work.message[0])
            state, fresh = next_random(state)
            rate, before = enough[which] / max(1, count), errors[which]
            if (
                count < _SCREENED_LENGTH
                or before > n
                or _passes_screen(field, columns, work, word, positions[:count], rate, fresh)
            ) and keep_if_better(table, work, word, messages, errors, which):
                sightings = sightings + 1 if errors[which] == before else 1
            if rank < k:  # the erasures leave the message open
                break
