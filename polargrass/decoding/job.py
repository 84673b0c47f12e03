"""What a stage works on: whole words, their best candidates, and what each may still cost."""

from __future__ import annotations

import numpy as np

from polargrass.base.arguments import optional_seed
from polargrass.decoding import significance
from polargrass.decoding.batch import erasure_counts, new_batch
from polargrass.decoding.prepared import Prepared
from polargrass.decoding.reach import budget_for
from polargrass.decoding.soft.words import SoftWords
from polargrass.fields import Array


def kernel_seed(seed: int | None) -> int:
    """A user's seed, or fresh randomness for None, as the 62 bits that kernels take."""
    return int(np.random.default_rng(optional_seed(seed)).integers(2**62))


class Job:
    """One call's words, which are known by their row numbers.

    For soft input two searches run side by side. `batch` has the hard decisions and the codeword
    nearest to them, and `soft` has the likeliest codeword, which is the answer.
    """

    def __init__(
        self,
        code: Prepared,
        words: Array,
        seed: int,
        time_limit: float | None,
        soft: SoftWords | None = None,
    ) -> None:
        self.code = code
        self.seed = seed
        self.time_limit = time_limit
        self.soft = soft
        self.batch = new_batch(code.field, code.k, words, code.distance, budget_for(time_limit))
        self.searched_far = False  # a stage that `searches_far` has run, so draws can add little

    def open_words(self, *, by_likelihoods: bool = False) -> Array:
        """The words that a stage could still improve.

        A stage that sees only the hard decisions can do no more once their nearest codeword is
        known. A stage that works `by_likelihoods` can, until the likeliest one is.
        """
        if self.soft is None:
            return np.flatnonzero(self.batch.may_improve)
        return np.flatnonzero(self.soft.open & (by_likelihoods or self.batch.may_improve))

    def is_settled(self, which: int) -> bool:
        """Whether one word's answer is known to be the best."""
        if self.soft is None:
            return not self.batch.rows(slice(which, which + 1)).may_improve[0]
        return not self.soft.open[which]

    def nearest_beats_chance(self, chosen: Array) -> Array:
        """For some words, whether the candidate in `batch` is nearer than chance explains."""
        code, batch = self.code, self.batch
        kept = code.n - erasure_counts(batch.words[chosen])
        return significance.likely(code.field.order, code.k, batch.errors[chosen], kept)

    def answer_beats_chance(self, which: int) -> bool:
        """Whether one word's answer so far, hard or soft, fits it better than chance explains."""
        if self.soft is None:
            return bool(self.nearest_beats_chance(np.array([which]))[0])
        return self.soft.beats_chance(which)

    def overruled(self) -> Array:
        """The open soft words whose hard decisions clearly point to a codeword that lost.

        That happens when a few sure symbols rule that codeword out, and it misleads the search.
        """
        if (soft := self.soft) is None:
            return np.empty(0, np.int64)
        chosen = np.flatnonzero(soft.open & (soft.messages != self.batch.messages).any(axis=1))
        errors = self.batch.errors[chosen]
        nearer = errors < self.code.errors_in(self.batch.words[chosen], soft.messages[chosen])
        clear = self.nearest_beats_chance(chosen) | (errors <= self.batch.radius[chosen])
        found: Array = chosen[nearer & clear]
        return found

    def offer(self, chosen: Array, candidates: Array) -> Array:
        """Keep each candidate that beats its word's best so far, and say which did."""
        batch = self.batch
        words = batch.words[chosen]
        errors = np.count_nonzero((words >= 0) & (words != self.code.encoder.encode(candidates)), 1)
        nearer: Array = errors < batch.errors[chosen]
        batch.messages[chosen[nearer]] = candidates[nearer]
        batch.errors[chosen[nearer]] = errors[nearer]
        return nearer if self.soft is None else self.soft.offer(chosen, candidates)

    def take_stock(self) -> bool:
        """Offer the nearest codewords to the soft search, and say whether all words are settled."""
        if self.soft is not None:
            chosen = self.open_words(by_likelihoods=True)
            self.soft.offer(chosen, self.batch.messages[chosen])
        return not len(self.open_words(by_likelihoods=True))

    @property
    def messages(self) -> Array:
        """The answers so far."""
        return self.batch.messages if self.soft is None else self.soft.messages
