"""Parity checks of low weight, found around random subspaces without listing the code.

The subspaces through a common centre S span few dimensions, so a few of them are dependent. Below
the top grade three members of a pencil are. At the top grade, a star is searched.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations

import numpy as np

from polargrass.base.limits import require_memory
from polargrass.base.wording import brief
from polargrass.errors import InputError
from polargrass.fields import Array, Field, linear
from polargrass.form.abstract import Form
from polargrass.handles import local_geometry
from polargrass.handles.encoders import plucker
from polargrass.handles.memo import remembered
from polargrass.handles.polar import PolarHandle
from polargrass.ranking.ranker import ranker_for

Check = tuple[Array, Array]  # bases, and coefficients with Σ c·ω(basis) = 0

_TRIALS = 12  # stars that are searched to learn the least weight
_MOST_WEIGHT = 6  # of a check, as `parity_checks` documents
_MOST_MEMBERS = 15  # subspaces among which all subsets of that size are tried


def light_checks(code: PolarHandle, count: int, rng: np.random.Generator) -> Check:
    """Random checks of weight w = `check_weight(code)`: (positions, coefficients), (count, w)."""
    field = code.field
    weight = check_weight(code)
    ranker = ranker_for(code.frame, code.grade, None)
    each = 8 * weight * (code.grade + 1) * code.form.m
    require_memory(count * each, f"{brief(count)} checks", "take fewer at a time, with other seeds")
    if not count:
        return np.empty((0, weight), ranker.index_type), np.empty((0, weight), field.dtype)
    if not code.is_top_grade:
        bases, coefficients = _pencils(code, count, rng)
    else:
        found: list[Check] = []
        while len(found) < count:
            if (check := _in_a_star(code, weight, rng)) and len(check[1]) == weight:
                found.append(check)
        bases, coefficients = (np.array(part) for part in zip(*found, strict=True))
    positions, factors = local_geometry.locate(ranker, bases)
    return positions, field.mul_each(coefficients, factors)


@remembered
def check_weight(code: PolarHandle) -> int:
    """The weight w of the checks that `light_checks` gives."""
    if not code.is_top_grade:
        return 3
    rng = np.random.default_rng(0)
    trials = [_in_a_star(code, _MOST_WEIGHT, rng) for _ in range(_TRIALS)]
    if not (weights := [len(check[1]) for check in trials if check]):
        raise InputError(
            "the code has n = k, and so no parity checks"
            if code.n == code.k
            else f"the code's stars hold no check of weight {_MOST_WEIGHT} or less; use H"
        )
    return min(weights)


def _pencils(code: PolarHandle, count: int, rng: np.random.Generator) -> Check:
    """Checks ω(S, x) + ω(S, y) − ω(S, x + y) = 0, where (S, x, y) is a random isotropic basis."""
    field = code.field
    form = code.form
    size = code.grade + 1
    ranker = ranker_for(code.frame, code.grade, None)
    rows = np.empty((count, size, form.m), field.dtype)
    rows[:, :-1] = ranker.bases(ranker.random_indices(count, rng))
    for basis in rows:
        around = local_geometry.residue_basis(form, basis[:-1])
        basis[-1] = field.matmul(local_geometry.isotropic_mixes(form, around, 1, rng)[0], around)
    mixes = np.empty((0, size, size), field.dtype)
    while len(mixes) < count:
        drawn = field.contiguous(rng.integers(field.order, size=(count + 8, size, size)))
        mixes = np.concatenate([mixes, drawn[linear.reduce_each(field, drawn.copy()) == size]])
    mixed = np.zeros_like(rows)
    for i in range(size):
        mixed = field.add_each(mixed, field.mul_each(mixes[:count, :, i, None], rows[:, None, i]))
    x, y = mixed[:, -2], mixed[:, -1]
    members = np.stack([x, y, field.add_each(x, y)], axis=1)
    return local_geometry.joined(mixed[:, None, :-2], members), np.array([1, 1, field.neg(1)])


def _in_a_star(code: PolarHandle, most: int, rng: np.random.Generator) -> Check | None:
    """The first check of weight up to `most` among ever larger parts of one star."""
    field = code.field
    ranker = ranker_for(code.frame, code.grade, None)
    subspace = ranker.bases(ranker.random_indices(1, rng))[0]
    for centre, tails in _families(code.form, subspace, rng):
        rows = plucker.minors(field, tails, plucker.all_column_sets(code.form.m, tails.shape[1]))
        if circuit := _least_circuit(field, rows, most):
            chosen, coefficients = circuit
            return local_geometry.joined(centre, *tails[chosen].swapaxes(0, 1)), coefficients
    return None


def _families(
    form: Form, subspace: Array, rng: np.random.Generator
) -> Iterator[tuple[Array, Array]]:
    """(centre, the further rows of some subspaces through it), the most dependent first."""
    field = form.field
    grade = len(subspace)

    def points(span: Array, count: int) -> Array:
        return field.matmul(local_geometry.point_mixes(form, span, count, rng), span)

    centre = local_geometry.random_subspace(field, subspace, grade - 1, rng)
    spanning = points(local_geometry.residue_basis(form, centre), _MOST_WEIGHT - 1)
    for size in range(2, len(spanning) + 1):
        span = linear.echelon(field, spanning[:size])
        yield centre, points(span, len(span) + 1)[:, None]
    if grade > 1:
        centre = local_geometry.random_subspace(field, subspace, grade - 2, rng)
        lines = []
        for point in points(local_geometry.residue_basis(form, centre), _MOST_MEMBERS):
            around = local_geometry.residue_basis(
                form, linear.echelon(field, np.vstack([centre, point]))
            )
            lines += [linear.echelon(field, np.array([point, far])) for far in points(around, 3)]
        yield centre, rng.permutation(np.unique(lines, axis=0))[:_MOST_MEMBERS]


def _least_circuit(field: Field, rows: Array, most: int) -> tuple[Array, Array] | None:
    """The fewest rows that are dependent, and the coefficients of their dependence."""
    rows = linear.echelon(field, rows.T).T
    for size in range(3, min(most, len(rows)) + 1):
        subsets = np.array(list(combinations(range(len(rows)), size)))
        dependent = linear.reduce_each(field, field.contiguous(rows[subsets])) < size
        if dependent.any():
            chosen = subsets[dependent.argmax()]
            return chosen, linear.null_space(field, rows[chosen].T)[0]
    return None
