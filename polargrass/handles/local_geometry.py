"""Finds the subspaces around a given one, and their positions, without listing the code.

A *mix* is a vector of coefficients, which stands for a combination of the rows of a basis.
"""

from __future__ import annotations

import numpy as np

from polargrass.fields import Array, Field, linear
from polargrass.form.abstract import Form
from polargrass.handles.encoders.plucker import minors
from polargrass.ranking.ranker import Ranker

_LISTED_VECTORS = 2**14  # up to so many, a span is listed; it also bounds one batch of draws


def residue_basis(form: Form, subspace: Array) -> Array:
    """Vectors that give a basis of the residue S^⊥/S, for S in reduced row echelon form."""
    identity = np.eye(form.m, dtype=form.field.dtype)
    if not len(subspace):
        return identity
    at_pivots = identity[linear.pivots(subspace)]
    return linear.null_space(form.field, np.vstack([form.functionals(subspace), at_pivots]))


def random_subspace(field: Field, basis: Array, dimension: int, rng: np.random.Generator) -> Array:
    """The echelon basis of a uniform subspace of the span of `basis`."""
    found = basis[:0]
    while len(found) < dimension:
        mixes = rng.integers(field.order, size=(dimension, len(basis)))
        found = linear.echelon(field, field.matmul(mixes, basis))
    return found


def isotropic_mixes(form: Form, basis: Array, count: int, rng: np.random.Generator) -> Array:
    """The mixes of uniform non-zero isotropic vectors in a span that has some."""
    found = np.empty((0, len(basis)), form.field.dtype)
    while len(found) < count:
        mixes = rng.integers(
            form.order, size=(min(2 * count * form.q, _LISTED_VECTORS), len(basis))
        )
        found = np.vstack([found, _isotropic(form, basis, form.field.contiguous(mixes))])
    return found[:count]


def _isotropic(form: Form, basis: Array, mixes: Array) -> Array:
    kept: Array = mixes[mixes.any(axis=1) & (form.values(form.field.matmul(mixes, basis)) == 0)]
    return kept


def point_mixes(
    form: Form, basis: Array, count: int, rng: np.random.Generator, least: int = 0
) -> Array:
    """The mixes of up to `count` different points of a span, and of at least `least` of them."""
    field = form.field
    if field.order ** len(basis) <= min(_LISTED_VECTORS, 4 * count * form.q * field.order):
        mixes = _isotropic(form, basis, linear.all_vectors(field, len(basis)))
    else:
        mixes = isotropic_mixes(form, basis, 2 * count, rng)
    while len(points := _distinct_points(field, mixes)) < least:
        mixes = np.vstack([points, isotropic_mixes(form, basis, 2 * count, rng)])
    chosen: Array = points[rng.permutation(len(points))[:count]]
    return chosen


def _distinct_points(field: Field, vectors: Array) -> Array:
    points = linear.projective_points(field, vectors)
    distinct: Array = points[np.unique(linear.row_keys(points), return_index=True)[1]]
    return distinct


def joined(centre: Array, *vectors: Array) -> Array:
    """The bases made of the rows of `centre` and then `vectors`. Leading axes broadcast."""
    rows = [*np.moveaxis(centre, -2, 0), *vectors]
    return np.stack(np.broadcast_arrays(*rows), axis=-2)


def locate(ranker: Ranker, bases: Array) -> tuple[Array, Array]:
    """The positions of the subspaces with these bases, and the factors from their symbols to ω.

    A symbol is ω of the echelon basis, and the factor is the minor at the pivots.
    """
    field, grade = ranker.field, ranker.grade
    flat = field.contiguous(bases.reshape(-1, grade, ranker.form.m))
    reduced = flat.copy()
    linear.reduce_each(field, reduced)
    squares = np.take_along_axis(flat, linear.pivots(reduced)[:, None], 2)
    factors = minors(field, squares, np.arange(grade, dtype=np.int32)[None])
    return ranker.ranks(reduced).reshape(bases.shape[:-2]), factors.reshape(bases.shape[:-2])
