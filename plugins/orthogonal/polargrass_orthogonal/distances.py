"""The minimum distance at every grade. docs/distances.md has the formulas and their proof.

A quadric is given by its `head`, which is 0 (hyperbolic), 1 (parabolic) or 2 (elliptic), and by its
number of hyperbolic `pairs`, which is the Witt index.
"""

from itertools import combinations
from math import comb

from polargrass.plugin import count_subspaces
from polargrass_orthogonal.form import count_points


def minimum_distance(head: int, pairs: int, q: int, grade: int) -> int | None:
    """d, where the theorem gives it.

    >>> [minimum_distance(0, pairs, 3, 3) for pairs in (3, 4, 5)]
    [18, None, 14348907]
    """
    spare = pairs - grade
    least_spare = 1 if head else 2 if q % 2 else 0
    if grade <= 1 or spare >= least_spare:
        return _lightest_minor(head, pairs, q, grade)
    if q % 2 and head < 2 and not spare:
        # These come in threes, with equal m − grade, whose distances are proportional.
        top = head + pairs
        inner = minimum_distance(0, top - 1, q, top - 2)
        return None if inner is None else (q - 1) * inner
    if grade > 2:
        return None
    # The lines at the top grade, whose lower bound meets a minor; or hyperbolic:6 with q odd.
    return _lightest_minor(head, pairs, q, grade) if head else q**5 - q**2


def lower_bound(head: int, pairs: int, q: int, grade: int, residue_distance: int) -> int:
    """A lower bound of a d that the theorem leaves open, from one of the residue's code.

    It is Nogin's count. Of three proportional codes, it loses least in the one with m = 2·grade.
    """
    if q % 2 and head < 2:
        top = head + 2 * pairs - grade
        head = 0
        pairs = top
        grade = top
    deep = _most_deep_points(head + 2 * pairs, pairs, q, grade)
    incidences = (count_points(head, pairs, q) - deep) * residue_distance
    return -(-incidences // count_subspaces(q, grade, 1))


def lightest_word(head: int, pairs: int, q: int, grade: int) -> dict[tuple[int, ...], int] | None:
    """The lightest words that extend no smaller one: sums of products of whole pairs."""
    if head or q % 2 == 0 or (pairs, grade) not in ((2, 2), (3, 2), (4, 4)):
        return None
    whole = [(2 * i, 2 * i + 1) for i in range(pairs)]
    return {sum(chosen, ()): 1 for chosen in combinations(whole, grade // 2)}


def _lightest_minor(head: int, pairs: int, q: int, grade: int) -> int:
    """The least weight of a decomposable word."""
    weight = int(q ** (grade * (head + 2 * pairs - grade) - comb(grade + 1, 2)))
    for i in range(1, min(head, grade) + 1):
        weight -= weight // q ** (pairs - grade + i)
    return weight


def _most_deep_points(m: int, pairs: int, q: int, grade: int) -> int:
    """A bound of the points through which a word that is not decomposable is 0."""
    on_a_generator = count_subspaces(q, pairs, 1)
    if q % 2:
        return count_subspaces(q, m - grade - 2, 1) + 2 * on_a_generator
    return on_a_generator + on_a_generator * int(q ** (m - grade - 3)) // int(q ** (pairs - 1))
