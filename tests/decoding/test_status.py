from math import comb
from types import SimpleNamespace

import numpy as np
import pytest

import polargrass as pg
from polargrass.base import costs
from polargrass.decoding import job, significance
from polargrass.decoding.batch import new_batch
from support import damaged, name, random_words


@pytest.mark.parametrize(
    "case",
    [
        ("hermitian", 4, 2, 2),
        ("hermitian", 5, 2, 2),
        ("hermitian", 6, 2, 2),
        ("hermitian", 7, 2, 2),
        ("parabolic", 7, 3, 2),
        ("symplectic", 8, 2, 3),
        ("hyperbolic", 4, 257, 2),
    ],
    ids=name,
)
def test_pure_noise_fails_within_the_time_limit(case, monkeypatch):
    batches = []

    def watched(*arguments):
        batches.append(new_batch(*arguments))
        return batches[-1]

    monkeypatch.setattr(job, "new_batch", watched)
    code = pg.grassmann_code(*case)
    noise = np.random.default_rng(0).integers(code.field.order, size=(6, code.n))
    result = code.decode(noise, seed=0, time_limit=0.1)
    assert set(result.status) == {"failed"}
    left = batches[0].budget / (0.1 * costs.SECOND)  # the share of the work that was not spent
    assert left.min() >= 0
    assert left.max() < 0.2 or code.n < 300  # a tiny code is scored whole at once
    again = code.decode(noise[::-1], seed=0, time_limit=0.1)
    assert np.array_equal(again.message[::-1], result.message)


def test_the_threshold_of_likely_is_the_exact_union_bound():
    for order, k, n in ((4, 10, 297), (2, 14, 315), (9, 6, 112)):
        errors = significance.most_likely_errors(order, k, n)
        near = [
            sum(comb(n, i) * (order - 1) ** i for i in range(e + 1)) for e in (errors, errors + 2)
        ]
        assert near[0] * order**k * 10**6 <= order**n < near[1] * order**k * 10**6


def farther_and_likely(result, received, sent):
    return (result.status == "likely") & (result.errors > (received != sent).sum(axis=1))


@pytest.mark.parametrize(
    ("rate", "status"), [(0.5, "likely"), (0.56, "likely"), (0.59, "likely"), (0.62, "failed")]
)
def test_likely_is_no_farther_than_the_sent_word_near_the_threshold(rate, status):
    code = pg.grassmann_code("hermitian", 6, 2, 3)
    sent = random_words(code, 40)[1]
    received = damaged(code, sent, round(rate * code.n))
    result = code.decode(received, seed=0)
    assert set(result.status) == {status}
    assert not farther_and_likely(result, received, sent).any()


def test_likely_is_no_farther_than_the_sent_word_under_bursts():
    code = pg.line_code("symplectic", 8, 2)
    sent, starts = random_words(code, 100)[1], np.arange(100)[:, None] * code.n // 100
    received = sent ^ ((np.arange(code.n) - starts) % code.n < 0.35 * code.n)
    result = code.decode(received, seed=0, time_limit=0.01)
    assert (result.status == "likely").sum() > 50
    assert not farther_and_likely(result, received, sent).any()


def test_a_neighbour_from_a_weak_decoder_is_not_likely():
    code = pg.line_code("symplectic", 8, 2)
    light = np.eye(1, code.k, dtype=int)
    received = damaged(code, np.zeros((1, code.n), int), code.n // 20)
    result = code.decode(received, decoder=SimpleNamespace(radius=0, decode=lambda *_: light))
    assert result.errors[0] <= significance.most_likely_errors(2, code.k, code.n)
    assert result.status[0] == "failed"
