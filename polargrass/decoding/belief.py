"""Belief propagation as a stage: what channel it assumes, and when it tries again."""

from __future__ import annotations

import math

import numpy as np

from polargrass.base import costs
from polargrass.base.threads import spread
from polargrass.compiled.transform import aligned_zeros
from polargrass.decoding import belief_kernels, calibration, significance
from polargrass.decoding.incidence import Stars
from polargrass.decoding.job import Job
from polargrass.decoding.prepared import Prepared
from polargrass.fields import Array

_MAX_MESSAGES = 2**26

# The error rate is not known. Each attempt is (optimism, trust): it assumes a channel that many
# times further from pure noise than the code could bear at capacity, and takes that share of each
# star's news, since stars overlap in short cycles. The channel's weight then grows sweep by sweep,
# so the strongest codeword comes through first, whatever the true rate.
_ATTEMPTS = ((2.2, 0.28), (1.3, 0.6), (1.0, 1.0), (1.2, 0.25), (3.5, 0.2))
_WARMING, _SWEEPS = 0.1, 30

# Better than chance is not yet nearest: a neighbour of the best codeword is so too. A second
# opinion takes the candidate's lead out of the channel, and sees what comes through then.
_SECOND_OPINIONS, _OPINION = 4, (1.5, 0.45)
_OPINION_SWEEPS = {True: 4, False: 15}  # for a likely candidate, whose rival would be loud, or not


def sweep_cost(stars: Stars) -> float:
    return costs.sweep(stars.nanoseconds, stars.positions.size, *stars.traces.shape)


def applies(code: Prepared) -> bool:
    return code.stars is not None and code.stars.positions.size * code.field.order <= _MAX_MESSAGES


def run(job: Job) -> None:
    stars = job.code.stars
    assert stars is not None
    chosen = job.unsettled() if job.soft is None else np.flatnonzero(job.soft.open)

    def work(start: int, stop: int) -> None:
        for which in chosen[start:stop, None]:
            _Believer(job, stars, which).decode()

    spread(work, len(chosen), _SWEEPS * sweep_cost(stars))


class _Believer:
    """For one word of a job, hard or soft. `which` holds its number."""

    def __init__(self, job: Job, stars: Stars, which: Array) -> None:
        self._job, self._stars, self._which = job, stars, which
        self._block = aligned_zeros(stars.block_size, np.float32)

    def decode(self) -> None:
        job, which = self._job, self._which
        for optimism, trust in _ATTEMPTS:
            self._propagate(self._channel(optimism), trust, _SWEEPS)
            for _ in range(_SECOND_OPINIONS):
                sweeps = _OPINION_SWEEPS[likely := job.has_likely_candidate(which)]
                if not job.is_open(which):
                    return
                if not self._propagate(self._doubting(_OPINION[0]), _OPINION[1], sweeps):
                    break
            if likely:
                return

    def _channel(self, optimism: float) -> Array:
        """Log-likelihoods that hold about optimism² times the information of a message."""
        code, order, (which,) = self._job.code, self._job.code.field.order, self._which
        if self._job.soft is not None:
            given = self._job.soft.guide(which)
            return given * np.float32(calibration.scale_for(given, optimism**2 * code.k))
        word = self._job.batch.words[which]
        kept = np.flatnonzero(word >= 0)
        limit = significance.capacity_error_rate(order, code.k / max(1, len(kept)))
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
        job, cost = self._job, sweep_cost(self._stars)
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
