"""Integers of any fixed length inside kernels, as rows of int64 *limbs*, the lowest first.

Each limb but the last holds `bits` bits, which leaves room to multiply it by a small number. The
last one has all 64 bits and the sign, so a short integer is one plain int64. Sums wrap around, and
a result is right whenever it fits, however large its terms are.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from polargrass.compiled.layout import Array

_LAST_BYTES = 8
_ROOM_FOR_SUMS = 3  # bits: the sign, and adding up to four products


class Limbs(NamedTuple):
    length: int
    bits: int  # a multiple of 8

    @classmethod
    def fitting(cls, largest: int, largest_factor: int) -> "Limbs":
        """Limbs for integers up to ±`largest`, to be multiplied by up to ±`largest_factor`."""
        bits = (64 - _ROOM_FOR_SUMS - largest_factor.bit_length()) // 8 * 8
        beyond_one = max(0, largest.bit_length() - 63)
        return cls(1 + -(-beyond_one // bits), bits)

    @property
    def _size(self) -> int:
        """The bytes of one integer."""
        return self.bits // 8 * (self.length - 1) + _LAST_BYTES

    def split(self, numbers: Sequence[int]) -> Array:
        """The limbs of each Python int, as a (len(numbers), length) array."""
        size = self._size
        mask = (1 << 8 * size) - 1
        packed = b"".join([(number & mask).to_bytes(size, "little") for number in numbers])
        shape = (len(numbers), self.length)
        strides = (size, self.bits // 8)
        overlapping: Array = np.ndarray(shape, "<i8", packed, strides=strides)
        limbs = np.array(overlapping, np.int64, order="C")
        limbs[:, :-1] &= (1 << self.bits) - 1
        return limbs

    def join(self, limbs: Array) -> list[int]:
        """The inverse of `split`."""
        each = limbs.astype("<i8", copy=False).view(np.uint8).reshape(len(limbs), self.length, 8)
        lower = each[:, :-1, : self.bits // 8].reshape(len(limbs), -1)
        packed = np.concatenate([lower, each[:, -1]], axis=1).tobytes()
        size = self._size
        return [
            int.from_bytes(packed[start : start + size], "little", signed=True)
            for start in range(0, len(packed), size)
        ]
