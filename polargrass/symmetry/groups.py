"""Random elements of a group, and of the stabiliser of a subspace.

A few random elements as a rule generate the whole group. Where they do not, the weights only take
longer. The classes of codewords rest on the elements being nearly uniform: with poor ones, a class
could be listed in parts.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice

import numpy as np

from polargrass.fields import Array, Field, linear

GENERATORS = 8  # random elements that stand for a group

_POOL = 10  # the usual size for product replacement
_MIXING_STEPS = 12  # for each member of the pool
_STRIDE = 3  # successive elements of product replacement are too alike
_FEWEST_FACTORS, _MOST_FACTORS = 16, 512  # on each side of the products in `fixing`


def scalar(field: Field, size: int) -> Array:
    """The matrix that generates all non-zero multiples of the identity."""
    return np.diag(np.full(size, field.primitive_element, field.dtype))


def is_scalar(matrix: Array) -> bool:
    """Whether an invertible matrix is a multiple of the identity."""
    diagonal = matrix.diagonal()
    return bool(
        diagonal[0] and (diagonal == diagonal[0]).all() and np.count_nonzero(matrix) == len(matrix)
    )


def distinct(matrices: Iterable[Array]) -> list[Array]:
    """The matrices without repeats, and without the identity."""
    found = {matrix.tobytes(): matrix for matrix in matrices}.values()
    return [g for g in found if g[0, 0] != 1 or not is_scalar(g)]


def random_elements(
    field: Field, generators: Sequence[Array], rng: np.random.Generator, mixing: int = 0
) -> Iterator[Array]:
    """Nearly uniform elements, by the product replacement algorithm with an accumulator.

    Generators that are not random themselves need `mixing` steps first, which yield nothing.
    """
    size = max(_POOL, len(generators))
    pool = [generators[i % len(generators)] for i in range(size)]
    product = generators[0]
    while True:
        for first, offset in rng.integers((0, 1), size, (64, 2)).tolist():
            pool[first] = field.matmul(pool[first], pool[(first + offset) % size])
            product = field.matmul(product, pool[first])
            mixing -= 1
            if mixing < 0:
                yield product


def unrelated_elements(
    field: Field, generators: Sequence[Array], rng: np.random.Generator
) -> Iterator[Array]:
    """Nearly uniform and independent elements, from any generators; none without generators."""
    if not generators:
        return iter(())
    mixing = _MIXING_STEPS * max(_POOL, len(generators))
    return islice(random_elements(field, generators, rng, mixing), 0, None, _STRIDE)


def shuffled(field: Field, generators: Sequence[Array], rng: np.random.Generator) -> list[Array]:
    """Random generators in place of chosen ones."""
    return distinct(islice(unrelated_elements(field, generators, rng), GENERATORS))


def fixing(
    field: Field, generators: Sequence[Array], subspace: Array, rng: np.random.Generator
) -> list[Array]:
    """Random elements that keep the span of some independent rows, from random generators.

    Two products a·b and a′·b′ that move it to the same image give one: a·b·(a′·b′)⁻¹.
    By the birthday paradox, the factors need only number about the fourth root of its orbit.
    """
    if not generators:
        return []
    elements = random_elements(field, generators, rng)
    factors = list[Array]()
    found: list[Array] = []
    while len(found) < GENERATORS and len(factors) < 2 * _MOST_FACTORS:
        factors += islice(elements, 0, 2 * max(_FEWEST_FACTORS, len(factors)), 2)
        left, right = factors[0::2], factors[1::2]
        moved = np.array([field.matmul(subspace, a) for a in left])
        images = np.concatenate([field.matmul(moved, b) for b in right])
        linear.reduce_each(field, images)
        _, first, which = np.unique(linear.row_keys(images), return_index=True, return_inverse=True)
        later = rng.permutation(np.flatnonzero(first[which] != np.arange(len(images))))
        found = []
        for at in later[: 2 * GENERATORS]:
            there, back = (
                field.matmul(left[i % len(left)], right[i // len(left)])
                for i in (at, first[which[at]])
            )
            found.append(field.matmul(there, linear.inverse(field, back)))
    return distinct(found)[:GENERATORS]
