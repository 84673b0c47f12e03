"""MacKay's alist, the format for sparse parity-check matrices that LDPC tools read."""

from collections.abc import Iterator
from itertools import islice
from typing import IO

import numpy as np
from numpy.lib import format as npy_format

from polargrass.base.limits import require_memory
from polargrass.base.text_files import decode_text
from polargrass.dual.check_matrix import SparseRows
from polargrass.errors import InputError
from polargrass.fields import Array, Field


def write_alist(out: IO[bytes], matrix: SparseRows, n: int, order: int) -> None:
    """Beyond GF(2) the first line ends with Q, and each index is followed by its entry."""
    rows, places = np.nonzero(matrix.coefficients)
    columns, values = matrix.positions[rows, places], matrix.coefficients[rows, places]
    height = len(matrix.positions)
    weights = np.bincount(columns, minlength=n), np.bincount(rows, minlength=height)
    widths = [int(each.max(initial=0)) for each in weights]
    for line in ([n, height, order][: 2 + (order > 2)], widths, *(w.tolist() for w in weights)):
        out.write(" ".join(map(str, line)).encode() + b"\n")
    _write_lists(out, columns, rows, values if order > 2 else None, weights[0], widths[0])
    _write_lists(out, rows, columns, values if order > 2 else None, weights[1], widths[1])


def _write_lists(
    out: IO[bytes], owners: Array, others: Array, values: Array | None, weights: Array, width: int
) -> None:
    """A line for each owner, with indices from 1 in rising order, padded with zeros."""
    order = np.lexsort((others, owners))
    entries = np.column_stack([others[order] + 1, *([] if values is None else [values[order]])])
    for stop, weight in zip(np.cumsum(weights).tolist(), weights.tolist(), strict=True):
        cells = entries[stop - weight : stop].ravel().tolist()
        cells += [0] * ((width - weight) * entries.shape[1])
        out.write(" ".join(map(str, cells)).encode() + b"\n")


def read_alist(data: bytes, field: Field, expected: bool) -> Array | None:
    """The dense matrix; None if the file does not begin like an alist and none is `expected`."""
    text = "" if data.startswith(npy_format.MAGIC_PREFIX) else decode_text(data)
    lines = [line.split() for line in text.splitlines() if line.strip()]
    sizes = _numbers(lines[0]) if len(lines) > 3 else []
    if len(sizes) not in (2, 3) or [len(line) for line in lines[1:4]] != [2, *sizes[:2]]:
        if expected:
            raise InputError(
                "an alist file begins with the sizes, the largest weights and all weights"
            )
        return None
    (n, height, order, *_), weights = (*sizes, 2), _numbers(lines[2] + lines[3])
    if not expected and len(lines) == 4 + n + height == 8:  # or is it a plain matrix of 2 columns?
        return None
    if order != field.order:
        raise InputError(f"the alist file is over GF({order}), and the work is over {field}")
    require_memory(4 * n * height, "the matrix of the alist file")
    entries = _numbers([word for line in lines[4:] for word in line])
    pairs = [(place, 1) for place in entries] if len(sizes) == 2 else list(_pairs(entries))
    pairs = [pair for pair in pairs if pair[0]]  # zeros only pad the lists
    if len(weights) != n + height or len(pairs) != sum(weights):
        raise InputError("the lists of the alist file do not have the lengths that it states")
    by_column, by_row = np.zeros((n, height), np.int32), np.zeros((height, n), np.int32)
    remaining = iter(pairs)
    for line, weight in zip((*by_column, *by_row), weights, strict=True):
        for place, value in islice(remaining, weight):
            if place > len(line) or not 0 < value < order or line[place - 1]:
                raise InputError(f"the alist file has a bad entry at place {place} of a list")
            line[place - 1] = value
    if not np.array_equal(by_column.T, by_row):
        raise InputError("the lists of the columns and of the rows give two different matrices")
    return by_row


def _numbers(words: list[str]) -> list[int]:
    """No numbers at all, unless every word is a short one."""
    return list(map(int, words)) if all(w.isdecimal() and len(w) < 10 for w in words) else []


def _pairs(numbers: list[int]) -> Iterator[tuple[int, int]]:
    return zip(numbers[0::2], numbers[1::2], strict=False)
