"""Minimum distances and a lower bound. `head` is 0 (hyperbolic), 1 (parabolic) or 2 (elliptic)."""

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


def parabolic_line_code_distance(pairs: int, q: int) -> int:
    """Cardinali and Giuzzi, arXiv:1605.09333, and its references for q odd."""
    return int(q ** (4 * pairs - 5) - q ** (3 * pairs - 4))


def line_code_bound(head: int, pairs: int, q: int) -> int:
    """A lower bound of d for the line codes with m even.

    The symbols of ω on the lines through p all vanish only if ω(p, ·) is a multiple of B(p, ·),
    so that p lies in an eigenspace of B⁻¹ω. For a non-zero word these lie in two complementary
    proper subspaces. Through every other point passes a non-zero word of the residue's point
    code, and each line has q + 1 points.
    """
    m = head + 2 * pairs
    eigenpoints = max(largest_section(head, pairs, q) + 1, count_subspaces(q, m - 2, 1) + q + 1)
    stars = count_points(head, pairs, q) - eigenpoints
    return max(1, -(-stars * point_code_distance(head, pairs - 1, q) // (q + 1)))
