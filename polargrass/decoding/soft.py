"""Decoding from log-likelihoods."""

from __future__ import annotations

import numpy as np

from polargrass.decoding import belief
from polargrass.decoding.context import Context
from polargrass.decoding.search import Search
from polargrass.errors import InputError
from polargrass.fields import Array

_IMPOSSIBLE = 60.0  # what −∞ becomes, unless finite entries reach further


def normalise(values: Array) -> Array:
    """Float32 log-likelihoods whose largest at each position is 0."""
    if values.dtype.kind not in "fiu":
        raise InputError(f"log_likelihoods must hold real numbers, not {values.dtype}")
    best = values.max(axis=-1, keepdims=True).astype(np.float64)
    if not np.isfinite(best).all():
        word, position, _ = np.argwhere(~np.isfinite(best))[0]
        raise InputError(
            f"the log-likelihoods at position {position} of word {word} hold NaN or +∞, or are "
            "all −∞; give equal values for a symbol of which nothing is known"
        )
    relative = values - best
    lowest = relative.min(axis=(1, 2), keepdims=True, where=np.isfinite(relative), initial=0)
    floor = np.maximum(np.minimum(-_IMPOSSIBLE, 4 * lowest), -1e25)
    return np.ascontiguousarray(np.maximum(relative, floor), np.float32)


def hard_decisions(log_likelihoods: Array) -> Array:
    """The most likely symbols, erased where several tie."""
    ties = np.count_nonzero(log_likelihoods == 0, axis=-1) > 1
    return np.where(ties, -1, log_likelihoods.argmax(axis=-1)).astype(np.int32)


def scores_of(context: Context, log_likelihoods: Array, messages: Array) -> Array:
    codewords = context.encoder.encode(messages)[..., None]
    scores: Array = np.take_along_axis(log_likelihoods, codewords, 2).sum((1, 2), np.float64)
    return scores


def decode(context: Context, log_likelihoods: Array, seed: int, time_limit: float | None) -> Array:
    encoder, words = context.encoder, hard_decisions(log_likelihoods)
    margins = -np.partition(log_likelihoods, -2, axis=-1)[..., -2]
    share = None if time_limit is None else time_limit / 3
    search = Search(context, words, seed, share)
    search.short_path()
    messages = search.batch.messages.copy()
    scores = scores_of(context, log_likelihoods, messages)

    def offer(chosen: Array, candidates: Array) -> None:
        found = scores_of(context, log_likelihoods[chosen], candidates)
        better = found > scores[chosen]
        messages[chosen[better]], scores[chosen[better]] = candidates[better], found[better]

    chosen = np.flatnonzero(-scores > _rival_loss(context, words, margins, messages))
    if not len(chosen):
        return messages
    if search.prefers_exhaustive():
        offer(chosen, context.exhaustive.decode_soft(log_likelihoods[chosen]))
        return messages
    stars = context.stars
    if stars is not None and belief.fits(stars):
        sweeps = max(1, min(belief.MAX_SWEEPS, int(search.budget / belief.sweep_cost(stars))))
        channel = log_likelihoods[chosen]
        offer(chosen, belief.decode(encoder.table, encoder.columns, stars, channel, sweeps))
    # Hard decoding adds its guarantee, and without the less sure half it sees fewer errors.
    doubtful = margins[chosen] < np.median(margins[chosen], axis=1, keepdims=True)
    for hard in (words[chosen], np.where(doubtful, np.int32(-1), words[chosen])):
        search = Search(context, hard, seed, share)
        if stars is None:
            search.automatic()
        else:
            search.short_path()
            search.by_stars()
            search.by_information_sets()
        offer(chosen, search.batch.messages)
    return messages


def _rival_loss(context: Context, words: Array, margins: Array, messages: Array) -> Array:
    """What any other codeword loses at least against the hard decisions.

    It differs from the candidate in d positions, and at each of them where the candidate has the
    hard decision, it loses that position's margin.
    """
    losses = np.where(context.encoder.encode(messages) == words, margins, 0)
    smallest = np.partition(losses, context.distance - 1, axis=1)[:, : context.distance]
    total: Array = smallest.sum(axis=1, dtype=np.float64)
    return total
