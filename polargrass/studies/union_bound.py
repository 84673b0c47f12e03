"""An upper bound of the best decoder's word error rate, from the exact weights."""

import math
from collections.abc import Mapping

import numpy as np

_MOST_ANGLES = 2**18

Weights = Mapping[int, int]


def symmetric(weights: Weights, order: int, noise: float) -> float:
    """The sum, over the other codewords, of the chance that errors favour that one; at most 1."""
    if noise == 0:
        return 0.0
    if noise * order >= order - 1:
        return 1.0
    return _total(weights, [_log_preferred(w, order, noise) for w in weights if w])


def erasure(weights: Weights, order: int, noise: float) -> float:
    """The union bound of the chance that erasures leave a word open. Multiples count once."""
    if noise == 0:
        return 0.0
    return _total(weights, [w * math.log(noise) - math.log(order - 1) for w in weights if w])


def gaussian(weights: Weights, p: int, deviation: float) -> float:
    """The union bound on the Gaussian channel, where digits are sent as p-PSK.

    Two symbols are at least as far apart as two neighbouring points. Over GF(2) and GF(3) they are
    just so far apart, and in larger fields the bound is looser.
    """
    step = (math.sin(math.pi / p) / deviation) ** 2 / 2
    exponents = [weight * step for weight in weights if weight]
    # Where erfc would underflow, its upper bound exp(−x²)/(x·√π) is within a thousandth.
    logs = [
        math.log(math.erfc(math.sqrt(x)) / 2) if x < 600 else -x - math.log(4 * math.pi * x) / 2
        for x in exponents
    ]
    return _total(weights, logs)


def _total(weights: Weights, logs: list[float]) -> float:
    """Σ count·exp(log) over the non-zero weights, and at most 1."""
    counts = [math.log(count) for weight, count in weights.items() if weight]
    return math.exp(min(0.0, np.logaddexp.reduce(np.add(logs, counts))))


def _log_preferred(weight: int, order: int, noise: float) -> float:
    """The log of the chance that noise makes another codeword, `weight` away, seem nearer.

    That is when more symbols turn into that word's than stay, with ties counted half.
    Exponential tilting makes the difference of the two counts symmetric, and the tail is then an
    integral of its characteristic function. The sum that stands for it can only be too high.
    """
    stays = 1 - noise
    turns = noise / (order - 1)
    tilt = math.sqrt(turns / stays)
    both = 2 * math.sqrt(stays * turns)
    neither = noise - turns
    # Enough angles to resolve both the peak of the function and that of Poisson's kernel.
    count = min(_MOST_ANGLES, int(12 * math.sqrt(weight) + 40 / (1 - tilt)))
    cosines = np.cos(2 * np.pi * np.arange(count) / count)
    characteristic = ((neither + both * cosines) / (neither + both)) ** weight
    poisson_kernel = (1 - tilt**2) / (1 - 2 * tilt * cosines + tilt**2)
    return weight * math.log(neither + both) + math.log(
        float((characteristic * poisson_kernel).mean()) / 2
    )
