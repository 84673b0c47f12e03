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
        # The combinatorial number system gives a set's place, counted from the last one.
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

    The *excess* is the given form less the one that is sought, so it is 0 on every subspace. The
    subspaces' columns span the same space as one signed sum of minors for each kept set: see
    `_later_terms`. The excess is 0 on each sum, which is a triangular system, solved from the end.
    """
    field = code.field
    head = code.form.m % 2
    pairs = (column_sets.astype(np.int64) - head) // 2
    # Only the sets that hold a whole pair take part.
    with_a_pair = np.flatnonzero((np.diff(pairs, axis=1) == 0).any(axis=1))
    excess = {tuple(column_sets[at].tolist()): int(on_all[at]) for at in with_a_pair}
    message = on_all.copy()
    for at in with_a_pair[kept[with_a_pair]][::-1]:
        own = tuple(column_sets[at].tolist())
        later = 0
        for columns, is_negated in _later_terms(own, head):
            later = (field.sub if is_negated else field.add)(later, excess[columns])
        message[at] = field.add(excess[own], later)
        excess[own] = field.neg(later)
    straight: Array = message[kept]
    return straight


def _later_terms(columns: tuple[int, ...], head: int) -> list[tuple[tuple[int, ...], bool]]:
    """The signed sum that begins with a kept set: (columns, whether negated) for its other terms.

    Each whole pair in the set is matched with a later pair that the set leaves out, and replaced by
    the difference of the two.

    >>> _later_terms((0, 1, 2), head=0)
    [((2, 4, 5), True)]
    """
    touched = [(column - head) // 2 for column in columns]
    used = set(touched)
    terms = [(set(columns), False)]
    for pair in sorted({p for p in touched if touched.count(p) == 2}, reverse=True):
        match = next(p for p in count(pair) if p not in used)
        used.add(match)
        both = {head + 2 * p + i for p in (pair, match) for i in (0, 1)}
        terms += [(term ^ both, not is_negated) for term, is_negated in terms]
    return [(tuple(sorted(term)), is_negated) for term, is_negated in terms[1:]]


def _is_alternating(field: Field, matrix: Array) -> bool:
    mirrored = np.array_equal(field.neg_each(matrix), matrix.T)
    return bool(mirrored and matrix.any() and not matrix.diagonal().any())
