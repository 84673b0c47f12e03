import re
from collections import Counter

import numpy as np
import pytest

import polargrass as pg
from helpers import by_transform, code_named, plugin_named
from polargrass.automorphisms import subcode_chain
from polargrass.plugin import registered
from polargrass.weights.distribution import check_dual
from polargrass.weights.moments import check_moments
from support import CODES, HIGHER, name, parameters


@pytest.mark.parametrize("entry", [entry for entry in CODES if "weights" in entry], ids=name)
def test_reference_distributions(entry):
    code = pg.grassmann_code(*parameters(entry))
    found = code.weight_distribution()
    assert found == {int(weight): count for weight, count in entry["weights"].items()}
    assert {type(number) for pair in found.items() for number in pair} == {int}
    assert code.minimum_distance() == entry["min_distance"]


@pytest.mark.parametrize(
    "case",
    [
        ("hermitian", 4, 2, 2),
        ("symplectic", 6, 2, 2),
        ("parabolic", 5, 3, 2),
        ("elliptic", 6, 2, 2),
        ("hyperbolic", 6, 2, 3),
        ("symplectic", 4, 7, 2),
        ("hermitian", 4, 3, 1),
    ],
    ids=name,
)
def test_every_chain_gives_the_weights_of_the_listed_codewords(case, always_lifting, monkeypatch):
    code = pg.grassmann_code(*case)
    words = np.array(code.encode(np.array(list(np.ndindex(*[code.field.order] * code.k)))))
    expected = Counter(np.count_nonzero(words, axis=1).tolist())
    assert by_transform(code, symmetric=False) == expected
    for largest in (2**24, code.field.order**2):  # the second takes smaller and smaller groups
        monkeypatch.setattr(subcode_chain, "LARGEST_LAYER", largest)
        assert by_transform(code, symmetric=True) == expected


@pytest.mark.parametrize(
    "spec",
    [
        "symplectic:6:3:3",
        "parabolic:5:5",
        "hyperbolic:4:25",
        "parabolic:5:7",
        "symplectic:4:27",
        "hermitian:4:4",
        "parabolic:5:5/affine",
        "parabolic:7:7:3/spin",
        "hyperbolic:8:2:4/affine",
    ],
)
def test_lifting_agrees_with_the_plain_transform(spec):
    code = code_named(spec)
    assert by_transform(code, symmetric=True) == by_transform(code, symmetric=False)


@pytest.mark.parametrize(
    "spec",
    [*list(HIGHER["weights"])[:4], "symplectic:8:3:3"],
)
def test_reference_distributions_above_grade_2(spec):
    expected = {int(weight): count for weight, count in HIGHER["weights"][spec].items()}
    assert code_named(spec).weight_distribution() == expected


@pytest.mark.parametrize("q", [4, 5, 7, 8, 9])
def test_symplectic_planes_have_the_recalled_distance(q):
    assert list(pg.grassmann_code("symplectic", 6, q, 3).weight_distribution())[1] == q**6 - q**4


def test_a_plugins_form_is_lifted_too():
    """By Nogin's theorem, the lightest words are the single minors, one for each subspace."""
    weights = pg.grassmann_code("grassmann", 7, 2, 3).weight_distribution(time_limit=5)
    assert (list(weights)[1], weights[2**12]) == (2**12, 11811)


def test_a_matrix_with_automorphisms_needs_no_geometry():
    code = code_named("symplectic:8:2:4")
    maps = [code.automorphism(T) for T in code.space.isometries()]
    found = pg.LinearCode(code.G, automorphisms=maps).weight_distribution(time_limit=20)
    assert found == code.weight_distribution()
    with pytest.raises(pg.LimitError, match="at least"):
        pg.LinearCode(code.G).weight_distribution(time_limit=20)


def test_a_matrix_that_is_no_isometry_is_named():
    shear = np.eye(6, dtype=int) + np.eye(6, k=2, dtype=int)
    with (
        registered(plugin_named(isometry_generators=lambda: [shear])),
        pytest.raises(pg.PluginError, match="no isometry"),
    ):
        pg.grassmann_code("copy", 6, 5, 3).weight_distribution()


def test_the_dual_catches_what_the_moments_pass():
    code = code_named("symplectic:6:2:3")
    weights = code.weight_distribution()
    for times, cause in ((1, "no whole number"), (2**11, "whole number|than the stars")):
        moved = Counter(weights)
        moved.update({56: times, 64: -3 * times, 72: 3 * times, 80: -times})
        check_moments(moved, code.n, code.k, 2)
        with pytest.raises(pg.PluginError, match=cause):
            check_dual(code.internal, moved)


def test_refusals_say_at_least_until_they_give_the_one_estimate():
    code, said = code_named("hermitian:7:2:3"), []
    for limit in (0.001, 0.3, 2, 15.5, 16):
        with pytest.raises(pg.LimitError) as refusal:
            code.weight_distribution(time_limit=limit)
        if f"its first steps alone pass the limit of {limit} seconds" in str(refusal.value):
            continue  # a figure just above the limit would tell nothing
        said.append(re.search(r"is (about|at least) (\S+) seconds", str(refusal.value)).groups())
        assert float(said[-1][1]) > limit
    (estimate,) = {float(seconds) for kind, seconds in said if kind == "about"} or {20}
    assert said[0][0] == "at least"
    assert all(float(seconds) <= estimate for _, seconds in said)


def test_the_moments_catch_one_word_out_of_place():
    weights = pg.line_code("hermitian", 4, 2).weight_distribution()
    for moved in ({12: -1, 16: 1}, {16: -1, 18: 2, 20: -1}, {24: 1}):
        with pytest.raises(pg.PluginError, match="moment"):
            check_moments({w: c + moved.get(w, 0) for w, c in weights.items()}, 27, 6, 4)


def test_the_transform_gives_the_reference_distributions_too():
    for entry in (entry for entry in CODES if "weights" in entry):
        found = by_transform(pg.grassmann_code(*parameters(entry)))
        assert found == {int(weight): count for weight, count in entry["weights"].items()}


@pytest.mark.parametrize(
    "case",
    [
        ("hermitian", 8, 2, 3),
        ("hermitian", 2000, 2, 2),
        ("hyperbolic", 300, 256, 2),
        ("parabolic", 1999, 2**31, 2),
        ("elliptic", 400, 3, 2),
    ],
    ids=name,
)
def test_what_is_out_of_reach_is_refused_with_its_cost(case):
    with pytest.raises(pg.LimitError, match=r"estimated cost is .* seconds"):
        pg.grassmann_code(*case).weight_distribution()


@pytest.mark.parametrize("case", [("hermitian", 40, 2, 2), ("hermitian", 6, 2, 3)], ids=name)
def test_the_caller_sets_the_limit_and_sees_progress(case):
    code, seen = pg.grassmann_code(*case), []
    with pytest.raises(pg.LimitError, match="raise time_limit"):
        code.weight_distribution(time_limit=0.001)
    code.weight_distribution(progress=lambda *numbers: seen.append(numbers))
    assert len(seen) > 1
    assert seen == sorted(set(seen))
    assert seen[-1][0] == seen[-1][1]
