"""The Gilbert–Varshamov bound: a distance that some linear code of a given n and k reaches."""

import math
from decimal import MAX_EMAX, ROUND_CEILING, ROUND_FLOOR, Context, Decimal

_FEW_DIGITS = 30  # these decide, unless a sum all but equals its limit
_MOST_WORK = 250_000 * _FEW_DIGITS  # terms times digits, which takes about a tenth of a second


def gilbert_varshamov_distance(order: int, n: int, k: int) -> int | None:
    """The largest d with Σ C(n − 1, i)·(Q − 1)^i < Q^(n − k), over i ≤ d − 2; None for a long code.

    Summing integers of n digits would be slow. So it is done in interval arithmetic, once rounding
    towards a larger d and once towards a smaller one. If the two agree, that is exact.

    >>> gilbert_varshamov_distance(4, 891, 20)
    577
    """
    if n * _FEW_DIGITS > _MOST_WORK:
        return None
    all_digits = math.ceil((n + 1) * math.log10(order) + math.log10(n)) + 1
    for digits in (_FEW_DIGITS, all_digits):
        down = Context(digits, ROUND_FLOOR, Emax=MAX_EMAX)
        up = Context(digits, ROUND_CEILING, Emax=MAX_EMAX)
        at_least = _terms_to_reach(_power(order, n - k, down), order, n, up)
        at_most = _terms_to_reach(_power(order, n - k, up), order, n, down)
        if at_least == at_most:
            return at_least
    return None


def _terms_to_reach(limit: Decimal, order: int, n: int, context: Context) -> int | None:
    """How many terms it takes until the sum is no longer below `limit`; None if that is slow."""
    term = total = Decimal(1)
    count = 1
    while total < limit and count < n:
        if count * context.prec > _MOST_WORK:
            return None
        term = context.divide(context.multiply(term, (n - count) * (order - 1)), count)
        total = context.add(total, term)
        count += 1
    return count


def _power(base: int, exponent: int, context: Context) -> Decimal:
    """By squaring, since the module's own power does not promise the direction of its rounding."""
    result = Decimal(1)
    for bit in f"{exponent:b}":
        result = context.multiply(result, result)
        if bit == "1":
            result = context.multiply(result, base)
    return result
