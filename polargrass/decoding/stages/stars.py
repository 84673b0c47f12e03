"""Decodes a word star by star. On a star a codeword is a linear functional, so a short code.

1. Find each star's nearest functional, and the errors of its two nearest, by one small Fourier
   transform. For a binary star this is the fast Hadamard decoding of a Reed–Muller code.
2. Solve for the message from the stars whose nearest functional leads by most, leaving out those
   that contradict earlier ones. This is tried after 16, 32, 64, … stars, so light damage is quick.
3. Once all stars are decoded, their errors bound those of every other codeword from below. That
   often proves the candidate nearest, or proves that no codeword lies within the radius.
4. Otherwise solve from the stars in random orders, since an adversary can make wrong stars lead.
"""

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
from polargrass.decoding.batch import Batch, run_on_words
from polargrass.decoding.job import Job
from polargrass.decoding.prepared import Prepared
from polargrass.decoding.stages.information_sets import encoding_cost
from polargrass.decoding.star_tables import Stars
from polargrass.fourier.shape import LANES
from polargrass.fourier.transform import aligned_zeros, transform

# The rows of `findings`, which has a column for each star: its nearest functional, the errors of
# that one, and the errors of the next nearest.
_FUNCTIONAL, _FEWEST, _NEXT = range(3)

# Random orders. Only few are tried once it is proven that no codeword lies within the radius, and
# where the stars are weak and wide ones follow.
_RANDOM_ORDERS, _FEW_ORDERS = 256, 8
_REFUSALS = 16  # of stars that disagree, for each star that a message needs
_STARS_SHARE, _ORDERS_SHARE = 1 / 2, 1 / 4  # of the budget; the later stages need the rest


class Effort(NamedTuple):
    """How much of the search is made for each word."""

    stars: int  # only with all of them can the rivals be bounded
    orders: int
    nanoseconds: float


class Scratch(NamedTuple):
    """What the kernel writes to, word after word."""

    block: Array  # one transform of sixteen stars
    lanes: Array  # for each of them: the winner, its score, the next score, the symbols not erased
    findings: Array
    queue: Array  # the stars, in the order in which they are decoded
    ordered: Array  # the same, by their margins
    tally: Array  # a counter for each number of errors that a star can have
    values: Array  # for each star, the symbols of its functional on its spanning positions


def new_scratch(stars: Stars) -> Scratch:
    count, size = stars.positions.shape
    return Scratch(
        block=aligned_zeros(stars.block_size, np.int32),
        lanes=np.empty((4, LANES), np.int32),
        findings=np.empty((3, count), np.int64),
        queue=np.empty(count, np.int64),
        ordered=np.empty(count, np.int64),
        tally=np.empty(size + 2, np.int64),
        values=np.empty(stars.spanning.shape, np.int32),
    )


def effort_within(nanoseconds: float, table: RowSums, stars: Stars, most_orders: int) -> Effort:
    """As much of the search as a budget allows."""
    an_order = encoding_cost(table) + costs.elimination(table.rows.shape[0])
    affordable = int(stars.total * nanoseconds * _STARS_SHARE / stars.nanoseconds)
    decoded = min(stars.total, max(LANES, affordable))
    orders = min(most_orders, int(nanoseconds * _ORDERS_SHARE / an_order))
    return Effort(decoded, orders, stars.nanoseconds * decoded / stars.total + orders * an_order)


def applies(code: Prepared) -> bool:
    return code.stars is not None


def run(job: Job) -> None:
    code = job.code
    chosen = job.open_words()
    if not len(chosen) or (stars := code.stars) is None:
        return
    table, columns = code.encoder.table, code.encoder.columns
    orders = _RANDOM_ORDERS if code.wide_stars is None else _FEW_ORDERS
    effort = effort_within(job.batch.budget[chosen].min(), table, stars, orders)
    # Two codewords differ in d positions, and so in at least this many stars.
    differing = -(-code.distance * stars.through // stars.size)

    def improve(part: Batch) -> None:
        work = new_workspace(table)
        scratch = new_scratch(stars)
        _decode_words(table, columns, stars, effort, differing, job.seed, part, work, scratch)

    run_on_words(job.batch, chosen, improve, effort.nanoseconds)
    job.batch.budget[chosen] -= effort.nanoseconds


@kernel
def _scatter_stars(stars: Stars, word: Array, chosen: Array, block: Array, lanes: Array) -> None:
    """Step 1, before the transform: write the terms of up to sixteen stars, one in each lane."""
    p = stars.p
    multipliers = stars.traces.shape[1]
    block[:] = 0
    lanes[:] = 0
    for lane, star in enumerate(chosen):
        for place in range(stars.positions.shape[1]):
            symbol = word[stars.positions[star, place]]
            slot = stars.slots[star, place]
            if symbol >= 0:
                lanes[3, lane] += 1
                for a in range(multipliers):
                    at = stars.offsets[slot, a] + lane
                    trace = stars.traces[symbol, a]
                    if p == 2:
                        block[np.uint64(at)] += 1 - 2 * trace
                    else:
                        block[np.uint64(at + trace * LANES)] += 1


@kernel
def _read_findings(
    order: int, stars: Stars, chosen: Array, block: Array, lanes: Array, findings: Array
) -> None:
    """Step 1, after the transform: find each star's two nearest functionals from the scores."""
    stride = len(block) // len(stars.offsets)
    winner, best = load(lanes, 0), load(block, 0)
    runner_up = winner - (1 << 30)
    for functional in range(1, len(stars.offsets)):
        score = load(block, functional * stride)
        runner_up = maximum(runner_up, where_greater(score, best, best, score))
        winner = where_greater(score, best, functional, winner)
        best = maximum(best, score)
    store(lanes, 0, winner)
    store(lanes, LANES, best)
    store(lanes, 2 * LANES, runner_up)
    for lane, star in enumerate(chosen):
        kept = lanes[3, lane]
        base = kept * stars.miss  # of the scoring identity in `fourier.characters`
        findings[_FUNCTIONAL, star] = lanes[0, lane]
        findings[_FEWEST, star] = kept - (lanes[1, lane] - base) // stars.unit
        findings[_NEXT, star] = kept - (lanes[2, lane] - base) // stars.unit


@inline
def _dot(field: Array, functional: int, slot: int) -> int:
    """The dot product of two vectors that are given as numbers in base Q."""
    symbol = 0
    order = np.uint32(field[ORDER])
    left, right = np.uint32(functional), np.uint32(slot)
    while right:
        symbol = add(field, symbol, mul(field, widen(left % order), widen(right % order)))
        left, right = np.uint32(left // order), np.uint32(right // order)
    return symbol


@kernel
def _sort_by_margin(findings: Array, chosen: Array, starts: Array, ordered: Array) -> None:
    """Put the stars whose nearest functional leads by most first, by a counting sort."""
    size = len(starts) - 2
    starts[:] = 0
    for star in chosen:
        starts[size + 1 - findings[_NEXT, star] + findings[_FEWEST, star]] += 1
    for margin in range(size + 1):
        starts[margin + 1] += starts[margin]
    for star in chosen:
        key = size - findings[_NEXT, star] + findings[_FEWEST, star]
        ordered[starts[key]] = star
        starts[key] += 1


@kernel
def _rival_bound(
    stars: Stars, findings: Array, word: Array, codeword: Array, differing: int, gaps: Array
) -> int:
    """Step 3: a lower bound of the errors of every codeword but this one.

    Such a codeword has at least the fewest errors in each star. It differs from this one in at
    least `differing` stars, and there it cannot be this one's functional. The cheapest such stars
    are taken, and each error is counted once for each star through its position.
    """
    count, size = stars.positions.shape
    gaps[:] = 0
    total = 0
    for star in range(count):
        own = 0
        for at in stars.positions[star]:
            own += (word[at] >= 0) & (word[at] != codeword[at])
        fewest = findings[_FEWEST, star]
        gaps[findings[_NEXT, star] - fewest if own == fewest else 0] += 1
        total += fewest
    for gap in range(size + 1):
        total += gap * min(differing, gaps[gap])
        differing -= min(differing, gaps[gap])
    return -(-total // stars.through)


@kernel
def _decode_words(
    table: RowSums,
    columns: Array,
    stars: Stars,
    effort: Effort,
    differing: int,
    seed: int,
    batch: Batch,
    work: Workspace,
    scratch: Scratch,
) -> None:
    """All four steps, for each word of a batch.

    It calls the small kernels itself, since each level of calls compiles all below it again.
    """
    words, messages, errors, radius, floor, _ = batch
    block, lanes, findings, queue, ordered, tally, values = scratch
    field = table.field
    count = len(queue)
    k = columns.shape[1]
    refusals = _REFUSALS * k // values.shape[1]
    for which in range(len(words)):
        word = words[which]
        state, start = next_random(seed)
        done = 0
        checkpoint = LANES
        # Steps 1 and 2, from a random star on.
        while done < effort.stars and errors[which] > radius[which]:
            stop = min(done + LANES, effort.stars)
            for at in range(done, stop):
                queue[at] = (start + at) % count
            chosen = queue[done:stop]
            _scatter_stars(stars, word, chosen, block, lanes)
            transform(block, stars.p)
            _read_findings(field[ORDER], stars, chosen, block, lanes, findings)
            for star in chosen:
                for i, slot in enumerate(stars.spanning_slots[star]):
                    values[star, i] = _dot(field, findings[_FUNCTIONAL, star], slot)
            done = stop
            if done in (checkpoint, effort.stars):
                checkpoint *= 2
                _sort_by_margin(findings, queue[:done], tally, ordered)
                surest = ordered[:done]
                absorb_groups(field, work.system, columns, stars.spanning, values, surest, refusals)
                substitute_back(field, work.system, work.message[0])
                found = errors_of(table, work, word, errors[which])
                keep_if_better(work, found, messages, errors, which)
        # Step 4, with step 3 before and after it.
        for attempt in range(effort.orders + 1):
            if errors[which] <= max(radius[which], floor[which]):
                break
            if done == count and attempt in (0, effort.orders):
                for j in range(k):
                    work.message[0, j] = messages[which, j]
                errors_of(table, work, word, len(word))
                bound = _rival_bound(stars, findings, word, work.codeword, differing, tally)
                floor[which] = max(floor[which], min(bound, errors[which]))
            if attempt >= _FEW_ORDERS and floor[which] > radius[which]:
                break
            if attempt < effort.orders:
                for at in range(min(done, _REFUSALS * k)):
                    state = shuffle_next(queue, at, done, state)
                drawn = queue[:done]
                absorb_groups(field, work.system, columns, stars.spanning, values, drawn, refusals)
                substitute_back(field, work.system, work.message[0])
                found = errors_of(table, work, word, errors[which])
                keep_if_better(work, found, messages, errors, which)
