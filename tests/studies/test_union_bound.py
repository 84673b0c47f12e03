from fractions import Fraction
from math import comb

import pytest

import polargrass as pg
from polargrass import studies
from polargrass.studies.union_bound import bound_at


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
    found = bound_at({0: 1, weight: 1}, order, "symmetric", float(noise))
    assert found == pytest.approx(float(exact), rel=1e-6, abs=0)


def test_the_best_decoder_comes_close_and_stays_below():
    weights = pg.line_code("hermitian", 4, 2).weight_distribution()
    for channel, noise in [("symmetric", 0.22), ("erasure", 0.55)]:
        (tally,) = studies.simulate(
            "hermitian:4:2", noise, decoders="ml", channel=channel, max_words=9999, max_errors=9999
        )
        rate, bound = (
            (tally.errors - tally.right_guesses) / 9999,
            bound_at(weights, 4, channel, noise),
        )
        assert bound / 5 < rate < bound


def test_counts_beyond_a_float_and_the_ends():
    weights = pg.line_code("symplectic", 8, 2).weight_distribution() | {5000: 10**400}
    assert [bound_at(weights, 2, "symmetric", p) for p in (0, 0.45, 0.5, 1)] == [0, 1, 1, 1]


def test_it_is_drawn_where_there_is_one():
    tallies = [
        *studies.simulate("hermitian:5:2", [0.45, 0.55], max_words=40),
        *studies.simulate("parabolic:9:2:4", 0.01, max_words=2),
    ]
    with pytest.warns(UserWarning, match="parabolic:9:2:4 has no union bound"):
        (panel,) = studies.plot_error_rates(tallies, union_bound=True).axes
    assert [line.get_label() for line in panel.lines].count("hermitian:5:2, union bound") == 1
