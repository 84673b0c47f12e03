"""Joins the fragments of a code into its classes, with a union–find structure.

Each round moves one word of every part by a random automorphism, and joins the part with that of
the image. Such a join is always right. If a class is still in several parts, its smallest part
holds at most half of its words, so a round joins that part to another with a chance of 1/2 or more.
"""

from collections.abc import Callable, Iterator

import numpy as np

from polargrass.classes.fragments import Fragments
from polargrass.compiled import products
from polargrass.compiled.arithmetic import widen
from polargrass.compiled.jit import inline, kernel
from polargrass.fields import Array, Field

QUIET_ROUNDS = 64  # in a row without a join; a split class survives them with a chance of 2⁻⁶⁴

_WINDOW = 2**16  # words that are moved at once


def join(
    field: Field, fragments: Fragments, elements: Iterator[Array], report: Callable[[int], None]
) -> tuple[Array, Array]:
    """The first fragment of each class, and the number of each fragment's class.

    `elements` are random automorphisms in the chain's basis, and `report` hears how many more
    words have been moved.
    """
    parents = np.arange(fragments.count, dtype=np.int32)
    roots = parents.copy()
    quiet = 0
    while quiet < QUIET_ROUNDS and (element := next(elements, None)) is not None:
        for at in range(0, len(roots), _WINDOW):
            some = roots[at : at + _WINDOW]
            images = products.product(field.tables, fragments.words(some), element)
            _unite(parents, some, fragments.locate(images))
            report(len(some))
        left = roots[parents[roots] == roots]
        roots, quiet = left, quiet + 1 if len(left) == len(roots) else 0
    _number_classes(parents)
    return roots, parents


@inline
def _root(parents: Array, fragment: int) -> int:
    """The first fragment of a part. It halves the path there on its way."""
    at = widen(fragment)
    while parents[at] != at:
        parents[at] = parents[parents[at]]
        at = widen(parents[at])
    return at


@kernel
def _unite(parents: Array, these: Array, those: Array) -> None:
    """Join the parts of each pair of fragments. A parent always comes before its child."""
    for pair in range(len(these)):
        a, b = _root(parents, these[pair]), _root(parents, those[pair])
        parents[max(a, b)] = min(a, b)


@kernel
def _number_classes(parents: Array) -> None:
    """Replace each parent by the number of the fragment's part, in the order of the roots."""
    count = 0
    for fragment in range(len(parents)):
        if parents[fragment] == fragment:
            parents[fragment] = count
            count += 1
        else:
            parents[fragment] = parents[parents[fragment]]
