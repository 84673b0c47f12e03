"""Where everything lies in a container. It all follows from the code and the content's length."""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import count
from typing import NamedTuple

import numpy as np

from polargrass import registry
from polargrass.base.lazy import cached_property
from polargrass.base.limits import (
    MAX_GENERATOR_ENTRIES,
    MAX_SOLVED_DIMENSION,
    beyond_holding,
    refuse,
)
from polargrass.base.wording import brief, located
from polargrass.code import GrassmannCode, grassmann_code
from polargrass.errors import InputError, PolarGrassError
from polargrass.fields import Array
from polargrass.formats.container import header
from polargrass.formats.container.blocks import checked_length
from polargrass.formats.container.packing import content_packing, payload_packing
from polargrass.handles import advice

_STRIPE_SYMBOLS = 2**24
_MAX_LENGTH = 2**21  # of a codeword; a stripe then has room for a byte in any field
_COPIES = ((16, 32), (128, 128), (1024, 1024))  # (n/k below which, copies of the header)


class Stripe(NamedTuple):
    """The sizes of one group of words that are interleaved with one another."""

    content: int  # bytes of the checked stream
    words: int
    payload: int  # bytes


def require_storable(code: GrassmannCode) -> None:
    too_wide = math.comb(code.m, code.grade) > 4 * MAX_SOLVED_DIMENSION
    if too_wide or code.n > _MAX_LENGTH or beyond_holding(code.n, code.k):
        refuse(
            f"the {code.form} code with m = {code.m}, q = {code.q} and grade {code.grade} is too "
            f"large for a container, which takes n up to {_MAX_LENGTH} and n·k up to "
            f"{brief(MAX_GENERATOR_ENTRIES)}",
            advice.instead(code.internal, "symbols", "decode_local"),
        )


def code_of(found: header.Header) -> GrassmannCode:
    """The code that a header names, if it can be built and used here."""
    try:
        registry.current().owner(found.form)
    except InputError as error:
        raise located("the container needs a plugin that is not installed", error) from None
    try:
        code = grassmann_code(found.form, found.m, found.q, found.grade)
        require_storable(code)
        polynomial = code.internal.field.polynomial
    except PolarGrassError as error:
        raise type(error)(
            f"the container's header asks for a code that cannot be used: {error.cause}",
            advice=error.advice,
        ) from None
    if polynomial != found.polynomial:
        raise InputError(
            f"the container's field has polynomial number {found.polynomial}, and the Conway "
            f"polynomial of {code.internal.field} has number {polynomial}"
        )
    return code


class Layout:
    """The stripes and header copies for `length` bytes. docs/format.md fixes every number here."""

    def __init__(self, code: GrassmannCode, length: int) -> None:
        self.code = code
        self.length = length
        self.content = content_packing(code.internal.field)
        self.payload = payload_packing(code.internal.field)
        groups = _STRIPE_SYMBOLS // code.n * code.k // self.content.symbols
        room = max(1, groups * self.content.bits // 8)  # the most bytes in a stripe
        stream = checked_length(length)
        self.count = -(-stream // room)
        # Stripes of nearly equal size: a short last one would fall to a short burst.
        self._small, self._larger = divmod(stream, self.count) if stream else (0, 0)
        self.payload_size = (
            self._larger * self._stripe(self._small + 1).payload
            + (self.count - self._larger) * self._stripe(self._small).payload
        )
        self.copies = next(
            (c for ratio, c in _COPIES if code.n < ratio * code.k), header.MAX_COPIES
        )
        widest = min(header.WINDOW // self.copies, header.SIZE + self.payload_size // self.copies)
        # A copy of the header starts every `frame` bytes.
        self.frame = 1 << (widest.bit_length() - 1)
        self.size = self.copies * header.SIZE + self.payload_size

    def _stripe(self, content: int) -> Stripe:
        words = -(-self.content.symbols_for(content) // self.code.k)
        return Stripe(content, words, self.payload.bytes_for(words * self.code.n))

    def stripes(self) -> Iterator[Stripe]:
        return (self._stripe(self._small + (i < self._larger)) for i in range(self.count))

    @cached_property
    def positions(self) -> Array:
        """The position of the code in each row of a stripe.

        Neighbouring positions span little, so a stride of n over the golden ratio scatters them.
        Any stretch of rows that survives is then as good as a random sample.
        """
        n = self.code.n
        stride = next(s for s in count(618 * n // 1000) if math.gcd(s, n) == 1)
        return np.arange(n) * stride % n
