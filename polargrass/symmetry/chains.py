"""A chain of subspaces that a group keeps, with steps as small as can readily be found."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from polargrass.fields import Array, Field, linear
from polargrass.fields.eigenvalues import eigenspaces

_SMALL_LAYER = 2**10  # vectors; smaller layers are not worth a step of their own
_TRIES = 4


class Chain(NamedTuple):
    """The last rows of `basis` span each subspace. A *layer* is the rows between two of them."""

    basis: Array
    layers: list[int]  # their dimensions, from the top


def in_basis(field: Field, generators: Sequence[Array], basis: Array) -> list[Array]:
    back = linear.inverse(field, basis)
    return [field.matmul(field.matmul(basis, generator), back) for generator in generators]


def is_kept(layers: Sequence[int], matrices: Sequence[Array]) -> bool:
    """Whether matrices in a chain's basis keep its subspaces: they are block upper triangular."""
    return not any(matrix[cut:, :cut].any() for cut in accumulate(layers) for matrix in matrices)


def spin(field: Field, generators: Sequence[Array], vectors: Array) -> Array:
    """The echelon basis of the least subspace that holds some vectors, and that the group keeps."""
    span = new = linear.echelon(field, vectors)
    while len(new) and len(span) < span.shape[1]:
        images = np.vstack([span, *(field.matmul(new, generator) for generator in generators)])
        new = images[linear.independent_rows(field, images)[len(span) :]]
        span = np.vstack([span, new])
    return linear.echelon(field, span)


def chain_of(
    field: Field,
    generators: Sequence[Array],
    rng: np.random.Generator,
    through: Array | None = None,
) -> Chain:
    """`through` is the echelon basis of a subspace that the chain is to have."""
    size = len(generators[0])
    identity = np.eye(size, dtype=field.dtype)
    if through is not None and 0 < len(through) < size:
        inner, apart = through, True
    elif field.order**size > _SMALL_LAYER and len(inner := _kept_subspace(field, generators, rng)):
        apart = False
    else:
        return Chain(identity, [size])
    basis, cut = (
        np.vstack([np.delete(identity, linear.pivots(inner), axis=0), inner]),
        size - len(inner),
    )
    moved = in_basis(field, generators, basis)
    top = chain_of(field, [g[:cut, :cut] for g in moved], rng)
    bottom = chain_of(field, [g[cut:, cut:] for g in moved], rng)
    layers = top.layers + bottom.layers
    if not apart and field.order ** (seam := top.layers[-1] + bottom.layers[0]) <= _SMALL_LAYER:
        layers = [*top.layers[:-1], seam, *bottom.layers[1:]]
    rows = field.matmul(top.basis, basis[:cut]), field.matmul(bottom.basis, basis[cut:])
    return Chain(np.vstack(rows), layers)


def _kept_subspace(field: Field, generators: Sequence[Array], rng: np.random.Generator) -> Array:
    """A proper one, or no rows. An eigenvector of a random sum of elements often spins to one.

    One of the transposes spins to the annihilator of such a subspace.
    """
    size, transposes = len(generators[0]), [field.contiguous(g.T) for g in generators]
    for _ in range(_TRIES):
        element = np.zeros((size, size), field.dtype)
        for a, b in rng.integers(len(generators), size=(3, 2)):
            for term in (generators[a], field.matmul(generators[a], generators[b])):
                element = field.add_each(element, field.mul_each(rng.integers(field.order), term))
        element, spaces = _with_eigenvalues(field, element)
        for vectors in sorted(spaces.values(), key=len)[:2]:
            if len(found := spin(field, generators, vectors[:1])) < size:
                return found
        for vectors in sorted(eigenspaces(field, element.T).values(), key=len)[:2]:
            if len(found := spin(field, transposes, vectors[:1])) < size:
                return linear.echelon(field, linear.null_space(field, found))
    return np.empty((0, size), field.dtype)


def _with_eigenvalues(field: Field, element: Array) -> tuple[Array, dict[int, Array]]:
    """The first of A, A + A^Q, … that has any in the field: they are the traces of those of A."""
    total = power = element
    while not (spaces := eigenspaces(field, total)):
        power = linear.power(field, power, field.order)
        total = field.add_each(total, power)
    return total, spaces
