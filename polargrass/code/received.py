"""Reads the arguments of a code's decoding methods, runs a decoder and judges its answers."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

from polargrass.base.arguments import integer, optional_seconds, optional_seed
from polargrass.base.limits import can_decode_whole
from polargrass.base.wording import quoted, unknown
from polargrass.code.decoders import StagedDecoder
from polargrass.decoding import pipeline, reach, verdict
from polargrass.decoding.batch import mark_erasures
from polargrass.decoding.interface import Decoder, DecodeResult
from polargrass.decoding.job import Job, kernel_seed
from polargrass.decoding.local.probe import Probe, Reader, default_reads
from polargrass.decoding.methods import METHODS
from polargrass.decoding.prepared import prepared_for
from polargrass.decoding.soft.words import SoftWords, checked
from polargrass.decoding.stages import planes
from polargrass.errors import InputError, PluginError
from polargrass.fields import Array, Field
from polargrass.fields.boundary import as_array, read_elements, read_rows, split_mask
from polargrass.handles.base import CodeHandle
from polargrass.handles.polar import PolarHandle

_SYMBOLS_AT_ONCE = 2**25
_READS_AT_ONCE = 2**20
_MOST_READS = 100  # times the default; more would only put off a failure


def _read_erasures(erasures: Any, shape: tuple[int, ...]) -> Array:
    mask = as_array(erasures, "erasures")
    if mask.dtype != bool:
        raise InputError(f"erasures must be a boolean mask, True where erased, not {mask.dtype}")
    if mask.shape not in (shape, shape[-1:]):
        raise InputError(f"erasures must have the word's shape {shape}, not {mask.shape}")
    return np.broadcast_to(mask, shape).reshape(-1, shape[-1])


def decode(
    code: CodeHandle,
    decoder: Decoder,
    received: Any,
    erasures: Any,
    seed: int | None,
    time_limit: float | None,
) -> DecodeResult:
    """`LinearCode.decode`. A large batch is decoded in parts, to bound the memory."""
    field = code.field
    if isinstance(decoder, StagedDecoder):
        decoder.require_for(code)
    received, masked = split_mask(received)
    words, batch = read_rows(received, field, code.n, "the received word")
    erased = None if erasures is None else _read_erasures(erasures, (*batch, code.n))
    if masked is not None:
        erased = masked.reshape(words.shape) | (False if erased is None else erased)
    seed = kernel_seed(seed)
    time_limit = optional_seconds(time_limit)
    prepared = prepared_for(code)
    messages = np.empty((len(words), code.k), field.dtype)
    errors, statuses = np.empty((2, len(words)), np.int64)
    step = max(2, _SYMBOLS_AT_ONCE // code.n)
    for at in range(0, len(words), step):
        rows = slice(at, at + step)
        part = words[rows] if erased is None else mark_erasures(words[rows], erased[rows])
        proposed = _proposals(code, decoder, part, seed, time_limit)
        messages[rows] = proposed
        errors[rows], statuses[rows] = verdict.judge_whole(prepared, part, proposed)
        if not (isinstance(decoder, StagedDecoder) and decoder.method.seeks_nearest):
            verdict.challenge(prepared, part, errors[rows], statuses[rows], seed, time_limit)
    return verdict.result_of(field, messages, errors, statuses, batch)


def _proposals(
    code: CodeHandle, decoder: Decoder, words: Array, seed: int, time_limit: float | None
) -> Array:
    """A decoder's messages. The words will judge them, so a plugin's decoder gets only a copy."""
    if isinstance(decoder, StagedDecoder):
        return decoder.run(words, seed, time_limit)
    answer = decoder.decode(words.copy(), seed, time_limit)
    shape = (len(words), code.k)
    whose = f"the decoder of the plugin {getattr(decoder.decode, '__module__', '')}"
    expected = f"it has to return one message for each word, of shape {shape}"
    try:
        proposed = read_elements(answer, code.field, f"the answer of {whose}")
    except InputError as error:
        raise PluginError(error.cause, advice=expected) from None
    if proposed.shape != shape:
        raise PluginError(f"{whose} returned shape {proposed.shape}", advice=expected)
    return proposed


def _read_reals(given: Any) -> Array:
    """As an array. In a list of floats and large ints, numpy alone would round the ints."""
    values = as_array(given, "log_likelihoods")
    if isinstance(given, list | tuple) and values.dtype == np.float64:
        large = np.isfinite(values) & (np.abs(values) >= 2**53)
        return np.array(given, np.longdouble) if large.any() else values
    return values


def _soft_decoder(code: CodeHandle, decoder: str | Decoder) -> str:
    """The name of a decoder that takes soft input. Only two of the core's own do."""
    if isinstance(decoder, StagedDecoder):
        decoder.require_for(code)
        decoder = decoder.name
    known = [name for name, method in METHODS.items() if method.takes_soft_input]
    if not isinstance(decoder, str) or decoder not in known:
        raise unknown("soft decoder", decoder, known)
    return decoder


def decode_soft(
    code: CodeHandle,
    log_likelihoods: Any,
    decoder: str | Decoder,
    seed: int | None,
    limit: float | None,
) -> DecodeResult:
    """`LinearCode.decode_soft`."""
    name = _soft_decoder(code, decoder)
    log_likelihoods, masked = split_mask(log_likelihoods)
    values = _read_reals(log_likelihoods)
    order = code.order
    if values.shape[-2:] != (code.n, order):
        raise InputError(
            f"log_likelihoods must have shape (..., {quoted(code.n)}, {order}), not {values.shape}"
        )
    if masked is not None:  # a position with a masked entry says nothing
        values = np.where(masked.any(axis=-1, keepdims=True), 0, values)
    prepared = prepared_for(code)
    limit = optional_seconds(limit)
    reach.require_reach(code, name, limit, soft=True)
    words = SoftWords(prepared, checked(values.reshape(-1, code.n, order)))
    job = Job(prepared, words.decisions, kernel_seed(seed), limit, words)
    messages = pipeline.decode(job, name)
    errors, statuses = verdict.judge_soft(job, words)
    return verdict.result_of(code.field, messages, errors, statuses, values.shape[:-2])


def _checked_reader(read: Callable[[list[int]], Any], field: Field) -> Reader:
    """A user's `read` as the stages take it: on arrays of any shape, with its answers checked."""
    if not callable(read):
        raise InputError("read must be a function from a list of positions to their symbols")

    def reader(positions: Array) -> Array:
        answer, masked = split_mask(read(positions.ravel().tolist()))
        symbols = read_elements(answer, field, "what read returned")
        if symbols.shape != (positions.size,):
            raise InputError(f"read returned shape {symbols.shape} for {positions.size} positions")
        symbols = symbols if masked is None else mark_erasures(symbols, masked)
        return symbols.reshape(positions.shape).astype(np.int32)

    return reader


def decode_local(
    code: CodeHandle,
    auto: Decoder,
    read: Callable[[list[int]], Any],
    seed: int | None,
    max_reads: int | None,
) -> DecodeResult:
    """`LinearCode.decode_local`. A word that may be read whole goes to the decoder `auto`."""
    reader = _checked_reader(read, code.field)
    least = min(code.n, 10 * code.k, 2 * code.k + 64)  # k to solve, k to check, and some to spare
    reads = default_reads(code.k) if max_reads is None else integer(max_reads, "max_reads", least)
    if code.n <= reads and can_decode_whole(code.n):
        starts = range(0, code.n, _READS_AT_ONCE)
        word = np.concatenate(
            [reader(np.arange(at, min(at + _READS_AT_ONCE, code.n))) for at in starts]
        )
        return decode(code, auto, np.maximum(word, 0), word < 0, seed, None)
    reads = min(reads, _MOST_READS * default_reads(code.k))
    checks = verdict.checks_for(code, reads)
    probe = Probe(prepared_for(code), reader, reads - checks, kernel_seed(seed))
    message = pipeline.decode_sampled(probe)
    errors, status = verdict.judge_sampled(probe, checks)
    return verdict.result_of(code.field, message[None], errors, status, ())


def correct_symbol(
    code: PolarHandle, read: Callable[[list[int]], Any], position: int, seed: int | None
) -> Array:
    reach.require_fit(code, "planes")
    reader = _checked_reader(read, code.field)
    ballot = planes.ballot_for(code, position, np.random.default_rng(optional_seed(seed)))
    symbols = reader(np.append(ballot.positions, np.array([position], ballot.positions.dtype)))
    winner = planes.count_votes(
        code.field, ballot, symbols[-1:], symbols[:-1].reshape(1, *ballot.positions.shape)
    )
    return winner.reshape(())
