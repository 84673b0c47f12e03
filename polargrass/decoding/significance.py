"""When a word is nearer to a codeword than chance explains."""

import math
from bisect import bisect_left
from functools import lru_cache

import numpy as np

from polargrass.fields import Array

FALSE_ALARM = 1e-6
_SCALES = (2.0, 1.4, 3.0, 1.0, 6.0, 0.5, 30.0)  # of soft values; the most promising come first


def needed_evidence(order: int, k: int, false_alarm: float = FALSE_ALARM) -> float:
    """In nats: enough to single out one of Q^k codewords, and then to beat the false alarm."""
    return k * math.log(order) - math.log(false_alarm)


@lru_cache(4096)
def most_likely_errors(order: int, k: int, n: int, false_alarm: float = FALSE_ALARM) -> int:
    """The most errors in n symbols that still count as `likely`; −1 if none do.

    The union bound over the Q^k codewords, with the binomial tail bounded by a geometric series.
    """

    def by_chance(errors: int) -> bool:
        ratio = errors / ((n - errors + 1) * (order - 1))
        if ratio >= 1:
            return True
        ways = math.lgamma(n + 1) - math.lgamma(errors + 1) - math.lgamma(n - errors + 1)
        tail = ways + errors * math.log(order - 1) - n * math.log(order) - math.log1p(-ratio)
        return tail > -needed_evidence(order, k, false_alarm)

    return bisect_left(range(n + 1), True, key=by_chance) - 1


def likely(order: int, k: int, errors: Array, kept: Array) -> Array:
    """For each word, whether so few `errors` among its `kept` symbols beat chance."""
    if len(kept) == 1:
        return np.array(errors <= most_likely_errors(order, k, int(kept[0])))
    lengths, which = np.unique(kept, return_inverse=True)
    limits = np.array([most_likely_errors(order, k, n) for n in lengths.tolist()], np.int64)
    verdicts: Array = errors <= limits[which]
    return verdicts


def likely_soft(k: int, log_likelihoods: Array, codeword: Array) -> bool:
    """Whether a codeword fits a soft word better than chance, by Markov's inequality.

    The likelihoods should claim about k symbols of information; a few multiples of them are tried.
    """
    n, order = log_likelihoods.shape
    needed = needed_evidence(order, k) + math.log(len(_SCALES))
    chosen = log_likelihoods[np.arange(n), codeword].sum(dtype=np.float64)
    return any(
        chosen * scale - np.log(np.exp(log_likelihoods * scale).mean(axis=1)).sum(dtype=np.float64)
        > needed
        for scale in _SCALES
    )


@lru_cache(4096)
def capacity_error_rate(order: int, rate: float) -> float:
    """The error rate at which the Q-ary symmetric channel's capacity falls to `rate`."""

    def capacity(p: float) -> float:
        entropy = p * math.log((order - 1) / p) - (1 - p) * math.log1p(-p)
        return 1 - entropy / math.log(order)

    low, high = 0.0, 1 - 1 / order
    for _ in range(50):  # bisection, to a float's precision
        middle = (low + high) / 2
        low, high = (middle, high) if capacity(middle) > rate else (low, middle)
    return low
