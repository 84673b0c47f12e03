"""Exact maximum likelihood: every message is scored, by Fourier transforms of integers.

A hard word takes one pass. Soft values do not fit integers, so a soft word takes up to three steps:

1. A *screen* scores all messages on clipped and rounded penalties.
2. The few that rounding could have cheated of the lead are compared exactly, by `ExactSums`.
3. If those are too many to list, `_by_levels` transforms the exact digits of the values.

A message's *number* has its entries as digits in base Q.
"""

from __future__ import annotations

from functools import partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from polargrass.decoding.batch import Batch
from polargrass.decoding.soft.exact_sums import ExactSums, Level
from polargrass.decoding.stages import exhaustive_kernels as kernels
from polargrass.fields import Array
from polargrass.fields.linear import vectors_of
from polargrass.fourier import spectrum
from polargrass.fourier.characters import characters_of
from polargrass.fourier.scoring import score_block, shift_phases, weigh_terms
from polargrass.fourier.shape import LANES, planes_for
from polargrass.handles.encoders.encoder import Encoder

_SHORTLIST = 32  # leading messages that a screen lists
_CLIPPED_ABOVE = 64  # times a usual penalty


class _Screen(NamedTuple):
    """The result of step 1, with one row for each word."""

    gains: Array  # (position, symbol): the negated penalties, as integers
    bar: Array  # the best message scores at least this
    numbers: Array  # the leading messages, the best first
    listed: Array  # how many of them reach the bar; others may, if all do
    tops: Array  # the best score in each block


class Exhaustive:
    """Scores all the messages of one code."""

    def __init__(self, encoder: Encoder) -> None:
        self._encoder = encoder
        self._field = encoder.field
        self._characters = characters_of(self._field)
        self._shape, self._terms = spectrum.spectrum_of(self._field, encoder.columns)
        self._tables = self._field.tables
        self._trace = self._characters.trace

    def decode(self, batch: Batch) -> None:
        """Give each word a nearest codeword."""
        block = spectrum.new_block(self._shape)
        tops = np.empty(self._shape.blocks, np.int64)
        numbers, scores = np.empty((2, len(batch.words)), np.int64)
        kernels.nearest(
            self._tables, self._trace, self._terms, block, batch.words, numbers, scores, tops
        )
        batch.messages[:] = self._messages(numbers)
        kept = np.count_nonzero(batch.words >= 0, axis=1)
        agreements = (scores - kept * self._characters.miss) // self._characters.unit
        batch.errors[:] = batch.floor[:] = kept - agreements

    def most_likely(self, values: Array, penalties: Array) -> Array:
        """For each word, a message of the largest sum of `values`; `penalties` guide the search."""
        block = spectrum.new_block(self._shape)
        count, n, _ = values.shape
        clips = _first_clips(penalties.reshape(count, -1))
        screen = self._screen(penalties, clips, block)
        best = screen.numbers[:, 0].copy()
        for which in np.flatnonzero(screen.listed > 1):
            own = _Screen(*(part[which] for part in screen))
            exact = ExactSums(values[which])
            if own.bar == kernels.LOWEST:  # let one clipped symbol outweigh all others
                again = self._screen(penalties[which, None], clips[which, None] * n, block)
                own = _Screen(*(part[0] for part in again))
            if own.listed == _SHORTLIST:
                best[which] = self._by_levels(exact, own, block)
            else:
                numbers = np.sort(own.numbers[: own.listed])
                best[which] = numbers[exact.likeliest(self._codewords(numbers))]
        return self._messages(best)

    def _messages(self, numbers: Array) -> Array:
        return vectors_of(self._field, numbers, self._encoder.k)

    def _codewords(self, numbers: Array) -> Array:
        return self._encoder.encode(self._messages(numbers))

    def _screen(self, penalties: Array, clips: Array, block: Array) -> _Screen:
        """Step 1, with each word's penalties cut off at its entry of `clips`.

        Clipping only flatters a codeword. So the bar holds unless the leader itself gains by it,
        and is else the lowest possible.
        """
        count, n, order = penalties.shape
        clips = clips[:, None, None]
        shares = np.minimum(penalties, clips) / clips
        scale = -(2**30) / order / np.maximum(1, shares.sum(axis=(1, 2), keepdims=True))
        gains = (shares * scale).astype(np.int32)
        slack = (n + 1) * self._characters.unit
        numbers, scores = np.empty((2, count, _SHORTLIST), np.int64)
        tops = np.empty((count, self._shape.blocks), np.int64)
        kernels.screen(
            self._tables, self._trace, self._terms, block, gains, slack, numbers, scores, tops
        )
        numbers = np.take_along_axis(numbers, np.argsort(-scores, axis=1), 1)
        taken = np.take_along_axis(penalties, self._codewords(numbers[:, 0])[..., None], 2)
        bar = np.where((taken > clips).any(axis=(1, 2)), kernels.LOWEST, scores.max(axis=1) - slack)
        return _Screen(gains, bar, numbers, (scores >= bar[:, None]).sum(axis=1), tops)

    def _by_levels(self, exact: ExactSums, screen: _Screen, block: Array) -> int:
        """Step 3: the number of one word's first best message. Blocks are played off in turn."""
        terms = self._terms
        unit = self._characters.unit
        champion = 0
        weights = dict[int, Array]()
        phases = np.zeros(len(terms.position), np.int32)
        stride = planes_for(terms.p) * LANES

        def score(gains: Array) -> None:
            if id(gains) not in weights:
                weights[id(gains)] = weigh_terms(self._tables, self._trace, terms, gains)
            score_block(terms, phases, weights[id(gains)], block)

        def sums(codeword: Array, places: Array, level: Level, alive: Array) -> Array:
            """Each contender's lead over the champion, which is contender 0, on one level."""
            score(level.digits)
            own = level.sums(codeword) * unit - (level.digits.sum() if terms.p == 2 else 0)
            leads: Array = np.where(alive, block[places[alive - 1]] - own, 0) / unit
            return leads

        for before, number in pairwise([0, *np.flatnonzero(screen.tops >= screen.bar).tolist()]):
            shift_phases(terms, phases, before, number)
            score(screen.gains)
            places = np.flatnonzero(block >= screen.bar)
            places = places[places % stride < terms.lanes]
            (codeword,) = self._codewords(np.array([champion]))
            if winner := exact.first_best(1 + len(places), partial(sums, codeword, places)):
                index, lane = divmod(int(places[winner - 1]), stride)
                champion = (number * (len(block) // stride) + index) * terms.lanes + lane
        return champion


def _first_clips(penalties: Array) -> Array:
    """Where to clip each word's penalties: above the ordinary ones, and far below any ∞."""
    ordered = np.sort(penalties, axis=1)
    words = np.arange(len(penalties))
    zero = (ordered == 0).sum(axis=1)
    finite = (ordered < np.inf).sum(axis=1)
    usual = ordered[words, np.minimum(finite - 1, zero + (finite - zero) // 4)]
    clips = np.minimum(2 * ordered[words, finite - 1], _CLIPPED_ABOVE * usual)
    least = np.finfo(penalties.dtype).smallest_normal  # penalties below it may have been rounded
    return np.where(usual > 0, np.maximum(clips, least), 1)
