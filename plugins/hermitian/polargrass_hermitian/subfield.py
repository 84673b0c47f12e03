"""The code over GF(q) whose scalar extension is the Hermitian code of the top grade, m even.

The Hodge dual with conjugation is an involution J of the minors, which is linear over GF(q). It
takes each column of G to a multiple of itself. So a column can be scaled to be fixed by J, and the
fixed vectors form a space over GF(q) of the same dimension k.
"""

from collections.abc import Sequence
from itertools import combinations

import numpy as np

from polargrass.plugin import Array, Field
from polargrass_hermitian.form import HermitianForm


def subfield_matrix(form: HermitianForm, minors: Sequence[tuple[int, ...]], G: Array) -> Array:
    """The generator matrix over GF(q), from the one over GF(q²) whose rows are these minors."""
    field = form.field
    duals, signs = _hodge_duals(field, minors, form.m)
    # The dual of the dual is ±1, and this factor has that as its norm.
    square = field.mul(signs[0], signs[duals[0]])
    factor = next(c for c in range(1, field.order) if field.power(c, form.q + 1) == square)
    multipliers = field.mul_each(np.array(signs), factor)[:, None]

    def plus_its_dual(columns: Array) -> Array:
        return field.add_each(
            columns, field.mul_each(multipliers, _conjugate(form, columns[duals]))
        )

    fixed = plus_its_dual(G)
    negated = ~fixed.any(axis=0)  # J negates these columns, and so not their other multiples
    fixed[:, negated] = plus_its_dual(field.mul_each(G[:, negated], field.primitive_element))

    rows = []
    for own, dual in enumerate(duals):
        if own <= dual:  # the entry at the dual follows from this one
            traces = _traces(form, fixed[own])
            # An entry that is its own dual lies on one line over GF(q).
            rows += traces if own < dual else [next(row for row in traces if row.any())]
    in_the_subfield: Array = _numbers_in_the_subfield(form)[np.array(rows)]
    return in_the_subfield


def _hodge_duals(
    field: Field, minors: Sequence[tuple[int, ...]], m: int
) -> tuple[list[int], list[int]]:
    """For each minor, the row of its dual and a sign.

    The dual has the columns that are left once each of its own is swapped within its pair.
    """
    row_of = {columns: row for row, columns in enumerate(minors)}
    duals = []
    signs = []
    for columns in minors:
        partners = [column ^ 1 for column in columns]
        rest = [column for column in range(m) if column not in partners]
        swaps = sum(a > b for a, b in combinations(partners + rest, 2))
        duals.append(row_of[tuple(rest)])
        signs.append(field.neg(1) if swaps % 2 else 1)
    return duals, signs


def _conjugate(form: HermitianForm, entries: Array) -> Array:
    return form.field.power_each(entries, form.q)


def _traces(form: HermitianForm, entries: Array) -> list[Array]:
    """The traces of x and of α·x, which are coordinates of x over GF(q)."""
    field = form.field
    multiples = entries, field.mul_each(entries, field.primitive_element)
    return [field.add_each(x, _conjugate(form, x)) for x in multiples]


def _numbers_in_the_subfield(form: HermitianForm) -> Array:
    """A table from the number in GF(q²) of an element of GF(q) to its number there.

    With Conway polynomials, the root for GF(q) is the norm of that for GF(q²).
    """
    field = form.field
    subfield = Field(form.q)
    numbers = np.zeros(field.order, subfield.dtype)
    for exponent in range(form.q - 1):
        element = field.power(field.primitive_element, (form.q + 1) * exponent)
        numbers[element] = subfield.power(subfield.primitive_element, exponent)
    return numbers
