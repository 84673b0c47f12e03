"""Linear algebra on integer arrays over a `Field`."""

import numpy as np

from polargrass.compiled import elimination
from polargrass.fields import Array, Field


def reduce_each(field: Field, matrices: Array) -> Array:
    """Bring a contiguous stack of matrices to reduced row echelon form; return their ranks."""
    ranks = np.empty(len(matrices), np.int64)
    elimination.reduce_rows(field.tables, matrices, ranks)
    return ranks


def echelon(field: Field, matrix: Array) -> Array:
    """The non-zero rows of the reduced row echelon form."""
    stack = np.array(matrix[None], field.dtype, order="C")
    return stack[0, : reduce_each(field, stack)[0]]


def pivots(reduced: Array) -> Array:
    """The column of the first non-zero entry of each row."""
    columns: Array = (reduced != 0).argmax(axis=-1)
    return columns


def null_space(field: Field, matrix: Array) -> Array:
    """A basis, as rows, of the x with matrix @ x = 0."""
    reduced = echelon(field, matrix)
    free = np.setdiff1d(np.arange(matrix.shape[1]), pivots(reduced))
    basis = np.eye(matrix.shape[1], dtype=field.dtype)[free]
    basis[:, pivots(reduced)] = field.neg_each(reduced[:, free].T)
    return basis


def inverse(field: Field, matrix: Array) -> Array:
    """The inverse of a matrix that is known to have one."""
    size = len(matrix)
    joined = np.hstack([matrix, np.eye(size, dtype=field.dtype)])
    return field.contiguous(echelon(field, joined)[:, size:])


def independent_rows(field: Field, rows: Array, order: Array | None = None) -> Array:
    """The numbers of the rows, taken in `order`, that lie outside the span of those before."""
    order = np.arange(len(rows)) if order is None else np.ascontiguousarray(order, np.int64)
    chosen = np.empty(rows.shape[1], np.int64)
    count = elimination.independent_rows(field.tables, field.contiguous(rows), order, chosen)
    return chosen[:count]


def vectors_of(field: Field, numbers: Array, length: int) -> Array:
    """The vector whose entries are the digits of each number in base Q, lowest first."""
    return field.contiguous(numbers[:, None] // field.order ** np.arange(length) % field.order)


def all_vectors(field: Field, length: int) -> Array:
    return vectors_of(field, np.arange(field.order**length), length)
