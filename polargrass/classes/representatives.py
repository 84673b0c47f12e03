"""Looks for a message with few non-zero entries in each class, by classifying random ones."""

from collections.abc import Callable

import numpy as np

from polargrass.fields import Array, Field, linear

_MOST_TERMS = 16  # a longer sum of minors is no easier to read than any other message
_LEAST_TRIES, _TRIES_A_CLASS = 2**11, 2  # for each number of terms
_MOST_TRIES = 2**18


def sparse_messages(
    field: Field, messages: Array, classes_of: Callable[[Array], Array], rng: np.random.Generator
) -> Array:
    """For one message of each class, the sparsest that is found in its class, with a leading 1.

    `classes_of` gives the row of `messages` that each of some other messages belongs with.
    """
    best = messages.copy()
    k = messages.shape[1]
    tries = min(_MOST_TRIES, _LEAST_TRIES + _TRIES_A_CLASS * len(messages))
    for terms in range(1, min(k, _MOST_TERMS) + 1):
        if not (could_gain := np.count_nonzero(best, axis=1) > terms).any():
            break
        candidates = _random_messages(field, tries, k, terms, rng)
        classes, first = np.unique(classes_of(candidates), return_index=True)
        gains = could_gain[classes]
        best[classes[gains]] = candidates[first[gains]]
    return linear.projective_points(field, best)


def _random_messages(
    field: Field, count: int, k: int, terms: int, rng: np.random.Generator
) -> Array:
    """Messages with so many non-zero entries. The first half have only ones, which read best."""
    messages = np.zeros((count, k), field.dtype)
    messages[:, :terms] = rng.integers(1, field.order, (count, terms))
    messages[: count // 2, :terms] = 1
    return rng.permuted(messages, axis=1)
