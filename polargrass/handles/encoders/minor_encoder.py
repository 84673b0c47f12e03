"""The encoder of a Grassmann code, whose columns are the minors of its subspaces."""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from polargrass.base.lazy import cached_property
from polargrass.base.limits import KEPT_CODES
from polargrass.errors import PluginError
from polargrass.fields import Array
from polargrass.form.frame import Frame
from polargrass.handles.encoders import plucker
from polargrass.handles.encoders.encoder import Encoder, InformationSet
from polargrass.handles.encoders.line_runs import RunEncoder
from polargrass.ranking.ranker import ranker_for

_WORTH_RUNS = 256  # symbols; a shorter window is done before the runs are set up


class MinorEncoder(Encoder):
    """Row i of G is the minor on `column_sets[i]`, and `ranker` gives the subspace of a column."""

    def __init__(self, frame: Frame, grade: int) -> None:
        self.frame = frame
        self.provider = frame.provider
        self.grade = grade
        self.form = frame.form
        self.ranker = ranker_for(frame, grade, None)
        self.column_sets = plucker.independent_column_sets(frame, self.ranker)
        self._entries_a_position = grade * self.form.m
        super().__init__(self.form.field, self.ranker.size, len(self.column_sets))

    def coordinates(self, bases: Array) -> Array:
        """For each basis, the row that a message is multiplied with to get ω of the basis."""
        return plucker.minors(self.field, bases, self.column_sets)

    def computed_columns(self, positions: Array) -> Array:
        return self.coordinates(self.ranker.bases(positions))

    def coordinate_windows(self, start: int, stop: int) -> Iterator[tuple[int, Array]]:
        for first, bases in self.ranker.windows(start, stop, self.k):
            yield first, self.coordinates(bases)

    @property
    def listing_nanoseconds(self) -> int:
        return super().listing_nanoseconds + self.n * self.ranker.unranking_in_a_window

    def random_positions(self, count: int, rng: np.random.Generator) -> Array:
        return self.ranker.random_indices(count, rng)

    @cached_property
    def _runs(self) -> RunEncoder | None:
        lister = self.ranker.lister if self.grade == 2 else None
        return RunEncoder(self.ranker, lister, self.column_sets) if lister else None

    def _keeps_generator(self) -> bool:
        """For lines, encoding by runs is quicker than a large G, even where that is at hand."""
        return self.is_small if self.grade == 2 else super()._keeps_generator()

    def _encode_in_windows(self, messages: Array, start: int, out: Array) -> None:
        if out.shape[1] >= _WORTH_RUNS and self._runs:
            self._runs.encode(messages, start, out)
        else:
            super()._encode_in_windows(messages, start, out)

    def _fixed_information_set(self) -> InformationSet:
        """The plugin's information set, or else a fixed random one."""
        offered = self.provider.ask("information_set", grade=self.grade)
        if offered is None:
            return self.random_information_set(np.random.default_rng(0))
        positions = self.ranker.ranks(self.frame.from_standard(np.asarray(offered)))
        if (positions < 0).any() or not (found := self.information_among(positions)):
            raise PluginError(
                f"the information set that the plugin of {self.form.name!r} offers is not one"
            )
        return found

    def _completed(self, draws: Array) -> InformationSet:
        raise PluginError(
            f"the subspaces of {self.form.name!r} do not span k = {self.k} dimensions"
        )


@lru_cache(KEPT_CODES)
def encoder_for(frame: Frame, grade: int) -> MinorEncoder:
    return MinorEncoder(frame, grade)
