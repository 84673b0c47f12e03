"""Field arithmetic inside kernels. `field` is the array that `layout` describes.

Each function is compiled once for every integer type that it meets, so they seldom call each other.
"""

from collections.abc import Callable
from typing import Any, cast

import numpy as np

from polargrass.compiled.jit import inline
from polargrass.compiled.layout import (
    CHARACTERISTIC,
    EXP,
    LOG,
    NEGATIVE,
    ORDER,
    SMALL_ORDER,
    SUM,
    ZECH,
    Array,
)

# Any integer as an int64. numba's own `int` keeps the narrow type.
widen = cast(Callable[[Any], int], np.int64)


@inline
def look_up(table: Array, index: int) -> int:
    """table[index], without the test for a negative index."""
    return widen(table[np.uint64(index)])


@inline
def log(field: Array, a: int) -> int:
    return look_up(field, LOG + widen(a))


@inline
def scale(field: Array, logarithm: int, a: int) -> int:
    """a times the element with this logarithm."""
    return look_up(field, EXP + logarithm + look_up(field, LOG + widen(a)))


@inline
def mul(field: Array, a: int, b: int) -> int:
    return look_up(field, EXP + look_up(field, LOG + widen(a)) + look_up(field, LOG + widen(b)))


@inline
def neg(field: Array, a: int) -> int:
    return look_up(field, NEGATIVE + widen(a))


@inline
def inv(field: Array, a: int) -> int:
    return look_up(field, EXP + field[ORDER] - 1 - log(field, a))


@inline
def add(field: Array, a: int, b: int) -> int:
    x, y = widen(a), widen(b)
    if field[CHARACTERISTIC] == 2:
        return x ^ y
    if field[ORDER] <= SMALL_ORDER:
        return look_up(field, SUM + x * field[ORDER] + y)
    if x == 0 or y == 0:
        return x | y
    logarithm = look_up(field, LOG + x)
    quotient = field[ORDER] - 1 + look_up(field, LOG + y) - logarithm
    return look_up(field, EXP + logarithm + look_up(field, ZECH + quotient))


@inline
def sub(field: Array, a: int, b: int) -> int:
    return add(field, a, neg(field, b))
