"""The distances of the theorem, against reference values and against counts without it."""

import json

import numpy as np
import pytest

import polargrass as pg
from helpers import POLAR_FORMS, by_transform, code_named, without_distances
from polargrass import studies
from polargrass.plugin import registered
from support import DATA, damaged, random_words, right

REFERENCE = json.loads((DATA / "distances.json").read_text())


@pytest.mark.parametrize("spec", REFERENCE)
def test_reference_distances_and_ranges(spec):
    code, (lower, upper) = code_named(spec), REFERENCE[spec]
    assert (code.d, code.t) == ((lower, (lower - 1) // 2) if lower == upper else (None, None))
    assert lower <= code.distance_bounds()[0] <= code.distance_bounds()[1] == upper


def test_how_much_is_settled():
    codes = studies.parse_codes([f"{form}:2-20:2,3:3-5" for form in POLAR_FORMS])
    ranges = [code.distance_bounds() for code in codes if code.d is None]
    assert (len(codes), len(ranges)) == (234, 27)
    assert all(lower <= upper < 1.05 * lower for lower, upper in ranges)


def test_a_computed_distance_narrows_the_ranges_above_it():
    """The formulas alone give 180 at m = 8. Each grade then multiplies by what Nogin counts."""
    assert code_named("elliptic:8:2:3").distance_bounds() == (192, 192)
    lower = 192
    for grade in range(4, 101):
        lower *= 2 ** (grade + 1) - 1
    assert code_named("elliptic:202:2:100").distance_bounds()[0] == lower


@pytest.mark.parametrize(
    "spec", ["hermitian:1001:2:500", "hyperbolic:1000:3:499", "elliptic:1000:2:499"]
)
def test_ranges_stay_narrow_at_a_grade_in_the_hundreds(spec):
    lower, upper = code_named(spec).distance_bounds()
    assert lower < upper
    assert 100 * upper < 107 * lower


def test_the_largest_code_has_its_distance():
    code = pg.grassmann_code("symplectic", 2000, 4, 1000)
    assert 68 * code.n < 100 * code.d < 69 * code.n  # ∏ (1 − 4^(−2i)) / ∏ (1 + 4^(−i)) = 0.688…


COUNTED = studies.parse_codes(
    [
        *("hermitian:6:2-4:3", "hermitian:7:2:3", "symplectic:6:2-9:3", "symplectic:8:2,3:3,4"),
        *("parabolic:7:2-4:3", "hyperbolic:6:2-9:3", "hyperbolic:8:2:3,4", "elliptic:8:2:3"),
    ]
)


@pytest.mark.parametrize("code", COUNTED, ids=lambda code: code.name)
def test_the_count_agrees_with_the_formulas_switched_off(code):
    with registered(without_distances(code.form)):
        plain = pg.grassmann_code("plain", code.m, code.q, code.grade)
        assert plain.d is None
        d = plain.minimum_distance()
    assert code.d in (d, None)
    assert code.distance_bounds() == (d, d)
    assert code.weight(np.array([code.lightest_word(seed) for seed in (None, 0)])) == [d, d]


@pytest.mark.parametrize("spec", ["hermitian:6:2:3", "hyperbolic:6:3:3", "symplectic:8:2:4"])
def test_so_do_all_weights(spec):
    code = code_named(spec)
    assert list(by_transform(code))[1] == code.d


@pytest.mark.parametrize(
    ("spec", "weight"),
    [
        ("hermitian:8:2:4", 48_384),
        ("hyperbolic:8:3:4", 468),
        ("hyperbolic:8:5:4", 12_400),
        ("hyperbolic:10:3:5", 37_908),
        ("hermitian:8:2:3", 2_064_384),
        ("parabolic:9:3:4", 37_908),
    ],
)
def test_the_lightest_word_reaches_the_upper_end(spec, weight):
    code = code_named(spec)
    assert code.weight(code.lightest_word()) == code.distance_bounds()[1] == weight


@pytest.mark.parametrize("spec", ["symplectic:10:2:3", "parabolic:9:2:3"])
def test_t_random_errors_come_back_certified(spec):
    code = code_named(spec)
    messages, words = random_words(code, 2)
    result = code.decode(damaged(code, words, code.t), seed=0)
    assert code.decoder().radius == code.t
    assert right(result, messages).all()
    assert list(result.status) == [pg.Status.CERTIFIED] * 2
