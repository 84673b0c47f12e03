import numpy as np
import pytest

import polargrass as pg
from helpers import code_named, example_plugin, in_other_coordinates, plugin_named
from polargrass import studies
from polargrass.distance import constructions, known, lightest, messages
from polargrass.distance.constructions import (
    LightWord,
    _by_hyperplane,
    _by_residue,
    constructed,
    coordinate_words,
)
from polargrass.fields import linear
from polargrass.handles.encoders import plucker
from polargrass.plugin import registered


def counted(code, message):
    return np.count_nonzero(np.asarray(code.encode(message)))


@pytest.mark.parametrize("form", pg.forms())
def test_points_and_lines_have_a_word_of_weight_d(form):
    for code in studies.parse_codes(f"{form}:2-9:2-5:1,2"):
        assert code.distance_bounds() == (code.d, code.d)
        for message in (code.lightest_word(), code.lightest_word(seed=1)):
            weight = counted(code, message) if code.n < 10**5 else code.word_type(message).weight
            assert weight == code.d, code


@pytest.mark.parametrize(
    "spec",
    ["hermitian:41:3", "hermitian:6:16", "symplectic:80:5", "hyperbolic:6:251", "parabolic:31:4"],
)
def test_at_large_m_and_q(spec):
    code = code_named(spec)
    plain, moved = (code.word_type(code.lightest_word(seed)) for seed in (None, 7))
    assert plain == moved
    assert plain.weight == code.d


def test_seeds_give_other_words_and_repeat():
    code = pg.line_code("hermitian", 9, 2)
    words = [code.lightest_word(seed).tobytes() for seed in (*range(20), 0)]
    assert (len(set(words)), words[0]) == (20, words[-1])
    with pytest.raises(pg.InputError, match="seed"):
        code.lightest_word(-1)


@pytest.mark.parametrize(
    ("spec", "d"),
    [
        ("hermitian:6:2:3", 384),
        ("symplectic:6:2:3", 48),
        ("symplectic:6:3:3", 648),
        ("parabolic:7:2:3", 32),
        ("symplectic:8:2:3", 3840),
        ("symplectic:8:2:4", 720),
        ("hyperbolic:8:2:3", 512),
        ("hyperbolic:8:2:4", 64),
        ("elliptic:8:2:3", 192),
        ("parabolic:7:4:3", 3072),
        ("hermitian:6:3:3", 17496),
        ("symplectic:6:5:3", 15000),
        ("parabolic:7:3:3", 468),
        ("hermitian:7:2:3", 24192),
        ("symplectic:8:3:4", 51840),
        ("hermitian:6:4:3", 245760),
        *((f"hyperbolic:6:{q}:3", q**3 - q**2 * (q % 2)) for q in (2, 3, 4)),
    ],
)
def test_higher_grades_meet_every_distance_that_can_be_computed(spec, d):
    code = code_named(spec)
    assert list(code.weight_distribution())[1] == d
    assert constructed(code.internal).weight == d  # which knows nothing of the computed d
    assert code.minimum_distance() == code.distance_bounds()[1] == d
    assert code.distance_bounds()[0] == d or spec == "hermitian:6:4:3"
    assert [counted(code, code.lightest_word(seed)) for seed in (None, 0)] == [d, d]


@pytest.mark.parametrize("q", [5, 7])
def test_the_theorem_on_planes_has_its_word(q):
    code = pg.grassmann_code("hyperbolic", 6, q, 3)
    assert counted(code, code.lightest_word()) == code.d == q**3 - q**2 * (q % 2)


@pytest.mark.parametrize("spec", ["hermitian:8:2:4", "parabolic:9:2:3", "elliptic:8:3:3"])
def test_an_unknown_distance_lies_between_a_bound_and_a_word(spec):
    code = code_named(spec)
    lower, upper = code.distance_bounds()
    assert (lower - 1) // 2 == code.decoder().radius
    assert lower < upper == counted(code, code.lightest_word(2))


@pytest.mark.parametrize(
    "spec",
    ["hermitian:7:2:3", "elliptic:8:2:3", "parabolic:7:3:3", "parabolic:9:2:4", "symplectic:8:2:4"],
)
def test_the_weights_of_single_minors_are_those_counted(spec):
    code = code_named(spec)
    bases = np.asarray(code.subspaces.unrank_many(range(code.n)))
    for weight, columns in coordinate_words(code.internal.frame.provider, code.grade):
        squares = np.ascontiguousarray(bases[:, :, columns])
        ranks = linear.reduce_each(code.internal.field, squares)
        assert np.count_nonzero(ranks == code.grade) == weight


def test_bounds_of_a_code_far_too_long_to_list():
    code = pg.grassmann_code("symplectic", 20, 3, 4)
    lower, upper = code.distance_bounds()
    assert code.n // 2 < lower < upper < code.n * 2 // 3
    assert np.count_nonzero(np.asarray(code.lightest_word())) == 1
    with pytest.raises(pg.LimitError, match="grade 500"):
        pg.grassmann_code("symplectic", 1000, 2, 500).distance_bounds()


@pytest.mark.parametrize("spec", ["symplectic:6:3", "hyperbolic:6:2:3", "hermitian:4:3"])
def test_in_a_users_coordinates(spec):
    code = in_other_coordinates(code_named(spec))
    assert counted(code, code.lightest_word()) == code.d


def test_plugins():
    with registered(plugin_named()):
        assert pg.line_code("copy", 6, 3).distance_bounds() == (3**7 - 3**3,) * 2
    with registered(example_plugin()):
        wide = pg.line_code("grassmann", 30, 5)
        assert wide.weight(wide.lightest_word(1)) == wide.d
    with registered(example_plugin(without="lightest_word")):
        small = pg.grassmann_code("grassmann", 6, 2, 3)
        assert counted(small, small.lightest_word()) == 2**9
        with pytest.raises(pg.LimitError, match="polargrass_lightest_word"):
            pg.line_code("grassmann", 30, 5).lightest_word()


def extensions_of(code):
    heavy = LightWord(code.n + 1, {})
    return [word for way in (_by_residue, _by_hyperplane) if (word := way(code, heavy)) != heavy]


@pytest.mark.parametrize(
    "spec",
    ["hermitian:7:2:3", "parabolic:7:5:3", "elliptic:8:3:3", "elliptic:10:2:4", "parabolic:9:2:3"],
)
def test_the_weights_of_both_extensions_are_those_counted(spec):
    code = code_named(spec)
    words = list(extensions_of(code.internal))
    assert len(words) == 2
    for weight, terms in words:
        assert counted(code, messages.message_of(code.internal, terms, None)) == weight


def test_constructed_words_at_lengths_beyond_any_search():
    expected = {
        "hermitian:8:2:3": 2_064_384,
        "hermitian:8:3:4": 38_263_752,
        "hyperbolic:10:3:5": 39_366,
    }
    assert {spec: code_named(spec).distance_bounds()[1] for spec in expected} == expected
    for q in (5, 251, 2**31 - 1):  # the recalled distance
        assert constructed(code_named(f"parabolic:7:{q}:3").internal).weight == q**2 * (q - 1) * (
            q**3 - 1
        )


def test_no_range_in_the_table_spans_more_than_a_factor_of_2():
    specs = "hermitian:6-9:2,3:3,4 symplectic:6-10:2,3:3-5 parabolic:7-9:2,3:3,4 "
    specs += "hyperbolic:6-10:2,3:3-5 elliptic:8-10:2,3:3,4"
    bounds = [code.distance_bounds() for code in studies.parse_codes(specs.split())]
    assert len(bounds) == 48
    assert all(lower <= upper <= 2 * lower for lower, upper in bounds)


@pytest.mark.parametrize("spec", ["hermitian:6:2:3", "parabolic:7:3:3", "symplectic:8:2:4"])
def test_d_alone_finds_a_word_that_the_constructions_miss(spec, monkeypatch):

    code = code_named(spec)
    true = constructed(code.internal)
    heavier = constructions.LightWord(true.weight * 21 // 20, true.terms)
    for module in (known, lightest):
        monkeypatch.setattr(module, "constructed", lambda _: heavier)
    assert code.minimum_distance() == true.weight
    if code.n < 1000:
        found = lightest.lightest.__wrapped__(code.internal)
        assert counted(code, messages.message_of(code.internal, found.terms, None)) == true.weight


@pytest.mark.parametrize(
    "spec", ["symplectic:8:3:4", "symplectic:10:2:5", "elliptic:10:2:4", "parabolic:9:2:4"]
)
def test_any_sum_of_minors_has_a_message_without_a_large_system(spec):
    code, rng = code_named(spec), np.random.default_rng(0)
    sets = plucker.all_column_sets(code.m, code.grade)
    coefficients = rng.integers(code.q, size=len(sets))
    terms = dict(zip(map(tuple, sets.tolist()), coefficients.tolist(), strict=True))
    positions, field = rng.integers(code.n, size=300), code.internal.field
    minors = plucker.minors(field, np.asarray(code.subspaces.unrank_many(positions)), sets)
    message = messages.message_of(code.internal, terms, None)
    assert np.array_equal(code.symbols(message, positions), field.matmul(coefficients, minors.T))


def test_a_seed_works_where_no_system_could_be_solved():
    code = pg.grassmann_code("symplectic", 20, 2, 4)
    share = np.asarray(code.symbols(code.lightest_word(seed=1), range(0, code.n, code.n // 2000)))
    assert share.mean() == pytest.approx(code.distance_bounds()[1] / code.n, abs=0.04)
