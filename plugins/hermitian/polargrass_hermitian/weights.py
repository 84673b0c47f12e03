"""The weights of the point and line codes, in integers alone; see docs/line-weights.md."""

from collections import Counter
from collections.abc import Sequence
from functools import cache
from math import comb, prod

from polargrass.plugin import ScoreCounter, Space, SpaceClasses, Term, Work
from polargrass_hermitian.parameters import count_points


class HermitianSpaces(SpaceClasses):
    def __init__(self, q: int) -> None:
        super().__init__(q * q, q)
        self._alternating = cache(self._count_alternating)

    def signs(self, dimension: int) -> Sequence[int]:
        return (1,)

    def isometries(self, space: Space) -> int:
        q, m = self.q, space.dimension
        return int(q ** comb(m, 2) * prod(q**i - (-1) ** i for i in range(1, m + 1)))

    def singular_vectors(self, space: Space) -> int:
        return 1 + (self.order - 1) * count_points(space.dimension, self.q)

    def by_kernel(self, space: Space) -> dict[int, int]:
        """{κ of the kernel: alternating forms}. κ tells non-degenerate parts of any dimension."""
        return self.by_kappa(space, lambda size: range(size + 1))

    def by_delta(self, space: Space) -> dict[int, int]:
        """{the term of one δ: alternating forms}."""

        def bases(j: int) -> int:
            """On the x with x·T = b·x̄, a multiple of η is alternating with values in GF(q)."""
            ranks = range(max(0, 2 * j - space.dimension), j + 1, 2)
            return sum(
                self._alternating(j, r) * self.embeddings(space, Space(r), j - r) for r in ranks
            )

        by_dimension = self.by_eigenspace(space, self.q, 1, bases)
        return {delta_term(self.q, j): forms for j, forms in by_dimension.items()}

    def _count_alternating(self, size: int, rank: int) -> int:
        """The alternating matrices over GF(q) of this size and rank."""
        return self.subspaces(self.q, size, rank) * self.invertible_forms(self.q, rank)


def delta_term(q: int, dimension: int) -> int:
    """The score of one δ ≠ 0, from the dimension of ker(T·T̄ − δ), which is even."""
    return int(q * (q * q + 1) * q**dimension)


def point_weights(m: int, q: int) -> dict[int, int]:
    """A hyperplane is tangent at one of the n points, or cuts a non-degenerate variety."""
    n = count_points(m, q)
    order = q * q
    weights = Counter({0: 1})
    weights[n - 1 - order * count_points(m - 2, q)] += (order - 1) * n
    weights[n - count_points(m - 1, q)] += order**m - 1 - (order - 1) * n
    return weights


def line_weights(m: int, q: int, work: Work) -> dict[int, int]:
    """The score of a word is κ of its kernel, and one `delta_term` for each δ ≠ 0 in GF(q)."""
    spaces = HermitianSpaces(q)
    kernel = Term(spaces.by_kernel, copies=1, values=_values_of_kappa)
    eigenvalue = Term(spaces.by_delta, copies=q - 1, values=_even_dimensions)
    terms = [kernel, eigenvalue]
    counter = ScoreCounter(spaces, m, work)
    work.expect(counter.estimate(terms, m))
    (scores,) = counter.count(terms, [Space(m)])
    hermitian_matrices = q**4  # of size 2 × 2: the Gram data that a line can have
    return spaces.line_weights(m, hermitian_matrices, scores)


def _even_dimensions(dimension: int) -> float:
    return dimension / 2 + 1


def _values_of_kappa(dimension: int) -> float:
    """About the number of sizes that a kernel can have, times that of its radicals."""
    return _even_dimensions(dimension) * (dimension / 4 + 1)
