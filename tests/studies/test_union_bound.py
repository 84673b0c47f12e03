from fractions import Fraction
from math import comb

import pytest

import polargrass as pg
from polargrass import studies
from polargrass.fields import field_of_order
from polargrass.studies import union_bound
from polargrass.studies.channels import CHANNELS, Channel


@pytest.mark.parametrize(("weight", "order"), [(1, 2), (12, 4), (61, 2), (90, 9)])
@pytest.mark.parametrize("noise", [Fraction(1, 100), Fraction(2, 5)])
def test_one_term_is_the_exact_sum(weight, order, noise):
    turns = noise / (order - 1)
    exact = sum(
        comb(weight, a)
        * comb(weight - a, b)
        * (1 - noise) ** a
        * turns**b
        * (noise - turns) ** (weight - a - b)
        / (2 if a == b else 1)
        for a in range(weight + 1)
        for b in range(a, weight - a + 1)
    )
    found = union_bound.symmetric({0: 1, weight: 1}, order, float(noise))
    assert found == pytest.approx(float(exact), rel=1e-6, abs=0)


def test_the_best_decoder_comes_close_and_stays_below():
    weights = pg.line_code("hermitian", 4, 2).weight_distribution()
    for channel, noise in [("symmetric", 0.22), ("erasure", 0.55)]:
        (tally,) = studies.simulate(
            "hermitian:4:2", noise, decoders="ml", channel=channel, max_words=9999, max_errors=9999
        )
        rate, bound = (
            (tally.errors - tally.right_guesses) / 9999,
            CHANNELS[channel].union_bound(weights, field_of_order(4), 6 / 27, noise),
        )
        assert bound / 5 < rate < bound


def test_counts_beyond_a_float_and_the_ends():
    weights = pg.line_code("symplectic", 8, 2).weight_distribution() | {5000: 10**400}
    assert [union_bound.symmetric(weights, 2, p) for p in (0, 0.45, 0.5, 1)] == [0, 1, 1, 1]


def test_it_is_drawn_where_there_is_one():
    tallies = [
        *studies.simulate("hermitian:5:2", [0.45, 0.55], max_words=40),
        *studies.simulate("parabolic:9:2:4", 0.01, max_words=2),
    ]
    with pytest.warns(UserWarning, match="parabolic:9:2:4 has no union bound"):
        (panel,) = studies.plot_error_rates(tallies, union_bound=True).axes
    assert [line.get_label() for line in panel.lines].count("hermitian:5:2, union bound") == 1


@pytest.mark.parametrize("like", CHANNELS)
def test_a_new_channel_gets_nothing_from_another(like, monkeypatch):
    known = CHANNELS[like]
    new = Channel(known.transmit, "fading", lambda *_: 0.5, soft=known.soft)
    monkeypatch.setitem(CHANNELS, "new", new)
    tallies = studies.simulate("hermitian:4:2", 0.9, channel="new", max_words=20)
    with pytest.warns(UserWarning, match="no union bound is drawn for the channel new"):
        (panel,) = studies.plot_error_rates(tallies, union_bound=True).axes
    names = [text.get_text() for text in panel.get_legend().get_texts()]
    assert names == ["hermitian:4:2, auto", "capacity limit"]
