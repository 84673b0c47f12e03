"""Decodes stars exactly, sixteen at a time, and solves for the message from a few of them."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from polargrass.base import costs
from polargrass.compiled.arithmetic import add, mul, widen
from polargrass.compiled.candidates import (
    Workspace,
    errors_of,
    keep_if_better,
    new_workspace,
    next_random,
    shuffle_next,
)
from polargrass.compiled.elimination import absorb_groups, substitute_back
from polargrass.compiled.jit import inline, kernel
from polargrass.compiled.layout import ORDER, Array
from polargrass.compiled.products import RowSums
from polargrass.compiled.simd import load, maximum, store, where_greater
from polargrass.decoding.batch import Batch, run_stage
from polargrass.decoding.job import Job
from polargrass.decoding.prepared import Prepared
from polargrass.decoding.stages.information_sets import encoding_cost
from polargrass.decoding.star_tables import Stars
from polargrass.fourier.transform import LANES, aligned_zeros, transform

# Rows of the table of verdicts. FEWEST and NEXT are the errors of the two nearest functionals.
_FUNCTIONAL, _FEWEST, _NEXT = range(3)

# Reliability can be made to lie, and a random order cannot. Fewer are tried once it is proven that
# no codeword lies within the radius, and where the stars are weak and the residues follow.
_RANDOM_ORDERS, _ORDERS_WHEN_FAR = 256, 8
_REFUSALS = 16  # of stars that disagree, for each star that a message needs


class Effort(NamedTuple):
    stars: int  # only with all of them can the rivals be bounded
    orders: int
    nanoseconds: float


def effort_within(nanoseconds: float, table: RowSums, stars: Stars, most_orders: int) -> Effort:
    """As much of the search as a budget allows."""
    count, attempt = (
        len(stars.positions),
        encoding_cost(table) + costs.elimination(table.rows.shape[0]),
    )
    most = min(count, max(LANES, int(count * nanoseconds / 2 / stars.nanoseconds)))
    orders = min(most_orders, int(nanoseconds / 4 / attempt))
    return Effort(most, orders, stars.nanoseconds * most / count + orders * attempt)


def applies(code: Prepared) -> bool:
    return code.stars is not None


def run(job: Job) -> None:
    code, chosen = job.code, job.unsettled()
    if not len(chosen) or (stars := code.stars) is None:
        return
    table, columns = code.encoder.table, code.encoder.columns
    orders = _RANDOM_ORDERS if code.residues is None else _ORDERS_WHEN_FAR
    effort = effort_within(job.batch.budget[chosen].min(), table, stars, orders)
    differing = -(-code.distance * stars.through // stars.positions.shape[1])

    def stage(part: Batch) -> None:
        block = aligned_zeros(stars.block_size, np.int32)
        _decode(table, columns, stars, effort, differing, job.seed, block, part)

    run_stage(job.batch, chosen, stage, effort.nanoseconds)
    job.batch.budget[chosen] -= effort.nanoseconds


@kernel
def _judge_stars(
    order: int, stars: Stars, word: Array, chosen: Array, block: Array, verdicts: Array
) -> None:
    """Fill in the verdicts of up to sixteen stars."""
    p, (_, multipliers) = stars.p, stars.traces.shape
    lanes = np.zeros((4, LANES), np.int32)
    block[:] = 0
    for lane, star in enumerate(chosen):
        for place in range(stars.positions.shape[1]):
            symbol, slot = word[stars.positions[star, place]], stars.slots[star, place]
            if symbol >= 0:
                lanes[3, lane] += 1
                for a in range(multipliers):
                    at, trace = stars.offsets[slot, a] + lane, stars.traces[symbol, a]
                    if p == 2:
                        block[np.uint64(at)] += 1 - 2 * trace
                    else:
                        block[np.uint64(at + trace * LANES)] += 1
    transform(block, p)
    stride = len(block) // len(stars.offsets)
    winner, best = load(lanes, 0), load(block, 0)
    runner_up = winner - (1 << 30)
    for functional in range(1, len(stars.offsets)):
        score = load(block, functional * stride)
        runner_up = maximum(runner_up, where_greater(score, best, best, score))
        winner, best = where_greater(score, best, functional, winner), maximum(best, score)
    store(lanes, 0, winner)
    store(lanes, LANES, best)
    store(lanes, 2 * LANES, runner_up)
    for lane, star in enumerate(chosen):
        kept = lanes[3, lane]
        base, unit = (-kept, order) if p == 2 else (kept * stars.spurious, order // p)
        verdicts[_FUNCTIONAL, star] = lanes[0, lane]
        verdicts[_FEWEST, star] = kept - (lanes[1, lane] - base) // unit
        verdicts[_NEXT, star] = kept - (lanes[2, lane] - base) // unit


@inline
def _evaluate(field: Array, functional: int, slot: int) -> int:
    symbol, order = 0, np.uint32(field[ORDER])
    left, right = np.uint32(functional), np.uint32(slot)
    while right:
        symbol = add(field, symbol, mul(field, widen(left % order), widen(right % order)))
        left, right = np.uint32(left // order), np.uint32(right // order)
    return symbol


@kernel
def _solve(
    field: Array, columns: Array, stars: Stars, values: Array, chosen: Array, work: Workspace
) -> None:
    """The message of the first stars among `chosen` that agree with one another."""
    refusals = _REFUSALS * columns.shape[1] // values.shape[1]
    absorb_groups(field, work.system, columns, stars.spanning, values, chosen, refusals)
    substitute_back(field, work.system, work.message[0])


@kernel
def _by_margin(verdicts: Array, chosen: Array, size: int) -> Array:
    """The stars whose nearest functional leads by most come first. A counting sort."""
    starts = np.zeros(size + 2, np.int64)
    for star in chosen:
        starts[size + 1 - verdicts[_NEXT, star] + verdicts[_FEWEST, star]] += 1
    for margin in range(size + 1):
        starts[margin + 1] += starts[margin]
    ordered = np.empty_like(chosen)
    for star in chosen:
        key = size - verdicts[_NEXT, star] + verdicts[_FEWEST, star]
        ordered[starts[key]] = star
        starts[key] += 1
    return ordered


@kernel
def _rival_bound(
    stars: Stars, verdicts: Array, word: Array, codeword: Array, differing: int
) -> int:
    """A lower bound of the errors of every codeword but this one.

    Such a codeword has at least the fewest errors in each star. It differs from this one in at
    least `differing` stars, and there it cannot be this one's functional.
    """
    count, size = stars.positions.shape
    gaps = np.zeros(size + 1, np.int64)
    total = 0
    for star in range(count):
        own = 0
        for at in stars.positions[star]:
            own += (word[at] >= 0) & (word[at] != codeword[at])
        fewest = verdicts[_FEWEST, star]
        gaps[verdicts[_NEXT, star] - fewest if own == fewest else 0] += 1
        total += fewest
    for gap in range(size + 1):
        total += gap * min(differing, gaps[gap])
        differing -= min(differing, gaps[gap])
    return -(-total // stars.through)


@kernel
def _decode(
    table: RowSums,
    columns: Array,
    stars: Stars,
    effort: Effort,
    differing: int,
    seed: int,
    block: Array,
    batch: Batch,
) -> None:
    words, messages, errors, enough = batch.words, batch.messages, batch.errors, batch.enough
    floor, most, orders = batch.floor, effort.stars, effort.orders
    field, work, (count, size) = table.field, new_workspace(table), stars.positions.shape
    verdicts, queue = np.empty((3, count), np.int64), np.empty(count, np.int64)
    values = np.empty(stars.spanning.shape, np.int32)
    for which in range(len(words)):
        word, (state, start) = words[which], next_random(seed)
        done, checkpoint = 0, LANES
        while done < most and errors[which] > enough[which]:
            stop = min(done + LANES, most)
            for at in range(done, stop):
                queue[at] = (start + at) % count
            _judge_stars(field[ORDER], stars, word, queue[done:stop], block, verdicts)
            for star in queue[done:stop]:
                for i, slot in enumerate(stars.spanning_slots[star]):
                    values[star, i] = _evaluate(field, verdicts[_FUNCTIONAL, star], slot)
            done = stop
            if done in (checkpoint, most):
                checkpoint *= 2
                _solve(
                    field, columns, stars, values, _by_margin(verdicts, queue[:done], size), work
                )
                keep_if_better(table, work, word, messages, errors, which)
        for attempt in range(orders + 1):
            if errors[which] <= max(enough[which], floor[which]):
                break
            if done == count and attempt in (0, orders):
                for j in range(messages.shape[1]):
                    work.message[0, j] = messages[which, j]
                errors_of(table, work, word, len(word))
                bound = _rival_bound(stars, verdicts, word, work.codeword, differing)
                floor[which] = max(floor[which], min(bound, errors[which]))
            if attempt >= _ORDERS_WHEN_FAR and floor[which] > enough[which]:
                break
            if attempt < orders:
                for at in range(min(done, _REFUSALS * columns.shape[1])):
                    state = shuffle_next(queue, at, done, state)
                _solve(field, columns, stars, values, queue[:done], work)
                keep_if_better(table, work, word, messages, errors, which)
