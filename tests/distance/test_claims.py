"""A stated d is held against every word that turns up, and the error names who stated it."""

import numpy as np
import pytest

import polargrass as pg
import polargrass_symplectic as symplectic
from helpers import plugin_named
from polargrass.plugin import Derived, registered


@pytest.mark.parametrize(
    "call",
    [
        lambda code: code.weight_distribution(),
        lambda code: code.minimum_distance(),
        lambda code: code.distance_bounds(),
        lambda code: code.lightest_word(),
        lambda code: code.generalized_weights(2),
        lambda code: code.weight(np.indices([2] * 5).reshape(5, -1).T),
        lambda code: code.decode([0] * 15),
        lambda code: pg.studies.compare(code),
    ],
)
def test_a_plugins_false_distance(call):
    plugin = plugin_named(minimum_distance=lambda form, grade: 9 if grade == 2 else None)
    with registered(plugin), pytest.raises(pg.PluginError, match="of 'copy' claims d = 9, but"):
        call(pg.line_code("copy", 4, 2))


def test_a_plugins_false_bound():
    plugin = plugin_named(distance_bound=lambda form, grade: 7 if grade == 2 else None)
    with registered(plugin), pytest.raises(pg.PluginError, match=r"claims d ≥ 7, .* weight 6"):
        pg.line_code("copy", 4, 2).minimum_distance()


@pytest.mark.parametrize(
    ("m", "grade", "d", "found"),
    [(4, 2, 200, "d = 6"), (4, 2, 5, "d = 6"), (8, 4, 2000, "a word of weight")],
)
def test_a_derived_codes_false_distance(m, grade, d, found):
    plugin = plugin_named(derivations=lambda code: {"mine": lambda: Derived(code.G, d=d)})
    with registered(plugin), pytest.raises(pg.PluginError, match=f"'mine' claims d = {d}.*{found}"):
        pg.grassmann_code("symplectic", m, 2, grade).derived("mine")


def test_a_false_bound_that_rests_on_the_residue():
    def bound(grade, residue_distance):
        return 100 * residue_distance if grade == 5 and residue_distance > 1 else None

    plugin = plugin_named(distance_bound=bound, dimension=symplectic.polargrass_dimension)
    with registered(plugin), pytest.raises(pg.PluginError, match=r"claims d ≥ \d+, but the code"):
        pg.grassmann_code("copy", 10, 2, 5).distance_bounds()
