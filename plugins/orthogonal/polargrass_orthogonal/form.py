"""Quadratic forms and their closed-form counter."""

from functools import reduce
from itertools import combinations
from math import comb

from polargrass.plugin import Field, Gram, GramType, PairCounter, PairedForm, count_subspaces


class QuadraticForm(PairedForm):
    """x₁² if m is odd (parabolic) or nothing (hyperbolic), then xᵢ·xᵢ₊₁ on each pair."""

    quadratic = True


class EllipticForm(QuadraticForm):
    """x₁² + x₁·x₂ + c·x₂² with the least c that makes it irreducible, then the pairs."""

    @property
    def head(self) -> int:
        return 2

    def head_terms(self) -> list[tuple[int, int, int]]:
        field = self.field
        elements = range(self.order)
        with_a_root = {field.neg(field.add(field.mul(x, x), x)) for x in elements}
        return [(0, 0, 1), (0, 1, 1), (1, 1, next(c for c in elements if c not in with_a_root))]


class QuadricCounter(PairCounter):
    @property
    def e(self) -> int:
        return 1

    def count_grams(self, rows: int) -> int:
        """Quadratic forms in `rows` variables."""
        return int(self.form.q ** comb(rows + 1, 2))

    def classify(self, gram: Gram) -> GramType:
        field = self.form.field
        split = _split_by_arf_invariant if field.characteristic == 2 else _split_by_discriminant
        return type_of_rank(len(gram), *split(gram, field))


def count_points(head: int, pairs: int, q: int) -> int:
    """The points of the quadric with so many coordinates in its head, and hyperbolic pairs."""
    return count_subspaces(q, pairs, 1) * int(q ** (head + pairs - 1) + 1) if pairs > 0 else 0


def type_of_rank(dimension: int, rank: int, hyperbolic: bool) -> GramType:
    anisotropic = 1 if rank % 2 else 0 if hyperbolic else 2
    return GramType(dimension - rank, (rank - anisotropic) // 2, anisotropic)


def _linked(gram: Gram, rows: list[int]) -> tuple[int, int] | None:
    return next(((i, j) for i, j in combinations(rows, 2) if gram.entries[i][j]), None)


def _split_by_discriminant(gram: Gram, field: Field) -> tuple[int, bool]:
    """For q odd: the rank, and whether a form of even rank is hyperbolic, by diagonalising."""
    rows = list(range(len(gram)))
    entries = gram.entries
    determinant = 1
    while rows:
        pivot = next((i for i in rows if entries[i][i]), None)
        if pivot is None:
            if (pair := _linked(gram, rows)) is None:
                break
            gram.add_multiple(*pair, 1)
            pivot = pair[0]
        rows.remove(pivot)
        determinant = field.mul(determinant, entries[pivot][pivot])
        for i in rows:
            if entries[i][pivot]:
                factor = field.div(entries[i][pivot], gram.product(pivot, pivot))
                gram.add_multiple(i, pivot, field.neg(factor))
    rank = len(gram) - len(rows)
    discriminant = field.neg(determinant) if rank // 2 % 2 else determinant
    return rank, field.power(discriminant, (field.order - 1) // 2) == 1


def _split_by_arf_invariant(gram: Gram, field: Field) -> tuple[int, bool]:
    """For q even: the same, by splitting off planes on which the polar form is non-degenerate."""
    rows = list(range(len(gram)))
    entries = gram.entries
    arf = 0
    while pair := _linked(gram, rows):
        i, j = pair
        rows = [row for row in rows if row not in pair]
        link = entries[i][j]
        arf ^= field.div(field.mul(entries[i][i], entries[j][j]), field.mul(link, link))
        for row in rows:
            if entries[row][i] or entries[row][j]:
                gram.add_multiple(row, i, field.div(entries[row][j], link))
                gram.add_multiple(row, j, field.div(entries[row][i], link))
    trace = reduce(field.add, (field.power(arf, 2**i) for i in range(field.degree)))
    # On the polar radical the form is the square of a linear one, which adds at most 1 to the rank.
    return len(gram) - len(rows) + any(entries[row][row] for row in rows), trace == 0
