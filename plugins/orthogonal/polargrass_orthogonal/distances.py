"""Minimum distances. `head` is 0 (hyperbolic), 1 (parabolic) or 2 (elliptic)."""

from polargrass.plugin import count_subspaces


def count_points(head: int, pairs: int, q: int) -> int:
    """The points of the quadric."""
    return count_subspaces(q, pairs, 1) * int(q ** (head + pairs - 1) + 1) if pairs > 0 else 0


def largest_section(head: int, pairs: int, q: int) -> int:
    """The most points in a hyperplane, which is tangent or cuts a non-degenerate quadric."""
    tangent = 1 + q * count_points(head, pairs - 1, q)
    return max(tangent, count_points(head - 1, pairs, q) if head else count_points(1, pairs - 1, q))


def point_code_distance(head: int, pairs: int, q: int) -> int:
    return count_points(head, pairs, q) - largest_section(head, pairs, q)


def line_code_distance(head: int, pairs: int, q: int) -> int:
    """For m odd see Cardinali and Giuzzi, arXiv:1605.09333; for the others docs/line-weights.md."""
    n = pairs + head // 2
    if head == 1:
        return int(q ** (4 * n - 5) - q ** (3 * n - 4))
    if head == 0:
        return int(q ** (4 * n - 7) - (q ** (2 * n - 4) if q % 2 and n <= 3 else 0))
    return int(q ** (2 * n - 4) * (q ** (n - 1) - 1) * (q ** (n - 2) - 1))


def klein_plane_distance(q: int) -> int:
    """The planes of the hyperbolic quadric with m = 6: Gregory and others, arXiv:2210.12884."""
    return q**3 - q**2 if q % 2 else q**3
