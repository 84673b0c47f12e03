"""Ratios of exact counts, which can lie far outside the range of a float."""

from __future__ import annotations

import sys
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal
from fractions import Fraction

_DIGITS = Context(prec=17, Emax=MAX_EMAX, Emin=MIN_EMIN)


class FarRatio(float):
    """Computes as the nearest float, which may be 0 or ∞, and prints as its true value."""

    exact: Decimal

    def __new__(cls, exact: Decimal) -> FarRatio:
        self = super().__new__(cls, exact)
        self.exact = exact
        return self

    def __getnewargs__(self) -> tuple[Decimal]:  # type: ignore[override]
        return (self.exact,)

    def __repr__(self) -> str:
        return format(self, ".17g")

    def __format__(self, spec: str) -> str:
        if spec.endswith("g") and spec[1:-1].isdecimal():  # as a float, without trailing zeros
            rounding = Context(prec=max(1, int(spec[1:-1])), Emax=MAX_EMAX, Emin=MIN_EMIN)
            return format(self.exact.normalize(rounding), "e")
        return format(self.exact, spec) if spec else repr(self)


def ratio(value: Fraction | Decimal) -> float:
    """A plain float wherever that holds it in full precision.

    >>> ratio(Fraction(1, 4)), f"{ratio(Fraction(2, 3 * 10**400)):.4g}"
    (0.25, '6.667e-401')
    """
    if not value or sys.float_info.min <= abs(Fraction(value)) <= sys.float_info.max:
        return float(value)
    if isinstance(value, Fraction):
        value = _DIGITS.divide(value.numerator, value.denominator)
    return FarRatio(value)
