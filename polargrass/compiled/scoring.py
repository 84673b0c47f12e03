"""Scores a block of messages by one transform. `encoding.spectrum` prepares the terms."""

from typing import NamedTuple

import numpy as np

from polargrass.compiled.jit import kernel
from polargrass.compiled.layout import Array
from polargrass.compiled.simd import load, store
from polargrass.compiled.transform import LANES, transform


class Spectrum(NamedTuple):
    """The terms of a code, sorted by where they land in a block."""

    p: int
    lanes: int  # those in use
    position: Array
    multiplier: Array
    slot: Array  # where the term's index begins in the block
    pattern: Array  # where its lane digits' row begins in `patterns`
    outer: Array  # (digit, term)
    patterns: Array  # (lane digits, phase, lane): 1 where the two have that dot product


@kernel
def shift_phases(spectrum: Spectrum, phases: Array, source: int, target: int) -> None:
    """Move the terms' phases from one block of messages to another."""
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
def score_block(
    spectrum: Spectrum, patterns: Array, phases: Array, weights: Array, block: Array
) -> None:
    """Leave in phase 0 of `block` each message's total weight of terms whose phase it matches.

    weights[term, t] counts where the trace is phases[term] + t. For p = 2 a term that does not
    match counts against. `patterns` is the spectrum's, in the type of `block`.
    """
    p = spectrum.p
    block[:] = 0
    for term in range(len(phases)):
        slot, pattern = spectrum.slot[term], spectrum.pattern[term]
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
