"""ψ of a prefix that ends inside a column, from five values of a counter's ψ.

docs/enumeration.md derives the formula. If r rows have started and i entries of the next column
are given, then the subspaces that begin so number

    Q^(r − i) · (A + B·ρᵢ + C·Eᵢ),

and some more if those entries are all zero. The integers ρᵢ and Eᵢ depend on the entries, and are
the same for every counter. This module finds A, B and C. They depend only on the place of the
column and on the type of Γ₀, the part of the Gram data that the column cannot change.
"""

from __future__ import annotations

from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from polargrass.form.gram import Gram, GramType
from polargrass.form.paired import PairedForm
from polargrass.ranking.counts import count_with_radical
from polargrass.ranking.pair_counter import CountsByGram, Entries, PairState

_REMEMBERED_FORMULAS = 2**14  # a few for each column of the longest matrices
_REMEMBERED_EXAMPLES = 2**10


class ColumnFormula(NamedTuple):
    """The coefficients of ψ for the partial columns at one place."""

    constant: Fraction  # A
    by_radical: Fraction  # B
    by_zeros: Fraction  # C
    zero_column: int  # what ψ of the zero column exceeds the formula by
    pivot_column: int  # ψ of the column that starts one more row


def count_values(form: PairedForm) -> int:
    """v: how many values the form takes on vectors. It is 1 for a symplectic form, and else q."""
    return len(set(form.cross))


def zero_excess(form: PairedForm, values: int, inner: GramType, bordered: GramType) -> int:
    """E, for Gram data of the type `inner` on a hyperplane x = 0, and `bordered` on the whole.

    It is v times the number of isotropic vectors with x = 1, less the number of all vectors with
    x = 1. So it is 0 if every value is equally frequent among them.
    """
    order = form.order

    def points(kind: GramType) -> int:
        e = order // values * order**kind.anisotropic
        return count_with_radical(order, kind.radical, kind.witt_index, e, 1)

    return int(values * (points(bordered) - points(inner)) - order ** _dimension(inner))


def _dimension(kind: GramType) -> int:
    return kind.radical + 2 * kind.witt_index + kind.anisotropic


class ColumnFormulas:
    """Asks a counter for ψ of a few examples, and solves for the coefficients of the formula."""

    def __init__(self, counter: CountsByGram) -> None:
        self.counter = counter
        self.form = counter.form
        self.values = count_values(self.form)
        self.formula = lru_cache(_REMEMBERED_FORMULAS)(self._formula)
        self._example = lru_cache(_REMEMBERED_EXAMPLES)(self._gram_of_type)

    def _formula(self, position: int, is_pending: bool, inner: GramType) -> ColumnFormula:
        """The formula for the column at `position`, where Γ₀ has the type `inner`.

        `is_pending` says that it is the second column of a pair whose first is not zero. Γ₀ is then
        the Gram data on the kernel of that first column, and otherwise on all the started rows.
        """
        if is_pending:
            return self._after_a_non_zero_column(position, inner)
        if position >= self.form.head and self.form.column_coefficients[1][position + 1]:
            return self._first_of_a_pair(position, inner)
        return self._all_alike(position, inner)

    def _after_a_non_zero_column(self, position: int, inner: GramType) -> ColumnFormula:
        """The column gives Γ₀ a border of one more vector, and a new pivot gives it two."""

        def count(kind: GramType) -> int:
            return self.counter.count(PairState(position + 1, self._example(kind), ()))

        counts = [count(kind) if kind else 0 for kind in self._borders(inner)]
        has_room = _dimension(inner) + 1 < self.counter.grade
        pivot = count(inner._replace(witt_index=inner.witt_index + 1)) if has_room else 0
        return ColumnFormula(*self._solve(inner, counts), 0, pivot)

    def _first_of_a_pair(self, position: int, inner: GramType) -> ColumnFormula:
        """With the column as its border, Γ₀ is a hyperbolic plane beside Γ₀ on the column's kernel.

        That does not hold for the zero column, so the formula misses its ψ.
        """

        def count_pending(on_kernel: GramType) -> int:
            rows = _dimension(on_kernel)
            gram = (*((*row, 0) for row in self._example(on_kernel)), (0,) * (rows + 1))
            return self.counter.count(PairState(position + 1, gram, (*(0,) * rows, 1)))

        counts = [
            count_pending(kind._replace(witt_index=kind.witt_index - 1))
            if kind and kind.witt_index
            else 0
            for kind in self._borders(inner)
        ]
        zero = self.counter.count(PairState(position + 1, self._example(inner), ()))
        pivot = count_pending(inner) if _dimension(inner) < self.counter.grade else 0
        return ColumnFormula(*self._solve(inner, counts), zero - counts[1], pivot)

    def _all_alike(self, position: int, inner: GramType) -> ColumnFormula:
        """In the head, and after a zero first column, the started rows' entries change no count."""
        counter = self.counter
        rows = _dimension(inner)
        zero = (0,) * counter.grade

        def pivot_in(row: int) -> tuple[int, ...]:
            return (*zero[:row], 1, *zero[row + 1 :])

        state = PairState(position, self._example(inner), ())
        if 0 < position < self.form.head:  # the head's two columns pair with each other
            state = counter.step(counter.start(), pivot_in(0) if rows else zero)
        alike = counter.count(counter.step(state, zero))
        pivot = counter.count(counter.step(state, pivot_in(rows))) if rows < counter.grade else 0
        return ColumnFormula(Fraction(alike), Fraction(0), Fraction(0), 0, pivot)

    def _borders(self, inner: GramType) -> tuple[GramType | None, GramType, GramType | None]:
        """Three types that Γ₀ can have with a border; None for one that cannot occur.

        The border pairs with the radical, or joins the radical, or adds 1 to the rank.
        """
        radical, planes, anisotropic = inner
        paired = GramType(radical - 1, planes + 1, anisotropic) if radical else None
        joined = GramType(radical + 1, planes, anisotropic)
        if self.values == 1:
            return paired, joined, None
        if anisotropic:
            return paired, joined, GramType(radical, planes + 1, anisotropic - 1)
        return paired, joined, GramType(radical, planes, 1)

    def _solve(self, inner: GramType, counts: list[int]) -> tuple[Fraction, Fraction, Fraction]:
        """A, B and C, from ψ = A + B·ρ + C·E for the three `_borders`.

        The first has ρ = E = 0, and the other two have ρ = Q^radical.
        """
        paired, joined, raised = self._borders(inner)
        by_zeros, without_zeros = Fraction(0), Fraction(counts[1])
        if raised:
            first, second = (
                zero_excess(self.form, self.values, inner, k) for k in (joined, raised)
            )
            by_zeros = Fraction(counts[1] - counts[2], first - second)
            without_zeros -= by_zeros * first
        if not paired:
            return without_zeros, Fraction(0), by_zeros
        by_radical = (without_zeros - counts[0]) / self.form.order**inner.radical
        return Fraction(counts[0]), by_radical, by_zeros

    def _gram_of_type(self, kind: GramType) -> Entries:
        """Gram data of a type: hyperbolic planes, the anisotropic part, and then zeros."""
        size = _dimension(kind)
        entries = [[0] * size for _ in range(size)]
        start = 2 * kind.witt_index
        for i in range(0, start, 2):
            entries[i][i + 1] = 1
            entries[i + 1][i] = self.form.swapped[1]
        for i, row in enumerate(self._anisotropic(kind.anisotropic), start):
            entries[i][start : start + len(row)] = row
        return tuple(map(tuple, entries))

    def _anisotropic(self, dimension: int) -> Entries:
        """Gram data of 0, 1 or 2 vectors whose span has no isotropic point."""
        form = self.form
        if dimension < 2:
            return ((next(filter(None, form.cross)),),) if dimension else ()
        planes = (((1, 1), (1, value)) for value in range(form.order))
        return next(p for p in planes if self.counter.classify(Gram(form, p)).anisotropic == 2)
