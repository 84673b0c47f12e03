"""Gives decoded messages their status. No decoder is trusted to do that itself."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from polargrass.decoding import erasures, pipeline, significance
from polargrass.decoding.batch import erasure_counts
from polargrass.decoding.interface import DecodeResult, Status
from polargrass.decoding.job import Job
from polargrass.decoding.local.probe import Probe
from polargrass.decoding.local.samples import sample_size, spare_symbols
from polargrass.decoding.prepared import Prepared
from polargrass.decoding.soft.words import SoftWords
from polargrass.fields import Array, Field, linear
from polargrass.fields.boundary import to_galois
from polargrass.handles.base import CodeHandle

CERTIFIED, LIKELY, FAILED = range(3)
_STATUSES = np.array([Status.CERTIFIED, Status.LIKELY, Status.FAILED], object)


def _statuses(
    within_radius: Array, beats_chance: Array, determined: Callable[[int], bool]
) -> Array:
    """The one rule for the status, of whole, soft and sampled words.

    `determined(which)` says whether the evidence leaves just one message. It can be costly, so it
    is asked only where it matters.
    """
    statuses = np.where(within_radius, CERTIFIED, FAILED)
    for which in np.flatnonzero(beats_chance & ~within_radius).tolist():
        if determined(which):
            statuses[which] = LIKELY
    return statuses


def judge_whole(code: Prepared, words: Array, messages: Array) -> tuple[Array, Array]:
    """The errors and the status of each word."""
    errors = code.errors_in(words, messages)
    erased = erasure_counts(words)
    within_radius = 2 * errors + erased < code.distance
    beats_chance = np.zeros(len(words), bool)
    far = np.flatnonzero(~within_radius)
    # Every codeword is 0 at a zero column, so what is received there is no evidence.
    idle = words[far[:, None], code.zero_columns]
    wrong = errors[far] - (idle > 0).sum(1)
    kept = code.n - erased[far] - (idle >= 0).sum(1)
    beats_chance[far] = significance.likely(code.field.order, code.k, wrong, kept)

    def determined(which: int) -> bool:
        """Whether the agreeing symbols fix the message. If not, another one agrees with more."""
        if errors[which] + erased[which] < code.distance:
            return True
        agreeing = np.empty(code.n, bool)
        for _, window, symbols in code.encoder.pieces(messages[which, None]):
            agreeing[window] = symbols[0] == words[which, window]
        return erasures.determine_message(code.encoder, agreeing)

    return errors, _statuses(within_radius, beats_chance, determined)


def challenge(
    code: Prepared,
    words: Array,
    errors: Array,
    statuses: Array,
    seed: int,
    time_limit: float | None,
) -> None:
    """Take `likely` away where our own search finds a nearer codeword than another decoder did."""
    if len(chosen := np.flatnonzero((statuses == LIKELY) & (errors > 0))):
        rivals = pipeline.search(code, words[chosen], seed, time_limit)
        statuses[chosen[code.errors_in(words[chosen], rivals) < errors[chosen]]] = FAILED


def judge_soft(job: Job, soft: SoftWords) -> tuple[Array, Array]:
    """The errors against the hard decisions, and the statuses."""
    code = job.code
    possible = soft.impossible == 0
    errors = code.errors_in(soft.decisions, soft.messages)
    within_radius = possible & (2 * errors + erasure_counts(soft.decisions) < code.distance)
    beats_chance = np.zeros(len(errors), bool)
    overruled = job.overruled()
    for which in np.flatnonzero(possible & ~within_radius).tolist():
        counted = soft.observed(which)
        counted[code.zero_columns] = False
        if which in overruled:  # any neighbour of that nearer codeword shares its agreements
            rival = code.encoder.encode(job.batch.messages[which, None])[0]
            counted &= rival != soft.decisions[which]
        beats_chance[which] = soft.beats_chance(which, counted)

    def determined(which: int) -> bool:
        return erasures.likelihoods_determine_message(code.encoder, soft.values[which])

    return errors, _statuses(within_radius, beats_chance, determined)


def checks_for(code: CodeHandle, reads: int) -> int:
    """How many of a local decoding's reads are kept back for its status: about a fifth."""
    least = code.k + spare_symbols(code.order)
    return min(reads // 2, max(least, min(reads // 5, sample_size(code.k))))


def judge_sampled(probe: Probe, checks: int) -> tuple[Array, Array]:
    """The errors in a fresh sample, and the status. The sample doubles until it is enough."""
    code = probe.code
    positions = probe.positions(checks)
    first = code.k + spare_symbols(code.field.order)
    looks = 1 + (len(positions) // first).bit_length()
    errors = 0
    kept = 0
    status = np.array([FAILED])
    agreeing = list[Array]()

    def determined(_: int) -> bool:
        return len(linear.independent_rows(code.field, np.vstack(agreeing))) == code.k

    for part in np.split(positions, [first << look for look in range(looks - 1)]):
        if not len(part):
            break
        symbols = probe.read(part)
        columns = code.encoder.columns_at(part)
        expected = code.field.matmul(columns, probe.message[:, None])[:, 0]
        symbols[~columns.any(axis=1)] = -1
        errors += int(np.count_nonzero((symbols >= 0) & (symbols != expected)))
        kept += int(np.count_nonzero(symbols >= 0))
        agreeing.append(columns[symbols == expected])
        alarm = significance.FALSE_ALARM / looks
        most = significance.most_likely_errors(code.field.order, code.k, kept, alarm)
        status = _statuses(np.array([False]), np.array([probe.done and errors <= most]), determined)
        if status[0] == LIKELY or (errors <= most and not probe.done):
            break
    return np.array([errors]), status


def result_of(
    field: Field, messages: Array, errors: Array, statuses: Array, batch: tuple[int, ...]
) -> DecodeResult:
    """The public result, in the shape of the caller's batch."""
    message = to_galois(messages.reshape(*batch, messages.shape[1]), field)
    if not batch:
        return DecodeResult(message, int(errors[0]), _STATUSES[statuses[0]])
    return DecodeResult(message, errors.reshape(batch), _STATUSES[statuses].reshape(batch))
