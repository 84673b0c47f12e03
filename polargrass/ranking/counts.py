"""Closed formulas for numbers of subspaces, in Python ints."""

from functools import lru_cache
from math import prod


def count_subspaces(order: int, dimension: int, grade: int) -> int:
    """Count the subspaces of one dimension in a vector space: the Gaussian binomial.

    Args:
        order: The number of elements of the field.
        dimension: That of the vector space.
        grade: That of the subspaces.

    Returns:
        Their number; 0 if the grade is out of range.

    Examples:
        >>> count_subspaces(2, 4, 2)
        35
    """
    if not 0 <= grade <= dimension:
        return 0
    count = 1
    for i in range(min(grade, dimension - grade)):
        count = count * (order ** (dimension - i) - 1) // (order ** (i + 1) - 1)
    return count


_remembered_subspaces = lru_cache(2**12)(count_subspaces)


@lru_cache(2**12)
def count_totally_isotropic(order: int, witt_index: int, e: int, grade: int) -> int:
    """The totally isotropic subspaces of one grade, for a non-degenerate form.

    `e` + 1 of the largest such subspaces pass through each of one dimension less.
    """
    if grade > witt_index:
        return 0
    factors = (e * order ** (witt_index - i - 1) + 1 for i in range(grade))
    return _remembered_subspaces(order, witt_index, grade) * int(prod(factors))


def count_with_radical(order: int, radical: int, witt_index: int, e: int, grade: int) -> int:
    """`count_totally_isotropic` for a form that also has a radical, of this dimension.

    Such a subspace is given by its part inside the radical, its projection to the non-degenerate
    part, and a linear map from that projection to the rest of the radical.
    """
    return sum(
        _remembered_subspaces(order, radical, inside)
        * count_totally_isotropic(order, witt_index, e, grade - inside)
        * int(order ** ((grade - inside) * (radical - inside)))
        for inside in range(min(grade, radical) + 1)
    )
