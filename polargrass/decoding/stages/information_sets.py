"""Information set decoding, by Prange's algorithm. It carries the decoders' guarantee.

One *draw* has three steps:

1. Go through the positions that are not erased in a random order, and keep the first k whose
   columns of G are independent.
2. Solve for the message that agrees with the word on those.
3. Count that candidate's errors, and keep it if they are the fewest so far.

A draw finds the sent message if it met no error. `draws_for_guarantee` says how many draws make
that all but certain within the radius; docs/derivations.md has the proof.
"""

from __future__ import annotations

import hashlib
import math
from functools import partial

import numpy as np

from polargrass.base import costs
from polargrass.compiled.arithmetic import add, mul
from polargrass.compiled.candidates import (
    Workspace,
    errors_of,
    keep_if_better,
    new_workspace,
    next_random,
    shuffle_next,
)
from polargrass.compiled.elimination import absorb, substitute_back
from polargrass.compiled.jit import inline, kernel
from polargrass.compiled.layout import ORDER, Array
from polargrass.compiled.products import RowSums, tabulate
from polargrass.decoding.batch import Batch, erasure_counts, new_batch, run_on_words
from polargrass.decoding.job import Job
from polargrass.decoding.prepared import Prepared
from polargrass.decoding.reach import DEFAULT_BUDGET, budget_for
from polargrass.distance.griesmer import griesmer_length
from polargrass.fields import Field

FAILURE_PROBABILITY = 1e-9
_HOPELESS = 1e-200  # a chance for one draw below which the count of draws is taken as ∞

# Long words screen each candidate on a fresh sample. By Hoeffding's inequality a codeword within
# the radius exceeds its error rate by the slack with probability below exp(−2·256·0.1²) < 0.01.
_SCREENED_LENGTH = 20_000
_SAMPLE = 256
_SLACK = 0.1
_PASSES_SCREEN = 0.99
# Once the best candidate has come up so often, a nearer one would very likely have come up too.
_SIGHTINGS = 3

_AFFORDABLE_GUARANTEE = 120 * costs.SECOND  # it then comes on top of the default budget
# What may be spent beyond the guarantee: after a far search, and as the only method.
_AFTER_OTHERS = costs.SECOND // 20
_ALONE = costs.SECOND
# The share of a word's remaining budget that draws may take; the later stages need the rest.
_HARD_SHARE, _SOFT_SHARE = 0.9, 0.4


def encoding_cost(table: RowSums) -> float:
    """About the nanoseconds to encode one candidate and count its errors."""
    k, n = table.rows.shape
    return costs.candidate(n, k, table.group * table.per_byte / table.planes)


def draw_cost(code: Prepared) -> float:
    """About the nanoseconds to draw one information set, and to judge its candidate."""
    k = code.k
    n = code.n
    table = code.encoder.table
    checking = encoding_cost(table) if n < _SCREENED_LENGTH else costs.screening(_SAMPLE, k)
    return costs.elimination(k) + costs.drawing(k, code.dependent_positions) + checking


def draws_for_guarantee(
    order: int, k: int, distance: int, erasures: int, disjoint: int = 1
) -> float:
    """How many draws find a codeword within the radius, but for FAILURE_PROBABILITY.

    With i unknowns left, the next position is uniform on the support of a subcode of dimension i.
    The Griesmer bound sizes that support. It also has i positions in each of the code's `disjoint`
    information sets.
    """
    radius = (distance - 1 - erasures) // 2
    if radius <= 0:
        return 1
    success = _PASSES_SCREEN
    for unknowns in range(1, k + 1):
        support = max(griesmer_length(order, unknowns, distance), disjoint * unknowns)
        success *= 1 - radius / (support - erasures)
    return math.ceil(-math.log(FAILURE_PROBABILITY) / success) if success > _HOPELESS else math.inf


def _draws_needed(code: Prepared, erasures: int) -> float:
    return draws_for_guarantee(
        code.field.order, code.k, code.distance, erasures, code.disjoint_sets
    )


def guarantee_cost(code: Prepared) -> float:
    """The nanoseconds of the guarantee's draws. For d even, one erasure is the worst case."""
    return max(_draws_needed(code, 0), _draws_needed(code, 1)) * draw_cost(code)


def affords_guarantee(code: Prepared) -> bool:
    """Whether the guarantee's draws are made when the caller sets no time limit.

    Strong stars nearly always prove that no draw is needed, so with them the draws may cost more.
    """
    if (cost := guarantee_cost(code)) <= DEFAULT_BUDGET:
        return True
    return cost <= _AFFORDABLE_GUARANTEE and code.has_geometry and code.wide_stars is None


def time_beyond_the_radius(time_limit: float | None) -> float:
    """The nanoseconds for which draws go on beyond the guarantee, where no other stage searches."""
    return _ALONE if time_limit is None else budget_for(time_limit)


def run(job: Job) -> None:
    """Draw for each open word. Words with the same numbers of draws share a call of the kernel."""
    chosen = job.open_words()
    if not len(chosen) or draw_cost(job.code) > budget_for(job.time_limit):
        return
    least, most = _numbers_of_draws(job, chosen)
    for at_least, at_most in np.unique(np.array([least, most])[:, most > 0], axis=1).T.tolist():
        draw(job, chosen[(least == at_least) & (most == at_most)], at_least, at_most, blind=True)


def _numbers_of_draws(job: Job, chosen: Array) -> tuple[Array, Array]:
    """(least, most) for each word. The least are the guarantee's, if needed and affordable."""
    code = job.code
    batch = job.batch
    cost = draw_cost(code)
    granted = guarantee_cost(code) if job.time_limit is None and affords_guarantee(code) else 0
    spendable = np.maximum(0, batch.budget[chosen]) * (_SOFT_SHARE if job.soft else _HARD_SHARE)
    affordable = (spendable + granted) // cost + 1
    beyond = _AFTER_OTHERS if job.searched_far else time_beyond_the_radius(job.time_limit)
    few = np.minimum(affordable, beyond // cost)

    erasures, which = np.unique(erasure_counts(batch.words[chosen]), return_inverse=True)
    needed = np.array([_draws_needed(code, count) for count in erasures.tolist()], float)[which]
    none_within_radius = batch.floor[chosen] > batch.radius[chosen]
    guaranteed = ~none_within_radius & (needed <= affordable)

    # Draws that prove nothing are worth less than what a far search has already found.
    after_wide_stars = job.searched_far and code.wide_stars is not None
    unguaranteed = np.where(none_within_radius | after_wide_stars, few, affordable)
    unguaranteed[job.searched_far & job.nearest_beats_chance(chosen)] = 0
    least = np.where(guaranteed, needed, 0)
    most = np.where(guaranteed, np.maximum(needed, few), unguaranteed)
    return least.astype(np.int64), most.astype(np.int64)


def draw(job: Job, chosen: Array, least: int, most: int, blind: bool = False) -> None:
    """Run `search` on some of a job's words, and charge them for the most draws."""
    table, columns = job.code.encoder.table, job.code.encoder.columns
    cost = most * draw_cost(job.code)
    run_on_words(
        job.batch, chosen, partial(search, table, columns, least, most, job.seed, blind=blind), cost
    )
    job.batch.budget[chosen] -= cost


def decode_small(
    field: Field, columns: Array, word: Array, draws: int, seed: int
) -> tuple[Array, int]:
    """(message, errors): the best of some draws for one word of any code with these columns."""
    columns = field.contiguous(columns)
    table = tabulate(field.tables, field.contiguous(columns.T), draws)
    batch = new_batch(field, columns.shape[1], word[None].astype(np.int32), distance=1)
    search(table, columns, 0, draws, seed, batch)
    return batch.messages[0], int(batch.errors[0])


def search(
    table: RowSums,
    columns: Array,
    least: int,
    most: int,
    seed: int,
    batch: Batch,
    blind: bool = False,
) -> None:
    """Draw up to `most` information sets for each word, or until it is within the radius.

    After the `least` draws, a word is left once its best candidate has come up a few times.
    `blind` draws come from a hash of the seed and the word, so no errors can be aimed at them.
    """
    seeds = np.full(len(batch.words), seed)
    if blind:
        for which, word in enumerate(batch.words):
            digest = hashlib.blake2b(word.astype("<i4"), digest_size=7, key=seed.to_bytes(8))
            seeds[which] = int.from_bytes(digest.digest())
    _prange(table, columns, least, most, seeds, batch, new_workspace(table))


@inline
def _passes_screen(
    field: Array, columns: Array, work: Workspace, word: Array, kept: Array, rate: float, state: int
) -> bool:
    """Whether a sample of the `kept` positions has an error rate near `rate`, or beats chance."""
    errors = 0
    for _ in range(_SAMPLE):
        state, bits = next_random(state)
        position = kept[bits % len(kept)]
        symbol = 0
        for j in range(columns.shape[1]):
            symbol = add(field, symbol, mul(field, work.message[0, j], columns[position, j]))
        errors += symbol != word[position]
    return bool(errors <= _SAMPLE * max(rate + _SLACK, 1 - 1 / field[ORDER] - _SLACK))


@kernel
def _prange(
    table: RowSums,
    columns: Array,
    least: int,
    most: int,
    seeds: Array,
    batch: Batch,
    work: Workspace,
) -> None:
    """The draws of `search`, with one random stream for each word."""
    words, messages, errors, radius = batch.words, batch.messages, batch.errors, batch.radius
    field = table.field
    n, k = columns.shape
    positions = np.empty(n, np.int32)  # the first `kept` are those that are not erased
    for which in range(len(words)):
        word = words[which]
        state = seeds[which]
        kept = 0
        sightings = 0
        for position in range(n):
            positions[kept] = position
            kept += word[position] >= 0
        for drawn in range(most):
            if errors[which] <= radius[which] or (drawn >= least and sightings >= _SIGHTINGS):
                break
            work.system[:] = 0
            rank = at = 0
            while rank < k and at < kept:
                state = shuffle_next(positions, at, kept, state)
                rank += absorb(field, work.system, columns, positions[at], word[positions[at]])
                at += 1
            substitute_back(field, work.system, work.message[0])
            state, fresh = next_random(state)
            rate = radius[which] / max(1, kept)
            before = errors[which]
            worth_counting = (
                kept < _SCREENED_LENGTH
                or before > n  # there is no candidate yet
                or _passes_screen(field, columns, work, word, positions[:kept], rate, fresh)
            )
            if worth_counting:
                found = errors_of(table, work, word, before)
                if keep_if_better(work, found, messages, errors, which):
                    sightings = sightings + 1 if errors[which] == before else 1
            if rank < k:  # the erasures leave the message open
                break
