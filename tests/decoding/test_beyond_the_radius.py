import numpy as np
import pytest

import polargrass as pg
from helpers import code_named, lightest_word
from polargrass.decoding.prepared import prepared_for
from support import damaged, random_words, right, tables


@pytest.mark.parametrize(
    ("case", "rate", "count"),
    [
        (("hermitian", 5, 2), 0.48, 200),
        (("hermitian", 6, 2), 0.60, 100),
        (("hermitian", 6, 2), 0.67, 50),
        (("hermitian", 7, 2), 0.66, 20),
        (("hermitian", 7, 2), 0.70, 20),
        (("hermitian", 5, 3), 0.75, 10),
        (("symplectic", 8, 2), 0.40, 50),
        (("parabolic", 7, 3), 0.54, 50),
        (("hyperbolic", 8, 2), 0.36, 50),
        (("elliptic", 8, 3), 0.58, 10),
        (("symplectic", 6, 5), 0.70, 4),
    ],
    ids=str,
)
def test_random_errors_far_beyond_the_radius(case, rate, count):
    code = pg.line_code(*case)
    messages, words = random_words(code, count)
    result = code.decode(damaged(code, words, round(rate * code.n)), seed=0)
    assert right(result, messages).mean() >= 0.98
    assert set(result.status[right(result, messages)]) == {"likely"}


@pytest.mark.parametrize(
    ("case", "rate"), [(("hermitian", 5, 2), 0.5), (("symplectic", 6, 3), 0.57)], ids=str
)
def test_stars_find_what_maximum_likelihood_finds(case, rate):
    code = pg.line_code(*case)
    words = damaged(code, random_words(code, 40)[1], round(rate * code.n))
    best, found = code.decode(words, decoder="ml"), code.decode(words, decoder="stars", seed=0)
    assert (found.errors >= best.errors).all()
    assert (found.errors == best.errors).mean() >= 0.95


@pytest.mark.parametrize(
    ("case", "rate", "count"),
    [
        (("hermitian", 6, 2, 3), 0.55, 100),
        (("hermitian", 7, 2, 3), 0.68, 4),
        (("symplectic", 8, 2, 3), 0.43, 50),
        (("symplectic", 8, 2, 4), 0.35, 100),
        (("hyperbolic", 8, 2, 3), 0.28, 50),
        (("hyperbolic", 8, 2, 4), 0.15, 50),
        (("parabolic", 7, 2, 3), 0.13, 20),
        (("parabolic", 7, 3, 3), 0.36, 20),
    ],
    ids=str,
)
def test_higher_grades_far_beyond_the_radius(case, rate, count):
    code = pg.grassmann_code(*case)
    messages, words = random_words(code, count)
    result = code.decode(damaged(code, words, round(rate * code.n)), seed=0)
    assert (right(result, messages) & (result.status == "likely")).mean() >= 0.98


def test_points_over_a_field_too_large_for_ml():
    code = pg.grassmann_code("hyperbolic", 6, 23, 1)
    assert code.internal.order**code.k > 2**27
    messages, words = random_words(code, 2)
    result = code.decode(damaged(code, words, code.n * 85 // 100), seed=0, time_limit=0.5)
    assert right(result, messages).all()


def test_the_fallback_searches_on_beyond_the_radius():
    code = pg.line_code("symplectic", 8, 2)
    messages, words = random_words(code, 2)
    result = code.decode(damaged(code, words, code.t * 11 // 10), None, "information-sets", 0, 0.3)
    assert right(result, messages).all()
    assert set(result.status) == {"likely"}
    code = pg.grassmann_code("symplectic", 8, 2, 3)
    messages, words = random_words(code, 2)
    result = code.decode(damaged(code, words, code.n * 13 // 100), None, "information-sets", 0, 0.3)
    assert right(result, messages).all()
    assert set(result.status) == {"certified"}


def test_a_likely_neighbour_does_not_stand_in_for_a_nearer_codeword():
    code, f, rng = pg.line_code("parabolic", 7, 3), tables(3), np.random.default_rng(0)
    neighbour, (_, sent) = lightest_word(code, code.d), random_words(code, 60)
    words = sent.copy()
    for word in words:
        hit = rng.permutation(np.flatnonzero(neighbour))[: code.d * 47 // 100]
        word[hit] = f.add[word[hit], neighbour[hit]]
    words = damaged(code, words, code.n * 45 // 100)
    assert (code.decode(words, seed=0).errors <= (words != sent).sum(axis=1)).all()


@pytest.mark.parametrize(
    ("spec", "rate", "count"),
    [
        ("elliptic:8:2:3", 0.20, 60),  # where the stars alone stop at neighbours
        ("elliptic:8:2:3", 0.26, 30),
        ("parabolic:7:3:3", 0.45, 4),
        ("elliptic:10:2:4", 0.33, 2),
    ],
)
def test_the_top_grade_of_quadrics_decodes_through_its_residues(spec, rate, count):
    code = code_named(spec)
    messages, words = random_words(code, count)
    result = code.decode(damaged(code, words, round(rate * code.n)), seed=0)
    assert (right(result, messages).all(), set(result.status)) == (True, {"likely"})


def test_soft_input_gains_from_the_residues_too():
    (tally,) = pg.studies.simulate("elliptic:8:2:3", 3.5, channel="awgn", max_words=10)
    assert tally.errors == 0


def test_only_weak_stars_get_wide_ones():
    expected = {
        "elliptic:8:2:3": (119, 45),
        "parabolic:7:3:3": (364, 40),
        "hyperbolic:8:2:4": (135, 30),
        "symplectic:8:2:4": None,  # strong stars
        "hermitian:6:2:3": None,
        "elliptic:8:3:3": None,  # too dear
    }
    wide_stars = {spec: prepared_for(code_named(spec).internal).wide_stars for spec in expected}
    assert {spec: found and found.positions.shape for spec, found in wide_stars.items()} == expected
