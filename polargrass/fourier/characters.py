"""Turns statements about symbols in GF(Q) into statements about traces in GF(p).

For the multipliers a, one on each line through 0 over GF(p), the traces Tr(a·y) determine y. And
Tr(a·Σ fⱼxⱼ) is the dot product of the digits of f with those of `dual[a·x]`.
"""

from functools import cache
from typing import NamedTuple

import numpy as np

from polargrass.fields import Array, Field


class Characters(NamedTuple):
    """Tables for the additive characters y ↦ Tr(a·y) of one field."""

    multipliers: Array  # the (Q − 1)/(p − 1) values of a
    trace: Array  # of each element
    dual: Array  # the element whose digit i is Tr(αⁱ·y)
    spurious: int  # how many multipliers give two different symbols the same trace


@cache
def characters_of(field: Field) -> Characters:
    p, elements = field.characteristic, np.arange(field.order)
    trace = field.contiguous(elements)
    for i in range(1, field.degree):
        trace = field.add_each(trace, field.power_each(elements, p**i))
    digits = trace[field.mul_each(elements[:, None], p ** np.arange(field.degree))]
    multipliers = np.concatenate([np.arange(p**i, 2 * p**i) for i in range(field.degree)])
    spurious = (field.order // p - 1) // (p - 1)
    return Characters(multipliers, trace.astype(np.int64), field.from_digits(digits), spurious)
