"""A batch of received words on its way through the stages of a decoder."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from polargrass.base.threads import spread
from polargrass.fields import Array, Field


class Batch(NamedTuple):
    words: Array
    messages: Array  # the best candidates so far
    errors: Array  # theirs
    enough: Array  # a candidate with so few errors ends the search
    floor: Array  # proven: no codeword has fewer errors
    budget: Array  # the nanoseconds of estimated work that each word may still take

    def rows(self, chosen: slice | Array) -> Batch:
        """A slice shares its arrays with the whole."""
        return Batch(*(array[chosen] for array in self))

    def unsettled(self) -> Array:
        """The words whose candidate is not known to be a nearest codeword."""
        return np.flatnonzero(self.errors > np.maximum(self.enough, self.floor))


def mark_erasures(words: Array, erased: Array) -> Array:
    """The words with −1 wherever the mask `erased` is True."""
    return np.where(erased, np.int32(-1), words) if erased.any() else words


def erasure_counts(words: Array) -> Array:
    if words.dtype.kind == "u":
        return np.zeros(len(words), np.int64)
    counts: Array = np.count_nonzero(words < 0, axis=1)
    return counts


def new_batch(field: Field, k: int, words: Array, distance: int, budget: float = 0) -> Batch:
    count, n = words.shape
    radius = np.maximum(0, (distance - 1 - erasure_counts(words)) // 2)
    nothing = np.zeros((count, k), field.dtype)
    errors, floor = np.full(count, n + 1), np.zeros(count, np.int64)
    return Batch(words, nothing, errors, radius, floor, np.full(count, budget, np.float64))


def run_stage(
    batch: Batch, chosen: Array, stage: Callable[[Batch], object], nanoseconds_each: float
) -> None:
    """Run a stage on some of the words, on all cores. It gets int32 words, so compiles once."""

    def work(start: int, stop: int) -> None:
        rows = chosen[start:stop]
        part = batch.rows(rows)
        stage(part._replace(words=part.words.astype(np.int32, copy=False)))
        batch.messages[rows], batch.errors[rows], batch.floor[rows] = (
            part.messages,
            part.errors,
            part.floor,
        )

    if len(chosen):
        spread(work, len(chosen), nanoseconds_each)
