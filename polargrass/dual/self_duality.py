"""Whether a code lies in its own dual: whether Σ ω(X)·ω′(X)^s is 0 over all positions X.

The echelon matrices with given pivots form a cell. By the theorem of Chevalley and Warning, the
sum over a cell vanishes if the cell has enough free entries. What is left is a few small cells in
the last coordinates, however long the code is.
"""

import math
from collections.abc import Iterator
from itertools import islice

import numpy as np

from polargrass.base import costs
from polargrass.fields import Array, Field
from polargrass.fields.linear import cell_matrices, free_places
from polargrass.form.abstract import Form
from polargrass.handles.base import CodeHandle
from polargrass.handles.encoders import plucker
from polargrass.handles.polar import PolarHandle

# Beyond these the answer is "unknown".
_MAX_CELLS = 2000
_MAX_MATRICES = 2**22
_MAX_PRODUCTS = 2**31
_AT_ONCE = 2**14  # matrices


def lies_in_dual(code: CodeHandle, power: int, seconds: float = math.inf) -> bool | None:
    """Whether Σ xᵢ·yᵢ^power is 0 for any two codewords; None if that is too costly to tell.

    `power` is a power of the characteristic. G is listed only if that takes at most `seconds`.
    """
    if not isinstance(code, PolarHandle):
        return _sum_vanishes(code.field, _all_columns(code), code.n, code.k, power)
    field, form, grade = code.field, code.form, code.grade
    cells = list(islice(_small_cells(form.m, grade, _most_free_entries(form, grade)), _MAX_CELLS))
    if len(cells) == _MAX_CELLS:
        return None
    matrices = sum(field.order ** len(free_places(pivots, form.m)) for pivots in cells)
    used = form.m - min(pivots[0] for pivots in cells)  # these cells are 0 before such a tail
    if min(code.n, matrices) > _MAX_MATRICES:
        return None
    if code.n <= matrices:
        if code.encoder.listing_nanoseconds > seconds * costs.SECOND:
            return None
        return _sum_vanishes(field, _all_columns(code), code.n, code.k, power)
    if matrices // field.order * math.comb(used, grade) ** 2 > _MAX_PRODUCTS:
        return None
    sets = plucker.all_column_sets(used, grade)
    members = (bases for pivots in cells for bases in _members(form, pivots, used))
    pieces = (plucker.minors(field, bases, sets) for bases in members)
    return _sum_vanishes(field, pieces, matrices // field.order, len(sets), power)


def _all_columns(code: CodeHandle) -> Iterator[Array]:
    yield from (rows for _, rows in code.encoder.coordinate_windows(0, code.n))


def _sum_vanishes(
    field: Field, pieces: Iterator[Array], count: int, size: int, power: int
) -> bool | None:
    """Whether Σ xᵀ·x^power is 0 over the rows x of the pieces: about `count` of length `size`."""
    if count * size**2 > _MAX_PRODUCTS:
        return None
    total = np.zeros((size, size), field.dtype)
    for rows in pieces:
        total = field.add_each(total, field.matmul(rows.T, field.power_each(rows, power)))
    return not total.any()


def _most_free_entries(form: Form, grade: int) -> int:
    """With more free entries than this, the sum over a cell vanishes by Chevalley–Warning.

    Over GF(p) the summand has degree 2·grade, and each digit of the Gram data has degree 2.
    """
    p, degree = form.field.characteristic, form.field.degree
    digits = degree * math.comb(grade + 1, 2)
    if form.conjugation > 1:
        digits = degree * grade**2 // 2
    elif not form.quadratic and not form.field.add_each(form.matrix, form.matrix.T).any():
        digits -= 0 if form.matrix.diagonal().any() else degree * grade
    return (2 * grade + 2 * digits * (p - 1)) // (degree * (p - 1))


def _small_cells(
    m: int, grade: int, most: int, later: tuple[int, ...] = ()
) -> Iterator[tuple[int, ...]]:
    """The pivots of each cell with at most `most` free entries. The last ones are `later`."""
    if len(later) == grade:
        yield later
        return
    for pivot in range((later[0] if later else m) - 1, -1, -1):
        free = m - 1 - pivot - len(later)  # in this row; each earlier row has at least as many
        if free * (grade - len(later)) > most:
            return
        yield from _small_cells(m, grade, most - free, (pivot, *later))


def _members(form: Form, pivots: tuple[int, ...], used: int) -> Iterator[Array]:
    """The totally isotropic matrices of a cell, on the last `used` coordinates."""
    field = form.field
    grade = len(pivots)
    skipped = form.m - used
    matrix = form.matrix[skipped:, skipped:]
    ones = np.ones((used, 1))
    polar = form.polar_matrix[skipped:, skipped:]
    shifted = [pivot - skipped for pivot in pivots]
    for first in range(0, count := field.order ** len(free_places(shifted, used)), _AT_ONCE):
        bases = cell_matrices(field, shifted, used, np.arange(first, min(first + _AT_ONCE, count)))
        for i, j in zip(*np.triu_indices(grade), strict=True):
            left = field.power_each(bases[:, i], form.conjugation)
            terms = field.mul_each(field.matmul(left, matrix if i == j else polar), bases[:, j])
            bases = bases[field.matmul(terms, ones)[:, 0] == 0]
        yield bases
