"""Picks the quickest way between indices and echelon matrices. Its arguments are trusted."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import lru_cache, partial
from typing import NamedTuple, cast

import numpy as np

from polargrass.base import costs
from polargrass.base.lazy import cached_property
from polargrass.base.limits import refuse
from polargrass.base.threads import spread
from polargrass.compiled.elimination import reduce_rows
from polargrass.enumeration import Counter, tables
from polargrass.enumeration.engine import Walker
from polargrass.errors import InputError, PluginError
from polargrass.fields import Array, linear
from polargrass.fields.boundary import INT64_SIZES
from polargrass.form.abstract import Form
from polargrass.form.frame import Frame
from polargrass.ranking import gram_ranker
from polargrass.ranking.echelon import EchelonCounter
from polargrass.ranking.line_ranker import LineRanker
from polargrass.ranking.listing import list_all
from polargrass.ranking.pair_counter import CountsByGram, counts_by_gram
from polargrass.ranking.plugin_counters import beyond_ranking, counter_for
from polargrass.ranking.runs import RunLister

# Batches from which compiling tables pays: against the other kernels, and against Python.
_TABLES_FOR_LINES, _TABLES_FOR_OTHERS = 50_000, 2_000
_WORTH_LISTING, _MOST_LISTED = 64, 2**26  # subspaces; entries
_MOST_LISTED_ROWS, _MOST_COLUMNS_IN_TABLES = 2**18, 2**10
_MOST_LISTED_FOR_ONE = 64  # listing all subspaces pays for a window with one in so many of them
_WINDOW_ENTRIES = 2**23
# The columns that the plain engine would have looked at so far, from which kernels pay. At higher
# grades they also cost about as much again for each Gram matrix.
_WORTH_COMPILING = 30_000


class _CompiledWay(NamedTuple):
    """Two kernels that fill in their second argument."""

    rank: Callable[[Array, Array], None]  # (matrices, indices)
    unrank: Callable[[Array, Array], None]  # (indices, matrices)
    nanoseconds: float  # for one subspace, roughly


class NotIsotropicError(InputError):
    """The rows are independent, and the form does not vanish on their span."""


class Ranker:
    """ι and ι⁻¹ for the subspaces of one grade. This is the handle of a `PolarGrassmannian`."""

    def __init__(self, form: Form, grade: int, counter: Counter) -> None:
        self.form, self.grade, self.field, self.counter = form, grade, form.field, counter
        self.size = int(counter.count(counter.start()))
        self.index_type = np.dtype(np.int64 if self.size < INT64_SIZES else object)
        self._columns_walked = 0
        self._has_tables = False
        self._listed: Array | None = None  # all the subspaces, once a long window has needed them

    @cached_property
    def by_gram(self) -> CountsByGram | None:
        """The counter, if it offers what the compiled rankers need."""
        return cast(CountsByGram, self.counter) if counts_by_gram(self.counter) else None

    @cached_property
    def lines(self) -> LineRanker | None:
        if (counter := self.by_gram) and self.grade <= 2:
            return LineRanker(counter)
        return None

    @cached_property
    def walker(self) -> Walker:
        echelon = EchelonCounter(self.counter, self.grade, self.form.order)
        shares_states = getattr(self.counter, "shares_states", True)
        return Walker(echelon, echelon.letters, self.form.m, remember=shares_states)

    def _require_in_reach(self) -> None:
        refuse(beyond_ranking(self.form, self.grade, self.counter), "size and count still work")

    @cached_property
    def tables(self) -> tables.Tables | None:
        columns, self._has_tables = self.form.order**self.grade, True
        if columns > _MOST_COLUMNS_IN_TABLES or not self.walker.remember:
            return None
        if self.by_gram:  # spare a hopeless attempt
            entries = self.by_gram.count_grams(self.grade) * columns**2 * self.form.m // 2
            if entries > tables.MAX_ENTRIES:
                return None
        return tables.compile_tables(self.walker, self.form.order, self.grade)

    @cached_property
    def lister(self) -> RunLister | None:
        return RunLister.build(self.form, self.grade)

    @cached_property
    def grams(self) -> gram_ranker.GramRanker | None:
        if self.lines or not self.by_gram or not gram_ranker.fits(self.by_gram):
            return None
        return gram_ranker.GramRanker(self.by_gram, self.size)

    def _list_all(self) -> Array:
        if self._listed is None:
            self._require_in_reach()
            if len(listed := list_all(self.form, self.grade)) != self.size:
                raise PluginError(f"the counter of {self.form.name!r} disagrees with its form")
            self._listed = listed
        return self._listed

    def _compiled_way(self, count: int) -> _CompiledWay | None:
        """The quickest kernels for a batch of this size; None for plain Python.

        Earlier batches count towards whether compiling pays. That changes only the time.
        """
        self._require_in_reach()
        form, short = self.form, self.size < INT64_SIZES
        columns = form.m * form.order**self.grade
        self._columns_walked += count * columns
        if self._columns_walked < _WORTH_COMPILING:
            return None
        worth = _TABLES_FOR_LINES if self.by_gram else _TABLES_FOR_OTHERS
        if short and (count >= worth or self._has_tables) and (compiled := self.tables):
            rank, unrank = tables.rank_words, tables.unrank_words
            return _CompiledWay(partial(rank, compiled), partial(unrank, compiled), 10 * form.m)
        if lines := self.lines:
            way = _CompiledWay(lines.rank_words, lines.unrank_words, 30 * form.m * form.order)
            return way if short else None
        if counter := self.by_gram:
            pays = self._columns_walked > _WORTH_COMPILING + counter.count_grams(self.grade)
            if pays and (grams := self.grams):
                return _CompiledWay(grams.rank_words, grams.unrank_words, 20 * columns)
        return None

    def ranks(self, bases: Array) -> Array:
        """The index for each basis, or −1 where it has a `fault`."""
        if not len(bases):
            return np.empty(0, self.index_type)
        matrices = np.array(bases, self.field.dtype, order="C")
        dimensions = np.empty(len(matrices), np.int64)
        indices = np.empty(len(matrices), self.index_type)
        compiled = self._compiled_way(len(matrices))

        def work(start: int, stop: int) -> None:
            reduce_rows(self.field.tables, matrices[start:stop], dimensions[start:stop])
            if compiled:
                compiled.rank(matrices[start:stop], indices[start:stop])

        spread(work, len(matrices), compiled.nanoseconds if compiled else 0)
        if not compiled:
            for which in np.flatnonzero(dimensions == self.grade):
                index = self._rank_one(matrices[which])
                indices[which] = -1 if index is None else index
        indices[dimensions < self.grade] = -1
        return indices

    def fault(self, basis: Array, name: str = "the matrix") -> InputError | None:
        """What keeps the rows from being a basis of one of the subspaces, if anything."""
        if (rank := len(linear.echelon(self.field, basis))) < self.grade:
            return InputError(f"{name} has rank {rank}, and has to have rank {self.grade}")
        gram = self.form.restricted(basis)
        if not gram.any():
            return None
        i, j = np.argwhere(gram)[0] + 1
        kind = "singular" if self.form.quadratic else "isotropic"
        cause = f"row {i} is not {kind}" if i == j else f"rows {i} and {j} are not perpendicular"
        synonym = " (totally singular)" if self.form.quadratic else ""
        return NotIsotropicError(f"{name} is not totally isotropic{synonym}: {cause}")

    def _long_line_ranker(self) -> LineRanker | None:
        """For indices too long for the kernels, once the plain engine has done enough work."""
        return self.lines if self._columns_walked >= _WORTH_COMPILING else None

    def _rank_one(self, matrix: Array) -> int | None:
        if lines := self._long_line_ranker():
            return lines.rank(matrix)
        return self.walker.rank(map(tuple, matrix.T.tolist()))

    def bases(self, indices: Array) -> Array:
        """The echelon matrix of each index."""
        if self._listed is not None:
            held: Array = self._listed[indices]
            return held
        matrices = np.empty((len(indices), self.grade, self.form.m), self.field.dtype)
        if not len(matrices):
            return matrices
        if compiled := self._compiled_way(len(matrices)):
            checked = np.ascontiguousarray(indices, self.index_type)
            spread(
                lambda a, b: compiled.unrank(checked[a:b], matrices[a:b]),
                len(matrices),
                compiled.nanoseconds,
            )
        else:
            unrank = (self._long_line_ranker() or self.walker).unrank
            for matrix, index in zip(matrices, indices.tolist(), strict=True):
                matrix.T[:] = unrank(index)
        return matrices

    def basis(self, index: int) -> Array:
        basis: Array = self.bases(np.array([index], self.index_type))[0]
        return basis

    @property
    def _can_list_all(self) -> bool:
        """Lines have a ranker for any field, so they are listed only while their rows are few."""
        form, grade = self.form, self.grade
        has_few_rows = grade == 2 and form.order ** (form.m - 2) <= _MOST_LISTED_ROWS
        return (grade > 2 or has_few_rows) and self.size * grade * form.m <= _MOST_LISTED

    @property
    def unranking_in_a_window(self) -> int:
        """The estimated nanoseconds for one subspace of a long window, if each is unranked."""
        if self._can_list_all or RunLister.cut_for(self.form, self.grade) is not None:
            return 0
        form, counter = self.form, self.by_gram
        if counter and self.grade <= 2:
            return costs.unranking(form.m * form.order, compiled=True)
        compiled = counter is not None and gram_ranker.fits(counter)
        return costs.unranking(form.m * form.order**self.grade, compiled)

    def window(self, start: int, stop: int) -> Array:
        """The echelon matrices of the indices from `start` up to `stop`."""
        small = (stop - start) * self.form.m * self.form.order**self.grade < _WORTH_COMPILING
        few = small or stop - start < _WORTH_LISTING
        is_long = not few and _MOST_LISTED_FOR_ONE * (stop - start) >= self.size
        if is_long and self._can_list_all and self.lister is None:
            return self._list_all()[start:stop].copy()
        if few or self.lister is None:
            return self.bases(np.arange(stop - start).astype(self.index_type) + start)
        matrices = np.empty((stop - start, self.grade, self.form.m), self.field.dtype)
        self.lister.write(self.basis, start, matrices)
        return matrices

    def windows(self, start: int, stop: int, entries_each: int = 0) -> Iterator[tuple[int, Array]]:
        """(first index, matrices) in pieces of bounded memory, counting the caller's own use."""
        step = max(1, _WINDOW_ENTRIES // (self.grade * self.form.m + entries_each))
        for first in range(start, stop, step):
            yield first, self.window(first, min(first + step, stop))

    def random_indices(self, count: int, rng: np.random.Generator) -> Array:
        """Independent uniform indices."""
        if self.size < INT64_SIZES:
            return rng.integers(self.size, size=count)
        bits, indices = self.size.bit_length(), list[int]()
        while len(indices) < count:
            draw = int.from_bytes(rng.bytes(bits // 8 + 1)) % (1 << bits)
            if draw < self.size:
                indices.append(draw)
        return np.array(indices, object)


class MovedRanker(Ranker):
    """In a user's coordinates: a subspace has the index of its image in the standard space."""

    def __init__(self, frame: Frame, standard: Ranker) -> None:
        super().__init__(frame.form, standard.grade, standard.counter)
        self._frame, self._standard = frame, standard
        self.lister = None  # runs share a prefix only in the standard coordinates

    def ranks(self, bases: Array) -> Array:
        return self._standard.ranks(self._frame.to_standard(bases))

    def bases(self, indices: Array) -> Array:
        return self._moved(self._standard.bases(indices))

    def window(self, start: int, stop: int) -> Array:
        return self._moved(self._standard.window(start, stop))

    def _moved(self, bases: Array) -> Array:
        moved = self._frame.from_standard(bases)
        linear.reduce_each(self.field, moved)
        return moved


@lru_cache(64)
def ranker_for(frame: Frame, grade: int, counter: str | None) -> Ranker:
    if not frame.is_standard:
        return MovedRanker(frame, ranker_for(frame.standard, grade, counter))
    return Ranker(frame.form, grade, counter_for(frame.provider, grade, counter))
