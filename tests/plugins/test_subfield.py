"""The Hermitian top grade over GF(q)."""

import pickle

import numpy as np
import pytest

import polargrass as pg
from helpers import code_named, plugin_named
from polargrass.plugin import Derived, registered
from support import damaged, random_words, right

BINARY = "hermitian:6:2:3/subfield"


def test_the_binary_code_has_five_weights_and_five_classes():
    code = code_named(BINARY)
    weights = {384: 24_948, 432: 295_680, 448: 498_960, 464: 228_096, 512: 891}
    assert (code.n, code.k, code.d, code.field.order) == (891, 20, 384, 2)
    assert pg.LinearCode(code.G).weight_distribution() == {0: 1, **weights}
    assert [(one.weight, one.count) for one in code.word_classes()] == list(weights.items())


@pytest.mark.parametrize(
    ("grade", "q"), [(1, 2), (1, 9), (2, 2), (2, 3), (2, 4), (2, 5), (2, 8), (2, 9), (3, 3)]
)
def test_its_weights_are_q_times_those_of_the_hyperplane(grade, q):
    code = code_named(f"hermitian:{2 * grade}:{q}:{grade}/subfield")
    inner = {0: 1, 1: q * q - 1}
    if grade > 1:
        inner = pg.grassmann_code("hermitian", 2 * grade - 1, q, grade - 1).weight_distribution()
    assert code.weight_distribution() == {q * weight: count for weight, count in inner.items()}


@pytest.mark.parametrize(
    "spec", ["hermitian:4:3", "hermitian:4:4", "hermitian:6:2:3", "hermitian:8:2:4"]
)
def test_its_scalar_extension_has_the_parents_dependent_positions(spec):
    parent, code = code_named(spec), code_named(f"{spec}/subfield")
    large, small = parent.internal.field, code.internal.field
    embedded = np.zeros(small.order, int)
    for exponent in range(small.order - 1):
        image = large.power(large.primitive_element, (small.order + 1) * exponent)
        embedded[small.power(small.primitive_element, exponent)] = image
    extended = pg.LinearCode(parent.field(embedded[np.asarray(code.G)]))
    assert (extended.n, extended.k, code.d) == (parent.n, parent.k, parent.d)
    positions, coefficients = parent.parity_checks(200, seed=0)
    assert coefficients.shape == (200, 3)
    assert {pg.LinearCode(extended.G[:, three]).k for three in positions} == {2}


def test_it_encodes_decodes_simulates_and_exports(cli, tmp_path):
    code = code_named(BINARY)
    messages, words = random_words(code, 3)
    result = code.decode(damaged(code, words, code.t))
    assert (right(result, messages).all(), set(result.status)) == (True, {"certified"})
    assert pickle.loads(pickle.dumps(code)) == code
    assert cli(f"simulate {BINARY} --noise 0.2 --max-words 5 -o r.csv").code == 0
    (tally,) = pg.studies.read_results(tmp_path / "r.csv")
    assert (tally.label, tally.field_order, tally.distance, tally.errors) == (BINARY, 2, 384, 0)
    assert np.array_equal(pg.parse_matrix(cli(f"export {BINARY} --format gap").out, 2), code.G)
    assert "subfield" not in code_named("hermitian:7:2:3").derivations()
    assert "subfield" not in code_named("hermitian:6:2").derivations()


def test_a_field_that_is_no_subfield_is_refused():
    plugin = plugin_named(derivations=lambda code: {"mine": lambda: Derived(code.G, field=4)})
    with registered(plugin), pytest.raises(pg.PluginError, match=r"no subfield of GF\(8\)"):
        pg.line_code("symplectic", 4, 8).derived("mine")


def test_it_gives_way_to_a_users_derivation_of_that_name():
    plugin = plugin_named(derivations=lambda code: {"subfield": lambda: Derived(code.G[:2])})
    with registered(plugin):
        assert code_named("hermitian:4:2/subfield").k == 2
