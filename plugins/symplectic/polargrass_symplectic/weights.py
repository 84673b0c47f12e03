"""The weights of the point and line codes, in integers alone; see docs/line-weights.md."""

from collections.abc import Sequence
from math import prod

from polargrass.plugin import ScoreCounter, Space, SpaceClasses, Term, Work


class SymplecticSpaces(SpaceClasses):
    def __init__(self, q: int) -> None:
        super().__init__(q, q)

    def signs(self, dimension: int) -> Sequence[int]:
        return () if dimension % 2 else (1,)

    def isometries(self, space: Space) -> int:
        q = self.q
        pairs = space.dimension // 2
        return int(q ** (pairs * pairs) * prod(q ** (2 * i) - 1 for i in range(1, pairs + 1)))

    def singular_vectors(self, space: Space) -> int:
        return int(self.q**space.dimension)


def point_weights(m: int, q: int) -> dict[int, int]:
    """All points are isotropic, so this is the simplex code."""
    return {0: 1, q ** (m - 1): q**m - 1}


def line_weights(m: int, q: int, work: Work) -> dict[int, int]:
    spaces = SymplecticSpaces(q)
    terms = [Term(spaces.by_kernel_size, q, lambda d: d / 2 + 1)]
    counter = ScoreCounter(spaces, m, work)
    work.expect(counter.estimate(terms, m))
    return spaces.line_weights(m, q, *counter.count(terms, [Space(m)]))
