"""Counts the alternating forms on a space by their score, as docs/line-weights.md derives.

A score is a sum of terms, one for each eigenvalue. A *series* gives for each class V a polynomial
{score: count}. In a product, V is split in every way into a part for each factor:

    (F·G)[V] = Σ_U splits(V, U) · F[U] · G[U^⊥].

With A counting all forms and K_e counting them by term e alone, the answer is A·∏ K_e/A.
"""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cache
from itertools import accumulate
from typing import NamedTuple

from polargrass.base import costs
from polargrass.base.limits import require_memory
from polargrass.weights.formulas.space_classes import Space, SpaceClasses
from polargrass.weights.work import Work

Polynomial = Mapping[int, int]
Series = Callable[[Space], Polynomial]

_HOPELESS = 1e14  # nanoseconds, about a day; a finer estimate would itself take long
_BYTES_AN_ENTRY = 200  # of a dict, beside the digits of its count
_MOST_SUMMANDS = 40  # longer sums add next to nothing to an estimate


class Term(NamedTuple):
    """One kind of term in the score, and how many eigenvalues have it."""

    forms: Series
    """{value of the term: number of alternating forms} on a space."""
    copies: int
    values: Callable[[int], float]
    """About how many values it takes on a space of some dimension, for the estimate of the time."""


class ScoreCounter:
    """Counts the alternating matrices of each score, from a series for each kind of term."""

    def __init__(self, classes: SpaceClasses, m: int, work: Work) -> None:
        self._classes = classes
        self._work = work
        self._step = costs.long_product(m * m * math.log2(classes.order) / 2)
        self._quotient = cache(self._divide_by_all)

    def count(self, terms: Sequence[Term], spaces: Iterable[Space]) -> list[dict[int, int]]:
        """{score: number of alternating forms} on each space.

        The first term is the only one whose eigenspace may have odd dimension.
        """
        first, factors = _first_and_factors(terms)
        total: Series = cache(first.forms)
        for term in factors:
            power = self._power(self._quotient(term.forms), term.copies)
            total = self._lazy_product(power, total)
        shift = sum(term.copies * _baseline(term.forms) for term in factors)
        return [{score + shift: n for score, n in total(space).items()} for space in spaces]

    def _product(
        self, even: Series, other: Series, space: Space, weigh: Callable[[int], int] = lambda _: 1
    ) -> dict[int, int]:
        """One coefficient of a product, with a factor `weigh(dimension of even's part)`."""
        classes = self._classes
        total = defaultdict[int, int](int)
        for part in classes.classes(range(0, space.dimension + 1, 2)):
            if (factor := weigh(part.dimension)) and (rest := classes.complement(space, part)):
                short, long = sorted((even(part), other(rest)), key=len)
                for score, count in short.items():
                    count *= factor * classes.splits(space, part)
                    for more, times in long.items():
                        total[score + more] += count * times
                self._work.advance(len(short) * len(long) * self._step)
        return {score: count for score, count in total.items() if count}

    def _lazy_product(self, even: Series, other: Series) -> Series:
        return cache(lambda space: self._product(even, other, space))

    def _divide_by_all(self, forms: Series) -> Series:
        """K/A, with scores counted from the term's value for no eigenvector. It is 1 at [0].

        The other eigenspaces have even dimension, so only such classes matter.
        """
        order = self._classes.order
        baseline = _baseline(forms)

        def everything(space: Space) -> Polynomial:
            return {0: order ** math.comb(space.dimension, 2)}

        @cache
        def quotient(space: Space) -> Polynomial:
            known = Counter({score - baseline: count for score, count in forms(space).items()})
            known.subtract(
                self._product(quotient, everything, space, lambda d: d < space.dimension)
            )
            return {score: count for score, count in known.items() if count}

        return quotient

    def _power(self, base: Series, exponent: int) -> Series:
        """G = F^c by J. C. P. Miller's recurrence, whose cost does not grow with c.

        It follows from F·G′ = c·F′·G, where ′ multiplies each coefficient by its dimension.
        """

        @cache
        def power(space: Space) -> Polynomial:
            if not (size := space.dimension):
                return {0: 1}
            scaled = self._product(base, power, space, lambda d: d and (exponent + 1) * d - size)
            return {score: count // size for score, count in scaled.items()}

        return base if exponent == 1 else power

    def estimate(self, terms: Sequence[Term], dimension: int, all_below: bool = False) -> float:
        """About the nanoseconds of `count` on one space, or on all up to that dimension."""
        levels = dimension // 2 + 1
        step = self._step * len(self._classes.signs(2))
        products = float(levels**3)
        if products * step > _HOPELESS:
            return products * step
        first, factors = _first_and_factors(terms)
        total = _new_values(first, levels)
        products += costs.PRODUCTS_A_COEFFICIENT * sum(accumulate(total))
        for number, term in enumerate(factors, 1):
            base = _new_values(term, levels)
            power = _multisets(base, term.copies)
            if term.copies > 1:
                products += sum(_convolved(accumulate(base), accumulate(power)))
            steps = _convolved(accumulate(total), accumulate(power))
            products += sum(steps) if all_below or number < len(factors) else steps[-1]
            total = _convolved(total, power)
        if products * step < _HOPELESS:
            size = sum(total) * (
                _BYTES_AN_ENTRY + dimension**2 * math.log2(self._classes.order) / 16
            )
            require_memory(int(size), "the list of weights", self._work.internal.instead)
        return products * step


def _first_and_factors(terms: Sequence[Term]) -> tuple[Term, list[Term]]:
    """The first term, of which one copy cancels the leading A; and all the other copies."""
    first, *others = (term for term in terms if term.copies)
    return first, [
        term for term in (first._replace(copies=first.copies - 1), *others) if term.copies
    ]


def _baseline(forms: Series) -> int:
    """The value of a term where there is no eigenvector."""
    (value,) = forms(Space(0))
    return value


def _new_values(term: Term, levels: int) -> list[float]:
    """How many of a term's values first occur at each even dimension."""
    return [1.0, *(term.values(2 * i) - term.values(2 * i - 2) for i in range(1, levels))]


def _convolved(left: Iterable[float], right: Iterable[float]) -> list[float]:
    a, b = list(left), list(right)
    return [sum(a[i] * b[n - i] for i in range(n + 1)) for n in range(len(a))]


def _multisets(new_values: list[float], most: int) -> list[float]:
    """About how many sums of up to `most` values first occur at each even dimension."""
    total = tuples = [1.0] + [0.0] * (len(new_values) - 1)
    for size in range(1, min(most, len(new_values), _MOST_SUMMANDS) + 1):
        tuples = [count / size for count in _convolved(tuples, [0.0, *new_values[1:]])]
        total = [a + b for a, b in zip(total, tuples, strict=True)]
    return total
