import numpy as np
import pytest

from polargrass.fourier.shape import LANES, planes_for
from polargrass.fourier.transform import transform


@pytest.mark.parametrize(("p", "digits"), [(2, 0), (2, 1), (2, 4), (2, 9), (2, 10), (3, 6), (5, 3)])
def test_the_transform_is_its_definition(p, digits):
    data = np.random.default_rng(0).integers(-9, 9, (p**digits, planes_for(p), LANES), np.int32)
    vectors = np.arange(p**digits)[:, None] // p ** np.arange(digits) % p
    dots = vectors @ vectors.T % p
    if p == 2:
        expected = ((1 - 2 * dots) @ data[:, 0])[:, None]
    else:
        expected = sum(np.tensordot(dots == t, np.roll(data, -t, axis=1), 1) for t in range(p))
    transform(data.reshape(-1), p)
    assert np.array_equal(data, expected)
