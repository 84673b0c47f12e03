"""Exact maximum likelihood: every message is scored, by Fourier transforms of integers."""

from __future__ import annotations

from functools import partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from polargrass.base.lazy import cached_property
from polargrass.compiled.arithmetic import mul, widen
from polargrass.compiled.jit import kernel
from polargrass.compiled.layout import Array
from polargrass.compiled.scoring import Spectrum, score_block, shift_phases, weigh_terms
from polargrass.compiled.simd import load, maximum, store
from polargrass.compiled.transform import LANES, planes_for
from polargrass.decoding.batch import Batch
from polargrass.decoding.exact_sums import ExactSums, Level
from polargrass.encoding import spectrum
from polargrass.encoding.encoder import Encoder
from polargrass.fields.characters import characters_of
from polargrass.fields.linear import vectors_of

_SHORTLIST = 32
_CLIPPED_ABOVE = 64  # times a usual penalty
_LOWEST = -(2**31)


class _Screen(NamedTuple):
    """The best message scores at least `bar` by these weights."""

    numbers: Array  # all that do so, unless the shortlist is full
    weights: Array
    bar: int
    blocks: Array  # whether each block has such a message


class Exhaustive:
    def __init__(self, encoder: Encoder) -> None:
        self._encoder, self._field = encoder, encoder.field
        self._characters = characters_of(self._field)
        self._shape, self._terms = spectrum.spectrum_of(self._field, encoder.columns)
        p = self._field.characteristic
        self._unit = self._field.order // (1 if p == 2 else p)  # what one agreement scores

    def decode(self, batch: Batch) -> None:
        """Give each word a nearest codeword."""
        field, block = self._field, self.new_block()
        numbers, scores = np.empty((2, len(batch.words)), np.int64)
        trace, blocks = self._characters.trace, self._shape.blocks
        _nearest(field.tables, trace, self._terms, blocks, block, batch.words, numbers, scores)
        batch.messages[:] = self._messages(numbers)
        kept = np.count_nonzero(batch.words >= 0, axis=1)
        base = -kept if field.characteristic == 2 else kept * self._characters.spurious
        batch.errors[:] = batch.floor[:] = kept - (scores - base) // self._unit

    def new_block(self) -> Array:
        return spectrum.new_block(self._shape)

    def most_likely(self, values: Array, penalties: Array, block: Array) -> Array:
        """A message of the largest sum of one word's `values`, which `penalties` roughly negate."""
        screen, exact = self._screen(penalties, block), ExactSums(values)
        if len(numbers := screen.numbers) == _SHORTLIST:
            numbers = np.array([self._by_levels(exact, screen, block)])
        best = exact.likeliest(self._codewords(numbers)) if len(numbers) > 1 else 0
        message: Array = self._messages(numbers)[best]
        return message

    def _messages(self, numbers: Array) -> Array:
        return vectors_of(self._field, numbers, self._encoder.k)

    def _codewords(self, numbers: Array) -> Array:
        return self._encoder.encode(self._messages(numbers))

    @cached_property
    def _phases(self) -> Array:
        return np.zeros(len(self._terms.position), np.int32)

    def _weights(self, digits: Array) -> Array:
        return weigh_terms(self._field.tables, self._characters.trace, self._terms, digits)

    def _screen(self, penalties: Array, block: Array) -> _Screen:
        """One pass over rounded penalties, which as a rule leaves a few messages.

        Clipping a penalty only flatters a codeword, so it does no harm unless the leader has one.
        The second clip lets one symbol outweigh all others.
        """
        positive, n = penalties[(penalties > 0) & (penalties < np.inf)], len(penalties)
        least = 1.0
        if quartile := len(positive) // 4:
            usual = np.partition(positive, quartile)[quartile]
            least = min(2 * positive.max(), _CLIPPED_ABOVE * usual)
        numbers, scores = np.empty((2, _SHORTLIST), np.int64)
        peaks, slack = np.empty(self._shape.blocks, np.int64), (n + 1) * self._unit
        for clip in (least, least * n):
            shares = np.minimum(penalties, clip) / clip
            scale = 2**30 / max(1, shares.sum()) / self._field.order
            weights = self._weights(-(shares * scale).astype(np.int32))
            _leaders(
                self._terms, self._phases.copy(), weights, block, slack, numbers, scores, peaks
            )
            bar, leader = scores.max() - slack, numbers[scores.argmax(), None]
            clipped = penalties > clip
            if not (clipped.any() and clipped[np.arange(n), self._codewords(leader)].any()):
                return _Screen(np.sort(numbers[scores >= bar]), weights, bar, peaks >= bar)
        return _Screen(numbers, weights, _LOWEST, peaks > _LOWEST)

    def _by_levels(self, exact: ExactSums, screen: _Screen, block: Array) -> int:
        """The number of the first best message. Each block challenges the best before it."""
        terms, champion, phases = self._terms, 0, self._phases.copy()
        stride, weights = planes_for(terms.p) * LANES, dict[int, Array]()

        def sums(codeword: Array, places: Array, level: Level, alive: Array) -> Array:
            if id(level) not in weights:
                weights[id(level)] = self._weights(level.digits)
            score_block(terms, phases, weights[id(level)], block)
            own = level.sums(codeword) * self._unit - (level.digits.sum() if terms.p == 2 else 0)
            return np.where(alive, block[places[alive - 1]] - own, 0) / self._unit

        for before, number in pairwise([0, *np.flatnonzero(screen.blocks).tolist()]):
            shift_phases(terms, phases, before, number)
            score_block(terms, phases, screen.weights, block)
            places = np.flatnonzero(block >= screen.bar)
            places = places[places % stride < terms.lanes]
            (codeword,) = self._codewords(np.array([champion]))
            if winner := exact.first_best(1 + len(places), partial(sums, codeword, places)):
                index, lane = divmod(int(places[winner - 1]), stride)
                champion = (number * (len(block) // stride) + index) * terms.lanes + lane
        return champion


@kernel
def _leaders(
    terms: Spectrum,
    phases: Array,
    weights: Array,
    block: Array,
    slack: int,
    numbers: Array,
    scores: Array,
    tops: Array,
) -> None:
    """List the messages that score within `slack` of the best, or the best that there is room for.

    Lower scores may stand among them. `tops` gets the best score of each block.
    """
    stride = LANES if terms.p == 2 else terms.p * LANES
    peaks = np.empty(LANES, block.dtype)
    best, last = _LOWEST, 0
    scores[:] = _LOWEST
    for number in range(len(tops)):
        shift_phases(terms, phases, max(0, number - 1), number)
        score_block(terms, phases, weights, block)
        peak = load(block, 0)
        for at in range(stride, len(block), stride):
            peak = maximum(peak, load(block, at))
        store(peaks, 0, peak)
        tops[number] = _LOWEST
        for lane in range(terms.lanes):
            tops[number] = max(tops[number], widen(peaks[lane]))
        best = max(best, tops[number])
        for lane in range(terms.lanes):
            bar, index = max(scores[last], best - slack - 1), 0
            while peaks[lane] > bar and index * stride < len(block):
                if block[index * stride + lane] > bar:
                    numbers[last] = (number * (len(block) // stride) + index) * terms.lanes + lane
                    scores[last] = block[index * stride + lane]
                    for other in range(len(scores)):
                        last = other if scores[other] < scores[last] else last
                    bar = max(bar, scores[last])
                index += 1


@kernel
def _nearest(
    field: Array,
    trace: Array,
    terms: Spectrum,
    blocks: int,
    block: Array,
    words: Array,
    numbers: Array,
    scores: Array,
) -> None:
    phases = np.empty(len(terms.position), np.int32)
    weights, tops = np.empty((len(phases), 1), np.int32), np.empty(blocks, np.int64)
    for which in range(len(words)):
        for term in range(len(phases)):
            symbol = words[which, terms.position[term]]
            phases[term] = trace[mul(field, terms.multiplier[term], max(0, symbol))]
            weights[term, 0] = symbol >= 0
        one = slice(which, which + 1)
        _leaders(terms, phases, weights, block, widen(0), numbers[one], scores[one], tops)
