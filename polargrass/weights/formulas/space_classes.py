"""Counting in the non-degenerate spaces of one form type, as docs/line-weights.md derives."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache
from math import comb
from typing import NamedTuple

from polargrass.ranking.counts import count_subspaces, count_totally_isotropic


class Space(NamedTuple):
    """An isometry class of non-degenerate spaces. The signs multiply under ⊥."""

    dimension: int
    sign: int = 1


class SpaceClasses(ABC):
    """A form type states three facts about its classes, and the other counts follow.

    `order` is Q, and `q` the order of the field that the form's values lie in.
    """

    def __init__(self, order: int, q: int) -> None:
        self.order, self.q = order, q
        self._group = cache(self.isometries)
        self._index = cache(lambda space, rest: self._group(space) // self._group(rest))
        self._frames = cache(self._count_frames)
        self.subspaces = cache(self._count_subspaces)
        self.invertible_forms = cache(self._count_invertible_forms)
        self.splits = cache(self._count_splits)

    @abstractmethod
    def signs(self, dimension: int) -> Sequence[int]:
        """The signs of the classes of this dimension that are told apart; none if there is none."""

    @abstractmethod
    def isometries(self, space: Space) -> int:
        """The order of its isometry group."""

    @abstractmethod
    def singular_vectors(self, space: Space) -> int:
        """How many of its vectors have the value 0, the zero vector included."""

    def classes(self, dimensions: range) -> Iterator[Space]:
        """The isometry classes of these dimensions."""
        return (Space(d, sign) for d in dimensions for sign in self.signs(d))

    def complement(self, space: Space, part: Space) -> Space | None:
        """The class of the perp of `part`; None if it does not fit into `space`."""
        if (dimension := space.dimension - part.dimension) < 0:
            return None
        sign = space.sign * part.sign if dimension % 2 == 0 else 1
        return Space(dimension, sign) if sign in self.signs(dimension) else None

    def _count_splits(self, space: Space, part: Space) -> int:
        """The subspaces of `space` in the class `part`: one orbit, by Witt's theorem."""
        return self.embeddings(space, part, 0) // self._group(part)

    def embeddings(self, space: Space, part: Space, radical: int) -> int:
        """The independent tuples with the Gram data of a basis of `part` and `radical` zeros."""
        rest = self.complement(space, part)
        frames = 0 if rest is None else self._frames(rest, radical)
        return frames and self._index(space, rest) * frames

    def _count_frames(self, space: Space, length: int) -> int:
        """The ordered bases of the totally isotropic subspaces of dimension `length`."""
        # Taking off hyperbolic pairs leaves a least space with a point. It has e + 1 points.
        for dimension in range(2 + space.dimension % 2, space.dimension + 1, 2):
            if vectors := self.singular_vectors(Space(dimension, space.sign)) - 1:
                witt_index = (space.dimension - dimension) // 2 + 1
                e = vectors // (self.order - 1) - 1
                subspaces = count_totally_isotropic(self.order, witt_index, e, length)
                return subspaces and subspaces * _linear_group(self.order, length)
        return int(length == 0)

    def _count_subspaces(self, order: int, dimension: int, grade: int) -> int:
        """The Gaussian binomial from the one before it, since a series needs a whole row."""
        if grade <= 0:
            return count_subspaces(order, dimension, grade)
        if 2 * grade > dimension:
            return self.subspaces(order, dimension, dimension - grade)
        below = self.subspaces(order, dimension, grade - 1)
        return int(below * (order ** (dimension - grade + 1) - 1) // (order**grade - 1))

    def _count_invertible_forms(self, order: int, dimension: int) -> int:
        """The non-degenerate alternating forms on a space of this dimension."""
        if dimension % 2 or not dimension:
            return int(not dimension)
        first = (order ** (dimension - 1) - 1) * order ** (dimension - 2)
        return int(first * self.invertible_forms(order, dimension - 2))

    def line_weight(self, m: int, grams: int, drop: int) -> int:
        """The weight of a line code's word whose score is `drop` below that of the zero word.

        Two vectors can have `grams` different Gram data.
        """
        order = self.order
        return int((order - 1) * order ** (m - 1) * drop // (grams * _linear_group(order, 2)))

    def line_weights(self, m: int, grams: int, scores: Mapping[int, int]) -> dict[int, int]:
        """{weight: codewords} from {score: alternating forms}. The zero word scores highest."""
        top = max(scores)
        return {self.line_weight(m, grams, top - s): n // scores[top] for s, n in scores.items()}

    def by_kernel_size(self, space: Space) -> dict[int, int]:
        """{`|K|`: how many alternating forms on `space` have a kernel K of that size}."""
        order = self.order
        m = space.dimension
        return {
            order ** (m - rank): self.subspaces(order, m, rank) * self.invertible_forms(order, rank)
            for rank in range(0, m + 1, 2)
        }

    def kappa(self, size: int, singular: int) -> int:
        """κ of a subspace with `size` vectors, of which `singular` have the value 0."""
        return size + (self.order + 1) * (self.q * singular - size)

    def by_kappa(self, space: Space, parts: Callable[[int], range]) -> dict[int, int]:
        """{κ(K): how many alternating forms on `space` have a kernel K with that κ}.

        `parts(dim K)` gives the dimensions that the non-degenerate part of K is to be told by. Any
        other K must take each value equally often, so that κ(K) = `|K|`.
        """
        order = self.order
        m = space.dimension
        counts = Counter[int]()
        for size in range(m % 2, m + 1, 2):
            forms = self.invertible_forms(order, m - size)
            others = self.subspaces(order, m, size)
            for part in self.classes(parts(size)):
                radical = size - part.dimension
                rest = self.complement(space, part)
                if rest is not None and (frames := self._frames(rest, radical)):
                    bases = _linear_group(order, radical) * order ** (radical * part.dimension)
                    kernels = self.splits(space, part) * frames // bases
                    singular = order**radical * self.singular_vectors(part)
                    counts[self.kappa(order**size, singular)] += kernels * forms
                    others -= kernels
            counts[order**size] += others * forms
        return {value: count for value, count in counts.items() if count}

    def by_eigenspace(
        self, space: Space, order: int, spanned: int, bases: Callable[[int], int]
    ) -> dict[int, int]:
        """{j: how many alternating forms on `space` have an eigenspace of dimension j}.

        The eigenspace is one over GF(`order`). `bases(j)` counts the independent j-tuples that can
        lie in it; each spans `spanned`·j dimensions of `space`, on which it fixes the form.
        """
        m = space.dimension
        exact = dict[int, int]()
        for j in range(m // spanned, -1, -1):
            pairs = bases(j) // _linear_group(order, j) * self.order ** comb(m - spanned * j, 2)
            if count := pairs - sum(self.subspaces(order, i, j) * n for i, n in exact.items()):
                exact[j] = count
        return exact


@cache
def _linear_group(order: int, dimension: int) -> int:
    """The order of GL(dimension, order)."""
    if dimension == 0:
        return 1
    return int(
        (order**dimension - 1) * order ** (dimension - 1) * _linear_group(order, dimension - 1)
    )
