"""Scores every message of a code at once, by Fourier transforms in bounded memory.

A *term* is a position with a multiplier a. It tests whether Tr(a·symbol) has some phase. The
digits of a message are split in three: the lowest pick a lane, the middle ones are transformed,
and the highest pick a block, which only shifts the phases.
"""

import math
from typing import NamedTuple

import numpy as np

from polargrass.base import costs
from polargrass.fields import Array, Field
from polargrass.fourier.characters import characters_of
from polargrass.fourier.scoring import Spectrum
from polargrass.fourier.transform import LANES, aligned_zeros, planes_for

_MIN_BLOCK, _MAX_BLOCK = 2**16, 2**24  # entries of four bytes
_ENTRIES_A_TERM = 64  # times p; in a larger block, leaving the cache costs more than the terms do
_MOST_INNER_DIGITS = 20
_BYTES_A_TERM = 48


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


def shape_of(field: Field, n: int, k: int, weighted: bool = False) -> Shape:
    """The split of the digits for an [n, k] code. A `weighted` term has a weight for each phase."""
    p, digits = field.characteristic, k * field.degree
    terms = n * (field.order - 1) // (p - 1) * (planes_for(p) if weighted else 1)
    lane = min(digits, int(math.log(LANES + 0.5, p)))
    inner = range(min(digits - lane, _MOST_INNER_DIGITS) + 1)
    shapes = [Shape(p, lane, i, digits - lane - i, terms) for i in inner]
    largest = min(_MAX_BLOCK, max(_MIN_BLOCK, _ENTRIES_A_TERM * p * terms))
    fitting = [shape for shape in shapes if shape.entries <= largest]
    return min(fitting or shapes[:1], key=lambda shape: shape.nanoseconds)


def spectrum_of(field: Field, columns: Array, weighted: bool = False) -> tuple[Shape, Spectrum]:
    """The terms of the code whose generator matrix has these (n, k) columns."""
    n, k = columns.shape
    shape, characters = shape_of(field, n, k, weighted), characters_of(field)
    p = field.characteristic
    middle = shape.lane_digits + shape.inner_digits
    # For each term, its lane and middle digits as one number, and its highest digits one by one.
    low = np.zeros((len(characters.multipliers), n), np.int64)
    outer = np.empty((shape.outer_digits, *low.shape), np.uint16 if p > 127 else np.uint8)
    digits = field.digits(characters.dual).T.astype(outer.dtype)
    for j in range(k):
        scaled = field.mul_each(characters.multipliers[:, None], columns[:, j])
        for place, digit in enumerate(digits, j * field.degree):
            if place < middle:
                low += digit[scaled].astype(np.int64) * p**place
            else:
                outer[place - middle] = digit[scaled]
    order = np.argsort(low, axis=None)
    lanes, stride = p**shape.lane_digits, planes_for(p) * LANES
    index, lane = np.divmod(low.ravel()[order], lanes)
    which, position = np.divmod(order, n)
    return shape, Spectrum(
        p,
        lanes,
        position.astype(np.int32),
        characters.multipliers[which].astype(np.int32),
        (index * stride).astype(np.int32),
        (lane * stride).astype(np.int32),
        np.ascontiguousarray(outer.reshape(len(outer), low.size)[:, order]),
        _lane_patterns(p, shape.lane_digits),
    )


def _lane_patterns(p: int, digits: int) -> Array:
    """`Spectrum.patterns`: the transform over the lowest digits, written out."""
    vectors = np.arange(p**digits)[:, None] // p ** np.arange(digits) % p
    dots = vectors @ vectors.T % p
    patterns = np.zeros((len(vectors), planes_for(p), LANES), np.int32)
    patterns[..., : len(vectors)] = (
        1 - 2 * dots[:, None] if p == 2 else dots[:, None] == np.arange(p)[:, None]
    )
    return patterns.ravel()


def new_block(shape: Shape) -> Array:
    return aligned_zeros(shape.entries, np.int32)
