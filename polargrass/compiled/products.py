"""Many messages times one matrix, by the Method of Four Russians.

The rows are taken in *groups* of a few, and every linear combination of a group is tabulated. A
product is then the sum of one table entry for each group.

The columns are cut into *tiles*, so that an entry is a few vectors of 64 bytes, its *planes*:

- In characteristic 2 there is one plane. Each byte packs up to eight symbols, and sums are
  exclusive ors.
- In odd characteristic there is one plane for each digit of the symbols, added modulo p.

Fields of more than 256 elements have no tables, and take the plain loop.
"""

from functools import partial
from typing import Any, NamedTuple

import numpy as np

from polargrass.base.threads import spread
from polargrass.compiled.arithmetic import add, log, look_up, mul, scale
from polargrass.compiled.jit import inline, kernel
from polargrass.compiled.layout import CHARACTERISTIC, DEGREE, ORDER, SMALL_ORDER, Array
from polargrass.compiled.simd import BYTES, add_modulo, aligned_bytes, load, store, store_first

_CACHED_BYTES = 2**18  # the tables of one block of tiles stay in the second-level cache
_ROOMY_BYTES = 2**22  # larger groups are used only while all tables fit in so much
_MAX_TABLE_BYTES = 2**27
_MOST_COMBINATIONS = 256  # in one table
_ELEMENTS_A_USE = 32  # with a larger field than this times the uses, tables do not pay
# In reads of an entry that is in the cache: writing an entry, and reading one that is not.
_WRITE_COST, _UNCACHED_COST = 3, 3
_OUTPUT_BLOCK, _WORDS_A_BLOCK = 2**21, 48  # bytes and words of output that are finished together
_IN_ORDER = np.empty(0, np.int64)  # in place of `starts`, for one row after another


class RowSums(NamedTuple):
    """A matrix with its tables, laid out as (tile, group of rows, combination, plane, byte)."""

    field: Array
    rows: Array
    sums: Array
    group: int  # rows in a table; 0 if there are no tables
    span: int  # combinations in a table
    per_byte: int  # symbols
    planes: int


def tabulate(field: Array, rows: Array, uses: int) -> RowSums:
    """Prepare `rows` for about `uses` products, with the size of group that costs least in all."""
    order, p, degree = (int(field[i]) for i in (ORDER, CHARACTERISTIC, DEGREE))
    height, width = rows.shape
    per_byte = 8 >> (degree - 1).bit_length() if p == 2 and order <= SMALL_ORDER else 1
    planes = 1 if p == 2 else degree
    tiles = -(-width // (BYTES * per_byte))

    def size(group: int) -> int:
        return int(-(-height // group) * order**group * planes * BYTES * tiles)

    if order > min(SMALL_ORDER, _ELEMENTS_A_USE * uses) or size(1) > _MAX_TABLE_BYTES:
        return RowSums(field, rows, np.empty(0, np.uint8), 0, 0, 1, 1)
    larger = (group for group in range(2, 9) if order**group <= _MOST_COMBINATIONS)
    groups = [1, *(group for group in larger if size(group) <= _ROOMY_BYTES)]

    def cost(group: int) -> int:
        per_read = 1 if size(group) <= 2 * _CACHED_BYTES else _UNCACHED_COST
        return int(-(-height // group) * (_WRITE_COST * order**group + per_read * uses))

    group = min(groups, key=cost)
    table = RowSums(field, rows, aligned_bytes(size(group)), group, order**group, per_byte, planes)
    spread(lambda first, last: _fill(table, first, last), tiles, size(group) / tiles / 16)
    return table


def multiply_into(table: RowSums, messages: Array, out: Array, starts: Array | None = None) -> None:
    """Write messages[i] @ rows at the flat index starts[i] of `out`; by default, row after row."""
    height, width = table.rows.shape
    flat = out.reshape(-1)
    tiles = -(-width // (BYTES * table.per_byte))
    cost = 4 * table.per_byte + height * table.planes / table.group if table.group else 64 * height

    def work(top: int, bottom: int, first: int = 0, last: int = tiles) -> None:
        if starts is None:
            _multiply(table, messages[top:bottom], flat[top * width :], _IN_ORDER, first, last)
        else:
            _multiply(table, messages[top:bottom], flat, starts[top:bottom], first, last)

    if len(messages) >= tiles:  # share out the messages, or else the tiles
        spread(work, len(messages), tiles * cost + height)
    else:
        spread(partial(work, 0, len(messages)), tiles, len(messages) * cost)


def product(field: Array, messages: Array, rows: Array) -> Array:
    """messages @ rows, for one use."""
    out = np.empty((len(messages), rows.shape[1]), rows.dtype)
    if out.size:
        multiply_into(tabulate(field, rows, len(messages)), messages, out)
    return out


@inline
def _tile_bytes(table: RowSums) -> int:
    """The size of all the tables of one tile."""
    groups: int = -(-table.rows.shape[0] // table.group)
    return groups * table.span * table.planes * BYTES


@inline
def _pack_binary(table: RowSums, row: int, tile: int, scratch: Array) -> Any:
    """One tile of a row, with symbol s·64 + i in field s of byte i."""
    width = table.rows.shape[1]
    per_byte = table.per_byte
    first = tile * per_byte * BYTES
    bits = 8 // per_byte
    count = min(per_byte * BYTES, width - first)
    for i in range(count):
        scratch[i] = table.rows[row, np.uint64(first + i)]
    for i in range(count, per_byte * BYTES):
        scratch[np.uint64(i)] = 0
    packed = load(scratch, 0)
    for part in range(1, per_byte):
        packed = packed ^ (load(scratch, part * BYTES) << (part * bits))
    return packed


@inline
def _write_multiples(
    table: RowSums, row: int, tile: int, at: int, step: int, scratch: Array
) -> None:
    """Write α^d times one tile of a row at the offset `at` + `step`·p^d, for each digit d."""
    field = table.field
    sums = table.sums
    width = table.rows.shape[1]
    p, degree = field[CHARACTERISTIC], field[DEGREE]
    if p == 2:
        packed = _pack_binary(table, row, tile, scratch)
        # Multiplying by α is a shift, and where the top bit falls out, adding α^degree.
        ones = 255 // ((1 << (8 // table.per_byte)) - 1)
        overflow = mul(field, 1 << (degree - 1), 2 if degree > 1 else 1)
        for digit in range(degree):
            store(sums, at + (step << digit), packed)
            top = (packed >> (degree - 1)) & ones
            packed = ((packed ^ (top << (degree - 1))) << 1) ^ (top * overflow)
        return
    power = 1
    for _ in range(degree):
        for i in range(BYTES):
            column = tile * BYTES + i
            value = np.uint32(mul(field, power, table.rows[row, column]) if column < width else 0)
            for plane in range(degree):
                sums[at + step * power + plane * BYTES + i] = value % np.uint32(p)
                value = np.uint32(value // np.uint32(p))
        power *= p


@kernel
def _fill(table: RowSums, first: int, last: int) -> None:
    """Build the tables of some tiles.

    Each digit of each row multiplies the `known` entries by p: the new ones are the old ones plus
    multiples of that digit's entry.
    """
    field = table.field
    sums = table.sums
    height = table.rows.shape[0]
    p = field[CHARACTERISTIC]
    entry = table.planes * BYTES
    scratch = np.empty(8 * BYTES, np.uint8)
    for tile in range(first, last):
        for top in range(0, height, table.group):
            at = tile * _tile_bytes(table) + top // table.group * table.span * entry
            sums[at : at + entry] = 0
            known = entry
            for row in range(top, min(top + table.group, height)):
                _write_multiples(table, row, tile, at, known, scratch)
                for _ in range(field[DEGREE]):
                    for earlier in range(entry, (p - 1) * known, entry):
                        for plane in range(at, at + entry, BYTES):
                            a, b = load(sums, plane + earlier), load(sums, plane + known)
                            total = a ^ b if p == 2 else add_modulo(a, b, p)
                            store(sums, plane + earlier + known, total)
                    known *= p


@inline
def _put(out: Array, at: int, column: int, width: int, vector: Any) -> None:
    """Write a vector of symbols into the row that starts at `at`, but not beyond its `width`."""
    if column + BYTES <= width:
        store(out, at + column, vector)
    elif column < width:
        store_first(out, at + column, vector, width - column)


@inline
def _put_packed(out: Array, at: int, tile: int, width: int, packed: Any, per_byte: int) -> None:
    """Undo `_pack_binary`, and write the symbols."""
    bits = 8 // per_byte
    for part in range(per_byte):
        symbols = (packed >> (part * bits)) & ((1 << bits) - 1)
        _put(out, at, (tile * per_byte + part) * BYTES, width, symbols)


@inline
def _combine(
    table: RowSums, offsets: Array, groups: int, out: Array, at: int, first: int, last: int
) -> None:
    """For some tiles, add up the entry at `offsets` of each group, and write the symbols."""
    sums = table.sums
    width = table.rows.shape[1]
    per_byte = table.per_byte
    p = table.field[CHARACTERISTIC]
    stride = groups * table.span * table.planes * BYTES
    for tile in range(first, last):
        base = tile * stride
        if p == 2:
            total = load(sums, base + offsets[0])
            for group in range(1, groups):
                total = total ^ load(sums, base + look_up(offsets, group))
            if per_byte == 4:  # a constant shift is one instruction, and a variable one several
                _put_packed(out, at, tile, width, total, 4)
            else:
                _put_packed(out, at, tile, width, total, per_byte)
        else:
            symbols = load(sums, base)  # the empty combination, which is zero
            for plane in range(base + (table.planes - 1) * BYTES, base - 1, -BYTES):
                total = load(sums, plane + offsets[0])
                for group in range(1, groups):
                    total = add_modulo(total, load(sums, plane + look_up(offsets, group)), p)
                symbols = symbols * p + total
            _put(out, at, tile * BYTES, width, symbols)


@inline
def _combine_plainly(
    table: RowSums, messages: Array, which: int, out: Array, at: int, first: int, last: int
) -> None:
    """`multiply_one` without tables."""
    field, rows = table.field, table.rows
    start, stop = first * BYTES, min(last * BYTES, rows.shape[1])
    for column in range(start, stop):
        out[at + column] = 0
    for row in range(rows.shape[0]):
        factor = log(field, messages[which, row])
        for column in range(start, stop):
            out[at + column] = add(field, out[at + column], scale(field, factor, rows[row, column]))


@inline
def multiply_one(
    table: RowSums,
    messages: Array,
    which: int,
    offsets: Array,
    out: Array,
    at: int,
    first: int,
    last: int,
) -> None:
    """Write some tiles of messages[which] @ rows; `offsets` is scratch space, one int a row."""
    if table.group == 0:
        _combine_plainly(table, messages, which, out, at, first, last)
        return
    height = table.rows.shape[0]
    order = table.field[ORDER]
    entry = table.planes * BYTES
    # The entry of a group has the message's symbols for its rows as digits in base Q.
    groups = 0
    offset = 0
    place = entry
    for row in range(height):
        offset += place * messages[np.uint64(which), np.uint64(row)]
        place *= order
        if place == table.span * entry or row == height - 1:
            offsets[np.uint64(groups)] = offset
            groups += 1
            offset = groups * table.span * entry
            place = entry
    _combine(table, offsets, groups, out, at, first, last)


@kernel
def _multiply(
    table: RowSums, messages: Array, out: Array, starts: Array, first: int, last: int
) -> None:
    """`multiply_into` for some tiles, in blocks that stay in the cache."""
    offsets = np.empty(table.rows.shape[0], np.int64)
    block = max(8, _CACHED_BYTES // _tile_bytes(table)) if table.group else 64
    # The system has just zeroed new output pages, so finish a few while they are in cache.
    words = max(_WORDS_A_BLOCK, _OUTPUT_BLOCK // table.rows.shape[1])
    for top in range(0, len(messages), words):
        for tile in range(first, last, block):
            stop = min(tile + block, last)
            for which in range(top, min(top + words, len(messages))):
                at = starts[which] if len(starts) else which * table.rows.shape[1]
                multiply_one(table, messages, which, offsets, out, at, tile, stop)
