"""ψ in closed form for a `PairedForm` and any grade. docs/mathematics.md derives the formulas."""

from __future__ import annotations

from abc import ABC, abstractmethod
from functools import lru_cache
from math import prod
from typing import NamedTuple, Protocol

from polargrass.form.gram import Gram, GramType
from polargrass.form.paired import PairedForm
from polargrass.ranking.counts import count_totally_isotropic, count_with_radical

Entries = tuple[tuple[int, ...], ...]


class PairState(NamedTuple):
    """All that the completions of a prefix depend on."""

    position: int
    gram: Entries  # of the rows that have started
    pending: tuple[int, ...]  # their last column, if it is not zero and pairs with the next


class CountsByGram(Protocol):
    """What the compiled rankers need: ψ of a `PairState`, and the types of Gram data."""

    form: PairedForm
    grade: int

    def count(self, state: PairState, /) -> int: ...
    def count_grams(self, rows: int, /) -> int: ...
    def classify(self, gram: Gram, /) -> GramType: ...


def counts_by_gram(counter: object) -> bool:
    return all(hasattr(counter, name) for name in ("form", "grade", "count_grams", "classify"))


class PairCounter(ABC):
    """Counts the subspaces with a prefix from three facts about the form type.

    They are `e`, `count_grams` and `classify`. A subclass for points or lines also gets compiled
    ranking in time linear in Q.
    """

    def __init__(self, form: PairedForm, grade: int) -> None:
        self.form, self.grade = form, grade
        self._type_of = lru_cache(2**16)(lambda entries: self.classify(Gram(form, entries)))
        self._count_tuples = lru_cache(2**12)(self._count_tuples_of_type)

    @property
    @abstractmethod
    def e(self) -> int:
        """One less than the number of isotropic points on a hyperbolic pair."""

    @abstractmethod
    def count_grams(self, rows: int) -> int:
        """How many different Gram data this many vectors can have."""

    @abstractmethod
    def classify(self, gram: Gram) -> GramType:
        """The isometry type of Gram data."""

    def start(self) -> PairState:
        """The state of the empty prefix."""
        return PairState(0, (), ())

    def step(self, state: PairState, column: tuple[int, ...]) -> PairState:
        """The state after one more column."""
        position, gram, pending = state
        form, rows = self.form, len(gram)
        if rows < self.grade and column[rows]:
            gram, rows = (*((*row, 0) for row in gram), (0,) * (rows + 1)), rows + 1
            pending = pending and (*pending, 0)
        if not any(column):
            return PairState(position + 1, gram, ())
        own, link = form.column_coefficients
        if pending or own[position]:
            gram = self._extend(gram, pending, column, own[position], link[position])
        return PairState(position + 1, gram, column[:rows] if link[position + 1] else ())

    def _extend(
        self, gram: Entries, before: tuple[int, ...], column: tuple[int, ...], own: int, link: int
    ) -> Entries:
        form = self.form
        add, mul, swapped = form.field.add, form.field.mul, form.swapped
        entries = [list(row) for row in gram]
        left = [mul(form.conjugate[u], link) for u in before] or [0] * len(gram)
        for i, row in enumerate(entries):
            row[i] = add(row[i], form.cross[mul(left[i], column[i])])
            if own:  # in the head, where an echelon column has one non-zero entry at most
                row[i] = add(row[i], mul(own, mul(form.conjugate[column[i]], column[i])))
            for j in range(i):
                gain = add(mul(left[i], column[j]), swapped[mul(left[j], column[i])])
                row[j] = add(row[j], gain)
                entries[j][i] = swapped[row[j]]
        return tuple(map(tuple, entries))

    def count(self, state: PairState) -> int:
        """ψ = N(j, n)·R(n − j, Γ) between pairs, and a sum of two such terms elsewhere."""
        position, gram, pending = state
        form, order, rows = self.form, self.form.order, len(gram)
        if position == 0:
            return self._count_totally_isotropic(self.grade, form.witt_index, form.head)
        pairs, inside_pair = divmod(form.m - position, 2)
        if position >= form.head and not inside_pair:
            unstarted = self.grade - rows
            if unstarted > pairs:
                return 0
            tuples = self._count_tuples(pairs - unstarted, self._type_of(gram))
            return self._count_totally_isotropic(unstarted, pairs, 0) * tuples
        if pending and position > form.head:
            total = self._count_with_pending(pairs, gram, pending)
        else:  # the started rows' next entries change no count
            total = order**rows * self.count(self.step(state, (0,) * self.grade))
        if rows < self.grade:
            total += self.count(self.step(state, tuple(int(i == rows) for i in range(self.grade))))
        return total

    def _count_with_pending(self, pairs: int, entries: Entries, pending: tuple[int, ...]) -> int:
        """The next column sets the Gram data freely, except on the rows that `pending` misses."""
        rows, field = len(entries), self.form.field
        unstarted = self.grade - rows
        if unstarted > pairs:
            return 0
        gram = Gram(self.form, entries)
        pivot = next(i for i, entry in enumerate(pending) if entry)
        for i in range(pivot + 1, rows):
            if pending[i]:
                gram.add_multiple(i, pivot, field.neg(field.div(pending[i], pending[pivot])))
        rest = tuple(
            (*row[:pivot], *row[pivot + 1 :]) for i, row in enumerate(gram.entries) if i != pivot
        )
        free = pairs - unstarted
        tuples = self._count_tuples(free, self._type_of(rest)) * field.order ** (rows + 2 * free)
        tuples = tuples * self.count_grams(rows - 1) // self.count_grams(rows)
        return self._count_totally_isotropic(unstarted, pairs, 0) * int(tuples)

    def _count_totally_isotropic(self, grade: int, witt_index: int, anisotropic: int) -> int:
        """N: the totally isotropic subspaces of one dimension, for a non-degenerate form."""
        order = self.form.order
        return count_totally_isotropic(order, witt_index, self.e * order**anisotropic, grade)

    def count_isotropic(self, kind: GramType, grade: int) -> int:
        """The totally isotropic subspaces of one dimension, for Gram data of any type."""
        order = self.form.order
        e = self.e * order**kind.anisotropic
        return count_with_radical(order, kind.radical, kind.witt_index, e, grade)

    def _count_tuples_of_type(self, pairs: int, kind: GramType) -> int:
        """R: the tuples of vectors in `pairs` hyperbolic pairs with given Gram data of a type.

        Sort them by the dependencies among their first coordinates. These span a totally
        isotropic subspace, and the second coordinates then solve a linear system.
        """
        order, rows = self.form.order, kind.radical + 2 * kind.witt_index + kind.anisotropic
        vectors = order**pairs
        total = sum(
            self.count_isotropic(kind, dependent)
            * self.count_grams(dependent)
            * prod(vectors - order**i for i in range(rows - dependent))
            for dependent in range(rows + 1)
        )
        return int(total * vectors**rows // self.count_grams(rows))
