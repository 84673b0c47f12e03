from math import comb

import numpy as np
import pytest

import polargrass as pg
import polargrass_symplectic as symplectic
from helpers import (
    POLAR_FORMS,
    code_named,
    grassmann_without,
    in_other_coordinates,
    plugin_named,
    without_distances,
)
from polargrass import studies
from polargrass.distance import constructions, known, lightest, messages
from polargrass.distance.constructions import (
    _from_a_residue,
    _from_the_hyperplane,
    constructed,
    single_minors,
)
from polargrass.fields import linear
from polargrass.handles.encoders import plucker
from polargrass.plugin import PairedForm, registered
from polargrass.ranking.counts import count_totally_isotropic, count_with_radical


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


@pytest.mark.parametrize("q", [5, 7])
def test_the_theorem_on_planes_has_its_word(q):
    code = pg.grassmann_code("hyperbolic", 6, q, 3)
    assert counted(code, code.lightest_word()) == code.d == q**3 - q**2 * (q % 2)


@pytest.mark.parametrize("spec", ["hermitian:8:2:3", "parabolic:9:2:4", "elliptic:8:3:3"])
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
    for weight, columns in single_minors(code.internal.frame.provider, code.grade):
        squares = np.ascontiguousarray(bases[:, :, columns])
        ranks = linear.reduce_each(code.internal.field, squares)
        assert np.count_nonzero(ranks == code.grade) == weight


@pytest.mark.parametrize("form", POLAR_FORMS)
def test_the_weights_of_single_minors_are_those_of_moebius_inversion(form):
    """A minor is not 0 on the subspaces that meet the span K of the other coordinates in 0."""
    for code in studies.parse_codes(f"{form}:2-17:2,3,4:1-8"):
        provider, order, pairs = (
            code.internal.frame.provider,
            code.internal.order,
            code.space.witt_index,
        )
        head = code.m - 2 * pairs
        e = (code.q if form in ("hermitian", "symplectic") else 1) * order**head
        for weight, columns in single_minors(provider, code.grade):
            in_head = sum(column < head for column in columns)
            touched = len({(column - head) // 2 for column in columns[in_head:]})
            radical = 2 * touched - (code.grade - in_head)
            assert weight == sum(
                (-1) ** j
                * order ** comb(j, 2)
                * count_with_radical(order, radical, pairs - touched, e // order**in_head, j)
                * count_totally_isotropic(order, pairs - j, e, code.grade - j)
                for j in range(code.grade + 1)
            )


def test_a_head_that_is_zero_on_every_subspace_gives_no_word():
    """That is so for a symmetric bilinear form in characteristic 2."""

    class Padded:
        def __init__(self, form, grade):
            self.inner = symplectic.SymplecticCounter(PairedForm("pairs", form.m - 1, 2), grade)

        def start(self):
            return None

        def step(self, state, column):
            if state is None:
                return () if any(column) else self.inner.start()
            return state and self.inner.step(state, column)

        def count(self, state):
            return 0 if state == () else self.inner.count(state or self.inner.start())

    hooks = {"form": lambda name, m, q: PairedForm(name, m, q)}
    with registered(
        plugin_named(**hooks, counters=lambda form, grade: {"own": Padded(form, grade)})
    ):
        code = pg.grassmann_code("copy", 7, 2, 3)
        assert counted(code, code.lightest_word()) == code.minimum_distance() == 48
        with pytest.raises(pg.InputError, match="gives no isometries"):
            code.word_classes()


@pytest.mark.parametrize("spec", ["symplectic:6:3", "hyperbolic:6:2:3", "hermitian:4:3"])
def test_in_a_users_coordinates(spec):
    code = in_other_coordinates(code_named(spec))
    assert counted(code, code.lightest_word()) == code.d


def test_plugins():
    with registered(plugin_named()):
        assert pg.line_code("copy", 6, 3).distance_bounds() == (3**7 - 3**3,) * 2
    wide = pg.line_code("grassmann", 30, 5)
    assert wide.weight(wide.lightest_word(1)) == wide.d
    with registered(grassmann_without("lightest_word")):
        small = pg.grassmann_code("grassmann", 6, 2, 3)
        assert counted(small, small.lightest_word()) == 2**9
        with pytest.raises(pg.LimitError, match="polargrass_lightest_word"):
            pg.line_code("grassmann", 30, 5).lightest_word()


@pytest.mark.parametrize(
    ("spec", "extend"),
    [
        *((spec, _from_a_residue) for spec in ("hermitian:6:3:3", "hyperbolic:8:3:3")),
        *((spec, _from_a_residue) for spec in ("hyperbolic:8:5:4", "hermitian:8:2:4")),
        *((spec, _from_the_hyperplane) for spec in ("hermitian:7:2:3", "parabolic:7:5:3")),
        *((spec, _from_the_hyperplane) for spec in ("elliptic:8:3:3", "elliptic:10:2:4")),
    ],
)
def test_the_weights_of_both_extensions_are_those_counted(spec, extend):
    code = code_named(spec)
    weight, terms = extend(code.internal.frame.provider, code.grade)
    assert counted(code, messages.message_of(code.internal, terms, None)) == weight


def test_constructed_words_meet_d_at_lengths_beyond_any_search():
    for code in studies.parse_codes([f"{form}:2-24:2,3,251:3-9" for form in POLAR_FORMS]):
        assert code.d in (None, constructed(code.internal.frame.provider, code.grade).weight)
    for q in (5, 251, 2**31 - 1):
        assert code_named(f"parabolic:7:{q}:3").d == q**2 * (q - 1) * (q**3 - 1)


@pytest.mark.parametrize("spec", ["hermitian:6:2:3", "parabolic:7:3:3", "symplectic:8:2:4"])
def test_d_alone_finds_a_word_that_the_constructions_miss(spec, monkeypatch):
    stated = code_named(spec)
    true = constructed(stated.internal.frame.provider, stated.grade)
    heavier = constructions.LightWord(true.weight * 21 // 20, true.terms)
    for module in (known, lightest):
        monkeypatch.setattr(module, "constructed", lambda *_: heavier)
    with registered(without_distances(stated.form)):
        code = pg.grassmann_code("plain", stated.m, stated.q, stated.grade)
        assert code.minimum_distance() == true.weight
        if code.n < 1000:
            assert counted(code, code.lightest_word()) == true.weight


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
