"""The encoder of a code whose generator matrix is given."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from polargrass.fields import Array, Field, linear
from polargrass.handles.encoders.encoder import Encoder, InformationSet

_WINDOW = 2**23  # entries of G in one piece


class MatrixEncoder(Encoder):
    def __init__(self, field: Field, matrix: Array) -> None:
        super().__init__(field, matrix.shape[1], len(matrix))
        self.generator = matrix

    def computed_columns(self, positions: Array) -> Array:
        held: Array = self.columns[positions]
        return held

    def coordinate_windows(self, start: int, stop: int) -> Iterator[tuple[int, Array]]:
        for first in range(start, stop, step := max(1, _WINDOW // self.k)):
            yield first, self.columns[first : min(first + step, stop)]

    def _keeps_generator(self) -> bool:
        return True

    def _fixed_information_set(self) -> InformationSet:
        """The first information set, so that for a systematic code it holds the message."""
        return self._completed(np.empty(0, np.int64))

    def _completed(self, draws: Array) -> InformationSet:
        order = np.concatenate([draws, np.arange(self.n)])
        found = self.information_among(linear.independent_rows(self.field, self.columns, order))
        assert found is not None
        return found
