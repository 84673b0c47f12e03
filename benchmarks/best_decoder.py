"""The noise that a maximum-likelihood decoder surely bears, from the exact weights.

The union bound is taken for each number of errors apart, and capped at 1 there. Taken for the whole
channel at once, it would stop at the cut-off rate, far short of what long codes can do.
"""

import math
from bisect import bisect_left

import numpy as np


def best_percentage(weights: dict[int, int], n: int, order: int, tolerated: float) -> int:
    """The highest whole percentage of symbol errors with at most this word error rate."""
    factorials = np.concatenate([[0], np.cumsum(np.log(np.arange(1, n + 1)))])

    def choose(total, part):
        return factorials[total] - factorials[part] - factorials[total - part]

    def preferred(weight: int, errors: int) -> float:
        """That a word of this weight is as near: enough errors in its support take its symbols."""
        hit = np.arange(max(-(-weight // 2), errors - n + weight), min(weight, errors) + 1)
        logs = choose(weight, hit) + choose(n - weight, errors - hit) - choose(n, errors)
        if order > 2:  # a binomial tail, under its geometric series
            taken = weight - hit
            ratio = np.minimum((hit - taken) / ((taken + 1) * (order - 2)), 1 - 1e-12)
            first = (
                choose(hit, taken) + (hit - taken) * math.log(order - 2) - hit * math.log(order - 1)
            )
            logs = logs + np.where(ratio < 0.999, np.minimum(0, first - np.log1p(-ratio)), 0)
        return np.logaddexp.reduce(logs, initial=-np.inf)

    def lost(errors: int) -> float:
        logs = [math.log(count) + preferred(w, errors) for w, count in weights.items() if w]
        return math.exp(min(0, np.logaddexp.reduce(logs)))

    hopeless = bisect_left(range(n), True, key=lambda errors: lost(errors) == 1)
    chance, step = np.ones(n + 1), 1 + n // 20_000
    for errors in range(hopeless, -1, -step):
        chance[: errors + 1] = lost(errors)
        if chance[0] < 1e-5:
            break
    counts = np.arange(n + 1)

    def error_rate(share: float) -> float:
        logs = choose(n, counts) + counts * math.log(share) + (n - counts) * math.log1p(-share)
        return float(np.exp(logs) @ chance)

    return max(percent for percent in range(1, 100) if error_rate(percent / 100) <= tolerated)
