"""Users' log-likelihoods in a range and at a scale that float32 searches can work with.

They only guide a search, and weigh its result against chance. Candidates are compared on the
user's own numbers.
"""

import math
from bisect import bisect_left

import numpy as np

from polargrass.fields import Array

# In octaves, which are factors of 2.
_WIDEST_GAP = 8  # between one penalty and the next larger; −∞ lies that far above all others
_ABOVE_USUAL = 14  # the largest penalty over a usual one, so that float32 sums still see both
_LARGEST_SCALE = 6
_STEPS_AN_OCTAVE = 8  # in the search for a scale
_SAMPLED_POSITIONS, _FEWEST_POSITIONS, _SAMPLED_VALUES = 512, 16, 2**16  # fewer in a large field
_MOST_INFORMATION = 0.6  # of a symbol, that a position is asked to claim
_TYPICAL = 3  # one position in so many has to claim it


def compressed(penalties: Array) -> Array:
    """Close the wide gaps between magnitudes, so that −10⁹ for "impossible" swamps nothing.

    The order of the penalties stays, and so do the ratios among those of a kind. The result is
    scaled so that a usual penalty, the lower quartile, is near 1.
    """
    fractions, octaves = np.frexp(penalties)
    finite = np.isfinite(penalties)
    positive = penalties > 0
    if not (present := octaves[finite & positive]).size:
        return positive.astype(np.float32)
    lowest = present.min()
    top = present.max() + _WIDEST_GAP
    octaves = np.where(positive, np.where(finite, octaves, top) - lowest, 0)
    counts = np.bincount(octaves[positive])
    used = np.flatnonzero(counts)
    # The new octave of each old one: gaps are narrowed, and the lower quartile becomes 0.
    moved = np.zeros(len(counts), np.int64)
    moved[used[1:]] = np.cumsum(np.minimum(np.diff(used), _WIDEST_GAP))
    moved -= moved[np.searchsorted(np.cumsum(counts), counts.sum() / 4)]
    scaled = np.ldexp(np.where(finite, fractions, 1), np.clip(moved, -100, 100)[octaves])
    return np.asarray(np.minimum(scaled, 2**_ABOVE_USUAL), np.float32)


def scale_for(log_likelihoods: Array, symbols: float) -> float:
    """The factor at which one word's log-likelihoods claim about so many symbols of information.

    Users' likelihoods need not be calibrated. It goes by a typical position and not by the mean,
    so that a few certain symbols do not drown the rest.
    """
    order = log_likelihoods.shape[1]
    heard = np.flatnonzero(log_likelihoods @ np.ones(order, np.float32))
    if not len(heard):
        return 1.0
    positions = min(_SAMPLED_POSITIONS, max(_FEWEST_POSITIONS, _SAMPLED_VALUES // order))
    sample = log_likelihoods[heard[:: -(-len(heard) // positions)]].T.copy()
    wanted = min(symbols / len(heard), _MOST_INFORMATION) * math.log(order)

    def claims_enough(step: int) -> bool:
        scaled = sample * np.float32(2 ** (step / _STEPS_AN_OCTAVE))
        weights = np.exp(scaled)
        total = weights.sum(axis=0, dtype=np.float64)
        information = (weights * scaled).sum(axis=0) / total - np.log(total / order)
        return bool(np.count_nonzero(information >= wanted) >= len(total) / _TYPICAL)

    steps = range(-2 * _ABOVE_USUAL * _STEPS_AN_OCTAVE, _LARGEST_SCALE * _STEPS_AN_OCTAVE)
    first_enough = steps[0] + bisect_left(steps, True, key=claims_enough)
    return float(2 ** (first_enough / _STEPS_AN_OCTAVE))
