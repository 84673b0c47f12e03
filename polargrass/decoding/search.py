"""The stages of hard decoding, in order of cost, under one budget of work for each word."""

from __future__ import annotations

import math
from functools import partial

import numpy as np

from polargrass.decoding import belief, information_sets, significance, stars
from polargrass.decoding.batch import Batch, erasure_counts, new_batch, run_stage
from polargrass.decoding.context import Context
from polargrass.fields import Array

# In nanoseconds, by the stages' own estimates. Counting work and not the clock keeps a seeded
# run the same on every machine.
DEFAULT_BUDGET = 10 * 10**9
_AFFORDABLE_GUARANTEE = 120 * 10**9
_CHEAP_EXHAUSTIVE = 5 * 10**6
_FREE_EXHAUSTIVE = 10**4
# What information sets may spend beyond their guarantee: after stars, and as the only method.
_DRAWS_AFTER_STARS, _DRAWS_ALONE = 5 * 10**7, 10**9

# Belief propagation is not told the error rate. It assumes a channel this many times further from
# pure noise than the code could bear at capacity, and tries the next if the word stays unlikely.
_OPTIMISM = (1.3, 1.0, 2.0)
_SECOND_OPINIONS, _DOUBT, _DOUBTING_SWEEPS = 4, 0.6, 10


class Search:
    """One batch on its way through the stages."""

    def __init__(self, context: Context, words: Array, seed: int, time_limit: float | None) -> None:
        self.context, self.encoder, self.seed = context, context.encoder, seed
        self.batch = new_batch(context.field, context.k, words, context.distance)
        self.draw_cost = information_sets.draw_cost(self.encoder.table)
        self.guarantee_cost = max(map(self._guarantee_draws, (0, 1))) * self.draw_cost
        if time_limit is not None:
            self.budget = min(time_limit, 10**6) * 1e9
        else:
            affordable = self.guarantee_cost <= _AFFORDABLE_GUARANTEE
            self.budget = DEFAULT_BUDGET + (self.guarantee_cost if affordable else 0)
        self._spare = self.budget if time_limit is not None else DEFAULT_BUDGET
        self._extra = self.budget if time_limit is not None else _DRAWS_ALONE

    def _guarantee_draws(self, erasures: int) -> float:
        code = self.context
        return information_sets.draws_for_guarantee(
            code.field.order, code.k, code.distance, erasures
        )

    def _spend(self, nanoseconds: float) -> None:
        self.budget -= nanoseconds
        self._spare -= nanoseconds

    def short_path(self) -> None:
        """Clean and lightly damaged words, and words with erasures alone."""
        batch = self.batch
        information_sets.short_path(self.encoder.table, self.context.fixed_sets, batch)
        if batch.words.dtype.kind == "i":
            self._draw(batch.unsettled(), 1, 1)

    def by_stars(self) -> None:
        if not len(chosen := self.batch.unsettled()) or (found := self.context.stars) is None:
            return
        effort = stars.effort_within(self._spare, self.encoder.table, found)
        code = self.encoder.table, self.encoder.columns, found, self.context.distance
        stage = partial(stars.decode, *code, effort, self.seed)
        run_stage(self.batch, chosen, stage, effort.nanoseconds)
        self._spend(effort.nanoseconds)
        self._extra = _DRAWS_AFTER_STARS

    def exhaustively(self) -> None:
        if len(chosen := self.batch.unsettled()):
            context = self.context
            run_stage(self.batch, chosen, context.exhaustive.decode, context.exhaustive_cost)

    def by_belief(self) -> None:
        chosen = self.batch.unsettled()
        if not len(chosen) or (found := self.context.stars) is None or not belief.fits(found):
            return
        unlikely, sweep = chosen, belief.sweep_cost(found)
        for optimism in _OPTIMISM:
            self._believe(unlikely, optimism, 0.0, belief.MAX_SWEEPS, sweep)
            unlikely = unlikely[~self._likely(unlikely)]
        # Better than chance is not yet nearest: a neighbour of the best codeword is so too.
        improving = np.setdiff1d(chosen, unlikely)
        for _ in range(_SECOND_OPINIONS):
            before = self.batch.errors[improving]
            self._believe(improving, _OPTIMISM[0], _DOUBT, _DOUBTING_SWEEPS, sweep)
            improving = improving[self.batch.errors[improving] < before]

    def _believe(
        self, chosen: Array, optimism: float, doubt: float, most: int, sweep_cost: float
    ) -> None:
        sweeps = min(most, int(0.6 * self._spare / sweep_cost))
        if sweeps > 0:
            stage = partial(self._propagate, optimism, doubt, sweeps)
            run_stage(self.batch, chosen, stage, max(sweeps * sweep_cost, 1e8))
            self._spend(sweeps * sweep_cost)

    def _propagate(self, optimism: float, doubt: float, sweeps: int, part: Batch) -> None:
        """`doubt` is the share of the candidate's lead over chance that is held back from it."""
        encoder, order, found = self.encoder, self.context.field.order, self.context.stars
        assert found is not None
        for which, word in enumerate(part.words):
            kept = np.flatnonzero(word >= 0)
            limit = significance.capacity_error_rate(order, encoder.k / max(1, len(kept)))
            bias = min(0.8, optimism * (1 - limit * order / (order - 1)))
            trust = np.full(len(kept), math.log1p(order * bias / (1 - bias)))
            if doubt:
                agrees = encoder.encode(part.messages[which, None])[0, kept] == word[kept]
                trust[agrees] *= 1 - doubt * (1 - 1 / (order * agrees.mean()))
            channel = np.zeros((1, encoder.n, order), np.float32)
            channel[0, kept, word[kept]] = trust
            message = belief.decode(encoder.table, encoder.columns, found, channel, sweeps)
            errors = np.count_nonzero(encoder.encode(message)[0, kept] != word[kept])
            if errors < part.errors[which]:
                part.messages[which], part.errors[which] = message[0], errors

    def _likely(self, chosen: Array) -> Array:
        context, batch = self.context, self.batch
        kept = context.n - erasure_counts(batch.words[chosen])
        return significance.likely(context.field.order, context.k, batch.errors[chosen], kept)

    def by_information_sets(self) -> None:
        """The guarantee, for words that may still have a codeword within the radius."""
        batch, chosen = self.batch, self.batch.unsettled()
        erasures = erasure_counts(batch.words[chosen])
        proven_far = batch.floor[chosen] > batch.enough[chosen]
        affordable = max(1, int(self.budget / self.draw_cost))
        extra = min(affordable, int(self._extra / self.draw_cost))
        self._draw(chosen[proven_far & ~self._likely(chosen)], 0, extra)
        for count in np.unique(erasures[~proven_far]).tolist():
            needed, alike = self._guarantee_draws(count), chosen[~proven_far & (erasures == count)]
            if needed <= affordable:
                self._draw(alike, int(needed), max(int(needed), extra))
            else:
                self._draw(alike, 0, affordable)

    def _draw(self, chosen: Array, needed: int, most: int) -> None:
        code = self.encoder.table, self.encoder.columns
        stage = partial(information_sets.search, *code, needed, most, self.seed)
        run_stage(self.batch, chosen, stage, most * self.draw_cost)

    def prefers_exhaustive(self) -> bool:
        cost = self.context.exhaustive_cost
        alternative = 0 if self.context.stars is not None else self.guarantee_cost + self._extra
        return cost <= min(self._spare, max(_CHEAP_EXHAUSTIVE, alternative))

    def automatic(self) -> None:
        self.short_path()
        if not len(self.batch.unsettled()):
            return
        if self.context.exhaustive_cost > _FREE_EXHAUSTIVE:
            self.by_stars()
        if self.prefers_exhaustive():
            if self.context.stars is None:  # most words within the radius need only a few draws
                quick = int(self.context.exhaustive_cost / 4 / self.draw_cost)
                self._draw(self.batch.unsettled(), quick, quick)
            self.exhaustively()
        else:
            self.by_belief()
            self.by_information_sets()
