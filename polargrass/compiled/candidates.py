"""What decoding kernels share: judging a candidate message, and random numbers.

A received word is a row of symbols in which a negative entry is an erasure.
"""

from typing import NamedTuple

import numpy as np

from polargrass.compiled.arithmetic import widen
from polargrass.compiled.elimination import new_system
from polargrass.compiled.jit import inline, kernel
from polargrass.compiled.layout import Array
from polargrass.compiled.products import RowSums, multiply_one
from polargrass.compiled.simd import BYTES

_TILES_BETWEEN_CHECKS = 16


class Workspace(NamedTuple):
    """Scratch arrays for all words of one call. Making them in a kernel takes long to compile."""

    message: Array  # (1, k), the candidate
    codeword: Array  # its codeword, after `errors_of`
    offsets: Array  # for `multiply_one`
    system: Array  # for `elimination.absorb`


def new_workspace(table: RowSums) -> Workspace:
    k, n = table.rows.shape
    return Workspace(
        np.zeros((1, k), table.rows.dtype),
        np.zeros(n, table.rows.dtype),
        np.zeros(k, np.int64),
        new_system(k),
    )


@inline
def count_errors(word: Array, codeword: Array, start: int, stop: int) -> int:
    """The differences in a stretch, erasures aside. The casts let the loop vectorise."""
    errors = np.int32(0)
    for i in range(np.uint64(start), np.uint64(stop)):
        errors = np.int32(errors + np.int32((word[i] >= 0) & (word[i] != codeword[i])))
    return widen(errors)


@kernel
def errors_of(table: RowSums, work: Workspace, word: Array, limit: int) -> int:
    """Encode the candidate and count its errors, giving up once there are more than `limit`."""
    tile = BYTES * table.per_byte
    errors = 0
    tiles = -(-len(word) // tile)
    for first in range(0, tiles, _TILES_BETWEEN_CHECKS):
        last = min(first + _TILES_BETWEEN_CHECKS, tiles)
        multiply_one(table, work.message, 0, work.offsets, work.codeword, 0, first, last)
        errors += count_errors(word, work.codeword, first * tile, min(last * tile, len(word)))
        if errors > limit:
            break
    return errors


@inline
def keep_if_better(work: Workspace, found: int, messages: Array, errors: Array, which: int) -> bool:
    """Keep the candidate in `work`, which has `found` errors, if it is nearer.

    Return whether it is now the word's best.
    """
    same = found <= errors[which]
    for j in range(messages.shape[1]):
        if found < errors[which]:
            messages[which, j] = work.message[0, j]
        same = same and messages[which, j] == work.message[0, j]
    errors[which] = min(errors[which], found)
    return bool(same)


@inline
def next_random(state: int) -> tuple[int, int]:
    """SplitMix64: the next state, and 62 random bits."""
    advanced = np.uint64(state) + np.uint64(0x9E3779B97F4A7C15)
    bits = (advanced ^ (advanced >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    bits = (bits ^ (bits >> np.uint64(31))) >> np.uint64(2)
    return widen(advanced), widen(bits)


@inline
def shuffle_next(items: Array, at: int, count: int, state: int) -> int:
    """One step of a Fisher–Yates shuffle of items[:count]: settle items[at]."""
    state, bits = next_random(state)
    other = at + bits % (count - at)
    items[at], items[other] = items[other], items[at]
    return state
