"""The change of basis that takes a user's Gram matrix to a standard form.

It is a Witt decomposition: split off hyperbolic pairs while there is an isotropic vector.
Indices in users' coordinates follow from the choices made here, so these are fixed for good.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from polargrass.errors import InputError
from polargrass.fields import Array, linear
from polargrass.form.abstract import Form
from polargrass.form.frame import with_matrix
from polargrass.form.paired import PairedForm


class WrongTypeError(InputError):
    """The matrix may well define a form, but not one of the type asked for."""


def standard_basis(standard: PairedForm, matrix: Array) -> Array:
    """Rows on which the form of `matrix` is a scalar multiple of the standard form."""
    field = standard.field
    if np.array_equal(matrix, standard.matrix):
        return np.eye(standard.m, dtype=field.dtype)
    _check_symmetry(standard, matrix)
    form = with_matrix(standard, matrix)
    radical = linear.null_space(field, form.polar_matrix)
    # On the polar radical a quadratic form is the square of a linear one.
    if degeneracy := len(radical) - bool(form.values(radical).any()):
        raise InputError(f"the matrix is degenerate: its radical has dimension {degeneracy}")
    rest = np.eye(form.m, dtype=field.dtype)
    pairs = []
    while (first := next(_isotropic_vectors(standard, form, rest), None)) is not None:
        pairs.append(np.array([first, _partner(standard, form, first, rest)]))
        rest = _perpendicular(form, pairs[-1], rest)
    if len(pairs) != standard.witt_index:
        raise WrongTypeError(f"its Witt index is {len(pairs)}, not {standard.witt_index}")
    multiplier = int(form.values(rest[0])) if len(rest) else 1
    if len(rest) == 2:
        rest[1] = _second_head_vector(standard, form, rest, multiplier)
    for pair in pairs:
        pair[1] = field.mul_each(pair[1], multiplier)
    return np.vstack([rest, *pairs])


def _check_symmetry(standard: PairedForm, matrix: Array) -> None:
    """Raise `WrongTypeError` unless the matrix has the symmetry of the standard form."""
    if standard.quadratic:
        return
    wrong = np.array(standard.swapped)[matrix] != matrix.T
    power = f"^{standard.conjugation}" if standard.conjugation > 1 else ""
    rule = f"entry (j, i) must be {'-' * (standard.sign < 0)}entry (i, j){power}"
    if not any(standard.cross):
        wrong = wrong | np.diag(matrix.diagonal() != 0)
        rule = f"{rule} and the diagonal zero"
    if wrong.any():
        row, column = np.argwhere(wrong)[0] + 1
        raise WrongTypeError(f"{rule}, which fails in row {row}, column {column}")


def _isotropic_vectors(standard: PairedForm, form: Form, rows: Array) -> Iterator[Array]:
    """Some isotropic vectors in the span of the first three rows; one if there are any."""
    field = form.field
    rows = rows[:3]
    yield from rows[form.values(rows) == 0]
    if len(rows) < 2:
        return
    for shift in range(form.order if len(rows) == 3 else 1):
        base = field.add_each(rows[1], field.mul_each(shift, rows[-1]))
        yield from _on_line(standard, form, base, rows[0], 0)
    yield from _on_line(standard, form, rows[-1], rows[0], 0)


def _on_line(
    standard: PairedForm, form: Form, base: Array, direction: Array, value: int
) -> Iterator[Array]:
    """The vectors base + x·direction with this value, in the order of x."""
    field = form.field
    steps = np.arange(form.order)
    at_base, at_direction = form.values(np.array([base, direction]))
    mixed = np.array(standard.cross)[field.mul_each(steps, form.products(base, direction[None]))]
    squares = field.mul_each(field.power_each(steps, form.conjugation + 1), at_direction)
    for step in steps[field.add_each(field.add_each(mixed, squares), at_base) == value]:
        yield field.add_each(base, field.mul_each(step, direction))


def _partner(standard: PairedForm, form: Form, first: Array, rows: Array) -> Array:
    """An isotropic vector in the span of `rows` whose product with `first` is 1."""
    products = form.products(first, rows)
    which = np.flatnonzero(products)[0]
    base = form.field.mul_each(rows[which], form.field.inv(int(products[which])))
    return next(_on_line(standard, form, base, first, 0))


def _perpendicular(form: Form, pair: Array, rows: Array) -> Array:
    """A basis of the vectors in the span of `rows` that are perpendicular to `pair`."""
    field = form.field
    reduced = linear.echelon(field, form.products(pair, rows))
    pivots = linear.pivots(reduced)
    free = np.setdiff1d(np.arange(len(rows)), pivots)
    return field.sub_each(rows[free], field.matmul(reduced[:, free].T, rows[pivots]))


def _second_head_vector(standard: PairedForm, form: Form, head: Array, multiplier: int) -> Array:
    """The vector that completes head[0] to the standard head, times `multiplier`."""
    field = form.field
    product, value = (field.mul(int(c), multiplier) for c in standard.matrix[:2, 1])
    functional = form.products(head[0], head)
    which = np.flatnonzero(functional)[0]
    base = field.mul_each(head[which], field.div(product, int(functional[which])))
    direction = field.matmul(linear.null_space(field, functional[None])[0], head)
    return next(_on_line(standard, form, base, direction, value))
