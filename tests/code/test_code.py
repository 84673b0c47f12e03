from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import polargrass as pg
from support import random_words


def test_shapes_and_refusals():
    code = pg.line_code("hermitian", 4, 2)
    assert code.encode(np.zeros((2, 3, 6), int)).shape == (2, 3, 27)
    assert code.encode(np.zeros((0, 6), int)).shape == (0, 27)
    assert code.encode([1] * 6, 4, 4).shape == (0,)
    assert code.symbols([1] * 6, 3).shape == ()
    assert code.detect([0] * 27) is False
    with pytest.raises(ValueError, match="read-only"):
        code.G[0, 0] = 1
    with pytest.raises(pg.InputError, match="6 symbols on its last axis"):
        code.encode([1] * 5)
    with pytest.raises(pg.IndexRangeError, match="window"):
        code.encode([1] * 6, 20, 28)
    with pytest.raises(pg.IndexRangeError, match="position 27"):
        code.symbols([1] * 6, [27])
    with pytest.raises(pg.LimitError, match="in pieces"):
        code.symbols([1] * 6, range(10**15))
    with pytest.raises(pg.LimitError, match="Plücker"):
        pg.grassmann_code("symplectic", 200, 2, 4).internal.encoder  # noqa: B018


def test_calls_from_several_threads():
    def work(seed):
        code = pg.line_code("hyperbolic", 8, 3)
        messages, words = random_words(code, 100, seed)
        words[:, :50] = 0
        indices = list(range(seed, code.n, 3))
        ranks = code.subspaces.rank_many(code.subspaces.unrank_many(indices))
        return np.array_equal(code.decode(words).message, messages) and ranks == indices

    with ThreadPoolExecutor(6) as pool:
        assert all(pool.map(work, range(12)))


def test_elements_of_other_libraries_are_not_taken_for_ours():
    class Residue(int):
        mod = 3

    code, boxed = pg.line_code("hermitian", 4, 2), np.empty(6, object)
    for at in range(6):
        boxed[at] = pg.line_code("symplectic", 4, 3).field(2)
    for message, cause in (([Residue(2)] * 6, "another library"), (boxed, r"over GF\(3\)")):
        with pytest.raises(pg.InputError, match=cause):
            code.encode(message)
