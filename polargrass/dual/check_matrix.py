"""A parity-check matrix with at most k + 1 entries in a row, and about as many in a column.

The positions are taken in a fixed random order. Each row expresses one of them by an information
set among those just before it, so the matrix is triangular in that order and has full rank.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from polargrass.base.limits import beyond_holding, refuse, require_memory
from polargrass.base.wording import brief
from polargrass.fields import Array, linear
from polargrass.handles import advice
from polargrass.handles.base import CodeHandle

_LEAST_BLOCK = 16  # rows that share an information set, so that a tiny k is not slow
_BYTES_AN_ENTRY = 48  # while they are sorted by column, for a file


class SparseRows(NamedTuple):
    """H by the entries of each row. Both arrays are (n − k, k + 1); some coefficients are 0."""

    positions: Array
    coefficients: Array

    def dense(self, start: int, stop: int) -> Iterator[Array]:
        """Each row, at a window of positions."""
        for positions, coefficients in zip(*self, strict=True):
            row = np.zeros(stop - start, coefficients.dtype)
            inside = (start <= positions) & (positions < stop)
            row[positions[inside] - start] = coefficients[inside]
            yield row


def require_in_reach(code: CodeHandle) -> None:
    """Refuse a code whose sparse H would not fit."""
    instead = advice.instead(code, "parity_checks", "detect")
    refuse(beyond_holding(code.n, code.k, "building H"), instead)
    require_memory(_BYTES_AN_ENTRY * code.n * code.k, "the entries of H", instead)


def sparse_rows(code: CodeHandle) -> SparseRows:
    require_in_reach(code)
    field, n, k = code.field, code.n, code.k
    columns = code.encoder.columns
    basis = code.encoder.information.positions
    order = np.random.default_rng(0).permutation(np.setdiff1d(np.arange(n), basis))
    rows = SparseRows(np.empty((n - k, k + 1), np.int32), np.ones((n - k, k + 1), field.dtype))
    rows.positions[:, k] = order
    for first in range(0, n - k, step := max(k, _LEAST_BLOCK)):
        block = slice(first, first + step)
        factors = field.matmul(columns[order[block]], linear.inverse(field, columns[basis]))
        rows.positions[block, :k] = basis
        rows.coefficients[block, :k] = field.neg_each(factors)
        basis = linear.independent_rows(field, columns, np.concatenate([order[block], basis]))
    return rows


def dense_matrix(code: CodeHandle) -> Array:
    require_in_reach(code)
    n, k = code.n, code.k
    require_memory(
        (n - k) * n * code.field.dtype.itemsize,
        f"H, {brief(n - k)} × {brief(n)} symbols,",
        "export it in the sparse format alist",
        advice.instead(code, "parity_checks", "detect"),
    )
    matrix = np.zeros((n - k, n), code.field.dtype)
    rows = sparse_rows(code)
    np.put_along_axis(matrix, rows.positions, rows.coefficients, axis=1)
    return matrix
