"""The Fourier transform over GF(p)^d, without complex numbers.

An array holds, for each index ξ, one vector for each phase t modulo p. The transform is

    out[f][s] = Σ_ξ in[ξ][s + ⟨f, ξ⟩],

so it only adds, and is exact on integers. For p = 2 one vector holds phase 0 minus phase 1, and
it is the Walsh–Hadamard transform. The 16 lanes of a vector are independent problems.
"""

import numpy as np

from polargrass.compiled.jit import inline, kernel
from polargrass.compiled.layout import Array
from polargrass.compiled.simd import aligned_bytes, load, store
from polargrass.fourier.shape import LANES

_CACHED = 2**13  # entries; a block this long stays in the first-level cache


def aligned_zeros(count: int, dtype: type) -> Array:
    """A flat array on which no vector straddles two cache lines."""
    zeros: Array = aligned_bytes(4 * count).view(dtype)
    zeros.fill(0)
    return zeros


@inline
def _binary_pass(data: Array, start: int, stop: int, step: int) -> None:
    """A *pass* transforms one digit of the index, whose values lie `step` entries apart."""
    for block in range(start, stop, 2 * step):
        for at in range(block, block + step, LANES):
            a, b = load(data, at), load(data, at + step)
            store(data, at, a + b)
            store(data, at + step, a - b)


@inline
def _double_binary_pass(data: Array, start: int, stop: int, step: int) -> None:
    """Two binary passes in one, which halves the trips to memory."""
    for block in range(start, stop, 4 * step):
        for at in range(block, block + step, LANES):
            a, b = load(data, at), load(data, at + step)
            c, d = load(data, at + 2 * step), load(data, at + 3 * step)
            a, b, c, d = a + b, a - b, c + d, c - d
            store(data, at, a + c)
            store(data, at + step, b + d)
            store(data, at + 2 * step, a - c)
            store(data, at + 3 * step, b - d)


@inline
def _ternary_pass(data: Array, start: int, stop: int, step: int) -> None:
    for block in range(start, stop, 3 * step):
        for a in range(block, block + step, 3 * LANES):
            b, c = a + step, a + 2 * step
            a0, a1, a2 = load(data, a), load(data, a + LANES), load(data, a + 2 * LANES)
            b0, b1, b2 = load(data, b), load(data, b + LANES), load(data, b + 2 * LANES)
            c0, c1, c2 = load(data, c), load(data, c + LANES), load(data, c + 2 * LANES)
            store(data, a, a0 + b0 + c0)
            store(data, a + LANES, a1 + b1 + c1)
            store(data, a + 2 * LANES, a2 + b2 + c2)
            store(data, b, a0 + b1 + c2)
            store(data, b + LANES, a1 + b2 + c0)
            store(data, b + 2 * LANES, a2 + b0 + c1)
            store(data, c, a0 + b2 + c1)
            store(data, c + LANES, a1 + b0 + c2)
            store(data, c + 2 * LANES, a2 + b1 + c0)


@inline
def _general_pass(data: Array, start: int, stop: int, step: int, p: int, scratch: Array) -> None:
    for block in range(start, stop, p * step):
        for at in range(block, block + step, p * LANES):
            for digit in range(p):
                for phase in range(0, p * LANES, LANES):
                    store(scratch, digit * p * LANES + phase, load(data, at + digit * step + phase))
            for frequency in range(p):
                for phase in range(p):
                    total = load(scratch, phase * LANES)
                    shifted = phase
                    for digit in range(1, p):
                        shifted += frequency - p * (shifted + frequency >= p)
                        total = total + load(scratch, (digit * p + shifted) * LANES)
                    store(data, at + frequency * step + phase * LANES, total)


@kernel
def transform(data: Array, p: int) -> None:
    """Transform a flat (index, phase, lane) array in place."""
    scratch = np.empty(p * p * LANES, data.dtype)
    radix, first = (4, LANES) if p == 2 else (p, p * LANES)
    block = first
    while block * radix <= min(_CACHED, len(data)):
        block *= radix
    # Depth first: a larger block is combined as soon as its parts are done and still in cache.
    for stop in range(block, len(data) + 1, block):
        step = first
        while step * radix <= len(data) and stop % (step * radix) == 0:
            start = stop - max(block, step * radix)
            if p == 2:
                _double_binary_pass(data, start, stop, step)
            elif p == 3:
                _ternary_pass(data, start, stop, step)
            else:
                _general_pass(data, start, stop, step, p, scratch)
            step *= radix
        if p == 2 and stop == len(data) == 2 * step:
            _binary_pass(data, 0, stop, step)
