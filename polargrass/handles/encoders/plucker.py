"""The Plücker map, and the choice of the coordinates that are the rows of G."""

from functools import lru_cache
from itertools import chain, combinations
from math import comb

import numpy as np

from polargrass.base.limits import beyond_minors, beyond_solving, refuse
from polargrass.base.threads import spread
from polargrass.base.wording import brief
from polargrass.compiled.arithmetic import add, inv, mul, neg, sub, widen
from polargrass.compiled.jit import inline, kernel, small_kernel
from polargrass.errors import PluginError
from polargrass.fields import Array, Field, linear
from polargrass.form.frame import Frame
from polargrass.ranking.ranker import Ranker

_WORTH_EXPANDING = 500  # bases, from which planning Laplace's expansion pays
_MAX_SCAN = 2**32  # n · minors², to prove a dimension by looking at every subspace


def all_column_sets(m: int, grade: int) -> Array:
    """The column sets of all minors, in lexicographic order."""
    columns = np.fromiter(chain.from_iterable(combinations(range(m), grade)), np.int32)
    return columns.reshape(-1, grade)


def minors(field: Field, bases: Array, column_sets: Array) -> Array:
    """For each basis, its minor on each set of columns: by elimination, or by Laplace's rule."""
    bases = field.contiguous(bases)
    out = np.empty((len(bases), len(column_sets)), field.dtype)
    grade, m = bases.shape[1:]
    cost = len(column_sets) * grade**3
    if grade > 2 and len(bases) >= _WORTH_EXPANDING and comb(m, min(grade, m // 2)) < cost:
        steps, results = _expansion(tuple(map(tuple, column_sets.tolist())))
        spread(
            lambda a, b: _expand(field.tables, bases[a:b], steps, results, out[a:b]),
            len(out),
            3 * len(steps),
        )
        return out
    spread(lambda a, b: _minors(field.tables, bases[a:b], column_sets, out[a:b]), len(out), cost)
    return out


@lru_cache(8)
def _expansion(column_sets: tuple[tuple[int, ...], ...]) -> tuple[Array, Array]:
    """Laplace's expansion along the last row, with each smaller minor computed once.

    A step is (minor, smaller minor, row, column, whether it is negated). Minor 0 is the empty one.
    """
    steps = list[tuple[int, ...]]()
    numbers = dict[tuple[int, ...], int]({(): 0})

    def number(columns: tuple[int, ...]) -> int:
        if columns not in numbers:
            row = len(columns) - 1
            smaller = [number(columns[:i] + columns[i + 1 :]) for i in range(row + 1)]
            own = numbers[columns] = len(numbers)
            steps.extend((own, smaller[i], row, c, (row + i) % 2) for i, c in enumerate(columns))
        return numbers[columns]

    results = np.array(list(map(number, column_sets)), np.uint32)
    return np.array(steps, np.uint32), results


def independent_column_sets(frame: Frame, ranker: Ranker) -> Array:
    """The column sets of the minors that depend on no earlier ones."""
    m = ranker.form.m
    grade = ranker.grade
    refuse(beyond_minors(m, grade), "make do with the code's parameters")
    dimension = frame.provider.ask("dimension", grade=grade)
    if dimension == comb(m, grade):
        return all_column_sets(m, grade)
    offered = frame.provider.ask("coordinates", grade=grade) if frame.is_standard else None
    if offered is not None:
        return np.fromiter(chain.from_iterable(offered), np.int32).reshape(-1, grade)
    return spanned_column_sets(ranker, dimension)


def spanned_column_sets(ranker: Ranker, dimension: int | None) -> Array:
    """`independent_column_sets`, found from the subspaces themselves and not from the plugin.

    A sample settles it only if it spans as much as can be spanned. Otherwise all are looked at.
    """
    field = ranker.field
    column_sets = all_column_sets(ranker.form.m, ranker.grade)
    total = len(column_sets)
    rng = np.random.default_rng(0)
    refuse(beyond_solving(total))
    sample = ranker.bases(ranker.random_indices(2 * total + 40, rng))
    span = linear.echelon(field, minors(field, sample, column_sets))
    if len(span) != (dimension or total):
        if ranker.size * total**2 > _MAX_SCAN:
            refuse(
                f"proving the dimension would take a look at all {brief(ranker.size)} subspaces",
                "the plugin can state it through the hook polargrass_dimension",
            )
        for _, bases in ranker.windows(0, ranker.size, total):
            span = linear.echelon(field, np.vstack([span, minors(field, bases, column_sets)]))
    if dimension not in (None, len(span)):
        raise PluginError(f"the plugin gives k = {dimension}, and the subspaces span {len(span)}")
    kept: Array = column_sets[linear.pivots(span)]
    return kept


@inline
def _determinant(field: Array, square: Array) -> int:
    """The determinant, by Gaussian elimination, which destroys `square`."""
    result = 1
    size = len(square)
    for column in range(size):
        pivot = column
        while square[pivot, column] == 0:
            pivot += 1
            if pivot == size:
                return 0
        if pivot != column:
            for j in range(column, size):
                square[column, j] = add(field, square[column, j], square[pivot, j])
        result = mul(field, result, square[column, column])
        reciprocal = neg(field, inv(field, square[column, column]))
        for row in range(pivot, size):
            if row > column and square[row, column]:
                factor = mul(field, square[row, column], reciprocal)
                for j in range(column + 1, size):
                    square[row, j] = add(
                        field, square[row, j], mul(field, factor, square[column, j])
                    )
    return result


@small_kernel(lambda field, bases, sets, out: out.size * (2 + sets.shape[1] ** 3 // 3))
def _minors(field: Array, bases: Array, column_sets: Array, out: Array) -> None:
    grade = column_sets.shape[1]
    square = np.empty((grade, grade), np.int64)
    for which in range(len(bases)):
        for index in range(len(column_sets)):
            if grade == 2:
                i, j = column_sets[index, 0], column_sets[index, 1]
                main = mul(field, bases[which, 0, i], bases[which, 1, j])
                out[which, index] = sub(
                    field, main, mul(field, bases[which, 0, j], bases[which, 1, i])
                )
            else:
                for row in range(grade):
                    for column in range(grade):
                        square[row, column] = bases[which, row, column_sets[index, column]]
                out[which, index] = _determinant(field, square)


@kernel
def _expand(field: Array, bases: Array, steps: Array, results: Array, out: Array) -> None:
    """Carry out the steps of `_expansion` on each basis."""
    values = np.empty(steps[-1, 0] + 1, np.int32)
    for which in range(len(bases)):
        values[:] = 0
        values[0] = 1
        for step in range(len(steps)):
            minor = steps[step, 0]
            entry = widen(bases[which, steps[step, 2], steps[step, 3]])
            if entry:
                factor = neg(field, entry) if steps[step, 4] else entry
                values[minor] = add(
                    field, values[minor], mul(field, factor, values[steps[step, 1]])
                )
        for index in range(len(results)):
            out[which, index] = values[results[index]]
