"""What a sampling stage works on: one word, of which it looks at a few symbols."""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np

from polargrass.base import costs
from polargrass.decoding import significance
from polargrass.decoding.prepared import Prepared
from polargrass.fields import Array

Reader = Callable[[Array], Array]
"""Positions to symbols of the same shape, negative where erased."""

_SCREEN = 4096  # positions; the errors among them have a standard deviation of at most 32
_SLACK = 2 * math.sqrt(_SCREEN)  # four such deviations
_SPARSE = 16  # if fewer than one position in so many is left, those are listed and not sampled


def default_reads(k: int) -> int:
    """The default of `max_reads`, as the manual states it."""
    return max(100_000, 900 * k)


class Probe:
    """A word behind a reader. Its budget is counted in reads."""

    word: Array | None = None

    def __init__(self, code: Prepared, read: Reader, reads: int, seed: int) -> None:
        self.code = code
        self._read = read
        self.reads = reads
        self.rng = np.random.default_rng(seed)
        self.message: Array = np.zeros(code.k, code.field.dtype)
        self.done = False  # the search is over; for a reader, spare symbols confirm the message

    def read(self, positions: Array) -> Array:
        self.reads -= positions.size
        return self._read(positions)

    def positions(self, count: int) -> Array:
        """At most `count` different positions, at random."""
        return self.rng.permutation(np.unique(self.code.encoder.random_positions(count, self.rng)))

    def offer(self, message: Array, confirmed: bool) -> None:
        """Take a stage's candidate. If spare symbols have `confirmed` it, the search is over."""
        self.message = message
        self.done = confirmed

    def seed(self) -> int:
        return int(self.rng.integers(2**62))


class StoredProbe(Probe):
    """A huge word in memory. Candidates are compared on a sample, or if close on all of it."""

    word: Array

    def __init__(self, code: Prepared, word: Array, nanoseconds: float, seed: int) -> None:
        reads = max(10 * code.k, min(int(nanoseconds / costs.READ), 10 * default_reads(code.k)))
        super().__init__(code, lambda at: word[at].astype(np.int32), reads, seed)
        self.word = word
        self._kept = int(np.count_nonzero(word >= 0)) if word.dtype.kind == "i" else code.n
        self._radius = max(0, (code.distance - 1 - (code.n - self._kept)) // 2)
        sample = self.positions(_SCREEN)
        self._columns = code.encoder.columns_at(sample).T.copy()
        self._symbols = word[sample]
        self._best = math.inf  # the errors of `message` in the sample
        self._errors: dict[bytes, int] = {}

    def positions(self, count: int) -> Array:
        """At most `count` different random positions that are not erased."""
        if _SPARSE * self._kept < self.code.n:
            return self.rng.choice(np.flatnonzero(self.word >= 0), min(count, self._kept), False)
        drawn = super().positions(count * self.code.n // self._kept)
        kept: Array = drawn[self.word[drawn] >= 0][:count]
        return kept

    def is_likely(self) -> bool:
        """Whether the best message so far fits the sample better than chance explains."""
        code = self.code
        return self._best <= significance.most_likely_errors(
            code.field.order, code.k, len(self._symbols)
        )

    def offer(self, message: Array, confirmed: bool) -> None:
        """Keep the message if it is nearer. The search is over once one is within the radius."""
        sampled = int((self.code.field.matmul(message, self._columns) != self._symbols).sum())
        if abs(sampled - self._best) <= _SLACK and self.is_likely():
            better = self._count(message) < self._count(self.message)
        else:
            better = sampled < self._best
        if better:
            self.message = message
            self._best = sampled
            excess = sampled - self._radius * len(self._symbols) / max(1, self._kept)
            self.done = excess < 0 if abs(excess) > _SLACK else self._count(message) <= self._radius

    def _count(self, message: Array) -> int:
        """A message's errors in the whole word."""
        if (key := message.tobytes()) not in self._errors:
            self._errors[key] = int(self.code.errors_in(self.word[None], message[None])[0])
        return self._errors[key]
