"""A chain of subspaces that a group keeps, with steps as small as can readily be found.

That is a composition series of the group's module, by Parker's MeatAxe: find one invariant
subspace, and go on in it and in the quotient. No step is proven irreducible, since a coarser chain
only costs time.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from polargrass.fields import Array, Field, linear
from polargrass.fields.eigenvalues import eigenspaces

_SMALL_LAYER = 2**10  # vectors; smaller layers are not worth a step of their own
_TRIES = 4  # random elements of the group algebra, before a layer is left whole
_PRODUCTS = 3  # of two generators, in each such element
_EIGENSPACES = 2  # the smallest ones of an element are spun


class Chain(NamedTuple):
    """The last rows of `basis` span each subspace. A *layer* is the rows between two of them."""

    basis: Array
    layers: list[int]  # their dimensions, from the top


def in_basis(field: Field, generators: Sequence[Array], basis: Array) -> list[Array]:
    """The same maps in the coordinates of the rows of `basis`."""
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
    """A chain that the group keeps. `through` is the echelon basis of a subspace it is to have."""
    size = len(generators[0])
    identity = np.eye(size, dtype=field.dtype)
    is_prescribed = through is not None and 0 < len(through) < size
    if through is not None and is_prescribed:
        inner = through
    elif field.order**size <= _SMALL_LAYER or not len(inner := _meataxe(field, generators, rng)):
        return Chain(identity, [size])
    basis = np.vstack([np.delete(identity, linear.pivots(inner), axis=0), inner])
    cut = size - len(inner)
    moved = in_basis(field, generators, basis)
    top = chain_of(field, [g[:cut, :cut] for g in moved], rng)
    bottom = chain_of(field, [g[cut:, cut:] for g in moved], rng)
    layers = top.layers + bottom.layers
    seam = top.layers[-1] + bottom.layers[0]
    if not is_prescribed and field.order**seam <= _SMALL_LAYER:
        layers = [*top.layers[:-1], seam, *bottom.layers[1:]]
    rows = field.matmul(top.basis, basis[:cut]), field.matmul(bottom.basis, basis[cut:])
    return Chain(np.vstack(rows), layers)


def _meataxe(field: Field, generators: Sequence[Array], rng: np.random.Generator) -> Array:
    """The echelon basis of a proper subspace that the group keeps; no rows if none is found.

    An eigenvector of a random element of the group algebra often spins to such a subspace. Or one
    of its transpose does under the transposed group, and then the annihilator is one.
    """
    size = len(generators[0])
    transposes = [field.contiguous(g.T) for g in generators]
    for _ in range(_TRIES):
        element = np.zeros((size, size), field.dtype)
        for a, b in rng.integers(len(generators), size=(_PRODUCTS, 2)):
            for term in (generators[a], field.matmul(generators[a], generators[b])):
                element = field.add_each(element, field.mul_each(rng.integers(field.order), term))
        element, spaces = _with_eigenvalues(field, element)
        for vectors in sorted(spaces.values(), key=len)[:_EIGENSPACES]:
            if len(found := spin(field, generators, vectors[:1])) < size:
                return found
        for vectors in sorted(eigenspaces(field, element.T).values(), key=len)[:_EIGENSPACES]:
            if len(found := spin(field, transposes, vectors[:1])) < size:
                return linear.echelon(field, linear.null_space(field, found))
    return np.empty((0, size), field.dtype)


def _with_eigenvalues(field: Field, element: Array) -> tuple[Array, dict[int, Array]]:
    """The first of A, A + A^Q, A + A^Q + A^(Q²), … with an eigenvalue in GF(Q), and its spaces.

    One of them has, since the trace of an eigenvalue of A lies in the field.
    """
    total = power = element
    while not (spaces := eigenspaces(field, total)):
        power = linear.power(field, power, field.order)
        total = field.add_each(total, power)
    return total, spaces
