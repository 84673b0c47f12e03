"""The weights of all words in cosets of a subcode, by integer Fourier transforms.

The word c + s of a coset is 0 at a position just where the subcode's word s equals −c. So its
weight is the distance from s to −c, and one transform gives that for all s at once. It is the
same transform that maximum-likelihood decoding uses; see `fourier.shape` for its blocks.

A *unit* of work is one block of one coset: unit u is block u mod B of coset u div B.

Positions on which the subcode's words are proportional form a *class*. A small subcode has few
classes. It then pays to *merge* them: count how often each symbol of −c occurs in each class, and
give the transform one weighted term for a class in place of one for each position.
"""

from __future__ import annotations

from collections import Counter
from typing import NamedTuple

import numpy as np

from polargrass.base import costs
from polargrass.base.lazy import cached_property
from polargrass.base.limits import memory_budget
from polargrass.base.threads import spread
from polargrass.compiled import products
from polargrass.compiled.arithmetic import mul
from polargrass.compiled.jit import inline, kernel
from polargrass.compiled.layout import ORDER
from polargrass.compiled.products import RowSums
from polargrass.compiled.simd import BYTES, load, store
from polargrass.fields import Array, linear
from polargrass.fourier import spectrum
from polargrass.fourier.characters import characters_of
from polargrass.fourier.scoring import Spectrum, score_block, shift_phases, weigh_terms
from polargrass.fourier.shape import LANES, planes_for, shape_of
from polargrass.handles.encoders.encoder import Encoder

_SYMBOLS_AT_ONCE = 2**24
_EXPECTED_COSETS = 2**8  # it decides how large the tables for encoding them are
_FEW_SYMBOLS = 4  # up to this Q, one vectorised pass for each symbol beats one plain pass
_COPIES = 8  # of a histogram, so that equal entries in a row do not wait for one another


class Scale(NamedTuple):
    """Gives a word's zeros as (score − base)·inverse >> shift.

    By the scoring identity of `fourier.characters` they are (score − base)/unit, and vectors cannot
    divide. But the unit is a power of p that leaves no remainder. So for p = 2 this is a shift, and
    for odd p a product with the inverse of the unit modulo 2³².
    """

    base: int
    inverse: int
    shift: int


class _Tables(NamedTuple):
    """What is built once for a subcode."""

    negated: RowSums  # gives −c for a message, with its positions scaled and sorted by class
    trace: Array
    terms: Spectrum
    scale: Scale


class CosetCounter:
    """Counts weights in the cosets of one subcode, which the rows of `subcode` span as messages."""

    def __init__(self, encoder: Encoder, subcode: Array) -> None:
        self._encoder = encoder
        self._subcode = subcode
        field = encoder.field
        # Scale each position so that its column starts with 1. Then equal columns form a class.
        columns = encoder.encode(subcode).T
        leads = columns[np.arange(encoder.n), linear.pivots(columns)]
        self._scales = field.power_each(np.maximum(leads, 1), -1)
        columns = field.mul_each(columns, self._scales[:, None])
        hashes = np.zeros(encoder.n, np.uint64)  # a column's digits, as far as they fit
        for entries in columns.T:
            hashes = hashes * np.uint64(field.order) + entries
        self._by_class = np.argsort(hashes)
        columns = columns[self._by_class]
        starts = np.flatnonzero(np.append(True, (columns[1:] != columns[:-1]).any(axis=1)))
        self._merged = len(starts) * field.order <= encoder.n
        self._class_ends = np.append(starts[1:], encoder.n) if self._merged else starts[:0]
        self._columns = columns[starts] if self._merged else columns
        self.shape = shape_of(field.order, len(self._columns), len(subcode), self._merged)

    @property
    def nanoseconds(self) -> int | None:
        """The estimated cost of one coset; None if the transform does not fit."""
        n = self._encoder.n
        order = self._encoder.field.order
        overflows = n * max(order, _COPIES) >= 2**31  # scores and histogram places are int32
        if overflows or 2 * (self.shape.memory + 4 * _COPIES * n) > memory_budget():
            return None
        return self.shape.nanoseconds + costs.tally(order ** len(self._subcode)) + self.overhead

    @property
    def setup(self) -> int:
        """The nanoseconds that are spent once, before the first coset."""
        return costs.coset_setup(self._encoder.n, self._encoder.k, self.shape.terms)

    @property
    def overhead(self) -> int:
        """The nanoseconds of a coset that do not grow with the subcode."""
        return costs.coset(self._encoder.n, self._encoder.k, self.shape.terms)

    @cached_property
    def _tables(self) -> _Tables:
        field = self._encoder.field
        n = self._encoder.n
        p = field.characteristic
        rows = field.mul_each(self._encoder.generator, field.neg_each(self._scales))
        rows = field.contiguous(rows[:, self._by_class])
        characters = characters_of(field)
        base = n * characters.miss
        if p == 2:
            scale = Scale(base, inverse=1, shift=field.degree)
        else:  # for merged classes, `weigh_terms` has taken the base off
            scale = Scale(0 if self._merged else base, pow(characters.unit, -1, 2**32), shift=0)
        terms = spectrum.spectrum_of(field, self._columns, self._merged)[1]
        negated = products.tabulate(field.tables, rows, _EXPECTED_COSETS)
        return _Tables(negated, characters.trace, terms, scale)

    def weights(self, messages: Array, first: int, last: int) -> Counter[int]:
        """{weight: count} in the units from `first` up to `last`, of the cosets of `messages`."""
        _ = self._tables  # before the threads start, so that they are built once
        parts: list[Counter[int]] = []

        def work(start: int, stop: int) -> None:
            parts.append(self._count(messages, first + start, first + stop)[0])

        spread(work, last - first, (self.nanoseconds or 0) // self.shape.blocks)
        return sum(parts, Counter())

    def _count(self, messages: Array, first: int, last: int) -> tuple[Counter[int], Array]:
        """`weights` on one thread, and for each word of the last unit its histogram place."""
        negated, trace, terms, scale = self._tables
        n = self._encoder.n
        blocks = self.shape.blocks
        histogram = np.zeros((n + 1) * _COPIES, np.int32)
        block = spectrum.new_block(self.shape)
        end = -(-last // blocks)
        step = 1 + _SYMBOLS_AT_ONCE // n
        for top in range(first // blocks, end, step):
            cosets = messages[top : min(top + step, end)]
            words = np.empty((len(cosets), n), cosets.dtype)
            products.multiply_into(negated, cosets, words)
            start = max(0, first - top * blocks)
            stop = min(last - top * blocks, len(words) * blocks)
            tables = negated.field, trace, terms, self._class_ends, scale
            _count_units(*tables, words, blocks, start, stop, block, histogram)
        found = Counter[int]()
        places = (histogram != 0).nonzero()[0]
        for place, count in zip(places.tolist(), histogram[places].tolist(), strict=True):
            found[n - place // _COPIES] += count
        return found, block.reshape(-1, planes_for(terms.p) * LANES)[:, : terms.lanes]

    def _weights_in(self, messages: Array, unit: int) -> Array:
        """The weight of each word of one unit, in the order of its number within the block."""
        _, places = self._count(messages, unit, unit + 1)
        weights: Array = self._encoder.n - places.ravel() // _COPIES
        return weights

    def each_weight(self) -> Array:
        """The weight of each word of the subcode, in the order of `linear.all_vectors`."""
        zero = np.zeros((1, self._encoder.k), self._subcode.dtype)
        return np.concatenate([self._weights_in(zero, unit) for unit in range(self.shape.blocks)])

    def find(self, messages: Array, first: int, last: int, weight: int) -> Array:
        """A message of a weight that is known to occur in these units, by bisection."""
        while last - first > 1:
            middle = (first + last) // 2
            early = weight in self.weights(messages, first, middle)
            first, last = (first, middle) if early else (middle, last)
        field = self._encoder.field
        weights = self._weights_in(messages, first)
        coset, block = divmod(first, self.shape.blocks)
        number = block * len(weights) + (weights == weight).argmax()
        (coefficients,) = linear.vectors_of(field, np.array([number]), len(self._subcode))
        return field.add_each(messages[coset], field.matmul(coefficients, self._subcode))


@inline
def _count_symbols(word: Array, ends: Array, counts: Array) -> None:
    """Fill in counts[class, symbol]. Class i has the positions from ends[i − 1] up to ends[i]."""
    start = 0
    order = counts.shape[1]
    for row in range(len(ends)):
        if order <= _FEW_SYMBOLS and ends[row] - start >= BYTES:  # a few passes that vectorise
            for symbol in range(order):
                total = np.int32(0)
                for at in range(np.uint64(start), np.uint64(ends[row])):
                    total = np.int32(total + np.int32(word[at] == symbol))
                counts[row, symbol] = total
        else:
            for symbol in range(order):
                counts[row, symbol] = 0
            for at in range(np.uint64(start), np.uint64(ends[row])):
                counts[row, word[at]] += 1
        start = ends[row]


@inline
def _to_places(block: Array, stride: int, scale: Scale, copies: Array) -> None:
    """Replace each word's score by its place in the histogram: zeros·_COPIES + the lane's copy."""
    for at in range(0, len(block), stride):
        zeros = (load(block, at) - scale.base) * scale.inverse >> scale.shift
        store(block, at, zeros * _COPIES + load(copies, 0))


@inline
def _tally(block: Array, stride: int, lanes: int, histogram: Array) -> None:
    """Count the places that `_to_places` has put into the block."""
    for at in range(0, len(block), stride):
        for lane in range(np.uint64(at), np.uint64(at + lanes)):
            histogram[np.uint32(block[lane])] += 1


@kernel
def _count_units(
    field: Array,
    trace: Array,
    terms: Spectrum,
    ends: Array,
    scale: Scale,
    words: Array,
    blocks: int,
    first: int,
    last: int,
    block: Array,
    histogram: Array,
) -> None:
    """Add some units to the histogram. Row i of `words` is −c for coset i.

    `ends` is empty unless the classes are merged. A coset then gives the terms their weights, and
    otherwise their phases.
    """
    counts, copies = np.empty((len(ends), field[ORDER]), np.int32), np.empty(LANES, np.int32)
    phases = np.empty(len(terms.position), np.int32)
    weights = np.ones((len(phases), 1), np.int32)
    stride = LANES * (terms.p if terms.p > 2 else 1)
    for lane in range(LANES):
        copies[lane] = lane % _COPIES
    before = 0  # the block that the phases belong to
    for unit in range(first, last):
        coset, number = divmod(unit, blocks)
        if unit == first or not number:
            word = words[coset]
            phases[:] = 0
            before = 0
            if len(ends):
                _count_symbols(word, ends, counts)
                weights = weigh_terms(field, trace, terms, counts)
            else:
                for term in range(len(phases)):
                    phases[term] = trace[
                        mul(field, terms.multiplier[term], word[terms.position[term]])
                    ]
        shift_phases(terms, phases, before, number)
        score_block(terms, phases, weights, block)
        _to_places(block, stride, scale, copies)
        _tally(block, stride, terms.lanes, histogram)
        before = number
