"""ψ in closed form for a `PairedForm` and any grade. docs/mathematics.md derives the formulas."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import lru_cache
from math import prod
from typing import Any, NamedTuple, Protocol, TypeGuard

from polargrass.form.gram import Gram, GramType
from polargrass.form.paired import PairedForm, obeys_witts_theorem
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

    def start(self) -> PairState: ...
    def step(self, state: PairState, column: tuple[int, ...], /) -> PairState: ...
    def count(self, state: PairState, /) -> int: ...
    def count_grams(self, rows: int, /) -> int: ...
    def classify(self, gram: Gram, /) -> GramType: ...


def counts_by_gram(counter: Any) -> TypeGuard[CountsByGram]:
    """Whether a counter has the parts of a `PairCounter`, for a form that obeys Witt's theorem."""
    parts = ("form", "grade", "count_grams", "classify")
    return all(hasattr(counter, name) for name in parts) and obeys_witts_theorem(counter.form)


def split_off_pending(gram: Gram, pending: Sequence[int]) -> int:
    """Change the rows so that the column `pending` is zero on all but one, and return that one.

    Only an earlier row is added to a later one, so the first i rows keep their span.
    """
    field = gram.form.field
    border = next(i for i, entry in enumerate(pending) if entry)
    for i in range(border + 1, len(gram)):
        if pending[i]:
            gram.add_multiple(i, border, field.neg(field.div(pending[i], pending[border])))
    return border


class PairCounter(ABC):
    """Counts the subspaces with a prefix from three facts about the form type.

    They are `e`, `count_grams` and `classify`. A subclass also gets compiled ranking at every
    grade, in time that is polynomial in m, the grade and Q.
    """

    def __init__(self, form: PairedForm, grade: int) -> None:
        self.form = form
        self.grade = grade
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
        form = self.form
        rows = len(gram)
        if rows < self.grade and column[rows]:
            gram = (*((*row, 0) for row in gram), (0,) * (rows + 1))
            rows += 1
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
        add = form.field.add
        mul = form.field.mul
        swapped = form.swapped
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
        form = self.form
        order = form.order
        rows = len(gram)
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
        rows = len(entries)
        field = self.form.field
        unstarted = self.grade - rows
        if unstarted > pairs:
            return 0
        gram = Gram(self.form, entries)
        border = split_off_pending(gram, pending)
        rest = tuple(
            (*row[:border], *row[border + 1 :]) for i, row in enumerate(gram.entries) if i != border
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

        The vectors are chosen in the order of a Witt decomposition: hyperbolic planes, then the
        anisotropic part, then the radical. By Witt's theorem, the number of ways to go on does not
        depend on the earlier choices.
        """
        order = self.form.order
        radical, planes, anisotropic = kind
        left = pairs - planes
        if left < anisotropic:
            return 0
        ways_for_planes = prod(
            self._count_isotropic_vectors(n, 0) * self.e * order ** (2 * n - 2)
            for n in range(left + 1, pairs + 1)
        )
        return int(
            ways_for_planes
            * self._count_anisotropic_parts(left, anisotropic)
            * self._count_radicals(radical, left - anisotropic, anisotropic)
        )

    def _count_isotropic_vectors(self, witt_index: int, anisotropic: int) -> int:
        """S: the non-zero vectors of value 0, for a non-degenerate form."""
        return (self.form.order - 1) * self._count_totally_isotropic(1, witt_index, anisotropic)

    def _count_anisotropic_parts(self, pairs: int, dimension: int) -> int:
        """T: the tuples of up to 2 vectors in hyperbolic pairs with given anisotropic Gram data."""
        if dimension == 0:
            return 1
        order = self.form.order
        vectors = order**pairs
        if dimension == 1:  # the non-zero values are equally frequent
            not_isotropic = vectors**2 - 1 - self._count_isotropic_vectors(pairs, 0)
            return int(not_isotropic // (self.count_grams(1) - 1))
        return int((vectors // order) ** 2 * (vectors - 1) * (vectors // order - 1))

    def _count_radicals(self, vectors: int, witt_index: int, anisotropic: int) -> int:
        """The tuples of vectors that span a totally isotropic subspace, of any dimension.

        The term for dimension j chooses the linear relations among the vectors, a Gaussian
        binomial, and then j independent vectors one after the other.
        """
        order = self.form.order
        total = 1
        term = 1
        for j in range(min(vectors, witt_index)):
            term = term * (order ** (vectors - j) - 1) // (order ** (j + 1) - 1)
            term *= order**j * self._count_isotropic_vectors(witt_index - j, anisotropic)
            total += term
        return total
