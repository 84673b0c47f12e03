"""Scores one block of messages by one transform. `spectrum` prepares the terms.

A term asks whether Tr(a·symbol) at its position equals its *phase*. That trace is a dot product of
the message's digits with digits of the term. So the terms are added into an array at their own
digits, and the Fourier transform of that array counts, for every message, the terms that hold.
"""

from typing import NamedTuple

import numpy as np

from polargrass.compiled.arithmetic import mul
from polargrass.compiled.jit import kernel
from polargrass.compiled.layout import Array
from polargrass.compiled.simd import load, store
from polargrass.fourier.shape import LANES
from polargrass.fourier.transform import transform


class Spectrum(NamedTuple):
    """The terms of a code, sorted by where they land in a block. Most arrays go term by term."""

    p: int  # the characteristic
    miss: int  # as in `Characters`
    lanes: int  # how many are in use: a power of p
    position: Array
    multiplier: Array
    slot: Array  # where the term lands in a block, by its middle digits
    pattern: Array  # where the row for its lowest digits begins in `patterns`
    outer: Array  # (digit, term): its highest digits, which meet a block's number
    patterns: Array  # (lane digits, phase, lane): 1 where the two have that dot product


@kernel
def shift_phases(spectrum: Spectrum, phases: Array, source: int, target: int) -> None:
    """Change the phases from those for block `source` to those for block `target`.

    A block's digits add a constant to each trace, and that is taken off the phase.
    """
    p = spectrum.p
    for digits in spectrum.outer:
        steps = (source - target) % p
        if steps == p - 1:  # the step to the next block, which needs no division
            for term in range(len(digits)):
                moved = phases[term] - np.int32(digits[term])
                phases[term] = moved + np.int32(p) * (moved < 0)
        elif steps:
            for term in range(len(digits)):
                phases[term] = (phases[term] + steps * digits[term]) % p
        source, target = source // p, target // p


@kernel
def weigh_terms(field: Array, trace: Array, spectrum: Spectrum, gains: Array) -> Array:
    """The (term, phase) weights that make the transform add up gains[position, symbol].

    By the scoring identity of `characters`, a message would score miss·(all gains) + unit·(the
    gains of its symbols). For odd p the first part is taken off here. Only the total has to fit
    int32, since what overflows on the way comes back.
    """
    p, order = spectrum.p, gains.shape[1]
    weights = np.zeros((len(spectrum.position), 1 if p == 2 else p), np.int32)
    for term in range(len(weights)):
        for symbol in range(order):
            phase = trace[mul(field, spectrum.multiplier[term], symbol)]
            gain = gains[spectrum.position[term], symbol]
            weights[term, 0 if p == 2 else phase] += -gain if p == 2 and phase else gain
    if p > 2 and spectrum.miss:
        total = 0
        for gain in gains.ravel():
            total += gain
        for phase in range(p):
            weights[0, phase] -= spectrum.miss * total
    return weights


@kernel
def score_block(spectrum: Spectrum, phases: Array, weights: Array, block: Array) -> None:
    """Leave each message's score in phase 0 of `block`: the total weight of the terms that hold.

    weights[term, t] counts where the trace is phases[term] + t. For p = 2 a term that does not
    match counts against.
    """
    p, patterns = spectrum.p, spectrum.patterns
    block[:] = 0
    for term in range(len(phases)):
        slot = spectrum.slot[term]
        pattern = spectrum.pattern[term]
        if p == 2:
            weight = weights[term, 0] * (1 - 2 * phases[term])
            store(block, slot, load(block, slot) + load(patterns, pattern) * weight)
            continue
        for offset in range(weights.shape[1]):
            for dot in range(p if spectrum.lanes > 1 else 1):
                phase = phases[term] + offset - dot
                at = slot + (phase + p * (phase < 0) - p * (phase >= p)) * LANES
                gain = load(patterns, pattern + dot * LANES) * weights[term, offset]
                store(block, at, load(block, at) + gain)
    transform(block, p)
