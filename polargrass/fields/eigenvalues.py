"""Eigenvalues over a `Field`, for matrices that act on row vectors."""

import numpy as np

from polargrass.compiled.arithmetic import add, inv, mul, neg, sub
from polargrass.compiled.jit import kernel
from polargrass.fields import Array, Field, linear


def left_kernel(field: Field, matrix: Array) -> Array:
    """A basis, as rows, of the x with x @ matrix = 0."""
    return linear.null_space(field, matrix.T)


def characteristic_polynomial(field: Field, matrix: Array) -> Array:
    """The coefficients of det(x − matrix), from the constant term up."""
    polynomials = np.zeros((len(matrix) + 1, len(matrix) + 1), np.uint16)
    _characteristic(field.tables, np.array(matrix, np.uint16, order="C"), polynomials)
    return field.contiguous(polynomials[-1])


def eigenspaces(field: Field, matrix: Array) -> dict[int, Array]:
    """For each eigenvalue in the field, a basis of its eigenvectors."""
    elements = np.arange(field.order)
    values = np.zeros(field.order, field.dtype)
    for coefficient in characteristic_polynomial(field, matrix)[::-1]:
        values = field.add_each(field.mul_each(values, elements), coefficient)
    spaces = {}
    shifted = field.contiguous(matrix).copy()
    for root in np.flatnonzero(values == 0).tolist():
        np.fill_diagonal(shifted, field.sub_each(matrix.diagonal(), root))
        spaces[root] = left_kernel(field, shifted)
    return spaces


@kernel
def _characteristic(field: Array, matrix: Array, polynomials: Array) -> None:
    """Hessenberg's method. Row i of `polynomials` becomes that of the leading i × i block."""
    size = len(matrix)
    factors = np.empty(size, np.int64)
    # Clear each column below the subdiagonal, by row operations and their inverses on columns.
    for column in range(size - 2):
        pivot, top = column + 1, column + 1
        while pivot < size - 1 and matrix[pivot, column] == 0:
            pivot += 1
        if matrix[pivot, column] == 0:
            continue
        for i in range(size):
            matrix[pivot, i], matrix[top, i] = matrix[top, i], matrix[pivot, i]
        for i in range(size):
            matrix[i, pivot], matrix[i, top] = matrix[i, top], matrix[i, pivot]
        last = top
        for row in range(top + 1, size):
            factors[row] = mul(field, matrix[row, column], inv(field, matrix[top, column]))
            if factors[row]:
                last = row
                factor = neg(field, factors[row])
                for j in range(column, size):
                    matrix[row, j] = add(field, matrix[row, j], mul(field, factor, matrix[top, j]))
        for i in range(size):
            total = 0
            for row in range(top + 1, last + 1):
                total = add(field, total, mul(field, factors[row], matrix[i, row]))
            matrix[i, top] = add(field, matrix[i, top], total)
    # The recurrence for Hessenberg matrices: expand each determinant along its last column.
    polynomials[0, 0] = 1
    for i in range(size):
        for j in range(i + 1):
            polynomials[i + 1, j + 1] = polynomials[i, j]
        chain = 1
        for row in range(i, -1, -1):
            weight = mul(field, chain, matrix[row, i])
            if weight:
                for j in range(row + 1):
                    term = mul(field, weight, polynomials[row, j])
                    polynomials[i + 1, j] = sub(field, polynomials[i + 1, j], term)
            chain = mul(field, chain, matrix[row, row - 1])
