import numpy as np
import pytest

import polargrass as pg
from helpers import from_rows
from support import random_words, right


@pytest.mark.parametrize(
    ("case", "spread"), [(("hermitian", 6, 2), 5.6), (("parabolic", 7, 3), 3.7)], ids=str
)
def test_soft_input_beats_its_hard_decisions(case, spread):
    code, rng = pg.line_code(*case), np.random.default_rng(0)
    messages, words = random_words(code, 10)
    signal = np.eye(code.field.order)[words]
    soft = (signal + spread * rng.normal(size=signal.shape)) / spread**2
    result = code.decode_soft(soft, seed=0)
    assert right(result, messages).all()
    assert set(result.status) == {"likely"}
    assert right(code.decode(soft.argmax(axis=2), seed=0), messages).sum() < 10
    assert set(code.decode_soft(rng.normal(size=signal.shape)[:2], seed=0).status) == {"failed"}
    certain = code.decode_soft(np.where(signal[0] > 0, 0, -np.inf))
    assert (right(certain, messages[0]), certain.status, certain.errors) == (True, "certified", 0)
    assert code.decode_soft(np.zeros(signal.shape[1:])).status == "failed"


def heard(code, spread, count=3):
    messages, words = random_words(code, count)
    signal = np.eye(code.field.order)[words]
    noise = np.random.default_rng(0).normal(size=signal.shape)
    return messages, signal, (signal + spread * noise) / spread**2


@pytest.mark.parametrize(
    ("case", "spread"), [(("hermitian", 6, 2, 3), 1.8), (("symplectic", 8, 2, 4), 1.9)], ids=str
)
def test_soft_input_at_higher_grades(case, spread):
    code = pg.grassmann_code(*case)
    messages, _, soft = heard(code, spread, 10)
    result = code.decode_soft(soft, seed=0)
    assert (right(result, messages).all(), set(result.status)) == (True, {"likely"})


@pytest.mark.parametrize("impossible", [-1e4, -1e9, -1e30, -1.7e308, -np.inf])
@pytest.mark.parametrize("every", [1, 50, 10**6])
@pytest.mark.parametrize(("m", "spread", "decoder"), [(5, 1.3, "ml"), (6, 5.0, "auto")])
def test_any_number_may_stand_for_impossible(m, spread, decoder, every, impossible):
    code = pg.line_code("hermitian", m, 2)
    messages, signal, soft = heard(code, spread)
    excluded = np.roll(signal, 1, axis=2) > 0
    excluded[:, np.arange(code.n) % every > 0] = False
    result = code.decode_soft(np.where(excluded, impossible, soft), decoder, seed=0)
    assert right(result, messages).all()
    assert "failed" not in result.status
    if m == 5 and impossible <= -1e9:  # and on the sent word's own symbols, it is not passed over
        own = np.roll(excluded, -1, axis=2)
        result = code.decode_soft(np.where(own, impossible, soft), decoder, seed=0)
        assert not right(result, messages).any()


@pytest.mark.parametrize("scale", [1e-300, 1e-6, 300.0, 1e30, 1e307])
def test_the_scale_of_the_likelihoods_does_not_matter(scale):
    code = pg.line_code("hermitian", 6, 2)
    messages, _, soft = heard(code, 5.0)
    result = code.decode_soft(soft * scale, seed=0)
    assert (right(result, messages).all(), set(result.status)) == (True, {"likely"})


def test_noise_that_hides_a_row_of_g():
    code = pg.line_code("hermitian", 6, 2)
    messages, signal, soft = heard(code, 5.0, 12)
    excluded = np.roll(signal, 1, axis=2) > 0  # adding ω to a symbol never meets one of these
    assert right(code.decode_soft(np.where(excluded, -np.inf, soft), seed=0), messages).all()


def against_a_pilot(code, impossible, share=1.0):
    """A lightest word on that share of its support, and a pilot that says 0 on it."""
    light = np.asarray(code.encode(code.lightest_word()))
    support = np.random.default_rng(0).permutation(np.flatnonzero(light))
    heard = np.where(np.isin(np.arange(code.n), support[: int(share * len(support))]), light, 0)
    soft = np.eye(code.field.order)[heard] - 1
    soft[support[0]] = impossible
    soft[support[0], 0] = 0
    return soft


@pytest.mark.parametrize(
    ("m", "decoder", "impossible"),
    [
        (6, "ml", -np.inf),
        (5, "ml", -1e9),
        (5, "auto", -np.inf),
        (7, "auto", -np.inf),
        (7, "auto", -1e9),
    ],
)
def test_one_pilot_outweighs_a_whole_codeword(m, decoder, impossible):
    code = pg.line_code("hermitian", m, 2)
    result = code.decode_soft(against_a_pilot(code, impossible), decoder, seed=0)
    assert not result.message.any() or (m == 7 and result.status == "failed")


@pytest.mark.parametrize("case", [("hermitian", 6, 2), ("hermitian", 7, 2), ("symplectic", 8, 2)])
def test_a_pilot_tells_the_sent_word_from_a_nearer_neighbour(case):
    code = pg.line_code(*case)
    result = code.decode_soft(against_a_pilot(code, -np.inf, share=0.65), seed=0)
    assert (result.message.any(), result.status) == (False, "likely")


@pytest.mark.parametrize("impossible", [-np.inf, -1e12])
@pytest.mark.parametrize("decoder", ["ml", "auto"])
def test_the_known_zeros_of_a_shortened_code_are_no_evidence(decoder, impossible):
    code, rng = pg.line_code("hermitian", 5, 2), np.random.default_rng(0)
    known = ~np.array(code.G[:2]).any(axis=0) | ~np.array(code.G[:1]).any(axis=0)
    message = [3] + [0] * 9
    noise = rng.normal(size=(2, code.n, 4))
    noise[1] += 2 * np.eye(4)[code.encode(message)]
    noise[:, known] = 0, impossible, impossible, impossible
    result = code.decode_soft(noise, decoder, seed=0)
    assert (result.status[0], result.message[1].tolist()) == ("failed", message)
    assert result.status[1] != "failed"


def test_one_bit_of_each_symbol_may_leave_the_message_open():
    code = pg.line_code("hermitian", 5, 2)
    message, row = [1, 2] * 5, np.array(code.encode(code.lightest_word()))
    sent = np.array(code.encode(message))
    for other, status in (
        (row, "failed"),
        (np.random.default_rng(0).integers(1, 4, code.n), "likely"),
    ):
        result = code.decode_soft(np.maximum(np.eye(4)[sent], np.eye(4)[sent ^ other]))
        assert result.status == status
    assert result.message.tolist() == message


def test_ml_over_nine_decades_of_gains():
    code, rng = pg.line_code("hermitian", 4, 2), np.random.default_rng(0)
    every = np.array(code.encode(np.array(list(np.ndindex(*[4] * 6)))))
    soft = rng.normal(size=(200, 27, 4)) * 10 ** rng.uniform(0, 9, (200, 27, 1))
    best = [word[np.arange(27), every].sum(axis=1).argmax() for word in soft]
    assert np.array_equal(code.encode(code.decode_soft(soft, "ml").message), every[best])


@pytest.mark.parametrize("decoder", ["ml", "auto"])
@pytest.mark.parametrize(
    "soft",
    [
        np.array([[2**60, 2**60 + 1]] * 3),
        np.array([[2**64 - 2, 2**64 - 1]] * 3, np.uint64),
        np.array([[2**62, -(2**62)], [-(2**62), 2**62 + 1], [0, 0]]),
        [[2**60, 2**60 + 1], [0.5, 0.5], [0, 0]],
    ],
    ids=["int64", "uint64", "wide", "mixed list"],
)
def test_large_integers_are_not_rounded(soft, decoder):
    assert from_rows([[1, 1, 1]], 2).decode_soft(soft, decoder).message.tolist() == [1]


@pytest.mark.parametrize("decoder", ["ml", "auto"])
def test_a_huge_value_rounds_no_tiny_one_away(decoder):
    """Neither in its own word, nor in another of the batch."""
    code, rng = from_rows([[1, 0, 1, 1, 0, 0], [0, 1, 1, 0, 1, 0]], 2), np.random.default_rng(0)
    plain = rng.integers(1, 2**20, (40, 6, 2)) * np.array([1, 1, 1, 1, 1, 0])[:, None]
    soft = np.ldexp(plain, -1029)
    soft[::2, 5, 1] = np.finfo(float).min
    expected = code.decode_soft(plain, "ml").message
    assert right(code.decode_soft(soft, decoder), np.array(expected)).all()
