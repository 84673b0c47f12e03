"""The orbits of a group on a space too large to search, by lifting them through a chain.

The group keeps a chain of subspaces C₀ ⊃ C₁ ⊃ …, of which C₀ is the whole space. Vectors are
written in the chain's basis, so a coset of Cᵢ is known by its entries in the first i layers.

1. Start with the one coset of C₀. Its stabiliser is the whole group.
2. A coset of Cᵢ splits into cosets of Cᵢ₊₁, one for each vector of layer i. Its stabiliser acts on
   these by affine maps, and a search of the layer finds their orbits.
3. Take the first coset of each orbit. It stands for as many cosets as its parent did, times the
   size of the orbit. Find its stabiliser, and go on with step 2.

How far down that is worth going is no question for this module: a `Guide` decides it.
docs/derivations.md has the method under "Lifting orbits".
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple, Protocol

import numpy as np

from polargrass.fields import Array, Field, linear
from polargrass.symmetry import groups
from polargrass.symmetry.orbits import Orbits, as_affine


class Coset(NamedTuple):
    """A coset of one subspace of the chain, which stands for its whole orbit."""

    entries: Array  # that its vectors share, in the layers above the subspace
    size: int  # how many cosets it stands for
    stabiliser: list[Array]  # generators, as affine maps of the remaining entries; [] if trivial


class Split:
    """The orbits of a coset's stabiliser on the next layer, which has `width` entries.

    Orbit i starts at the layer's vector number `firsts[i]`, and has `sizes[i]` members.
    """

    def __init__(self, field: Field, coset: Coset, width: int, rng: np.random.Generator) -> None:
        self._field = field
        self.coset = coset
        self.width = width
        self.search = Orbits(field, coset.stabiliser, width, rng)
        self.firsts, self.sizes = self.search.all()

    def entries(self, orbits: Array) -> Array:
        """The entries of the first coset in each of some orbits, as rows."""
        above = np.broadcast_to(self.coset.entries, (len(orbits), len(self.coset.entries)))
        return np.hstack([above, linear.vectors_of(self._field, self.firsts[orbits], self.width)])

    def cosets(self, orbits: Array) -> list[Coset]:
        """The first coset in each of some orbits, with its stabiliser."""
        found = []
        for orbit, entries in zip(orbits.tolist(), self.entries(orbits), strict=True):
            first, size = int(self.firsts[orbit]), int(self.sizes[orbit])
            fixing = self.search.stabiliser(first) if size > 1 else self.coset.stabiliser
            stabiliser = _below(self._field, fixing, entries[-self.width :])
            found.append(Coset(entries, self.coset.size * size, stabiliser))
        return found


class Guide(Protocol):
    """Decides how far the walk goes, and keeps what it needs of what the walk finds."""

    def searches(self, level: int, coset: Coset, waiting: int) -> bool:
        """Whether to split this coset; only one with a stabiliser can be.

        `waiting` counts the cosets of its level that are not yet split, itself among them.
        """

    def follows(self, level: int, split: Split, followed: int) -> Array:
        """The numbers of the orbits to go down into. The next level has `followed` so far."""


def walk(
    field: Field,
    layers: Sequence[int],
    generators: Sequence[Array],
    rng: np.random.Generator,
    guide: Guide,
) -> None:
    """Lift the orbits a whole level at a time, so that a guide sees the work grow before it does.

    The generators are in the chain's basis. They may leave out the layers that are never searched.
    """
    cosets = [Coset(np.empty(0, field.dtype), 1, as_affine(generators))]
    for level, width in enumerate(layers):
        below: list[Coset] = []
        for done, coset in enumerate(cosets):
            if guide.searches(level, coset, len(cosets) - done):
                split = Split(field, coset, width, rng)
                below += split.cosets(guide.follows(level, split, len(below)))
        cosets = below


def _below(field: Field, fixing: list[Array], vector: Array) -> list[Array]:
    """Affine maps that fix `vector` in the top layer, as maps of the entries below that layer.

    An affine map is a matrix that acts on (1, entries). Its new first row is the image of
    (1, vector, 0, …, 0), and the rows and columns of the layer go.
    """
    origin = np.append(1, vector)
    lowered = []
    for element in fixing:
        kept = np.append(0, np.arange(len(origin), len(element)))
        lowered.append(element[np.ix_(kept, kept)])
        lowered[-1][0] = field.matmul(origin, element[: len(origin)])[kept]
    return groups.distinct(lowered)
