"""Finds the largest of many sums of floats with no rounding, whatever their range.

A word's log-likelihoods are cut into *levels* of a few bits each, from the highest down. A level's
sums are small integers, and few candidates outlast the first.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from copy import copy
from itertools import tee
from typing import NamedTuple

import numpy as np

from polargrass.fields import Array


class Level(NamedTuple):
    """A few bits of all the values, as integers."""

    digits: Array  # (position, symbol)
    finer: int  # by how many bits its unit is below that of the level before
    slack: float  # the most that the later levels can change a lead by, in its units

    def sums(self, codewords: Array) -> Array:
        """The sum of the digits along each codeword."""
        total: Array = self.digits[np.arange(len(self.digits)), codewords].sum(-1, np.int64)
        return total


class ExactSums:
    """Compares sums of one word's (n, Q) log-likelihoods. Each −∞ outweighs all finite values."""

    def __init__(self, values: Array) -> None:
        (self._levels,) = tee(_levels_of(values), 1)  # each copy of it shares the levels made

    def first_best(self, count: int, sums: Callable[[Level, Array], Array]) -> int:
        """The first of `count` candidates that has the largest sum.

        `sums(level, chosen)` adds up one level's digits for some of them. A candidate drops out
        once it lags by more than all later levels could make up.
        """
        alive = np.arange(count)
        lag = np.zeros(count)
        for level in copy(self._levels) if count > 1 else ():
            lag = np.ldexp(lag, level.finer) - sums(level, alive)
            lag -= lag.min()
            kept = np.flatnonzero(lag <= level.slack)
            alive = alive[kept]
            lag = lag[kept]
            if len(alive) == 1:
                break
        return int(alive[lag.argmin()])

    def likeliest(self, codewords: Array) -> int:
        """The row number of the first codeword with the largest sum."""
        return self.first_best(len(codewords), lambda level, alive: level.sums(codewords[alive]))


def _levels_of(values: Array) -> Iterator[Level]:
    if (impossible := np.isneginf(values)).any():
        yield Level(-impossible.astype(np.int32), 0, 0.0)
    rest = np.where(impossible, values.max(axis=1, keepdims=True), values)
    previous, bits = None, max(1, 29 - values.size.bit_length())  # so a transform fits int32
    while True:
        rest[(rest == rest[:, :1]).all(axis=1)] = 0  # it adds the same to every sum
        if not rest.any():
            return
        unit = int(np.frexp(np.abs(rest).max())[1]) - bits
        scaled = np.ldexp(rest, -unit)
        digits = np.trunc(scaled)
        rest = rest - np.ldexp(digits, unit)
        slack = float(np.ptp(scaled - digits, axis=1).sum()) * (1 + 1e-9)
        yield Level(digits.astype(np.int32), 0 if previous is None else previous - unit, slack)
        previous = unit
