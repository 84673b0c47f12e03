import numpy as np
import pytest

import polargrass as pg
from support import name


@pytest.mark.parametrize(
    "case",
    [
        ("hermitian", 4, 2, 2),
        ("symplectic", 4, 3, 2),
        ("elliptic", 4, 5, 1),
        ("hermitian", 3, 3, 1),
        ("parabolic", 3, 17, 1),
        ("parabolic", 3, 8, 1),
        ("hyperbolic", 6, 2, 3),
    ],
    ids=name,
)
def test_ml_is_the_nearest_of_all_codewords(case):
    code, rng = pg.grassmann_code(*case), np.random.default_rng(0)
    order = code.field.order
    every = np.array(code.encode(np.array(list(np.ndindex(*[order] * code.k)))))
    words, erased = rng.integers(order, size=(12, code.n)), rng.random((12, code.n)) < 0.2
    nearest = ((words[:, None] != every) & ~erased[:, None]).sum(axis=2).min(axis=1)
    assert code.decode(words, erased, decoder="ml").errors.tolist() == nearest.tolist()
    soft = rng.normal(size=(6, code.n, order))
    best = soft[:, np.arange(code.n), every].sum(axis=2).argmax(axis=1)
    for decoder in ("ml", "auto"):
        assert np.array_equal(code.encode(code.decode_soft(soft, decoder).message), every[best])
