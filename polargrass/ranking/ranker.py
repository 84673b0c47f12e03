"""Between indices and bases of subspaces: singly, in batches and in windows of the list."""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from polargrass.base import costs
from polargrass.base.lazy import cached_property
from polargrass.base.limits import KEPT_CODES, refuse
from polargrass.base.threads import spread
from polargrass.compiled.elimination import reduce_rows
from polargrass.enumeration import Counter
from polargrass.errors import InputError, PluginError
from polargrass.fields import Array, linear
from polargrass.fields.boundary import INT64_SIZES
from polargrass.form.abstract import Form
from polargrass.form.frame import Frame
from polargrass.ranking.listing import list_all
from polargrass.ranking.plugin_counters import beyond_ranking, counter_for
from polargrass.ranking.runs import RunLister
from polargrass.ranking.ways import Way, Ways

_WORTH_RUNS = 64  # a shorter window does not pay for finding its first run
_WINDOW_ENTRIES = 2**23
# Listing all subspaces is held in memory, and tries every first row. It serves later windows too,
# so it is done for a window with one in 64 of them.
_MOST_LISTED_ENTRIES = 2**26
_MOST_LISTED_ROWS = 2**18
_MOST_LISTED_FOR_ONE = 64


class NotIsotropicError(InputError):
    """The rows are independent, and the form does not vanish on their span."""


class Ranker:
    """ι and ι⁻¹ for the subspaces of one grade. This is the handle of a `PolarGrassmannian`."""

    def __init__(self, form: Form, grade: int, counter: Counter) -> None:
        self.form = form
        self.grade = grade
        self.field = form.field
        self.counter = counter
        self.size = int(counter.count(counter.start()))
        self.index_type = np.dtype(np.int64 if self.size < INT64_SIZES else object)
        self.ways = Ways(form, grade, counter, self.size)
        self._refusal = beyond_ranking(form, grade, counter)

    @cached_property
    def lister(self) -> RunLister | None:
        return RunLister.build(self.form, self.grade)

    @cached_property
    def _listed(self) -> Array:
        if len(listed := list_all(self.form, self.grade)) != self.size:
            raise PluginError(f"the counter of {self.form.name!r} disagrees with its form")
        return listed

    def _require_in_reach(self) -> None:
        refuse(self._refusal, "size and count still work")

    def _way_for(self, count: int) -> Way:
        self._require_in_reach()
        return self.ways.choose(count)

    def ranks(self, bases: Array) -> Array:
        """The index for each basis, or −1 where it has a `fault`."""
        if not len(bases):
            return np.empty(0, self.index_type)
        matrices = np.array(bases, self.field.dtype, order="C")
        dimensions = np.empty(len(matrices), np.int64)
        indices = np.empty(len(matrices), self.index_type)
        way = self._way_for(len(matrices))

        def work(start: int, stop: int) -> None:
            reduce_rows(self.field.tables, matrices[start:stop], dimensions[start:stop])
            way.rank(matrices[start:stop], indices[start:stop])

        spread(work, len(matrices), way.nanoseconds)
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

    def bases(self, indices: Array) -> Array:
        """The echelon matrix of each index."""
        matrices = np.empty((len(indices), self.grade, self.form.m), self.field.dtype)
        if len(matrices):
            way = self._way_for(len(matrices))
            checked = np.ascontiguousarray(indices, self.index_type)
            spread(
                lambda a, b: way.unrank(checked[a:b], matrices[a:b]), len(checked), way.nanoseconds
            )
        return matrices

    def basis(self, index: int) -> Array:
        basis: Array = self.bases(np.array([index], self.index_type))[0]
        return basis

    @property
    def _can_list_all(self) -> bool:
        form, grade = self.form, self.grade
        has_few_rows = grade > 1 and form.order ** (form.m - grade) <= _MOST_LISTED_ROWS
        return has_few_rows and self.size * grade * form.m <= _MOST_LISTED_ENTRIES

    @property
    def unranking_in_a_window(self) -> int:
        """The estimated nanoseconds for one subspace of a long window, if each is unranked."""
        form, grade = self.form, self.grade
        if self._can_list_all or RunLister.cut_for(form, grade) is not None:
            return 0
        if self.ways.goes_by_entries:
            return costs.unranking_by_entries(form.m, grade, form.order)
        return costs.unranking_by_columns(form.m * form.order**grade)

    def window(self, start: int, stop: int) -> Array:
        """The echelon matrices of the indices from `start` up to `stop`.

        A long window comes in runs where the form has them, and else from a list of all subspaces
        where that fits. Both beat unranking each index.
        """
        count = stop - start
        if count >= _WORTH_RUNS and not self.ways.is_small(count):
            self._require_in_reach()
            if self.lister:
                matrices = np.empty((count, self.grade, self.form.m), self.field.dtype)
                self.lister.write(self.basis, start, matrices)
                return matrices
            if self._can_list_all and _MOST_LISTED_FOR_ONE * count >= self.size:
                return self._listed[start:stop].copy()
        return self.bases(np.arange(count).astype(self.index_type) + start)

    def windows(self, start: int, stop: int, entries_each: int = 0) -> Iterator[tuple[int, Array]]:
        """(first index, matrices) in pieces of bounded memory, counting the caller's own use."""
        step = max(1, _WINDOW_ENTRIES // (self.grade * self.form.m + entries_each))
        for first in range(start, stop, step):
            yield first, self.window(first, min(first + step, stop))

    def random_indices(self, count: int, rng: np.random.Generator) -> Array:
        """Independent uniform indices."""
        if self.size < INT64_SIZES:
            return rng.integers(self.size, size=count)
        bits = self.size.bit_length()
        indices = list[int]()
        while len(indices) < count:
            draw = int.from_bytes(rng.bytes(bits // 8 + 1)) % (1 << bits)
            if draw < self.size:
                indices.append(draw)
        return np.array(indices, object)


class MovedRanker(Ranker):
    """In a user's coordinates: a subspace has the index of its image in the standard space."""

    def __init__(self, frame: Frame, standard: Ranker) -> None:
        super().__init__(frame.form, standard.grade, standard.counter)
        self._frame = frame
        self._standard = standard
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


@lru_cache(KEPT_CODES)
def ranker_for(frame: Frame, grade: int, counter: str | None) -> Ranker:
    if not frame.is_standard:
        return MovedRanker(frame, ranker_for(frame.standard, grade, counter))
    return Ranker(frame.form, grade, counter_for(frame.provider, grade, counter))
