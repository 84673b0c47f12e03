"""Received words with their best candidates, in plain arrays that kernels can take."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from polargrass.base.threads import spread
from polargrass.fields import Array, Field


class Batch(NamedTuple):
    """Each array has one row, or one entry, for each word."""

    words: Array  # symbols, negative where erased
    messages: Array  # the best candidate so far
    errors: Array  # where that candidate's codeword differs from the word, erasures aside
    radius: Array  # a candidate with so few errors is certified, which ends the search
    floor: Array  # proven: no codeword has fewer errors
    budget: Array  # the nanoseconds of estimated work that the word may still take

    def rows(self, chosen: slice | Array) -> Batch:
        """Some of the words. A slice shares its arrays with the whole."""
        return Batch(*(array[chosen] for array in self))

    @property
    def may_improve(self) -> Array:
        """For each word, whether a nearer codeword than its candidate may exist."""
        mask: Array = self.errors > np.maximum(self.radius, self.floor)
        return mask


def mark_erasures(words: Array, erased: Array) -> Array:
    """The words with −1 wherever the mask `erased` is True."""
    return np.where(erased, np.int32(-1), words) if erased.any() else words


def erasure_counts(words: Array) -> Array:
    if words.dtype.kind == "u":
        return np.zeros(len(words), np.int64)
    counts: Array = np.count_nonzero(words < 0, axis=1)
    return counts


def new_batch(field: Field, k: int, words: Array, distance: int, budget: float = 0) -> Batch:
    """Words that have no candidate yet, so that any first one is an improvement."""
    count, n = words.shape
    return Batch(
        words,
        messages=np.zeros((count, k), field.dtype),
        errors=np.full(count, n + 1),
        radius=np.maximum(0, (distance - 1 - erasure_counts(words)) // 2),
        floor=np.zeros(count, np.int64),
        budget=np.full(count, budget, np.float64),
    )


def run_on_words(
    batch: Batch, chosen: Array, improve: Callable[[Batch], object], nanoseconds_each: float
) -> None:
    """Let a kernel improve some of the words, on all cores. As int32, they compile it only once."""

    def work(start: int, stop: int) -> None:
        rows = chosen[start:stop]
        part = batch.rows(rows)
        improve(part._replace(words=part.words.astype(np.int32, copy=False)))
        batch.messages[rows] = part.messages
        batch.errors[rows], batch.floor[rows] = part.errors, part.floor

    if len(chosen):
        spread(work, len(chosen), nanoseconds_each)
