"""Belief propagation as a stage: what channel it assumes, and when it tries again."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from polargrass.base.threads import spread
from polargrass.decoding import significance
from polargrass.decoding.job import Job, budget_for
from polargrass.decoding.prepared import Prepared
from polargrass.decoding.soft import calibration
from polargrass.decoding.stages import belief_kernels
from polargrass.decoding.star_tables import Stars
from polargrass.fields import Array
from polargrass.fourier.transform import aligned_zeros

_MAX_MESSAGES = 2**26

_WARMING = 0.1


class Schedule(NamedTuple):
    """The error rate is not known, so it makes several attempts.

    Each is (optimism, trust). It assumes a channel `optimism` times further from pure noise than a
    code of `dimension` could bear at capacity. It takes the share `trust` of each star's news,
    since stars overlap in short cycles. The channel's weight then grows sweep by sweep, so the
    strongest codeword comes through first, whatever the true rate.

    Better than chance is not yet nearest: a neighbour of the best codeword is so too. A second
    `opinion` takes the candidate's lead out of the channel, and sees what comes through then.
    """

    stars: Stars
    dimension: float  # k, or what it would be at a star's rate
    attempts: Sequence[tuple[float, float]]
    sweeps: int
    opinion: tuple[float, float]
    opinion_sweeps: tuple[int, int]  # for an unlikely candidate; a likely one's rival would be loud


_ATTEMPTS: Sequence[tuple[float, float]] = (
    (2.2, 0.28),
    (1.3, 0.6),
    (1.0, 1.0),
    (1.2, 0.25),
    (3.5, 0.2),
)
_SECOND_OPINIONS = 4
_TRUSTED = 0.5  # stars of less strength often stop at a neighbour of the sent word


def applies(code: Prepared) -> bool:
    return code.stars is not None and code.stars.positions.size * code.field.order <= _MAX_MESSAGES


def run(job: Job) -> None:
    """Where the residues follow, one attempt takes the easy words, if the stars can be trusted."""
    code, attempts = job.code, _ATTEMPTS
    assert code.stars is not None
    if code.residues and 4 * code.residues.sweep_nanoseconds < budget_for(job.time_limit):
        attempts = _ATTEMPTS[: code.star_strength >= _TRUSTED]
    _run(job, job.open_words(), Schedule(code.stars, code.k, attempts, 30, (1.5, 0.45), (15, 4)))


def has_residues(code: Prepared) -> bool:
    return code.residues is not None


def run_on_residues(job: Job) -> None:
    """They are strong codes themselves, so a sweep or two decide, near their own limit."""
    stars = job.code.residues
    assert stars is not None
    chosen = job.open_words()
    if job.code.star_strength >= _TRUSTED:
        chosen = chosen[[not job.has_likely_candidate(which) for which in chosen[:, None]]]
    dimension, each = (
        job.code.n * stars.spanning.shape[1] / stars.positions.shape[1],
        1 / stars.through,
    )
    attempts = (0.75, 2.2 * each), (0.6, 4 * each), (0.95, 1.2 * each)
    schedule = Schedule(stars, dimension, attempts, 6, (0.75, 3 * each), (3, 2))
    _run(job, chosen, schedule)


def _run(job: Job, chosen: Array, schedule: Schedule) -> None:
    def work(start: int, stop: int) -> None:
        for which in chosen[start:stop, None]:
            _Believer(job, schedule, which).decode()

    spread(work, len(chosen), schedule.sweeps * schedule.stars.sweep_nanoseconds)


class _Believer:
    """For one word of a job, hard or soft. `which` holds its number."""

    def __init__(self, job: Job, schedule: Schedule, which: Array) -> None:
        self._job, self._schedule, self._stars, self._which = job, schedule, schedule.stars, which
        self._block = aligned_zeros(self._stars.block_size, np.float32)

    def decode(self) -> None:
        job, schedule, which = self._job, self._schedule, self._which
        for optimism, trust in schedule.attempts:
            self._propagate(self._channel(optimism), trust, schedule.sweeps)
            for _ in range(_SECOND_OPINIONS):
                sweeps = schedule.opinion_sweeps[likely := job.has_likely_candidate(which)]
                if not job.is_open(which):
                    return
                if not self._propagate(
                    self._doubting(schedule.opinion[0]), schedule.opinion[1], sweeps
                ):
                    break
            if likely:
                return

    def _channel(self, optimism: float) -> Array:
        """Log-likelihoods that hold about optimism² times the information of a message."""
        code, order, (which,) = self._job.code, self._job.code.field.order, self._which
        dimension = self._schedule.dimension
        if self._job.soft is not None:
            given = self._job.soft.guide(which)
            return given * np.float32(calibration.scale_for(given, optimism**2 * dimension))
        word = self._job.batch.words[which]
        kept = np.flatnonzero(word >= 0)
        limit = significance.capacity_error_rate(order, dimension / max(1, len(kept)))
        bias = min(0.8, optimism * (1 - limit * order / (order - 1)))
        channel = np.zeros((code.n, order), np.float32)
        channel[kept, word[kept]] = math.log1p(order * bias / (1 - bias))
        return channel

    def _doubting(self, optimism: float) -> Array:
        code, channel = self._job.code, self._channel(optimism)
        order, heard = (
            code.field.order,
            np.flatnonzero(channel @ np.ones(code.field.order, np.float32)),
        )
        symbols = code.encoder.encode(self._job.messages[self._which])[0, heard]
        if len(heard):
            lead = (channel[heard, symbols].sum() - channel.sum() / order) / len(heard)
            channel[heard, symbols] -= lead * order / (order - 1)
        return channel

    def _propagate(self, channel: Array, trust: float, most: int) -> bool:
        """Whether it found a better candidate."""
        job, cost = self._job, self._stars.sweep_nanoseconds
        sweeps = min(most, int(0.6 * job.batch.budget[self._which[0]] / cost))
        if sweeps < 1:
            return False
        encoder, rates = job.code.encoder, np.array([trust, _WARMING], np.float32)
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
        )
        job.batch.budget[self._which] -= used * cost
        return bool(job.offer(self._which, message)[0])
