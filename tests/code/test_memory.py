"""Codes that were dropped do not pile up."""

import gc
import weakref

import numpy as np
import pytest

import polargrass as pg
from helpers import from_rows
from polargrass.base.limits import KEPT_CODES
from polargrass.distance import known
from polargrass.handles.encoders.encoder import Encoder
from polargrass.ranking.pair_counter import PairCounter
from polargrass.ranking.ranker import Ranker
from polargrass.studies import parse_codes


def random_code(seed):
    return from_rows(np.random.default_rng(seed).integers(2, size=(6, 40)), 2)


def test_a_search_over_random_codes_keeps_none_of_them():
    matrices = []
    for seed in range(10):
        code = random_code(seed)
        assert code.weight(code.lightest_word()) == code.distance_bounds()[0]
        matrices.append(weakref.ref(code.internal.matrix))
    del code
    gc.collect()
    assert [matrix() for matrix in matrices] == [None] * 10


def alive(kind):
    gc.collect()
    return {id(one) for one in gc.get_objects() if issubclass(type(one), kind)}


@pytest.mark.parametrize("is_grassmann", [False, True])
def test_a_long_loop_keeps_no_more_codes_than_a_short_one(is_grassmann):
    def codes():
        if not is_grassmann:
            return map(random_code, range(40))
        return parse_codes(
            [
                f"{form}:3-6:2,3:1,2"
                for form in ("symplectic", "hyperbolic", "parabolic", "elliptic")
            ]
        )

    def work(code):
        assert code.decode([0] * code.n, decoder="ml").errors == 0
        assert code.lightest_word().any()
        if is_grassmann and code.n > code.k:
            code.parity_checks(1, seed=0)

    kinds = Encoder, Ranker, PairCounter
    before = list(map(alive, kinds))
    assert len(list(map(work, codes()))) >= 3 * KEPT_CODES
    assert max(len(alive(kind) - old) for kind, old in zip(kinds, before, strict=True)) <= 10


def test_an_equal_code_still_finds_its_distance_remembered(monkeypatch):
    bounds = (
        random_code(0).distance_bounds(),
        pg.grassmann_code("parabolic", 7, 2, 3).distance_bounds(),
    )
    monkeypatch.setattr(known, "exact_distance", None)
    again = random_code(0), pg.grassmann_code("parabolic", 7, 2, 3)
    assert tuple(code.distance_bounds() for code in again) == bounds
