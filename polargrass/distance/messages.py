"""Turns a `LightWord` into a message, in any coordinates and after a random automorphism."""

from collections.abc import Mapping
from itertools import count

import numpy as np

from polargrass.fields import Array, Field, linear
from polargrass.form.isometries import standard_generators
from polargrass.form.paired import PairedForm
from polargrass.handles import advice
from polargrass.handles.base import CodeHandle
from polargrass.handles.encoders import plucker
from polargrass.handles.matrix import MatrixHandle
from polargrass.handles.polar import PolarHandle

# A random walk in the generators: its steps mix the coordinates well, unless that is too much work.
_STEPS_A_COORDINATE, _LEAST_STEPS, _WALK_WORK = 60, 40, 2**30

Terms = Mapping[tuple[int, ...], int]


def message_of(code: PolarHandle, terms: Terms, seed: int | None) -> Array:
    """The message of a sum of minors. A seed gives a random multiple of a random image of it."""
    field, m = code.field, code.form.m
    coefficients = field.contiguous(list(terms.values()))
    # A minor is the exterior product of some coordinate functionals: (term, factor, m).
    functionals = np.eye(m, dtype=field.dtype)[np.array(list(terms))]
    if seed is not None:
        rng = np.random.default_rng(seed)
        coefficients = field.mul_each(coefficients, rng.integers(1, field.order))
        functionals = _after_random_isometry(code, functionals, rng)
    if not code.frame.is_standard:
        functionals = field.matmul(functionals, code.frame.inverse.T)
    column_sets = plucker.all_column_sets(m, code.grade)
    on_all = field.matmul(coefficients, plucker.minors(field, functionals, column_sets))
    return on_all if len(column_sets) == code.k else _on_kept_minors(code, column_sets, on_all)


def _after_random_isometry(
    code: PolarHandle, functionals: Array, rng: np.random.Generator
) -> Array:
    field, m = code.field, code.form.m
    if generators := standard_generators(code.frame.provider, quiet=True):
        transposed = [field.contiguous(matrix.T) for matrix in generators]
        steps = min(_STEPS_A_COORDINATE * m, _WALK_WORK // (functionals.size * m))
        for which in rng.integers(len(generators), size=max(steps, _LEAST_STEPS)):
            functionals = field.matmul(functionals, transposed[which])
    return functionals


def _on_kept_minors(code: PolarHandle, column_sets: Array, on_all: Array) -> Array:
    """Rewrite coefficients of all minors as those of the k independent ones, which G keeps.

    Solving a k × k system always works, and the cases before it spare that.
    """
    field, encoder, polar = code.field, code.encoder, code.form.polar_matrix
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
    """`_on_kept_minors` for an alternating product, by a straightening law.

    In a kept set, match each whole pair with a later pair that the set leaves out. The products of
    their differences span the subspaces' columns, and each begins with its own set.
    """
    field, first = code.field, code.form.m % 2
    pairs = (column_sets.astype(np.int64) - first) // 2
    whole = np.flatnonzero((np.diff(pairs, axis=1) == 0).any(axis=1))
    excess = {tuple(column_sets[at].tolist()): int(on_all[at]) for at in whole}
    message = on_all.copy()
    for at in whole[kept[whole]][::-1]:
        own, touched = tuple(column_sets[at].tolist()), pairs[at].tolist()
        terms, used = [(set(own), False)], set(touched)
        for pair in sorted({p for p in touched if touched.count(p) == 2}, reverse=True):
            used.add(other := next(p for p in count(pair) if p not in used))
            swap = {first + 2 * p + i for p in (pair, other) for i in (0, 1)}
            terms += [(columns ^ swap, not negated) for columns, negated in terms]
        total = 0
        for columns, negated in terms[1:]:
            total = (field.sub if negated else field.add)(total, excess[tuple(sorted(columns))])
        message[at], excess[own] = field.add(excess[own], total), field.neg(total)
    straight: Array = message[kept]
    return straight


def _is_alternating(field: Field, matrix: Array) -> bool:
    mirrored = np.array_equal(field.neg_each(matrix), matrix.T)
    return bool(mirrored and matrix.any() and not matrix.diagonal().any())


def plain_message(code: CodeHandle, terms: Terms, seed: int | None) -> Array:
    """The message of a sum of rows of G. A seed gives a random multiple of a random image."""
    assert isinstance(code, MatrixHandle)
    field, message = code.field, np.zeros(code.k, code.field.dtype)
    message[[row for (row,) in terms]] = list(terms.values())
    if seed is not None:
        rng = np.random.default_rng(seed)
        message = field.mul_each(message, rng.integers(1, field.order))
        for which in rng.integers(len(code.actions), size=_LEAST_STEPS) if code.actions else ():
            message = field.matmul(message, code.actions[which])
    return message
