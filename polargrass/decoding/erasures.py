"""Erasures are linear algebra at any length: find surviving positions that span the code."""

from __future__ import annotations

import numpy as np

from polargrass.fields import Array, field_of_order, linear
from polargrass.fourier.characters import characters_of
from polargrass.handles.encoders.encoder import Encoder


def surviving_support(
    encoder: Encoder, word: Array, message: Array, most: int, rng: np.random.Generator
) -> Array:
    """Up to `most` unerased positions, from all over the word, where the codeword is not zero."""
    found = []
    weights = []
    for _, window, symbols in encoder.pieces(message[None]):
        hits = window.start + np.flatnonzero((symbols[0] != 0) & (word[window] >= 0))
        found.append(rng.choice(hits, min(most, len(hits)), replace=False))
        weights += [max(1.0, len(hits) / most)] * len(found[-1])  # the hits that each stands for
    pool = np.concatenate(found)
    if len(pool) <= most:
        return pool
    return rng.choice(pool, most, replace=False, p=np.divide(weights, sum(weights)))


def spanning_positions(
    encoder: Encoder, word: Array, start: Array, rng: np.random.Generator
) -> Array:
    """Independent unerased positions: k of them, unless the word leaves the message open.

    While those in hand span too little, a message vanishes on them. Its codeword either shows on
    some other surviving position, or hides in the erasures.
    """
    positions = start
    while True:
        rows = encoder.columns_at(positions)
        chosen = linear.independent_rows(encoder.field, rows)
        if len(chosen) == encoder.k:
            break
        hidden = linear.null_space(encoder.field, rows[chosen])[0]
        if not len(more := surviving_support(encoder, word, hidden, 4 * encoder.k, rng)):
            break
        positions = np.concatenate([positions[chosen], more])
    independent: Array = positions[chosen]
    return independent


def determine_message(encoder: Encoder, known: Array) -> bool:
    """Whether no non-zero codeword vanishes on all the positions of this mask."""
    rng = np.random.default_rng(0)
    start = rng.integers(encoder.n, size=4 * encoder.k)
    word = known.view(np.int8) - np.int8(1)
    return len(spanning_positions(encoder, word, start[known[start]], rng)) == encoder.k


def likelihoods_determine_message(encoder: Encoder, values: Array) -> bool:
    """Whether adding any non-zero codeword changes one word's (n, Q) log-likelihoods.

    The shifts that change nothing at a position are a subspace over the prime field: all of them
    for an erasure, and some if only a few bits of the symbol were heard.
    """
    field = encoder.field
    elements = np.arange(field.order)
    # Where the best symbols do not number a multiple of p, every shift changes the values.
    tied = (values == values.max(axis=1, keepdims=True)).sum(axis=1) % field.characteristic == 0
    if determine_message(encoder, ~tied):
        return True
    characters = characters_of(field)
    rows = []
    prime = field_of_order(field.characteristic)
    heard = (values != values[:, :1]).any(axis=1)
    values = values[heard]
    columns = encoder.columns[heard]
    # idle[s, i]: adding s changes nothing at position i. Each trace that vanishes on all such s
    # gives one equation over the prime field in the digits of the message.
    idle = np.array([(values[:, field.add_each(elements, s)] == values).all(1) for s in elements])
    for multiplier in characters.multipliers:
        seen = ~idle[characters.trace[field.mul_each(multiplier, elements)] != 0].any(axis=0)
        digits = field.digits(characters.dual[field.mul_each(multiplier, columns[seen])])
        rows.append(linear.echelon(prime, digits.reshape(-1, encoder.k * field.degree)))
    return len(linear.echelon(prime, np.vstack(rows))) == encoder.k * field.degree
