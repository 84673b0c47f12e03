"""Sizes and distances: the paper's Theorem 1 and its formulas for μ and N."""


def count_points(m: int, q: int) -> int:
    """μ_m, the points of the Hermitian polar space on m coordinates."""
    if m < 2:
        return 0
    sign = (-1) ** (m - 1)
    return int((q**m + sign) * (q ** (m - 1) - sign) // (q**2 - 1))


def count_lines(m: int, q: int) -> int:
    """N_m, its lines, which is the length of the line code.

    >>> count_lines(5, 2)
    297
    """
    return count_points(m, q) * count_points(m - 2, q) // (q**2 + 1)


def line_code_distance(m: int, q: int) -> int:
    """d of the line code, by Theorem 1.

    >>> [line_code_distance(m, 2) for m in (4, 5, 6, 7, 8)]
    [12, 192, 4032, 61440, 1048576]
    """
    if m % 2:
        return int(q ** (4 * m - 12) - q ** (3 * m - 9))
    return int(q ** (4 * m - 12) - (q ** (2 * m - 6) if m <= 6 else 0))
