"""MacKay's alist, the format for sparse parity-check matrices that LDPC tools read."""

import re
from itertools import islice, repeat
from typing import IO

import numpy as np
from numpy.lib import format as npy_format

from polargrass.base.limits import require_memory
from polargrass.base.text_files import COMMENT_SIGN, decode_text
from polargrass.dual.check_matrix import SparseRows
from polargrass.errors import InputError
from polargrass.fields import Array, Field


def write_alist(out: IO[bytes], matrix: SparseRows, n: int, order: int) -> None:
    """Beyond GF(2) the first line ends with Q, and each index is followed by its entry."""
    rows, places = np.nonzero(matrix.coefficients)
    columns = matrix.positions[rows, places]
    values = matrix.coefficients[rows, places]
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
    """The dense matrix; None if the file does not look like an alist and none is `expected`."""
    text = "" if data.startswith(npy_format.MAGIC_PREFIX) else decode_text(data)
    text = re.sub(rf"(?:{COMMENT_SIGN}|%|//).*", "", text)
    lines = [line.split() for line in text.splitlines() if line.strip()]
    if not expected and len(set(map(len, lines))) == 1:  # a plain matrix, whatever it begins with
        return None
    sizes = _numbers(lines[0]) if len(lines) > 3 else []
    if len(sizes) not in (2, 3) or [len(line) for line in lines[1:4]] != [2, *sizes[:2]]:
        if not expected:
            return None
        raise InputError("an alist file begins with the sizes, the largest weights and all weights")
    n, height, order = (*sizes, 2)[:3]
    if order != field.order:
        raise InputError(f"the alist file is over GF({order}), and the work is over {field}")
    numbers = _numbers([word for line in lines[4:] for word in line])
    places, values = (numbers[0::2], numbers[1::2]) if len(sizes) == 3 else (numbers, repeat(1))
    # The place 0 only pads a list.
    entries = [(place, value) for place, value in zip(places, values, strict=False) if place]
    return _dense(n, height, order, _numbers(lines[2] + lines[3]), entries)


def _dense(
    n: int, height: int, order: int, weights: list[int], entries: list[tuple[int, int]]
) -> Array:
    """The matrix from the (place, value) entries of each column and then of each row."""
    if len(weights) != n + height or len(entries) != sum(weights):
        raise InputError("the lists of the alist file do not have the lengths that it states")
    require_memory(8 * n * height, "the matrix of the alist file")
    by_column, by_row = np.zeros((n, height), np.int32), np.zeros((height, n), np.int32)
    remaining = iter(entries)
    for line, weight in zip((*by_column, *by_row), weights, strict=True):
        for place, value in islice(remaining, weight):
            if place > len(line) or not 0 < value < order or line[place - 1]:
                raise InputError(f"the alist file has a bad entry at place {place} of a list")
            line[place - 1] = value
    if not np.array_equal(by_column.T, by_row):
        raise InputError("the lists of the columns and of the rows give two different matrices")
    return by_row


def _numbers(words: list[str]) -> list[int]:
    """The words as numbers; none at all, unless each is a short one."""
    return list(map(int, words)) if all(w.isdecimal() and len(w) < 10 for w in words) else []
