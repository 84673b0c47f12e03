"""The weights of all words in cosets of a subcode, by integer Fourier transforms."""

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
from polargrass.fourier.transform import LANES, planes_for
from polargrass.handles.encoders.encoder import Encoder

_SYMBOLS_AT_ONCE = 2**24
_COPIES = 8  # of a histogram, so that equal entries in a row do not wait for one another


class Scale(NamedTuple):
    """A word has (score − base)·inverse >> shift zeros: an exact division, modulo 2³²."""

    base: int
    inverse: int
    shift: int


class CosetCounter:
    """For the subcode that the messages `fibre` span.

    The work on some cosets is a row of *units*: each coset's blocks in turn. Positions on which the
    subcode's words are proportional form a *class*. Where classes are few, a coset's symbols are
    counted in each, and the transform's terms are the classes.
    """

    def __init__(self, encoder: Encoder, fibre: Array) -> None:
        self._encoder, self._fibre, field = encoder, fibre, encoder.field
        columns = encoder.encode(fibre).T
        leads = columns[np.arange(encoder.n), linear.pivots(columns)]
        self._scales = field.power_each(np.maximum(leads, 1), -1)
        columns = field.mul_each(columns, self._scales[:, None])
        hashes = np.zeros(encoder.n, np.uint64)  # a column's digits, as far as they fit
        for entries in columns.T:
            hashes = hashes * np.uint64(field.order) + entries
        self._order = np.argsort(hashes)
        columns = columns[self._order]
        starts = np.flatnonzero(np.append(True, (columns[1:] != columns[:-1]).any(axis=1)))
        self._merged = len(starts) * field.order <= encoder.n
        self._ends = np.append(starts[1:], encoder.n) if self._merged else starts[:0]
        self._columns = columns[starts] if self._merged else columns
        self.shape = spectrum.shape_of(field, len(self._columns), len(fibre), self._merged)

    @property
    def nanoseconds(self) -> int | None:
        """For one coset; None if it does not fit."""
        n, order = self._encoder.n, self._encoder.field.order
        if (
            n * max(order, _COPIES) >= 2**31
            or 2 * (self.shape.memory + 4 * _COPIES * n) > memory_budget()
        ):
            return None
        return self.shape.nanoseconds + costs.tally(order ** len(self._fibre)) + self.overhead

    @property
    def setup(self) -> int:
        """The nanoseconds that are spent once, before the first coset."""
        return costs.coset_setup(self._encoder.n, self._encoder.k, self.shape.terms)

    @property
    def overhead(self) -> int:
        """The nanoseconds of a coset that do not grow with the subcode."""
        return costs.coset(self._encoder.n, self._encoder.k, self.shape.terms)

    @cached_property
    def _parts(self) -> tuple[RowSums, Array, Spectrum, Array, Scale]:
        """The table gives the negated word of a coset, scaled and ordered like the classes."""
        field, n = self._encoder.field, self._encoder.n
        rows = field.mul_each(self._encoder.generator, field.neg_each(self._scales))[:, self._order]
        table = products.tabulate(field.tables, field.contiguous(rows), uses=2**8)
        characters, p = characters_of(field), field.characteristic
        if p == 2:
            scale = Scale(-n, 1, field.degree)
        else:
            base, unit = 0 if self._merged else n * characters.spurious, field.order // p
            scale = Scale(base, pow(unit, -1, 2**32), 0)
        terms = spectrum.spectrum_of(field, self._columns, self._merged)[1]
        return table, characters.trace, terms, self._ends, scale

    def weights(self, messages: Array, first: int, last: int) -> Counter[int]:
        """The weights in some units of the cosets of `messages`."""
        parts: list[Counter[int]] = []
        each, _ = (self.nanoseconds or 0) // self.shape.blocks, self._parts
        spread(
            lambda a, b: parts.append(self._count(messages, first + a, first + b)[0]),
            last - first,
            each,
        )
        return sum(parts, Counter())

    def _count(self, messages: Array, first: int, last: int) -> tuple[Counter[int], Array]:
        """With the last unit's block, as `_tally` leaves it."""
        (table, trace, terms, ends, scale), n, blocks = (
            self._parts,
            self._encoder.n,
            self.shape.blocks,
        )
        histogram, block = np.zeros((n + 1) * _COPIES, np.int32), spectrum.new_block(self.shape)
        for top in range(first // blocks, -(-last // blocks), step := 1 + _SYMBOLS_AT_ONCE // n):
            own = messages[top : min(top + step, -(-last // blocks))]
            words, done = np.empty((len(own), n), own.dtype), top * blocks
            products.multiply_into(table, own, words)
            start, stop = max(0, first - done), min(last - done, len(own) * blocks)
            _count_units(
                table.field, trace, terms, ends, scale, words, blocks, start, stop, block, histogram
            )
        found, places = Counter[int](), (histogram != 0).nonzero()[0]
        for place, count in zip(places.tolist(), histogram[places].tolist(), strict=True):
            found[n - place // _COPIES] += count
        return found, block

    def _weights_in(self, messages: Array, unit: int) -> Array:
        terms, block = self._parts[2], self._count(messages, unit, unit + 1)[1]
        zeros = block.reshape(-1, planes_for(terms.p) * LANES)[:, : terms.lanes].ravel() // _COPIES
        weights: Array = self._encoder.n - zeros
        return weights

    def each_weight(self) -> Array:
        """Of all the subcode's words, by the number of their coefficients on the fibre."""
        zero = np.zeros((1, self._encoder.k), self._fibre.dtype)
        return np.concatenate([self._weights_in(zero, unit) for unit in range(self.shape.blocks)])

    def find(self, messages: Array, first: int, last: int, weight: int) -> Array:
        """A message of a weight that is known to occur in these units."""
        while last - first > 1:
            middle = (first + last) // 2
            early = weight in self.weights(messages, first, middle)
            first, last = (first, middle) if early else (middle, last)
        field, weights = self._encoder.field, self._weights_in(messages, first)
        coset, number = divmod(first, self.shape.blocks)
        (inner,) = linear.vectors_of(
            field,
            np.array([number * len(weights) + (weights == weight).argmax()]),
            len(self._fibre),
        )
        return field.add_each(messages[coset], field.matmul(inner, self._fibre))


@inline
def _count_symbols(word: Array, ends: Array, counts: Array) -> None:
    """How often each symbol occurs in each class."""
    start, order = 0, counts.shape[1]
    for row in range(len(ends)):
        if order <= 4 and ends[row] - start >= BYTES:  # a few passes that vectorise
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
def _tally(
    block: Array, stride: int, lanes: int, scale: Scale, copies: Array, histogram: Array
) -> None:
    """Turns the scores into places in the histogram, and counts those."""
    for at in range(0, len(block), stride):
        zeros = (load(block, at) - scale.base) * scale.inverse >> scale.shift
        store(block, at, zeros * _COPIES + load(copies, 0))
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
    counts, copies = np.empty((len(ends), field[ORDER]), np.int32), np.empty(LANES, np.int32)
    phases = np.empty(len(terms.position), np.int32)
    weights, stride = np.ones((len(phases), 1), np.int32), LANES * (terms.p if terms.p > 2 else 1)
    for lane in range(LANES):
        copies[lane] = lane % _COPIES
    before = 0
    for unit in range(first, last):
        coset, number = divmod(unit, blocks)
        if unit == first or not number:
            word = words[coset]
            phases[:], before = 0, 0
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
        _tally(block, stride, terms.lanes, scale, copies, histogram)
        before = number
