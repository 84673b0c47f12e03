"""The passes over all messages that `exhaustive` makes."""

import numpy as np

from polargrass.compiled.arithmetic import mul, widen
from polargrass.compiled.jit import kernel
from polargrass.compiled.layout import Array
from polargrass.compiled.simd import load, maximum, store
from polargrass.fourier.scoring import Spectrum, score_block, shift_phases, weigh_terms
from polargrass.fourier.shape import LANES

LOWEST = -(2**31)


@kernel
def _leaders(
    terms: Spectrum,
    phases: Array,
    weights: Array,
    block: Array,
    slack: int,
    numbers: Array,
    scores: Array,
    tops: Array,
) -> None:
    """List the messages that score within `slack` of the best, or the best that there is room for.

    Lower scores may stand among them. `tops` gets the best score of each block.
    """
    stride = LANES if terms.p == 2 else terms.p * LANES
    peaks = np.empty(LANES, block.dtype)
    best, weakest = LOWEST, 0  # the best score, and the entry of the list to be replaced next
    scores[:] = LOWEST
    numbers[:] = 0
    for number in range(len(tops)):
        shift_phases(terms, phases, max(0, number - 1), number)
        score_block(terms, phases, weights, block)
        peak = load(block, 0)
        for at in range(stride, len(block), stride):
            peak = maximum(peak, load(block, at))
        store(peaks, 0, peak)
        tops[number] = LOWEST
        for lane in range(terms.lanes):
            tops[number] = max(tops[number], widen(peaks[lane]))
        best = max(best, tops[number])
        for lane in range(terms.lanes):
            bar = max(scores[weakest], best - slack - 1)
            index = 0
            while peaks[lane] > bar and index * stride < len(block):
                if block[index * stride + lane] > bar:
                    numbers[weakest] = (
                        number * (len(block) // stride) + index
                    ) * terms.lanes + lane
                    scores[weakest] = block[index * stride + lane]
                    for other in range(len(scores)):
                        weakest = other if scores[other] < scores[weakest] else weakest
                    bar = max(bar, scores[weakest])
                index += 1


@kernel
def nearest(
    field: Array,
    trace: Array,
    terms: Spectrum,
    block: Array,
    words: Array,
    numbers: Array,
    scores: Array,
    tops: Array,
) -> None:
    """Fill in the number and the score of a nearest message for each hard word."""
    phases = np.empty(len(terms.position), np.int32)
    weights = np.empty((len(phases), 1), np.int32)
    for which in range(len(words)):
        for term in range(len(phases)):
            symbol = words[which, terms.position[term]]
            phases[term] = trace[mul(field, terms.multiplier[term], max(0, symbol))]
            weights[term, 0] = symbol >= 0
        one = slice(which, which + 1)
        _leaders(terms, phases, weights, block, widen(0), numbers[one], scores[one], tops)


@kernel
def screen(
    field: Array,
    trace: Array,
    terms: Spectrum,
    block: Array,
    gains: Array,
    slack: int,
    numbers: Array,
    scores: Array,
    tops: Array,
) -> None:
    """Run `_leaders` for each soft word, whose `gains` are (position, symbol) integers."""
    for which in range(len(gains)):
        weights = weigh_terms(field, trace, terms, gains[which])
        phases = np.zeros(len(weights), np.int32)
        _leaders(terms, phases, weights, block, slack, numbers[which], scores[which], tops[which])
