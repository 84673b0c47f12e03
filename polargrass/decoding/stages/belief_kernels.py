"""The sum-product algorithm on the graph of positions and stars, with a layered schedule.

Everything is a log-likelihood for each symbol y. Position i believes

    belief[i](y) = channel[i](y) + Σ told[s → i](y),   over the stars s through i.

On a star a codeword is a functional f, and the symbol at position i is f·xᵢ. One visit of a star s:

1. heard[i](y) = belief[i](y) − told[s → i](y)                    `_hear_positions`
2. score(f) = Σᵢ heard[i](f·xᵢ)                                   `_scatter_terms`, a transform
3. P(f) ∝ exp(score(f))                                           `_to_probabilities`
4. posterior[i](y) = Σ P(f), over the f with f·xᵢ = y             a transform, `_marginalise`
5. told[s → i](y) = trust·(log posterior[i](y) − heard[i](y))     `_tell_positions`

Steps 2 and 4 are Fourier transforms, since `fourier.characters` turns f·x = y into statements about
*phases*, the values of Tr(a·y). A block has one *plane* for each phase; for p = 2 it has only one,
which holds phase 0 less phase 1. Sixteen stars are visited at once, one in each *lane* of a vector.
A *place* is a position's number within its star. tests/decoding/test_plain_sweep.py has the five
steps in plain NumPy; read that first. The flat arrays are laid out as:

    heard, news   (place, symbol, lane)          told      (group of stars, place, symbol, lane)
    beliefs       (position, symbol)             block     (functional, plane, lane)
    where         (place, lane)                  landing   (place, multiplier, lane)
"""

from __future__ import annotations

import numpy as np

from polargrass.compiled.candidates import Workspace, errors_of
from polargrass.compiled.elimination import absorb, substitute_back
from polargrass.compiled.jit import inline, kernel
from polargrass.compiled.layout import Array
from polargrass.compiled.products import RowSums
from polargrass.compiled.simd import gather, load, maximum, scatter, store
from polargrass.decoding.star_tables import Stars
from polargrass.fourier.shape import LANES
from polargrass.fourier.transform import transform

_SURE = 8.0  # no belief is taken as stronger than this, which float32 probabilities can resolve
_LEAST_PROBABILITY = 1e-6  # float32 sums resolve no less, and may even fall below 0
_LEAST_SCORE = -30.0  # below the best; its exponential adds nothing to a float32 sum
_CONVERGED = 0.02  # the share of positions on which beliefs and candidate may still differ
_BUCKETS, _MIDDLE_MARGIN = 256, 4.0  # for sorting the positions by how sure they are


@inline
def _to_probabilities(block: Array, stride: int, sums: Array) -> None:
    """Replace the scores in phase 0 by exp(score − best), clear the rest, and add them up.

    Vectors have no exp. So it is a cubic Taylor polynomial at x/64, squared six times.
    """
    best = load(block, 0)
    for at in range(stride, len(block), stride):
        best = maximum(best, load(block, at))
    zero = total = best - best
    for at in range(0, len(block), stride):
        x = maximum(load(block, at) - best, _LEAST_SCORE) * (1 / 64)
        power = ((x * (1 / 6) + 0.5) * x + 1.0) * x + 1.0
        for _ in range(6):
            power = power * power
        total = total + power
        store(block, at, power)
        for phase in range(at + LANES, at + stride, LANES):
            store(block, phase, zero)
    store(sums, 0, total)


@inline
def _take_logarithms(values: Array) -> None:
    """Natural logarithms to 10⁻⁴, in place, in a loop that vectorises.

    A float's bits give it as 2^exponent·(1 + mantissa). Then log(1 + mantissa) is 2·artanh(ratio),
    of whose series three terms are taken.
    """
    for i in range(len(values)):
        bits = np.float32(values[i]).view(np.int32)
        exponent = np.float32((bits >> 23) - 127)
        mantissa = np.float32(bits & 0x7FFFFF) * np.float32(2.0**-23)
        ratio = mantissa / (mantissa + np.float32(2))
        square = ratio * ratio
        series = (np.float32(0.4) * square + np.float32(2 / 3)) * square + np.float32(2)
        values[i] = exponent * np.float32(0.6931472) + ratio * series


@inline
def _locate(stars: Stars, first: int, where: Array, landing: Array) -> None:
    """Fill in `where` each place's beliefs lie, and the `landing` of its terms in the block.

    The lanes take the stars from `first` on. Spare lanes repeat the last star.
    """
    count, size = stars.positions.shape
    order, multipliers = stars.traces.shape
    for lane in range(LANES):
        where[lane] = min(first + lane, count - 1) * size
        landing[lane] = lane
    rows, lanes = load(where, 0), load(landing, 0)
    for place in range(size):
        store(where, place * LANES, gather(stars.positions, rows + place) * order)
        slots = gather(stars.slots, rows + place) * multipliers
        for a in range(multipliers):
            store(
                landing, (place * multipliers + a) * LANES, gather(stars.offsets, slots + a) + lanes
            )


@inline
def _hear_positions(
    stars: Stars, first: int, where: Array, beliefs: Array, told: Array, heard: Array
) -> None:
    """Fill in `heard`: the beliefs less what these stars told, shifted to a largest value of 0."""
    size = stars.positions.shape[1]
    order = len(stars.traces)
    for place in range(size):
        for y in range(order):
            found = gather(beliefs, load(where, place * LANES) + y)
            store(heard, (place * order + y) * LANES, found)
    own = first * size * order
    for start in range(0, len(heard), order * LANES):
        best = load(heard, start) - load(told, own + start)
        for at in range(start + LANES, start + order * LANES, LANES):
            best = maximum(best, load(heard, at) - load(told, own + at))
        for at in range(start, start + order * LANES, LANES):
            store(heard, at, maximum(load(heard, at) - load(told, own + at) - best, -_SURE))


@inline
def _scatter_terms(stars: Stars, landing: Array, heard: Array, terms: Array, block: Array) -> None:
    """Fill the block so that its transform is the score of each functional, up to a constant.

    For each place and multiplier a, add heard(y)/unit to the plane of Tr(a·y), at the digits of
    a·x. By the scoring identity, f then collects heard(f·x), and the same for every f besides.
    """
    p = stars.p
    size = stars.positions.shape[1]
    order, multipliers = stars.traces.shape
    planes = 1 if p == 2 else p
    zero = load(heard, 0) * 0.0
    for at in range(0, len(block), LANES):
        store(block, at, zero)
    for place in range(size):
        for a in range(multipliers):
            for plane in range(planes):
                store(terms, (a * planes + plane) * LANES, zero)
            for y in range(order):
                trace = stars.traces[y, a]
                at = a if p == 2 else a * p + trace
                sign = 1 - 2 * trace if p == 2 else 1
                gain = load(heard, (place * order + y) * LANES) * (sign / stars.unit)
                store(terms, at * LANES, load(terms, at * LANES) + gain)
            at = load(landing, (place * multipliers + a) * LANES)
            for plane in range(planes):
                gain = load(terms, (a * planes + plane) * LANES)
                scatter(block, at + plane * LANES, gather(block, at + plane * LANES) + gain)


@inline
def _marginalise(
    stars: Stars, landing: Array, block: Array, scales: Array, terms: Array, posterior: Array
) -> None:
    """Fill in the probability of each symbol at each place, from the transform of P(f).

    At the digits of a·x, the plane −t has the chance that Tr(a·f·x) is t. Added over a, with
    t = Tr(a·y), that is the mean score of y and f·x, which is miss + unit·P(f·x = y).
    `scales` has, for each lane, the factor that makes the P(f) add up to 1.
    """
    p = stars.p
    size = stars.positions.shape[1]
    order, multipliers = stars.traces.shape
    planes = 1 if p == 2 else p
    scale = load(scales, 0)
    for place in range(size):
        for a in range(multipliers):
            at = load(landing, (place * multipliers + a) * LANES)
            for plane in range(planes):
                store(terms, (a * planes + plane) * LANES, gather(block, at + plane * LANES))
        for y in range(order):
            total = scale * 0.0
            for a in range(multipliers):
                trace = stars.traces[y, a]
                if p == 2:
                    total = total + load(terms, a * LANES) * (1 - 2 * trace)
                else:
                    total = total + load(terms, (a * p + (p - trace if trace else 0)) * LANES)
            mean_score = total * scale
            probability = (mean_score - 1.0 * stars.miss) * (1 / stars.unit)
            store(posterior, (place * order + y) * LANES, maximum(probability, _LEAST_PROBABILITY))


@inline
def _tell_positions(
    stars: Stars,
    first: int,
    where: Array,
    news: Array,
    heard: Array,
    trust: float,
    told: Array,
    beliefs: Array,
) -> None:
    """Replace what the stars have told, and move the beliefs with it. `news` is log posterior."""
    count, size = stars.positions.shape
    order = len(stars.traces)
    own = first * size * order
    for at in range(0, len(news), LANES):
        change = (load(news, at) - load(heard, at)) * trust - load(told, own + at)
        store(told, own + at, load(told, own + at) + change)
        store(news, at, change)
    for place in range(size):  # one lane at a time, as two of the stars may share a position
        for y in range(order):
            for lane in range(min(LANES, count - first)):
                entry = np.uint64(where[np.uint64(place * LANES + lane)] + y)
                beliefs[entry] += news[np.uint64((place * order + y) * LANES + lane)]


@kernel
def _sweep(stars: Stars, trust: float, beliefs: Array, told: Array, block: Array) -> None:
    """Visit every star once. Later stars already hear what earlier ones have told."""
    count, size = stars.positions.shape
    order, multipliers = stars.traces.shape
    heard = np.zeros(size * order * LANES, np.float32)
    news = np.empty(size * order * LANES, np.float32)
    terms = np.zeros(multipliers * stars.p * LANES, np.float32)
    sums = np.empty(LANES, np.float32)
    where = np.empty(size * LANES, np.int32)
    landing = np.empty(size * multipliers * LANES, np.int32)
    for first in range(0, count, LANES):
        _locate(stars, first, where, landing)
        _hear_positions(stars, first, where, beliefs, told, heard)
        _scatter_terms(stars, landing, heard, terms, block)
        transform(block, stars.p)
        _to_probabilities(block, len(block) // len(stars.offsets), sums)
        transform(block, stars.p)
        for lane in range(LANES):
            sums[lane] = 1 / sums[lane]
        _marginalise(stars, landing, block, sums, terms, news)
        _take_logarithms(news)
        _tell_positions(stars, first, where, news, heard, trust, told, beliefs)


@kernel
def _solve_from_surest(
    field: Array, columns: Array, beliefs: Array, decisions: Array, work: Workspace
) -> None:
    """Decide each position, and solve for the message from the surest ones.

    A bucket sort orders them: each bucket is a linked list, and the first has the widest margins.
    """
    n, unknowns = columns.shape
    heads = np.full(_BUCKETS, -1)
    links = np.empty(n, np.int64)
    for position in range(n):
        best = runner_up = np.float32(-np.inf)
        for y in range(beliefs.shape[1]):
            runner_up = max(runner_up, min(best, beliefs[position, y]))
            if beliefs[position, y] > best:
                best = beliefs[position, y]
                decisions[position] = y
        bucket = int(_BUCKETS / (1.001 + (best - runner_up) / _MIDDLE_MARGIN))
        links[position] = heads[bucket]
        heads[bucket] = position
    work.system[:] = 0
    for position in heads:
        while position >= 0 and unknowns:
            unknowns -= absorb(field, work.system, columns, position, decisions[position])
            position = links[position]
    substitute_back(field, work.system, work.message[0])


@kernel
def propagate(
    table: RowSums,
    columns: Array,
    stars: Stars,
    channel: Array,
    rates: Array,
    sweeps: int,
    block: Array,
    message: Array,
    work: Workspace,
) -> int:
    """Sweep until the decisions are nearly a codeword, and return the number of sweeps used.

    `message` gets the likeliest message that any sweep led to. `rates` holds the trust in a star's
    news, and the share by which the channel's weight grows with each sweep.
    """
    n, order = channel.shape
    count, size = stars.positions.shape
    decisions = np.zeros(n, np.int32)
    beliefs = channel.copy()
    told = np.zeros((count + LANES) * size * order, np.float32)
    best = -np.inf
    for sweep in range(sweeps):
        _sweep(stars, rates[0], beliefs.reshape(-1), told, block)
        _solve_from_surest(table.field, columns, beliefs, decisions, work)
        disputed = errors_of(table, work, decisions, n)
        score = 0.0
        for position in range(n):
            score += channel[position, work.codeword[position]]
        if score > best:
            best = score
            for j in range(len(message)):
                message[j] = work.message[0, j]
        if disputed <= _CONVERGED * n:
            return sweep + 1
        warming = rates[1] * (1 + rates[1]) ** sweep
        for position in range(n):
            for y in range(order):
                beliefs[position, y] += warming * channel[position, y]
    return sweeps
