"""Symbols as a stream of bits: a group of symbols is one number, least significant part first."""

from __future__ import annotations

from functools import cache
from itertools import count
from typing import NamedTuple

import numpy as np

from polargrass.base.threads import spread
from polargrass.compiled.jit import inline, kernel
from polargrass.fields import Array, Field
from polargrass.fields.linear import vectors_of

_TABLE_BITS = 17  # groups of up to so many bits are unpacked by a table


class Packing(NamedTuple):
    """So many symbols take so many bits."""

    field: Field
    symbols: int  # in a group
    bits: int

    def bytes_for(self, symbols: int) -> int:
        """The whole bytes that hold the whole groups that hold so many symbols."""
        groups = -(-symbols // self.symbols)
        return -(-groups * self.bits // 8)

    def symbols_for(self, size: int) -> int:
        """The symbols that cover `size` bytes."""
        return -(-8 * size // self.bits) * self.symbols

    def symbols_in(self, size: int) -> int:
        """The symbols that lie wholly in `size` bytes."""
        return 8 * size // self.bits * self.symbols

    def unpack(self, data: bytes | Array, symbols: int) -> Array:
        """The first `symbols` symbols, as if zero bytes followed `data`."""
        units = -(-symbols // (8 * self.symbols))  # eight groups fill whole bytes
        source = np.zeros((units, self.bits), np.uint8)
        given = np.frombuffer(data, np.uint8)[: source.size]
        source.reshape(-1)[: len(given)] = given
        out = np.empty((units, 8 * self.symbols), self.field.dtype)
        table = _digit_table(self)
        order = self.field.order
        spread(
            lambda a, b: _unpack(source[a:b].ravel(), self.bits, order, table, out[a:b].ravel()),
            units,
            self._nanoseconds,
        )
        return out.reshape(-1)[:symbols]

    def pack(self, symbols: Array) -> Array:
        """The bytes of a flat array of symbols, with zeros to fill the last group and byte."""
        whole, rest = divmod(len(symbols), 8 * self.symbols)
        out = np.empty((whole + 1, self.bits), np.uint8)
        source = symbols[: len(symbols) - rest].reshape(whole, 8 * self.symbols)
        shape = (self.symbols, self.bits, self.field.order)
        spread(
            lambda a, b: _pack(source[a:b].ravel(), *shape, out[a:b].ravel()),
            whole,
            self._nanoseconds,
        )
        _pack(
            np.pad(symbols[len(symbols) - rest :], (0, 8 * self.symbols - rest)), *shape, out[whole]
        )
        return out.reshape(-1)[: self.bytes_for(len(symbols))]

    @property
    def _nanoseconds(self) -> float:
        """The rough cost of eight groups."""
        return 0.5 if self.symbols == 1 and 8 % self.bits == 0 else 8 * self.symbols


@cache
def payload_packing(field: Field) -> Packing:
    """The fewest symbols that waste at most 3% of the bits that hold them.

    Small groups matter: a damaged byte spoils every symbol of the groups that it touches.
    """
    groups = (Packing(field, s, (field.order**s - 1).bit_length()) for s in count(1))
    return next(g for g in groups if field.order ** (100 * g.symbols) >= 2 ** (97 * g.bits))


@cache
def content_packing(field: Field) -> Packing:
    """The fewest symbols that waste at most 3% of their room on the bits that they hold."""
    groups = (Packing(field, s, (field.order**s).bit_length() - 1) for s in count(1))
    return next(g for g in groups if 2 ** (100 * g.bits) >= field.order ** (97 * g.symbols))


@cache
def _digit_table(packing: Packing) -> Array:
    """The symbols of each value of a group; no rows if there would be too many."""
    values = np.arange(2**packing.bits if packing.bits <= _TABLE_BITS else 0)
    return vectors_of(packing.field, values, packing.symbols)


@inline
def _unpack_fields(data: Array, out: Array, bits: int) -> None:
    """Split each byte into symbols. `bits` is a constant at each call, so the loop vectorises."""
    for i in range(len(data)):
        for part in range(8 // bits):
            out[8 // bits * i + part] = data[i] >> (bits * part) & ((1 << bits) - 1)


@inline
def _pack_fields(symbols: Array, out: Array, bits: int) -> None:
    for i in range(len(out)):
        byte = 0
        for part in range(8 // bits):
            byte |= symbols[8 // bits * i + part] << (bits * part)
        out[i] = byte


@kernel
def _unpack(data: Array, bits: int, order: int, table: Array, out: Array) -> None:
    if order == 2:
        _unpack_fields(data, out, 1)
    elif order == 4:
        _unpack_fields(data, out, 2)
    elif order == 16:
        _unpack_fields(data, out, 4)
    else:
        pool = held = at = 0  # the `held` bits of `pool` have been read and not yet used
        size = table.shape[1]
        for first in range(0, len(out), size):
            while held < bits:
                pool |= data[np.uint64(at)] << held
                held += 8
                at += 1
            value = pool & ((1 << bits) - 1)
            pool >>= bits
            held -= bits
            for i in range(size):
                if len(table):
                    out[np.uint64(first + i)] = table[np.uint64(value), i]
                else:
                    value, out[first + i] = divmod(value, order)


@kernel
def _pack(symbols: Array, size: int, bits: int, order: int, out: Array) -> None:
    if order == 2:
        _pack_fields(symbols, out, 1)
    elif order == 4:
        _pack_fields(symbols, out, 2)
    elif order == 16:
        _pack_fields(symbols, out, 4)
    else:
        pool = held = at = 0
        for last in range(size - 1, len(symbols), size):
            value = 0
            for i in range(size):
                value = value * order + symbols[np.uint64(last - i)]
            pool |= (value & ((1 << bits) - 1)) << held
            held += bits
            while held >= 8:
                out[np.uint64(at)] = pool & 255
                pool >>= 8
                held -= 8
                at += 1
