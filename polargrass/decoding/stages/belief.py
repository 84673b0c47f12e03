"""Belief propagation as a stage: which channel it assumes, and when it tries again.

`belief_kernels` has the update rules. The error rate is not known, so there are several attempts.
Within one, the channel's weight grows with each sweep, as in annealing. So the strongest codeword
comes through first, whatever the true rate is.

A candidate that beats chance may still be only a neighbour of the best codeword. So each attempt is
followed by *second opinions*: runs in which the channel no longer favours the candidate's symbols.

The numbers below are tuned by experiment; the benchmark `reach` shows what a change does.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from polargrass.base.threads import spread
from polargrass.compiled.candidates import new_workspace
from polargrass.decoding import significance
from polargrass.decoding.job import Job
from polargrass.decoding.prepared import Prepared
from polargrass.decoding.reach import budget_for
from polargrass.decoding.soft import calibration
from polargrass.decoding.stages import belief_kernels
from polargrass.decoding.star_tables import Stars
from polargrass.fields import Array
from polargrass.fourier.transform import aligned_zeros


class Attempt(NamedTuple):
    """The settings of one run."""

    # The assumed channel is so many times further from pure noise than the code bears at capacity.
    optimism: float
    # The damping: the share of a star's news that is believed, since stars overlap in short cycles.
    trust: float
    sweeps: int


class Schedule(NamedTuple):
    """All the runs on one set of stars."""

    stars: Stars
    dimension: float  # k, or for wide stars what k would be at the rate of one of them
    attempts: Sequence[Attempt]
    second_opinion: Attempt
    # A rival of a candidate that beats chance would be strong too, and show within a few sweeps.
    sweeps_against_likely: int


_ATTEMPTS = (
    Attempt(optimism=2.2, trust=0.28, sweeps=30),
    Attempt(optimism=1.3, trust=0.6, sweeps=30),
    Attempt(optimism=1.0, trust=1.0, sweeps=30),
    Attempt(optimism=1.2, trust=0.25, sweeps=30),
    Attempt(optimism=3.5, trust=0.2, sweeps=30),
)
_SECOND_OPINION = Attempt(optimism=1.5, trust=0.45, sweeps=15)
# Wide stars are strong codes themselves, so a sweep or two decide. Their trust is still to be
# divided by the number of them through a position.
_WIDE_ATTEMPTS = (
    Attempt(optimism=0.75, trust=2.2, sweeps=6),
    Attempt(optimism=0.6, trust=4, sweeps=6),
    Attempt(optimism=0.95, trust=1.2, sweeps=6),
)
_WIDE_SECOND_OPINION = Attempt(optimism=0.75, trust=3, sweeps=3)
_SWEEPS_AGAINST_LIKELY, _WIDE_SWEEPS_AGAINST_LIKELY = 4, 2

_MOST_SECOND_OPINIONS = 4  # in a row, while each finds a better candidate
_WARMING = 0.1  # the share by which the channel's weight grows with each sweep
_MOST_BIAS = 0.8  # of an assumed channel, whose symbols must never count as certain
_BUDGET_SHARE = 0.6  # that one run may take, so that there is something left for the next
_TRUSTED = 0.5  # stars of less strength often stop at a neighbour of the sent word
_FEWEST_WIDE_SWEEPS = 4  # that must fit the time limit, if words are to be left to wide stars
_MAX_MESSAGES = 2**26  # floats that the stars tell their positions


def applies(code: Prepared) -> bool:
    return code.stars is not None and code.stars.positions.size * code.field.order <= _MAX_MESSAGES


def run(job: Job) -> None:
    """Propagate between the stars. Where wide stars follow, the hard words are left to those."""
    code = job.code
    wide = code.wide_stars
    assert code.stars is not None
    attempts: Sequence[Attempt] = _ATTEMPTS
    if wide and _FEWEST_WIDE_SWEEPS * wide.sweep_nanoseconds < budget_for(job.time_limit):
        attempts = _ATTEMPTS[:1] if code.star_strength >= _TRUSTED else ()
    schedule = Schedule(code.stars, code.k, attempts, _SECOND_OPINION, _SWEEPS_AGAINST_LIKELY)
    _run(job, job.open_words(by_likelihoods=True), schedule)


def has_wide_stars(code: Prepared) -> bool:
    return code.wide_stars is not None


def run_on_wide_stars(job: Job) -> None:
    """Propagate between the wide stars, for the words that the usual stars did not decide."""
    stars = job.code.wide_stars
    assert stars is not None
    chosen = job.open_words(by_likelihoods=True)
    if job.code.star_strength >= _TRUSTED:
        chosen = chosen[[not job.answer_beats_chance(which) for which in chosen]]
    dimension = job.code.n * stars.dimension / stars.size
    share = 1 / stars.through
    *attempts, second_opinion = (
        attempt._replace(trust=attempt.trust * share)
        for attempt in (*_WIDE_ATTEMPTS, _WIDE_SECOND_OPINION)
    )
    schedule = Schedule(stars, dimension, attempts, second_opinion, _WIDE_SWEEPS_AGAINST_LIKELY)
    _run(job, chosen, schedule)


def _run(job: Job, chosen: Array, schedule: Schedule) -> None:
    def work(start: int, stop: int) -> None:
        for which in chosen[start:stop].tolist():
            _OneWord(job, schedule, which).decode()

    if schedule.attempts:
        spread(work, len(chosen), schedule.attempts[0].sweeps * schedule.stars.sweep_nanoseconds)


class _OneWord:
    """Follows a schedule for word number `which` of a job, hard or soft."""

    def __init__(self, job: Job, schedule: Schedule, which: int) -> None:
        self._job = job
        self._schedule = schedule
        self._stars = schedule.stars
        self._which = which
        self._block = aligned_zeros(self._stars.block_size, np.float32)

    def decode(self) -> None:
        """Make attempts until the answer is settled, or beats chance and has no rival."""
        job = self._job
        schedule = self._schedule
        opinion = schedule.second_opinion
        for attempt in schedule.attempts:
            self._propagate(self._channel(attempt.optimism), attempt.trust, attempt.sweeps)
            for _ in range(_MOST_SECOND_OPINIONS):
                if job.is_settled(self._which):
                    return
                likely = job.answer_beats_chance(self._which)
                sweeps = schedule.sweeps_against_likely if likely else opinion.sweeps
                channel = self._without_candidate(self._channel(opinion.optimism))
                if not self._propagate(channel, opinion.trust, sweeps):
                    break
            if likely:
                return

    def _channel(self, optimism: float) -> Array:
        """(n, Q) log-likelihoods that hold about optimism² times the information of a message.

        A hard symbol is taken to be the sent one with the chance `bias`, and else to be uniform.
        """
        code = self._job.code
        order = code.field.order
        dimension = self._schedule.dimension
        if self._job.soft is not None:
            given = self._job.soft.guide(self._which)
            return given * np.float32(calibration.scale_for(given, optimism**2 * dimension))
        word = self._job.batch.words[self._which]
        kept = np.flatnonzero(word >= 0)
        limit = significance.capacity_error_rate(order, dimension / max(1, len(kept)))
        bias = min(_MOST_BIAS, optimism * (1 - limit * order / (order - 1)))
        channel = np.zeros((code.n, order), np.float32)
        channel[kept, word[kept]] = math.log1p(order * bias / (1 - bias))
        return channel

    def _without_candidate(self, channel: Array) -> Array:
        """Lower the candidate's symbols alike, until its codeword scores as a random word would."""
        code = self._job.code
        order = code.field.order
        heard = np.flatnonzero(channel @ np.ones(order, np.float32))
        symbols = code.encoder.encode(self._job.messages[self._which, None])[0, heard]
        if len(heard):
            lead = (channel[heard, symbols].sum() - channel.sum() / order) / len(heard)
            channel[heard, symbols] -= lead * order / (order - 1)
        return channel

    def _propagate(self, channel: Array, trust: float, most_sweeps: int) -> bool:
        """Make one run, as far as the budget allows. Say whether it found a better candidate."""
        job = self._job
        cost = self._stars.sweep_nanoseconds
        sweeps = min(most_sweeps, int(_BUDGET_SHARE * job.batch.budget[self._which] / cost))
        if sweeps < 1:
            return False
        encoder = job.code.encoder
        rates = np.array([trust, _WARMING], np.float32)
        message = np.zeros((1, encoder.k), encoder.field.dtype)
        used = belief_kernels.propagate(
            encoder.table,
            encoder.columns,
            self._stars,
            channel,
            rates,
            sweeps,
            self._block,
            message[0],
            new_workspace(encoder.table),
        )
        job.batch.budget[self._which] -= used * cost
        return bool(job.offer(np.array([self._which]), message)[0])
