"""Searches for light words in a code whose G is held."""

from itertools import chain

import numpy as np

from polargrass.fields import Array, linear
from polargrass.handles.encoders.encoder import Encoder
from polargrass.handles.polar import CodeHandle

_WORK = 2**26  # entries of G that one search looks at
_MOST_STARTS, _MOST_TERMS = 150, 5


def descend(encoder: Encoder, goal: int, patience: int = 1) -> tuple[int, Array]:
    """The lightest (weight, message) from sparse messages, changed one entry at a time.

    It stops at `goal`, and never depends on the clock.
    """
    field, k, rng = encoder.field, encoder.k, np.random.default_rng(0)
    supports = [np.flatnonzero(row) for row in encoder.generator]
    factors = [field.neg_each(field.power_each(row[row != 0], -1)) for row in encoder.generator]
    first = min(range(k), key=lambda j: len(supports[j]))
    best = len(supports[first]), np.eye(1, k, first, field.dtype)[0]
    sweeps, starts = patience * _WORK // (k * max(encoder.n, field.order)), patience * _MOST_STARTS
    while best[0] > goal and sweeps > 0 and starts:
        message = np.zeros(k, field.dtype)
        terms = rng.integers(k, size=2 + starts % (_MOST_TERMS - 1))
        message[terms] = rng.integers(1, field.order, len(terms))
        word, improved, starts = encoder.encode(message[None])[0], True, starts - 1
        while improved:
            improved, sweeps = False, sweeps - 1
            for j in rng.permutation(k):
                # Adding c times row j clears the positions at which c is this ratio.
                ratios = field.mul_each(word[supports[j]], factors[j])
                cleared = np.bincount(ratios, minlength=field.order)
                if np.count_nonzero(message) == 1 and message[j]:
                    continue
                if cleared[c := int(cleared.argmax())] > cleared[0]:
                    message[j], improved = field.add(int(message[j]), c), True
                    word = field.add_each(word, field.mul_each(encoder.generator[j], c))
        if (weight := int(np.count_nonzero(word))) < best[0]:
            best = weight, message
    return best


def reduce_rows(encoder: Encoder, goal: int, patience: int = 1) -> tuple[int, Array]:
    """The same among the words with one or two non-zero symbols on a random information set."""
    field, k, n, rng = encoder.field, encoder.k, encoder.n, np.random.default_rng(0)
    pairs = k * k * n * (field.order - 1) // 2
    multiples = np.arange(1, field.order if pairs < _WORK else 1)[:, None, None]
    best = n + 1, np.zeros(k, field.dtype)
    for _ in range(
        1
        + min(
            patience * _MOST_STARTS, patience * _WORK // (k * k * (n * max(1, len(multiples)) + k))
        )
    ):
        rows = encoder.encode(encoder.random_information_set(rng).inverse)
        sums = (field.add_each(field.mul_each(multiples, rows[i]), rows[:i]) for i in range(1, k))
        for words in chain([rows], (each.reshape(-1, n) for each in sums if each.size)):
            if (weights := np.count_nonzero(words, axis=1)).min() < best[0]:
                best = int(weights.min()), encoder.unencode(words[weights.argmin(), None])[0]
        if best[0] <= goal:
            break
    return best


def reduce_checks(code: CodeHandle, goal: int, patience: int = 1) -> tuple[int, Array]:
    """The same search for a code of high rate, on its n − k checks alone, which is far cheaper."""
    field, n, k, rng = code.field, code.n, code.k, np.random.default_rng(0)
    checks = linear.null_space(field, code.encoder.generator)
    multiples = np.arange(1, field.order if k * k * (n - k) * field.order < _WORK else 2)
    least, lightest = n + 1, np.zeros(n, field.dtype)
    for _ in range(1 + min(_MOST_STARTS, _WORK // (k * k * (n - k) * len(multiples))) * patience):
        order = rng.permutation(n)
        rows = linear.null_space(field, checks[:, order])  # each is 1 at one free position
        tails = rows[:, linear.pivots(linear.echelon(field, checks[:, order]))]
        for i in range(k):
            # Row i alone (the multiple 0), or a multiple of an earlier row added to it.
            others = field.mul_each(np.append(0, multiples)[:, None, None], tails[: max(1, i)])
            weights = np.count_nonzero(field.add_each(others, tails[i]), axis=2) + 2
            weights[0] -= 1
            weights = weights if i else weights[:1]
            if weights.min() < least:
                multiple, j = np.unravel_index(weights.argmin(), weights.shape)
                least = int(weights.min())
                lightest[order] = field.add_each(rows[i], field.mul_each(multiple, rows[j]))
        if least <= goal:
            break
    return least, code.encoder.unencode(lightest[None])[0]
