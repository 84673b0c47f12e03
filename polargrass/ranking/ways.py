"""The four ways to rank a batch of echelon matrices, and the choice among them.

All give the same order, and take their counts from the plugin's counter. For consecutive indices,
`Ranker.window` has two shortcuts more.

| Way          | What it is                                       | Steps for one subspace |
|--------------|--------------------------------------------------|------------------------|
| `by_columns` | The plain engine, with whole columns for letters | m·Q^grade, in Python   |
| `by_entries` | The plain engine, with single entries            | m·grade·Q, in Python   |
| `by_kernel`  | The same, compiled                               | m·grade·(grade² + Q)   |
| `by_tables`  | All the sums of `by_columns`, worked out before  | m                      |
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import partial
from typing import Any, NamedTuple, cast

import numpy as np

from polargrass.base import costs
from polargrass.base.lazy import cached_property
from polargrass.enumeration import Counter, tables
from polargrass.enumeration.engine import Walker
from polargrass.fields import Array
from polargrass.fields.boundary import INT64_SIZES
from polargrass.form.abstract import Form
from polargrass.ranking.echelon import EchelonCounter
from polargrass.ranking.entry_counter import EntryCounter
from polargrass.ranking.entry_ranker import EntryRanker
from polargrass.ranking.pair_counter import CountsByGram, counts_by_gram
from polargrass.ranking.partial_columns import ColumnFormulas

# Asking a counter about so many columns takes about as long as loading numba and a cached kernel.
_WORTH_COMPILING = 30_000
# Making tables takes about as long as ranking so many subspaces: by the kernel, and in Python.
_TABLES_BEAT_THE_KERNEL, _TABLES_BEAT_PYTHON = 50_000, 2_000
_MOST_COLUMNS_IN_TABLES = 2**10


class Way(NamedTuple):
    """Two functions that fill in their second argument. A matrix without an index gets −1."""

    rank: Callable[[Array, Array], None]  # (matrices, indices)
    unrank: Callable[[Array, Array], None]  # (indices, matrices)
    nanoseconds: float  # for one subspace, roughly; 0 in Python, where threads gain nothing


class Ways:
    """Builds each way when it is first taken."""

    def __init__(self, form: Form, grade: int, counter: Counter, size: int) -> None:
        self._form = form
        self._grade = grade
        self._counter = counter
        self._size = size
        self.goes_by_entries = counts_by_gram(counter)
        self._ranked = 0

    def choose(self, count: int) -> Way:
        """The quickest way for a batch of `count`, counting the time to set it up.

        Earlier batches count towards whether setting up pays. That changes only the time.
        """
        self._ranked += count
        if self.is_small(self._ranked):
            return self.by_entries if self._plain_steps < self._columns else self.by_columns
        worth = _TABLES_BEAT_THE_KERNEL if self.goes_by_entries else _TABLES_BEAT_PYTHON
        if self._ranked >= worth and self.by_tables:
            return self.by_tables
        return self.by_kernel if self.goes_by_entries else self.by_columns

    def is_small(self, count: int) -> bool:
        """Whether Python ranks so many subspaces before a kernel would have been loaded."""
        return count * self._form.m * self._plain_steps < _WORTH_COMPILING

    @property
    def _columns(self) -> int:
        return int(self._form.order**self._grade)

    @cached_property
    def _plain_steps(self) -> int:
        """The work for one position in Python, in questions about a column.

        A question about an entry classifies Gram data, and costs about as much as `grade` of them.
        """
        by_entries = self._form.order * self._grade**2
        return min(self._columns, by_entries) if self.goes_by_entries else self._columns

    @cached_property
    def _column_walker(self) -> Walker:
        echelon = EchelonCounter(self._counter, self._grade, self._form.order)
        shares_states = getattr(self._counter, "shares_states", True)
        return Walker(echelon, echelon.letters, self._form.m, remember=shares_states)

    @cached_property
    def _formulas(self) -> ColumnFormulas:
        return ColumnFormulas(cast(CountsByGram, self._counter))

    @cached_property
    def by_columns(self) -> Way:
        return _plain_way(self._column_walker, lambda matrix: map(tuple, matrix.T.tolist()))

    @cached_property
    def by_entries(self) -> Way:
        entries = EntryCounter(self._formulas)
        walker = Walker(entries, entries.letters, self._form.m * self._grade, remember=False)
        return _plain_way(walker, lambda matrix: matrix.T.ravel().tolist())

    @cached_property
    def by_kernel(self) -> Way:
        ranker = EntryRanker(self._formulas, self._size)
        nanoseconds = costs.unranking_by_entries(self._form.m, self._grade, self._form.order)
        return Way(ranker.rank_words, ranker.unrank_words, nanoseconds)

    @cached_property
    def by_tables(self) -> Way | None:
        """None if the indices are too long, or the counter has too many states."""
        form, walker = self._form, self._column_walker
        if self._size >= INT64_SIZES or self._columns > _MOST_COLUMNS_IN_TABLES:
            return None
        if not walker.remember:
            return None
        if self.goes_by_entries:  # spare a hopeless attempt
            grams = self._formulas.counter.count_grams(self._grade)
            if grams * self._columns**2 * form.m // 2 > tables.MAX_ENTRIES:
                return None
        if not (made := tables.compile_tables(walker, form.order, self._grade)):
            return None
        return Way(
            partial(tables.rank_words, made), partial(tables.unrank_words, made), 10 * form.m
        )


def _plain_way(walker: Walker, letters_of: Callable[[Array], Iterable[Any]]) -> Way:
    """The engine, on words that spell a matrix column after column."""

    def rank(matrices: Array, indices: Array) -> None:
        found = (walker.rank(letters_of(matrix)) for matrix in matrices)
        indices[:] = [-1 if index is None else index for index in found]

    def unrank(indices: Array, matrices: Array) -> None:
        for matrix, index in zip(matrices, indices.tolist(), strict=True):
            matrix.T[:] = np.reshape(walker.unrank(index), matrix.T.shape)

    return Way(rank, unrank, 0)
