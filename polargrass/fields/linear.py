"""Linear algebra on integer arrays over a `Field`."""

from collections.abc import Sequence
from itertools import combinations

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


def power(field: Field, matrix: Array, exponent: int) -> Array:
    """A matrix to a power of at least 1, by repeated squaring."""
    if exponent == 1:
        return matrix
    half = power(field, field.matmul(matrix, matrix), exponent // 2)
    return field.matmul(half, matrix) if exponent % 2 else half


def independent_rows(field: Field, rows: Array, order: Array | None = None) -> Array:
    """The numbers of the rows, taken in `order`, that lie outside the span of those before."""
    order = np.arange(len(rows)) if order is None else np.ascontiguousarray(order, np.int64)
    chosen = np.empty(rows.shape[1], np.int64)
    system = elimination.new_system(rows.shape[1])
    count = elimination.independent_rows(
        field.tables, system, field.contiguous(rows), order, chosen
    )
    return chosen[:count]


def vectors_of(field: Field, numbers: Array, length: int) -> Array:
    """The vector whose entries are the digits of each number in base Q, lowest first."""
    return field.contiguous(numbers[:, None] // field.order ** np.arange(length) % field.order)


def all_vectors(field: Field, length: int) -> Array:
    """Every vector of one length, in the order of `vectors_of`."""
    return vectors_of(field, np.arange(field.order**length), length)


def free_places(pivots: Sequence[int], length: int) -> list[tuple[int, int]]:
    """(row, column) of each entry that is free in a reduced echelon matrix with these pivots."""
    return [
        (r, c) for r, pivot in enumerate(pivots) for c in range(pivot, length) if c not in pivots
    ]


def cell_matrices(
    field: Field, pivots: Sequence[int], length: int, numbers: Array | None = None
) -> Array:
    """A Schubert *cell*: all reduced echelon matrices with these pivots, or some of them.

    A matrix's number has its free entries as digits in base Q, lowest first.
    """
    free = free_places(pivots, length)
    numbers = np.arange(field.order ** len(free)) if numbers is None else numbers
    matrices = np.zeros((len(numbers), len(pivots), length), field.dtype)
    matrices[:, range(len(pivots)), pivots] = 1
    matrices[:, [r for r, _ in free], [c for _, c in free]] = vectors_of(field, numbers, len(free))
    return matrices


def all_subspaces(field: Field, length: int, dimension: int) -> Array:
    """The reduced row echelon matrix of every subspace of one dimension."""
    cells = combinations(range(length), dimension)
    return np.concatenate([cell_matrices(field, pivots, length) for pivots in cells])


def solve_groups(
    field: Field, rows: Array, values: Array, order: Array, refusals: int
) -> tuple[Array, Array]:
    """Solve rows[g, i] @ x = values[g, i] from the first groups g in `order` that determine x.

    Up to `refusals` groups that contradict earlier ones are left out. It returns x, with 0 for
    unknowns left free, and the independent equations' left sides.
    """
    k = rows.shape[2]
    system = elimination.new_system(k)
    solution = np.empty(k, field.dtype)
    groups = np.arange(values.size, dtype=np.int32).reshape(values.shape)
    flat = field.contiguous(rows.reshape(-1, k))
    values = np.ascontiguousarray(values, np.int32)
    elimination.absorb_groups(field.tables, system, flat, groups, values, order, refusals)
    elimination.substitute_back(field.tables, system, solution)
    return solution, system[np.flatnonzero(system.diagonal()[:k]), :k]


def solve(field: Field, rows: Array, values: Array) -> tuple[Array, int]:
    """An x that fits the first independent equations of rows @ x = values, and their number."""
    solution, used = solve_groups(field, rows[:, None], values[:, None], np.arange(len(rows)), 0)
    return solution, len(used)


def projective_points(field: Field, vectors: Array) -> Array:
    """Each row scaled so that its first non-zero entry is 1."""
    scaled = np.array(vectors[:, None], field.dtype, order="C")
    reduce_each(field, scaled)
    return scaled[:, 0]


def row_keys(rows: Array) -> Array:
    """One value for each row, to sort and compare the rows by."""
    rows = np.ascontiguousarray(rows.reshape(len(rows), -1))
    return rows.view(np.dtype((np.void, rows.shape[1] * rows.itemsize)))[:, 0]
