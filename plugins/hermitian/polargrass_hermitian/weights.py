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

    def signs(self, dimension: int) -> Sequence[int]:
        return (1,)

    def isometries(self, space: Space) -> int:
        q, m = self.q, space.dimension
        return int(q ** comb(m, 2) * prod(q**i - (-1) ** i for i in range(1, m + 1)))

    def singular_vectors(self, space: Space) -> int:
        return 1 + (self.order - 1) * count_points(space.dimension, self.q)


def delta_term(q: int, dimension: int) -> int:
    """The score of one δ ≠ 0, from the dimension of ker(T·T̄ − δ), which is even."""
    return int(q * (q * q + 1) * q**dimension)


def point_weights(m: int, q: int) -> dict[int, int]:
    """A hyperplane is tangent at one of the n points, or cuts a non-degenerate variety."""
    n, order = count_points(m, q), q * q
    weights = Counter({0: 1})
    weights[n - 1 - order * count_points(m - 2, q)] += (order - 1) * n
    weights[n - count_points(m - 1, q)] += order**m - 1 - (order - 1) * n
    return weights


def line_weights(m: int, q: int, work: Work) -> dict[int, int]:
    spaces = HermitianSpaces(q)

    @cache
    def alternating(size: int, rank: int) -> int:
        return spaces.subspaces(q, size, rank) * spaces.invertible_forms(q, rank)

    def by_delta(space: Space) -> dict[int, int]:
        def bases(j: int) -> int:
            """On the x with x·T = b·x̄, a multiple of η is alternating with values in GF(q)."""
            ranks = range(max(0, 2 * j - space.dimension), j + 1, 2)
            return sum(alternating(j, r) * spaces.embeddings(space, Space(r), j - r) for r in ranks)

        return {delta_term(q, j): n for j, n in spaces.by_eigenspace(space, q, 1, bases).items()}

    terms = [
        Term(
            lambda space: spaces.by_kappa(space, lambda size: range(size + 1)),
            1,
            lambda d: (d / 2 + 1) * (d / 4 + 1),
        ),
        Term(by_delta, q - 1, lambda d: d / 2 + 1),
    ]
    counter = ScoreCounter(spaces, m, work)
    work.expect(counter.estimate(terms, m))
    return spaces.line_weights(m, q**4, *counter.count(terms, [Space(m)]))
