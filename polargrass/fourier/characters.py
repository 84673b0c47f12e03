"""Turns statements about symbols in GF(Q) into statements about traces in GF(p).

Take one *multiplier* a on each line through 0 of GF(Q), as a space over GF(p). Then Tr(a·Σ fⱼxⱼ)
is the dot product of the digits of f with those of `dual[a·x]`, so a Fourier transform over GF(p)
can test it for all f at once. A value of a trace is called a *phase*.

**The scoring identity.** Two symbols y and z score 1 for each a with Tr(a·y) = Tr(a·z). If y = z,
all (Q − 1)/(p − 1) multipliers do. If not, those in the hyperplane Tr(a·(y − z)) = 0 do, which are
(Q/p − 1)/(p − 1), or Q/p fewer. For p = 2 the others score −1, which gives Q − 1 and −1. So

    the score of y and z = miss + unit·[y = z],

and two words of n symbols score n·miss + unit·(their agreements).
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
    miss: int  # the score of two different symbols
    unit: int  # what two equal symbols score more


@cache
def characters_of(field: Field) -> Characters:
    p = field.characteristic
    elements = np.arange(field.order)
    trace = field.contiguous(elements)
    for i in range(1, field.degree):
        trace = field.add_each(trace, field.power_each(elements, p**i))
    digits = trace[field.mul_each(elements[:, None], p ** np.arange(field.degree))]
    multipliers = np.concatenate([np.arange(p**i, 2 * p**i) for i in range(field.degree)])
    miss = -1 if p == 2 else (field.order // p - 1) // (p - 1)
    unit = field.order if p == 2 else field.order // p
    return Characters(multipliers, trace.astype(np.int64), field.from_digits(digits), miss, unit)
