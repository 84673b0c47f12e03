"""What a stage works on: a batch of whole words."""

from __future__ import annotations

import numpy as np

from polargrass.base import costs
from polargrass.base.arguments import optional_seed
from polargrass.decoding import significance
from polargrass.decoding.batch import erasure_counts, new_batch
from polargrass.decoding.prepared import Prepared
from polargrass.decoding.soft.words import SoftWords
from polargrass.fields import Array

DEFAULT_BUDGET = 10 * costs.SECOND


def kernel_seed(seed: int | None) -> int:
    return int(np.random.default_rng(optional_seed(seed)).integers(2**62))


def budget_for(time_limit: float | None) -> float:
    return DEFAULT_BUDGET if time_limit is None else min(time_limit, 10**6) * costs.SECOND


class Job:
    """Whole words. With soft input, `batch` has the hard decisions."""

    def __init__(
        self,
        code: Prepared,
        words: Array,
        seed: int,
        time_limit: float | None,
        soft: SoftWords | None = None,
    ) -> None:
        self.code, self.seed, self.time_limit, self.soft = code, seed, time_limit, soft
        self.batch = new_batch(code.field, code.k, words, code.distance, budget_for(time_limit))
        self.searched_far = False  # a stage that `searches_far` has run, so draws can add little

    def unsettled(self) -> Array:
        """The words that a stage for hard decisions could still improve."""
        chosen = self.batch.unsettled()
        return chosen if self.soft is None else chosen[self.soft.open[chosen]]

    def likely(self, chosen: Array) -> Array:
        code, batch = self.code, self.batch
        kept = code.n - erasure_counts(batch.words[chosen])
        return significance.likely(code.field.order, code.k, batch.errors[chosen], kept)

    def open_words(self) -> Array:
        """The words that a stage for hard or soft input could still improve."""
        return self.batch.unsettled() if self.soft is None else np.flatnonzero(self.soft.open)

    def is_open(self, which: Array) -> bool:
        if self.soft is not None:
            return bool(self.soft.open[which].any())
        return bool(len(self.batch.rows(which).unsettled()))

    def has_likely_candidate(self, which: Array) -> bool:
        return (
            bool(self.likely(which)[0]) if self.soft is None else self.soft.beats_chance(which[0])
        )

    def overruled(self) -> Array:
        """The open soft words whose best message is not a nearer one that beats chance."""
        if (soft := self.soft) is None:
            return np.empty(0, np.int64)
        chosen = np.flatnonzero(soft.open & (soft.messages != self.batch.messages).any(axis=1))
        errors = self.batch.errors[chosen]
        nearer = errors < self.code.errors_in(self.batch.words[chosen], soft.messages[chosen])
        found: Array = chosen[
            nearer & (self.likely(chosen) | (errors <= self.batch.enough[chosen]))
        ]
        return found

    def offer(self, chosen: Array, candidates: Array) -> Array:
        """Keep each candidate that beats its word's best so far, and say which did."""
        words, batch = self.batch.words[chosen], self.batch
        errors = np.count_nonzero((words >= 0) & (words != self.code.encoder.encode(candidates)), 1)
        nearer: Array = errors < batch.errors[chosen]
        batch.messages[chosen[nearer]], batch.errors[chosen[nearer]] = (
            candidates[nearer],
            errors[nearer],
        )
        return nearer if self.soft is None else self.soft.offer(chosen, candidates)

    def finished(self) -> bool:
        """Take stock after a stage."""
        if self.soft is None:
            return not len(self.batch.unsettled())
        self.soft.offer(chosen := np.flatnonzero(self.soft.open), self.batch.messages[chosen])
        return not self.soft.open.any()

    @property
    def messages(self) -> Array:
        return self.batch.messages if self.soft is None else self.soft.messages
