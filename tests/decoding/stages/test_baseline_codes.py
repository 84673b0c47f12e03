"""Codes without geometry get what a fair decoder would give them."""

import pickle
import warnings

import galois
import numpy as np
import pytest

import polargrass as pg
from helpers import code_named, from_rows
from polargrass.decoding import pipeline
from polargrass.decoding.prepared import prepared_for
from polargrass.decoding.stages import belief, surer_half
from support import damaged, random_words, right, tables

BCH_63_36 = "1000011011101000000100010011"  # its generator polynomial


def bch_matrix():
    first = [*map(int, BCH_63_36), *[0] * 35]
    return from_rows([np.roll(first, i) for i in range(36)], 2)


def without(stage, monkeypatch):
    monkeypatch.setattr(pipeline, "STAGES", [s for s in pipeline.STAGES if s.name != stage])


def gaussian(code, count, decibels):
    """(codewords, log-likelihoods) for a binary code."""
    words = random_words(code, count)[1]
    deviation = (2 * code.k / code.n * 10 ** (decibels / 10)) ** -0.5
    heard = 1 - 2.0 * words + deviation * np.random.default_rng(1).normal(size=words.shape)
    return words, np.stack([heard, -heard], axis=-1)


def less_likely_than_sent(code, words, soft, **options):
    found = np.array(code.encode(code.decode_soft(soft, seed=0, **options).message))
    ours, sent = (
        np.take_along_axis(soft, w[..., None], 2).sum(axis=(1, 2)) for w in (found, words)
    )
    return int((ours < sent - 1e-9).sum())


def test_ordered_statistics_come_close_to_maximum_likelihood(monkeypatch):
    code = bch_matrix()
    words, soft = gaussian(code, 200, 2.5)
    assert less_likely_than_sent(code, words, soft, time_limit=0.004) <= 1
    without("Neighbours", monkeypatch)
    assert less_likely_than_sent(code, words, soft, time_limit=0.004) > 5


@pytest.mark.parametrize("order", [2, 4, 7])
def test_two_errors_among_the_surest_symbols_are_undone(order, monkeypatch):
    code = from_rows(np.random.default_rng(0).integers(order, size=(24, 60)), order)
    messages, words = random_words(code, 10)
    heard = words.copy()
    heard[:, :2] = tables(order).add[words[:, :2], 1]
    soft = np.eye(order)[heard] * np.linspace(2, 1, code.n)[:, None]
    monkeypatch.setattr(pipeline, "STAGES", [s for s in pipeline.STAGES if s.name == "Neighbours"])
    assert right(code.decode_soft(soft, seed=0), messages).all()


@pytest.mark.parametrize("order", [2, 3])
def test_repetition_codes_side_by_side_are_decoded_as_by_majority(order, monkeypatch):
    rng, blocks = np.random.default_rng(0), np.kron(np.eye(32, dtype=int), np.ones(31, int))
    scramble = np.triu(rng.integers(order, size=(32, 32)), 1) + np.eye(32, dtype=int)
    code = from_rows(scramble @ blocks % order, order)  # no row of G is a single block
    received = damaged(code, random_words(code, 20)[1], 350)
    agreements = (received.reshape(20, 32, 31, 1) == np.arange(order)).sum(axis=2).max(axis=2)
    nearest = code.n - agreements.sum(axis=1)
    assert code.decode(received, seed=0, time_limit=0.01).errors.tolist() == nearest.tolist()
    without("Neighbours", monkeypatch)
    assert (code.decode(received, seed=0, time_limit=0.01).errors > nearest).any()


def test_the_surer_half_serves_a_random_code_and_no_code_with_stars(monkeypatch):
    stars = prepared_for(code_named("hermitian:5:2").internal)
    assert belief.applies(stars)
    assert not surer_half.applies(stars)
    code = from_rows(np.random.default_rng(0).integers(2, size=(40, 1000)), 2)
    words, soft = gaussian(code, 12, 7.0)
    without("Neighbours", monkeypatch)
    misses = less_likely_than_sent(code, words, soft, time_limit=0.05)
    without("Surer half", monkeypatch)
    assert less_likely_than_sent(code, words, soft, time_limit=0.05) > misses


@pytest.mark.parametrize(
    "build",
    [
        lambda: galois.ReedSolomon(255, 32),
        lambda: galois.ReedSolomon(255, 223, c=0, systematic=False),
        lambda: galois.BCH(255, 131),
    ],
    ids=["low rate", "high rate", "BCH"],
)
def test_galois_s_codes_correct_half_their_distance(build, monkeypatch):
    given = build()
    code = pickle.loads(pickle.dumps(pg.LinearCode(given)))
    assert (code.decoder().radius, code.decoder().guaranteed) == (given.t, True)
    messages, words = random_words(code, 4)
    received = damaged(code, words, given.t)
    erased = np.zeros(words.shape, bool)
    erased[0, np.flatnonzero(received[0] != words[0])[:3]] = True
    erased[0, np.flatnonzero(received[0] == words[0])[:3]] = True
    result = code.decode(received, erased, seed=0)
    assert right(result, messages).all()
    assert set(result.status) == {"certified"}
    assert right(
        code.decode_soft(np.eye(code.field.order)[received[1]], time_limit=0.1), messages[1]
    )
    too_far = code.decode(damaged(code, words[0], given.t + 40), seed=0, time_limit=0.05)
    assert too_far.status != "certified"
    without("Algebra", monkeypatch)
    assert not right(code.decode(received, seed=0, time_limit=0.05), messages).any()


def test_galois_s_bch_decoder_may_leave_the_field_without_harm_to_the_batch():
    code = pg.LinearCode(given := galois.BCH(255, 131))
    messages, words = random_words(code, 2)
    erased = np.arange(code.n) < np.array([[given.d - 1], [0]])  # no check is left for the errors
    received = damaged(code, words, given.t)
    result = code.decode(received, erased, seed=0, time_limit=0.05)
    assert [status == "certified" for status in result.status] == [False, True]
    assert right(result, messages)[1]


def test_an_alpha_of_too_small_an_order_is_named():
    given = galois.ReedSolomon(15, 11, alpha=8)
    with pytest.raises(pg.InputError, match=r"ReedSolomon\(15, 11\) claims d = 5.* order 5"):
        pg.LinearCode(given)
    assert pg.LinearCode(given.G).minimum_distance() == 2


@pytest.mark.parametrize("decoder", ["auto", "information-sets"])
def test_erasures_alone_are_mended_at_any_k(decoder):
    nodes = np.arange(1, 256)
    rows = [np.ones(255, int)]
    for _ in range(222):
        rows.append(tables(256).mul[rows[-1], nodes])
    code = from_rows(rows, 256)  # RS(255, 223), but only as a matrix
    messages, words = random_words(code, 2)
    assert right(code.decode(words, nodes % 25 == 0, decoder, seed=0), messages).all()
    (tally,) = pg.studies.simulate(code, 0.04, channel="erasure", decoders=decoder, max_words=3)
    assert tally.errors == 0
    with pytest.raises(pg.LimitError, match="galois's object"):
        code.decode(damaged(code, words, 16), decoder=decoder)
    with pytest.raises(pg.LimitError, match="galois's object"):
        pg.studies.simulate(code, 0.0, decoders=decoder)


def test_erasures_in_galois_s_high_rate_code_are_certified():
    code = pg.LinearCode(galois.ReedSolomon(255, 223))
    assert code.decode(code.encode([7] * 223), np.arange(255) < 10).status == "certified"


@pytest.mark.parametrize(("channel", "noise"), [("symmetric", 0.25), ("awgn", 2.0)])
def test_a_simulation_says_when_the_errors_are_the_search_s(channel, noise):
    code = from_rows(np.random.default_rng(0).integers(2, size=(60, 1000)), 2)
    with pytest.warns(
        UserWarning, match=r"in \d+ of \d+ wrong messages the sent word was likelier"
    ):
        pg.studies.simulate(code, noise, channel=channel, max_words=6, time_limit=0.005)


def test_errors_that_the_best_decoder_makes_too_give_no_warning():
    with warnings.catch_warnings(action="error"):
        (tally,) = pg.studies.simulate("hermitian:4:2/random", 0.6, max_words=50)
    assert tally.errors - tally.right_guesses > 10
