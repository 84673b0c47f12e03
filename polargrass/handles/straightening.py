"""The message of any combination of minors, also of those that are no rows of G."""

from collections.abc import Mapping
from itertools import count
from math import comb

import numpy as np

from polargrass.base.limits import beyond_minors, refuse
from polargrass.fields import Array, Field, linear
from polargrass.form.paired import PairedForm
from polargrass.handles import advice
from polargrass.handles.encoders import plucker
from polargrass.handles.polar import PolarHandle


def message_of_minors(code: PolarHandle, terms: Mapping[tuple[int, ...], int]) -> Array:
    """The message of {increasing columns: coefficient}, in the code's own coordinates."""
    m = code.form.m
    grade = code.grade
    refuse(beyond_minors(m, grade))
    column_sets = plucker.all_column_sets(m, grade)
    on_all = np.zeros(len(column_sets), code.field.dtype)
    for columns, coefficient in terms.items():
        later_sets = sum(comb(m - 1 - column, grade - i) for i, column in enumerate(columns))
        on_all[-1 - later_sets] = coefficient
    return on_kept_minors(code, column_sets, on_all)


def on_kept_minors(code: PolarHandle, column_sets: Array, on_all: Array) -> Array:
    """Rewrite coefficients of all minors as those of the k independent ones, which G keeps.

    Solving a k × k system always works, and the cases before it spare that.
    """
    if len(column_sets) == code.k:
        return on_all
    field = code.field
    encoder = code.encoder
    polar = code.form.polar_matrix
    kept = np.isin(linear.row_keys(column_sets), linear.row_keys(encoder.column_sets))
    if not on_all[~kept].any():
        return on_all[kept]
    if _is_alternating(field, polar):
        if code.grade == 2 and code.k == len(column_sets) - 1:
            relation = polar[tuple(column_sets.T)]  # the form itself, which is 0 on every line
            factor = field.div(int(on_all[~kept][0]), int(relation[~kept][0]))
            return field.sub_each(on_all, field.mul_each(relation, factor))[kept]
        if code.frame.is_standard and isinstance(code.form, PairedForm):
            return _straightened(code, column_sets, on_all, kept)
    advice.require_solvable(code)
    positions, inverse = encoder.information
    rows = plucker.minors(field, encoder.ranker.bases(positions), column_sets)
    return field.matmul(field.matmul(on_all, rows.T), inverse)


def _straightened(code: PolarHandle, column_sets: Array, on_all: Array, kept: Array) -> Array:
    """`on_kept_minors` for an alternating product, by a straightening law.

    In a kept set, match each whole pair with a later pair that the set leaves out. The products of
    their differences span the subspaces' columns, and each begins with its own set.
    """
    field = code.field
    first = code.form.m % 2
    pairs = (column_sets.astype(np.int64) - first) // 2
    whole = np.flatnonzero((np.diff(pairs, axis=1) == 0).any(axis=1))
    excess = {tuple(column_sets[at].tolist()): int(on_all[at]) for at in whole}
    message = on_all.copy()
    for at in whole[kept[whole]][::-1]:
        own = tuple(column_sets[at].tolist())
        touched = pairs[at].tolist()
        terms = [(set(own), False)]
        used = set(touched)
        for pair in sorted({p for p in touched if touched.count(p) == 2}, reverse=True):
            used.add(other := next(p for p in count(pair) if p not in used))
            swap = {first + 2 * p + i for p in (pair, other) for i in (0, 1)}
            terms += [(columns ^ swap, not negated) for columns, negated in terms]
        total = 0
        for columns, negated in terms[1:]:
            total = (field.sub if negated else field.add)(total, excess[tuple(sorted(columns))])
        message[at] = field.add(excess[own], total)
        excess[own] = field.neg(total)
    straight: Array = message[kept]
    return straight


def _is_alternating(field: Field, matrix: Array) -> bool:
    mirrored = np.array_equal(field.neg_each(matrix), matrix.T)
    return bool(mirrored and matrix.any() and not matrix.diagonal().any())
