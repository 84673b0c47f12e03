import hashlib
import pickle
from itertools import combinations
from math import comb

import numpy as np
import pytest

import polargrass as pg
from helpers import code_named, in_other_coordinates, plugin_named
from polargrass import testing
from polargrass.distance.known import proven_distance
from polargrass.plugin import Derived, registered
from support import HIGHER, brute_force, tables


def derived(spec):
    parent, name = spec.split("/")
    return code_named(parent).derived(name)


@pytest.mark.parametrize("spec", HIGHER["derived"])
def test_reference_values(spec):
    code, entry = derived(spec), HIGHER["derived"][spec]
    assert [code.n, code.k, code.minimum_distance()] == entry["parameters"]
    assert code.weight_distribution() == {int(w): n for w, n in entry["weights"].items()}
    assert code.d is None  # the formulas are recalled, and no theorems of ours


@pytest.mark.parametrize(
    ("spec", "n"),
    [("hermitian:4:3", 81), ("symplectic:4:5", 125), ("symplectic:6:3:3", 729)],
)
def test_the_affine_codes_of_the_literature(spec, n):
    code, q = derived(f"{spec}/affine"), code_named(spec).q
    assert (code.n, code.minimum_distance()) == (n, n - n // q - n // q ** (2 + ("herm" in spec)))


@pytest.mark.parametrize(
    "case",
    [
        ("hermitian", 5, 2, 1),
        ("hermitian", 5, 2, 2),
        ("symplectic", 6, 2, 2),
        ("parabolic", 5, 3, 2),
        ("hyperbolic", 6, 3, 3),
        ("elliptic", 6, 3, 2),
        ("hyperbolic", 2, 3, 1),
    ],
    ids=str,
)
def test_the_affine_part_by_brute_force_with_a_transitive_group(case):
    code, (_, m, _, grade) = pg.grassmann_code(*case).derived("affine"), case
    f = tables(code.field.order)
    minors = f.minors(brute_force(*case))
    own = minors[list(combinations(range(m), grade)).index(tuple(range(m - 2 * grade, m, 2)))]
    rows = f.mul[minors[:, own > 0], f.power(own[own > 0], f.order - 2)]
    assert not code.detect(rows).any()
    assert pg.LinearCode(code.field(rows)).k == code.k
    columns = np.array(code.G).T
    reached = frontier = {tuple(columns[0])}
    while frontier:
        images = [f.matmul(np.array(list(frontier)), a.T) for a in code.internal.actions]
        frontier = {tuple(row) for image in images for row in image} - reached
        reached |= frontier
    assert reached == set(map(tuple, columns))


@pytest.mark.parametrize(("g", "q"), [(1, 5), (2, 3), (2, 4), (3, 3)])
def test_spin_codes(g, q):
    parent = pg.grassmann_code("parabolic", 2 * g + 1, q, g)
    code = parent.derived("spin")
    assert (code.n, code.k, code.minimum_distance()) == (parent.n, 2**g, q ** comb(g + 1, 2))
    assert code.internal.actions
    assert code.internal.repeats == (0, 0)


def test_the_random_code_is_the_same_everywhere():
    code = derived("hermitian:4:2/random")
    stream = hashlib.shake_256(b"polargrass 4 27 6 0").digest(4 * 27)
    assert (code.n, code.k, code.G[0].tolist()) == (27, 6, [byte % 4 for byte in stream[::4]])
    for spec in ("hyperbolic:2:2:1", "hyperbolic:4:2", "parabolic:3:257:1"):  # rows get redrawn
        parent, code = code_named(spec), derived(f"{spec}/random")
        assert (code.n, code.k, code.field) == (parent.n, parent.k, parent.field)


def test_names_pickles_and_refusals():
    parent = pg.line_code("parabolic", 7, 2)
    code = in_other_coordinates(parent).derived("affine")
    assert (code, code.name) == (parent.derived("affine"), "parabolic:7:2/affine")
    assert len(stored := pickle.dumps(code)) < 500
    assert pickle.loads(stored) == code
    with pytest.raises(pg.InputError, match="'spin'; the known ones are affine, random"):
        parent.derived("spin")
    huge = pg.line_code("hermitian", 41, 3)
    assert huge.derivations() == ["affine", "random"]
    with pytest.raises(pg.LimitError, match="take a smaller code"):
        huge.derived("affine")


def test_the_schubert_divisor():
    parent = pg.line_code("grassmann", 5, 2)
    divisor, affine = parent.derived("schubert"), parent.derived("affine")
    assert (divisor.n + affine.n, affine.n, divisor.k) == (parent.n, 2**6, 9)
    assert divisor.minimum_distance() == 2**5
    assert divisor.internal.actions
    assert "schubert" not in pg.line_code("hermitian", 4, 2).derivations()


@pytest.mark.parametrize(
    ("build", "fault"),
    [
        (lambda G: Derived(G, d=7), "claims d = 7, but the code has d = 6"),
        (lambda G: Derived(G[:, 1:], range(1, 15), keeps=()), "no automorphism"),
        (lambda G: Derived(G[:-1], keeps=()), "no automorphism"),
        (lambda G: Derived(G[:, 1:]), "one column for each"),
        (lambda G: G, "must give a Derived"),
    ],
)
def test_check_finds_a_derived_codes_false_claims(build, fault):
    plugin = plugin_named(derivations=lambda code: {"mine": lambda: build(code.G)})
    with registered(plugin), pytest.raises(testing.ConformanceError, match=fault):
        testing.check(testing.Case("copy", 4, 2, 2))


def test_two_plugins_cannot_claim_one_name():
    with (
        registered(plugin_named(derivations=lambda: {"affine": list})),
        pytest.raises(pg.PluginError, match="both claim the derivation 'affine'"),
    ):
        pg.line_code("hermitian", 4, 2).derivations()


def test_positions_are_those_of_the_parent():
    parent = pg.grassmann_code("parabolic", 7, 2, 3)
    affine, bases = parent.derived("affine"), brute_force("parabolic", 7, 2, 3)
    opposite = np.flatnonzero(tables(2).minors(bases[:, :, [1, 3, 5]])[0]).tolist()
    assert affine.positions == pickle.loads(pickle.dumps(affine)).positions == opposite
    assert parent.derived("spin").positions == list(range(parent.n))
    others = parent, parent.derived("random"), pg.LinearCode(affine.G)
    assert [code.positions for code in others] == [None] * 3


def test_a_punctured_code_inherits_a_bound_from_its_parent():
    parent = pg.grassmann_code("hermitian", 7, 2, 3)
    affine = parent.derived("affine")
    assert affine.distance_bounds()[0] == 24192 - (parent.n - affine.n) == 18647


@pytest.mark.parametrize("change", ["scaled", "zero column", "other rows", "shifted"])
def test_only_a_punctured_code_inherits_it(change):
    def offers(code, form):
        rows, positions = np.array(code.G)[:, 3:], np.arange(3, code.n)
        changed = {
            "scaled": tables(5).mul[1 + positions % 4, rows],
            "zero column": rows * (positions != 100),
            "other rows": np.eye(*rows.shape, dtype=int),
            "shifted": np.roll(rows, 1, axis=1),
        }
        return {"mine": lambda: Derived(changed[change], positions)}

    with registered(plugin_named(derivations=offers)):
        parent = pg.line_code("symplectic", 4, 5)
        code = parent.derived("mine")
    bound = proven_distance(code.internal, 1e-9)
    assert bound.source == "bound"
    assert (bound.value == parent.d - 3) == (change == "scaled")
    assert bound.value <= code.minimum_distance()
