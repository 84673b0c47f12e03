"""The weights of the point and line codes, in integers alone; see docs/line-weights.md."""

from collections import Counter
from collections.abc import Sequence
from math import comb, prod

from polargrass.plugin import ScoreCounter, Space, SpaceClasses, Term, Work
from polargrass_orthogonal.form import QuadraticForm, count_points


class QuadraticSpaces(SpaceClasses):
    """The sign is + for hyperbolic and − for elliptic. In odd dimension no count depends on it."""

    def __init__(self, q: int) -> None:
        super().__init__(q, q)

    def signs(self, dimension: int) -> Sequence[int]:
        return (1,) if dimension % 2 or not dimension else (1, -1)

    def isometries(self, space: Space) -> int:
        """Odd dimensions occur only for q odd."""
        q = self.q
        n, odd = divmod(space.dimension, 2)
        if not space.dimension:
            return 1
        last = q**n * (q ** (2 * n) - 1 if n else 1) if odd else q**n - space.sign
        return int(2 * q ** (n * (n - 1)) * last * prod(q ** (2 * i) - 1 for i in range(1, n)))

    def singular_vectors(self, space: Space) -> int:
        q = self.q
        n, odd = divmod(space.dimension, 2)
        return int(q ** (2 * n) if odd else (q ** (2 * n) + space.sign * (q - 1) * q**n) // q)


def class_of(form: QuadraticForm) -> Space:
    return Space(form.m, -1 if form.head == 2 else 1)


def delta_term(q: int, m: int, square: bool, j: int) -> int:
    """For q odd, the score of one δ ≠ 0 for which ker(T² − δ) has dimension 2j."""
    return int(q * (q + 1) * q**j if square else (-1) ** m * q * (q - 1) * (-q) ** j)


def point_weights(form: QuadraticForm) -> dict[int, int]:
    """A hyperplane is tangent at one of the n points, or cuts a non-degenerate quadric."""
    head, pairs, q = form.head, form.witt_index, form.q
    n = count_points(head, pairs, q)
    sections = [(1 + q * count_points(head, pairs - 1, q), n)]  # (points on one, how many)
    if head == 1:
        sections.append((count_points(0, pairs, q), q**pairs * (q**pairs + 1) // 2))
        sections.append((count_points(2, pairs - 1, q), q**pairs * (q**pairs - 1) // 2))
    else:
        sections.append((count_points(1, form.m // 2 - 1, q), (q**form.m - 1) // (q - 1) - n))
    weights = Counter({0: 1})
    for points, count in sections:
        weights[n - points] += (q - 1) * count
    return weights


def line_weights(form: QuadraticForm, work: Work) -> dict[int, int]:
    m = form.m
    q = form.q
    spaces = QuadraticSpaces(q)
    counter = ScoreCounter(spaces, m, work)

    def by_kappa(space: Space) -> dict[int, int]:
        return spaces.by_kappa(space, lambda size: range(0, size + 1, 2))

    kernels = Term(by_kappa, 1 if q % 2 else q, lambda d: 1 + d + d * d / 8)
    if q % 2 == 0 and m % 2:
        return spaces.line_weights(m, q**3, _scores_with_nucleus(spaces, counter, kernels, m, work))
    terms = [kernels, *_delta_terms(spaces, m)] if q % 2 else [kernels]
    work.expect(counter.estimate(terms, m))
    return spaces.line_weights(m, q**3, *counter.count(terms, [class_of(form)]))


def _delta_terms(spaces: QuadraticSpaces, m: int) -> list[Term]:
    q = spaces.q

    def by_square(space: Space) -> dict[int, int]:
        """An eigenspace of T is totally singular."""
        found = spaces.by_eigenspace(space, q, 1, lambda j: spaces.embeddings(space, Space(0), j))
        return {delta_term(q, m, True, j): count for j, count in found.items()}

    def hermitian_matrices(size: int, rank: int) -> int:
        invertible = q ** comb(rank, 2) * prod(q**i + (-1) ** i for i in range(1, rank + 1))
        return int(spaces.subspaces(q * q, size, rank) * invertible)

    def by_non_square(space: Space) -> dict[int, int]:
        """T makes ker(T² − δ) a space over GF(q²), on which the form is a Hermitian one."""

        def bases(j: int) -> int:
            return sum(
                hermitian_matrices(j, r)
                * spaces.embeddings(space, Space(2 * r, (-1) ** r), 2 * (j - r))
                for r in range(j + 1)
            )

        found = spaces.by_eigenspace(space, q * q, 2, bases)
        return {delta_term(q, m, False, j): count for j, count in found.items()}

    return [Term(forms, (q - 1) // 2, lambda d: d / 2 + 1) for forms in (by_square, by_non_square)]


def _scores_with_nucleus(
    spaces: QuadraticSpaces, counter: ScoreCounter, kernels: Term, m: int, work: Work
) -> dict[int, int]:
    """For m odd and q even: a Kronecker block of size 2e + 1 beside a regular pencil.

    The block gives a monic polynomial of degree e. Its roots score by κ, and other μ by size.
    """
    q = spaces.q
    n = m // 2
    sizes = Term(spaces.by_kernel_size, q, lambda d: d / 2 + 1)
    plans = [
        [kernels._replace(copies=roots), sizes._replace(copies=q - roots)]
        for roots in range(min(q, n) + 1)
    ]
    total = 0.0
    for roots, terms in enumerate(plans):
        work.expect(total := total + counter.estimate(terms, 2 * (n - roots), all_below=True))
    scores: Counter[int] = Counter()
    for roots, terms in enumerate(plans):
        regular = list(spaces.classes(range(0, 2 * (n - roots) + 1, 2)))
        for space, found in zip(regular, counter.count(terms, regular), strict=True):
            half = space.dimension // 2
            blocks = prod((q ** (2 * i) - 1) * q ** (2 * i - 1) for i in range(half + 1, n + 1))
            # Out of 2·qⁿ: the chance of this type of quadric, and of so many roots.
            share = (q**half + space.sign) * _with_roots(q, n - half, roots)
            for score, count in found.items():
                scores[q * score] += blocks * share * count
    return {score: count // (2 * q**n) for score, count in scores.items() if count}


def _with_roots(q: int, degree: int, roots: int) -> int:
    """The monic polynomials with just so many different roots, by inclusion and exclusion."""
    extra = range(min(q, degree) - roots + 1)
    return int(
        comb(q, roots)
        * sum((-1) ** i * comb(q - roots, i) * q ** (degree - roots - i) for i in extra)
    )
