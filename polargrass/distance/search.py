"""Searches for light words in a code whose G is held.

Each stops at a `goal` or after a fixed amount of work, and never depends on the clock.
"""

from itertools import chain
from typing import NamedTuple

import numpy as np

from polargrass.fields import Array, linear
from polargrass.handles.encoders.encoder import Encoder

_WORK = 2**26  # symbols that one search looks at, which takes a few tenths of a second
_MOST_STARTS = 150  # so a tiny code does not use all of that work
_TERMS = (2, 3, 4, 5)  # non-zero entries of a starting message, in turn


class Found(NamedTuple):
    weight: int
    message: Array


def descend(encoder: Encoder, goal: int, patience: int = 1) -> Found:
    """Coordinate descent: start from sparse messages, and change one entry while that helps."""
    field = encoder.field
    k = encoder.k
    rng = np.random.default_rng(0)
    supports = [np.flatnonzero(row) for row in encoder.generator]
    factors = [field.neg_each(field.power_each(row[row != 0], -1)) for row in encoder.generator]
    first = min(range(k), key=lambda j: len(supports[j]))
    best = Found(len(supports[first]), np.eye(1, k, first, field.dtype)[0])
    sweeps = patience * _WORK // (k * max(encoder.n, field.order))
    starts = patience * _MOST_STARTS
    while best.weight > goal and sweeps > 0 and starts:
        message = np.zeros(k, field.dtype)
        terms = rng.integers(k, size=_TERMS[starts % len(_TERMS)])
        message[terms] = rng.integers(1, field.order, len(terms))
        word = encoder.encode(message[None])[0]
        improved = True
        starts -= 1
        while improved:
            improved = False
            sweeps -= 1
            for j in rng.permutation(k):
                if np.count_nonzero(message) == 1 and message[j]:
                    continue  # the best change would give the zero word
                # Adding c times row j clears the positions at which c is this ratio.
                ratios = field.mul_each(word[supports[j]], factors[j])
                cleared = np.bincount(ratios, minlength=field.order)
                if cleared[c := int(cleared.argmax())] > cleared[0]:
                    message[j] = field.add(int(message[j]), c)
                    improved = True
                    word = field.add_each(word, field.mul_each(encoder.generator[j], c))
        if (weight := int(np.count_nonzero(word))) < best.weight:
            best = Found(weight, message)
    return best


def lee_brickell(encoder: Encoder, goal: int, patience: int = 1) -> Found:
    """Lee and Brickell's search: the words with one or two non-zero symbols on an information set.

    Those are the rows of a systematic G, and the sums of two multiples of them. Where the sums are
    too many, it takes the rows alone, as Prange does.
    """
    field = encoder.field
    k = encoder.k
    n = encoder.n
    rng = np.random.default_rng(0)
    takes_sums = k * k * n * (field.order - 1) // 2 < _WORK
    multiples = np.arange(1, field.order if takes_sums else 1)[:, None, None]
    work_a_set = k * k * (n * max(1, len(multiples)) + k)
    best = Found(n + 1, np.zeros(k, field.dtype))
    for _ in range(1 + min(patience * _MOST_STARTS, patience * _WORK // work_a_set)):
        rows = encoder.encode(encoder.random_information_set(rng).inverse)
        sums = (field.add_each(field.mul_each(multiples, rows[i]), rows[:i]) for i in range(1, k))
        for words in chain([rows], (each.reshape(-1, n) for each in sums if each.size)):
            if (weights := np.count_nonzero(words, axis=1)).min() < best.weight:
                best = Found(int(weights.min()), encoder.unencode(words[weights.argmin(), None])[0])
        if best.weight <= goal:
            break
    return best


def lee_brickell_on_checks(encoder: Encoder, goal: int, patience: int = 1) -> Found:
    """Lee and Brickell's search for a code of high rate, on its n − k check symbols alone."""
    field = encoder.field
    n = encoder.n
    k = encoder.k
    rng = np.random.default_rng(0)
    checks = linear.null_space(field, encoder.generator)
    work_a_multiple = k * k * (n - k)
    multiples = np.arange(field.order if work_a_multiple * field.order < _WORK else 2)
    sets = 1 + min(_MOST_STARTS, _WORK // (work_a_multiple * (len(multiples) - 1))) * patience
    least = n + 1
    lightest = np.zeros(n, field.dtype)
    for _ in range(sets):
        order = rng.permutation(n)
        rows = linear.null_space(field, checks[:, order])  # a systematic G, in that order
        tails = rows[:, linear.pivots(linear.echelon(field, checks[:, order]))]
        for i in range(k):
            # weights[c, j] is that of row i plus c times row j, for j < i or c = 0.
            factors = multiples[: None if i else 1, None]
            sums = field.add_each(field.mul_each(factors[..., None], tails[: max(1, i)]), tails[i])
            weights = np.count_nonzero(sums, axis=2) + 1 + (factors != 0)
            if weights.min() < least:
                c, j = np.unravel_index(weights.argmin(), weights.shape)
                least = int(weights.min())
                lightest[order] = field.add_each(rows[i], field.mul_each(c, rows[j]))
        if least <= goal:
            break
    return Found(least, encoder.unencode(lightest[None])[0])
