"""Word error rates by simulation."""

from __future__ import annotations

import hashlib
import numbers
import os
import warnings
from collections.abc import Iterable, Iterator
from concurrent.futures import Executor
from contextlib import closing
from functools import partial
from itertools import product
from typing import NamedTuple

import attrs
import numpy as np

from polargrass.base.arguments import integer, optional_seconds
from polargrass.base.limits import require_memory
from polargrass.base.notebook import shows_progress
from polargrass.base.tasks import Progress, results_in_order
from polargrass.base.wording import unknown
from polargrass.code import GrassmannCode, LinearCode
from polargrass.code.decoders import StagedDecoder
from polargrass.code.grassmann import standard_of
from polargrass.code.linear import origin_of
from polargrass.decoding import reach
from polargrass.decoding.interface import REVISION, Status
from polargrass.distance.known import proven_distance
from polargrass.errors import InputError
from polargrass.fields import Array
from polargrass.handles import advice
from polargrass.handles.matrix import MatrixHandle
from polargrass.studies.channels import CHANNELS
from polargrass.studies.fairness import sent_was_likelier, warn_if_unfair
from polargrass.studies.journal import open_journal
from polargrass.studies.specs import Codes, parse_codes
from polargrass.studies.streams import Streams, own_streams, require_same_streams
from polargrass.studies.tally import (
    OWN_REVISION_UNIT,
    Tally,
    added,
    by_message,
    hint_at_textbook,
    setting_of,
    totals,
)

_RIGHT, _WRONG, _FAILED_BUT_RIGHT, _FAILED = range(4)


class _Outcomes(NamedTuple):
    """What became of each word of a chunk."""

    kinds: Array  # _RIGHT and so on
    missed: Array  # whether the sent codeword was likelier than the answer


class _Stop(NamedTuple):
    """When a setting has had enough words."""

    max_words: int
    max_errors: int
    textbook: bool  # whether only wrong messages are errors

    def counted(self, tally: Tally) -> Tally:
        return by_message(tally) if self.textbook else tally

    def are_errors(self, kinds: Array) -> Array:
        return np.isin(kinds, (_RIGHT, _FAILED_BUT_RIGHT) if self.textbook else _RIGHT, invert=True)

    def words_done(self, tally: Tally) -> int:
        """The progress towards whichever limit is nearer, out of `max_words`."""
        return max(tally.words, self.counted(tally).errors * self.max_words // self.max_errors)


def _chunk_size(n: int) -> int:
    """Words drawn from one generator. Stored results depend on it, so it is fixed for good."""
    return max(4, min(1024, 2**19 // n))


def _outcomes(
    code: LinearCode, setting: Tally, streams: Streams, first: int, stop: int
) -> _Outcomes:
    """Send some words of one chunk. Every decoder gets the same words."""
    if (revision := _revision(code, setting.decoder)) != setting.revision:
        raise InputError(
            f"a worker has revision {revision} of the decoder {setting.decoder!r}, and this is "
            f"{setting.revision}, so the results would depend on the worker",
            advice="install one version of polargrass and its plugins on all",
        )
    require_same_streams(streams)
    size = _chunk_size(code.n)
    chunk, skipped = divmod(first, size)
    source = setting.digest or setting.label
    name = f"{source} {setting.channel} {setting.noise!r} {setting.seed} {chunk}"
    rng = np.random.default_rng(int.from_bytes(hashlib.sha256(name.encode()).digest()))
    messages = rng.integers(
        setting.field_order, size=(size, code.k), dtype=code.internal.field.dtype
    )
    sent = code.internal.encoder.encode(messages)
    wanted = slice(skipped, skipped + stop - first)
    field = code.internal.field
    channel = CHANNELS[setting.channel]
    strength = channel.strength(setting.noise, field.characteristic, code.k / code.n)
    words = channel.transmit(field, sent, strength, rng)[wanted]
    how = setting.decoder, int(rng.integers(2**62)), setting.time_limit
    if channel.soft:
        result = code.decode_soft(words, *how)
    else:
        result = code.decode(np.maximum(words, 0), words < 0, *how)
    right = (result.message.view(np.ndarray) == messages[wanted]).all(axis=1)
    failed = result.status == Status.FAILED
    kinds = np.where(
        right, np.where(failed, _FAILED_BUT_RIGHT, _RIGHT), np.where(failed, _FAILED, _WRONG)
    )
    missed = np.zeros(len(right), bool)
    if not isinstance(code, GrassmannCode) and not right.all():
        answers = code.internal.encoder.encode(result.message.view(np.ndarray)[~right])
        missed[~right] = sent_was_likelier(words[~right], sent[wanted][~right], answers)
    return _Outcomes(kinds, missed)


def _new_rows(
    code: LinearCode,
    so_far: Tally,
    next_word: int,
    rule: _Stop,
    executor: Executor | None,
) -> Iterator[tuple[Tally, int]]:
    """(A row of counts, how many of its errors were the search's), for each chunk.

    Results count in the order of the words, so workers cannot change where a run stops.
    """
    errors_left = rule.max_errors - rule.counted(so_far).errors
    size = _chunk_size(so_far.n)
    stop = next_word + rule.max_words - so_far.words
    if errors_left <= 0 or stop <= next_word:
        return
    tasks = (
        partial(
            _outcomes, code, so_far, own_streams(), max(start, next_word), min(start + size, stop)
        )
        for start in range(next_word - next_word % size, stop, size)
    )
    with closing(results_in_order(tasks, executor)) as results:
        for outcomes, missed in results:
            last = np.searchsorted(np.cumsum(rule.are_errors(outcomes)), errors_left)
            right, wrong, right_guesses, wrong_guesses = np.bincount(
                outcomes[: last + 1], minlength=4
            ).tolist()
            failed = right_guesses + wrong_guesses
            words = right + wrong + failed
            row = attrs.evolve(
                so_far,
                first_word=next_word,
                words=words,
                failures=failed,
                wrong=wrong,
                right_guesses=right_guesses,
            )
            yield row, int(missed[: last + 1].sum())
            next_word += words
            errors_left -= rule.counted(row).errors
            if errors_left <= 0:
                return


def _revision(code: LinearCode, decoder: str) -> int:
    """The revision to store. Ours is part of it for a plugin's decoder too: we give the status."""
    own = integer(getattr(code.decoder(decoder), "revision", 0), "a decoder's revision", 0)
    return REVISION + OWN_REVISION_UNIT * own


def _check_can_run(
    code: LinearCode, decoders: list[str], channel: str, limit: float | None
) -> None:
    """Refuse now what would else be refused only after other codes had run for long."""
    soft = CHANNELS[channel].soft
    size = 32 * code.n * _chunk_size(code.n)
    require_memory(size, "a batch of such words", advice.instead(code.internal, "decode_local"))
    if soft:
        size *= code.internal.order
        require_memory(size, "their likelihoods", "use a channel with hard decisions")
    for name in decoders:
        decoder = code.decoder(name)
        if soft:
            code.decode_soft(np.empty((0, code.n, code.internal.order)), name, time_limit=limit)
        if isinstance(decoder, StagedDecoder):
            reach.require_reach(code.internal, decoder.name, limit, soft)
            if not CHANNELS[channel].only_erases:
                decoder.require_errors_in_reach()


def _empty_tally(
    code: LinearCode, decoder: str, channel: str, noise: float, seed: int, limit: float | None
) -> Tally:
    """The tally of a setting before any word is sent."""
    handle = code.internal
    origin = origin_of(code)
    parent = origin.parent if origin else code
    family: tuple[str, int, int, int] = "matrix", 0, handle.order, 0
    if isinstance(parent, GrassmannCode):
        family = parent.form, parent.m, parent.q, parent.grade
    sizes = handle.order, code.n, code.k, proven_distance(handle).value
    tally = Tally(*family, decoder, channel, noise, seed, limit, *sizes, right_guesses=0)
    if isinstance(handle, MatrixHandle):
        tally = attrs.evolve(tally, name=code.name, digest=handle.digest)
    return attrs.evolve(tally, revision=_revision(code, decoder))


def _warn_of_other_revisions(path: object, stored: Iterable[Tally], wanted: list[Tally]) -> None:
    revisions = {(t.label, t.digest, t.decoder): t.revision for t in wanted}
    if any(revisions.get((t.label, t.digest, t.decoder), t.revision) != t.revision for t in stored):
        problem = f"{path} has results of another revision of a decoder, which are kept apart"
        warnings.warn(problem, stacklevel=3)


@shows_progress("Simulating")
def simulate(
    codes: Codes,
    noise: float | Iterable[float],
    *,
    decoders: str | Iterable[str] = "auto",
    channel: str = "symmetric",
    max_words: int = 1000,
    max_errors: int = 100,
    seed: int = 0,
    time_limit: float | None = None,
    path: str | os.PathLike[str] | None = None,
    executor: Executor | None = None,
    progress: Progress | None = None,
    skip_overlaps: bool = False,
    textbook: bool = False,
) -> list[Tally]:
    """Measure word error rates, by sending random words through a noisy channel.

    The numbers depend on `seed` and on NumPy's random streams, and not on the executor or on
    interruptions. A worker whose streams differ is refused. It warns if the error rate of a code
    without geometry is that of our search, and not of the code.

    Args:
        codes: Code objects, or names like "hermitian:5-6:2" (see `parse_codes`).
        noise: One level or several: a share from 0 to 1, or for "awgn" Eb/N0 in dB.
        decoders: One name or several. They all meet the same words.
        channel: "symmetric", "erasure", "burst" or "awgn".
        max_words: Stop a setting after so many words.
        max_errors: Or after so many word errors.
        seed: What the words are drawn from.
        time_limit: The most seconds of work for one word.
        path: A CSV to append results to as they come. A later call goes on from it.
        executor: A `concurrent.futures.Executor` to share the work with.
        progress: Called with (done, total).
        skip_overlaps: Where stored rows overlap, count each word once in place of refusing.
        textbook: Count a word as an error only if its message is wrong, and not if it `failed`
            with a right guess. That holds for `max_errors` and for the tallies, which then have
            no `right_guesses`. The CSV keeps all counts.

    Returns:
        A tally for each code, decoder and level, in that order.

    Raises:
        InputError: An argument is wrong, or the CSV is unreadable or in use.
        LimitError: A few words of a code would not fit in memory.

    Examples:
        >>> import polargrass as pg
        >>> (tally,) = pg.studies.simulate("hermitian:5:2", 0.3, max_words=100)
        >>> tally.words, tally.errors
        (100, 0)
    """
    if channel not in CHANNELS:
        raise unknown("channel", channel, CHANNELS)
    given = [noise] if isinstance(noise, numbers.Real | str) else list(noise)  # type: ignore[arg-type]
    checked = (CHANNELS[channel].checked(level, "noise") for level in given)
    levels = list(dict.fromkeys(round(level, 12) + 0.0 for level in checked))  # never −0.0
    names = [decoders] if isinstance(decoders, str) else list(dict.fromkeys(decoders))
    if not levels or not names:
        raise InputError("simulate needs at least one level of noise and one decoder")
    rule = _Stop(integer(max_words, "max_words", 1), integer(max_errors, "max_errors", 1), textbook)
    seed = integer(seed, "seed", 0)
    time_limit = optional_seconds(time_limit)
    if seed >= 10**15:
        raise InputError("the seed must have at most 15 digits, which a spreadsheet keeps whole")
    listed = [standard_of(c) if isinstance(c, GrassmannCode) else c for c in parse_codes(codes)]
    for code in listed:
        _check_can_run(code, names, channel, time_limit)
    settings = [
        (code, _empty_tally(code, decoder, channel, level, seed, time_limit))
        for code, decoder, level in product(listed, names, levels)
    ]
    tallies = list[Tally]()
    with open_journal(path, skip_overlaps, any(t.digest for _, t in settings)) as journal:
        stored = totals(journal.rows)
        ends = {setting_of(row): row.first_word + row.words for row in journal.rows}
        _warn_of_other_revisions(path, stored.values(), [empty for _, empty in settings])
        for code, empty in settings:
            tally = stored.get(key := setting_of(empty), empty)
            wrong_messages = misses = 0
            for row, missed in _new_rows(code, tally, ends.get(key, 0), rule, executor):
                wrong_messages += by_message(row).errors
                misses += missed
                journal.append(row)
                tally = added(tally, row)
                if progress:
                    done = len(tallies) * rule.max_words + rule.words_done(tally)
                    progress(done, len(settings) * rule.max_words)
                stored[key] = tally
                ends[key] = row.first_word + row.words
            tallies.append(rule.counted(tally))
            warn_if_unfair(code, tally, misses, wrong_messages)
    hint_at_textbook(tallies)
    return tallies
