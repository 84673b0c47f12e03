"""The size and the cost of the transforms that score a code's messages. It loads no numpy.

The digits of a message are split in three: the lowest pick a lane of a vector, the middle ones
are transformed, and the highest pick a block, which is one transform.
"""

import math
from typing import NamedTuple

from polargrass.base import costs
from polargrass.compiled.layout import VECTOR_BYTES
from polargrass.fields.field import prime_power

LANES = VECTOR_BYTES // 4  # of int32 or float32
_MIN_BLOCK, _MAX_BLOCK = 2**16, 2**24  # entries of four bytes
_ENTRIES_A_TERM = 64  # times p; in a larger block, leaving the cache costs more than the terms do
_MOST_INNER_DIGITS = 20
_BYTES_A_TERM = 48


def planes_for(p: int) -> int:
    """How many vectors an index of the transform has: one for each phase, or one for p = 2."""
    return 1 if p == 2 else p


class Shape(NamedTuple):
    """How the digits of a message are split, and what that costs."""

    p: int
    lane_digits: int
    inner_digits: int
    outer_digits: int
    terms: int

    @property
    def blocks(self) -> int:
        return int(self.p**self.outer_digits)

    @property
    def entries(self) -> int:
        return int(self.p**self.inner_digits) * planes_for(self.p) * LANES

    @property
    def nanoseconds(self) -> int:
        """A rough cost of all blocks."""
        return self.blocks * costs.scored_block(self.p, self.inner_digits, self.entries, self.terms)

    @property
    def memory(self) -> int:
        return 4 * self.entries + self.terms * (_BYTES_A_TERM + self.outer_digits)


def shape_of(order: int, n: int, k: int, weighted: bool = False) -> Shape:
    """The split of the digits for an [n, k] code. A `weighted` term has a weight for each phase."""
    p, degree = prime_power(order)
    digits = k * degree
    terms = n * (order - 1) // (p - 1) * (planes_for(p) if weighted else 1)
    lane = min(digits, int(math.log(LANES + 0.5, p)))
    inner = range(min(digits - lane, _MOST_INNER_DIGITS) + 1)
    shapes = [Shape(p, lane, i, digits - lane - i, terms) for i in inner]
    largest = min(_MAX_BLOCK, max(_MIN_BLOCK, _ENTRIES_A_TERM * p * terms))
    fitting = [shape for shape in shapes if shape.entries <= largest]
    return min(fitting or shapes[:1], key=lambda shape: shape.nanoseconds)
