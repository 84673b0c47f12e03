"""The minimum distance at every grade. docs/distances.md has the formulas and their proof."""

from itertools import combinations

from polargrass.plugin import count_subspaces
from polargrass_hermitian.parameters import count_points, line_code_distance


def minimum_distance(m: int, q: int, grade: int) -> int | None:
    """d, where the theorem gives it.

    >>> [minimum_distance(m, 2, 3) for m in (6, 7, 8, 9)]
    [384, 24192, None, 125829120]
    """
    if grade == 2:
        return line_code_distance(m, q)
    if grade == 1 or m >= 2 * grade + 3:
        return _lightest_minor(m, q, grade)
    # The other codes come in threes, with equal m − grade, whose distances are proportional.
    if m == 2 * grade + 2:
        return None
    inner = minimum_distance(2 * (m - grade) - 2, q, m - grade - 2)
    factor = line_code_distance(4, q) // (q if m % 2 else 1)
    return None if inner is None else factor * inner


def lower_bound(m: int, q: int, grade: int, residue_distance: int) -> int:
    """A lower bound of a d that the theorem leaves open, from one of the residue's code.

    It is Nogin's count in the code of the three that has m = 2·grade, where it loses least.
    """
    top = m - grade
    on_a_generator = count_subspaces(q * q, top, 1)
    most_deep_points = count_subspaces(q * q, top - 2, 1) + (q + 1) * on_a_generator
    incidences = (count_points(2 * top, q) - most_deep_points) * residue_distance
    return -(-incidences // on_a_generator)


def lightest_word(m: int, grade: int) -> dict[tuple[int, ...], int] | None:
    """The lightest words that extend no smaller one: sums of products of whole pairs."""
    if (m, grade) not in ((4, 2), (6, 2), (8, 4)):
        return None
    pairs = [(i, i + 1) for i in range(0, m, 2)]
    return {sum(chosen, ()): 1 for chosen in combinations(pairs, grade // 2)}


def _lightest_minor(m: int, q: int, grade: int) -> int:
    """The least weight of a decomposable word."""
    opposite = int(q ** (grade * (2 * m - 3 * grade)))
    return opposite - opposite // int(q ** (m - 2 * grade + 1)) if m % 2 else opposite
