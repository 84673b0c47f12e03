"""The plain twin of `belief_kernels._sweep`: sums over all functionals, with no transform."""

import numpy as np
import pytest

from helpers import code_named
from polargrass.decoding.prepared import prepared_for
from polargrass.decoding.stages import belief_kernels
from polargrass.fields import linear
from polargrass.fourier.shape import LANES
from polargrass.fourier.transform import aligned_zeros


def told_by_one_star(field, coordinates, heard, trust):
    """Steps 2 to 5. `heard` and the result are (place, symbol)."""
    functionals = linear.all_vectors(field, coordinates.shape[1])
    is_symbol = np.eye(field.order)[field.matmul(functionals, coordinates.T)]  # (f, place, y)
    scores = np.einsum("fiy,iy->f", is_symbol, heard)
    chances = np.exp(scores - scores.max())
    posterior = np.einsum("f,fiy->iy", chances / chances.sum(), is_symbol)
    return trust * (np.log(posterior) - heard)


def first_sweep(field, stars, channel, trust):
    """The stars of one vector all hear the beliefs as they were before it."""
    beliefs = channel.astype(float)
    for first in range(0, stars.total, LANES):
        heard = beliefs - beliefs.max(axis=1, keepdims=True)
        for star in range(first, min(first + LANES, stars.total)):
            at = stars.positions[star]
            coordinates = linear.vectors_of(field, stars.slots[star].astype(int), stars.dimension)
            beliefs[at] += told_by_one_star(field, coordinates, heard[at], trust)
    return beliefs


@pytest.mark.parametrize(
    "spec", ["symplectic:6:2", "parabolic:5:3", "hermitian:5:2", "symplectic:4:5", "hermitian:4:3"]
)
def test_a_sweep_is_the_sum_product_algorithm(spec):
    code = prepared_for(code_named(spec).internal)
    channel = np.random.default_rng(0).normal(0, 0.6, (code.n, code.field.order)).astype("f4")
    beliefs = channel.copy()
    told = np.zeros((code.stars.total + LANES) * code.stars.size * code.field.order, "f4")
    block = aligned_zeros(code.stars.block_size, np.float32)
    belief_kernels._sweep(code.stars, 0.5, beliefs.reshape(-1), told, block)
    assert np.abs(beliefs - first_sweep(code.field, code.stars, channel, 0.5)).max() < 0.01
    assert np.ptp(beliefs - channel, axis=1).max() > 0.1
