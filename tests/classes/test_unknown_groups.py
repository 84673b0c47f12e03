"""No unknown group passes for the trivial one, and the command says which group it used."""

import json

import numpy as np
import pytest

import polargrass as pg
from helpers import code_named, grassmann_without, plugin_named
from polargrass.plugin import Derived, registered
from support import brute_force, tables


def test_a_form_without_isometries_has_no_classes():
    with registered(grassmann_without("isometry_generators")):
        code = pg.line_code("grassmann", 4, 2)
        for refused in code, code.derived("affine"):
            with pytest.raises(pg.InputError, match=r"unknown, as the plugin of 'grassmann'"):
                refused.word_classes()
        with pytest.warns(pg.PluginWarning, match="the seed only scales the word"):
            code.lightest_word(seed=1)
        assert code.weight_distribution() == {0: 1, 16: 35, 20: 28}
        assert (
            pg.studies.compare(code.derived("affine"), properties=True)[0].properties["minimal"]
            is False
        )
    assert [c.count for c in pg.line_code("grassmann", 4, 2).word_classes()] == [35, 28]


def test_a_derived_code_that_names_no_group_has_no_classes():
    with registered(plugin_named(derivations=lambda code: {"mine": lambda: Derived(code.G)})):
        code = code_named("symplectic:4:2/mine")
    with pytest.raises(pg.InputError, match="'mine' of the plugin mine gives neither keeps nor"):
        code.word_classes()


def one_family(code, form):
    """The Klein quadric's planes of one family, with the points of PG(3, q) as coordinates."""
    planes = brute_force("hyperbolic", 6, code.q, 3)
    stacked = np.concatenate([planes, np.broadcast_to(planes[0], planes.shape)], axis=1)
    ranks = np.array([len(pg.LinearCode(code.field(both)).G) for both in stacked])
    kept = np.flatnonzero(ranks % 2)
    rows = np.asarray(code.G)[:, kept]

    def moved(matrix):
        permutation, multipliers = code.automorphism(matrix)
        return np.searchsorted(kept, permutation[kept]), multipliers[kept], permutation[kept[0]]

    generators = np.asarray(code.space.isometries())
    products = [tables(code.q).matmul(a, b) for a in generators for b in generators]
    products += [tables(code.q).matmul(a, b) for a in products for b in generators]
    given = [pair for *pair, image in map(moved, [*generators, *products]) if image in kept]
    return {
        "partial": lambda: Derived(rows, kept, keeps=[planes[0]]),
        "given": lambda: Derived(rows, kept, automorphisms=given),
        "both": lambda: Derived(rows, kept, keeps=[planes[0]], automorphisms=given),
        "false": lambda: Derived(rows, kept, automorphisms=[np.roll(np.arange(len(kept)), 1)]),
    }


def test_a_derived_code_gives_automorphisms_of_its_own(cli):
    """The words are the quadrics of PG(3, 2), of which there are six kinds."""
    with registered(plugin_named(derivations=one_family)):
        reports = {
            name: json.loads(cli(f"classes hyperbolic:6:2:3/{name} --json").out)
            for name in ("partial", "given", "both")
        }
        with pytest.raises(pg.PluginError, match=r"'false' of the plugin mine, automorphisms\[0\]"):
            code_named("hyperbolic:6:2:3").derived("false")
    counts = {name: sorted(one["count"] for one in reports[name]["classes"]) for name in reports}
    assert counts["given"] == counts["both"] == [15, 35, 105, 168, 280, 420]
    assert len(counts["partial"]) > 6
    assert [reports[name]["group"].removesuffix(", and the scalars") for name in reports] == [
        "the isometries of the space that keep 1 given subspace",
        "the given automorphisms",
        "the isometries of the space that keep 1 given subspace, with the given automorphisms",
    ]


@pytest.mark.parametrize(
    ("spec", "group"),
    [
        ("symplectic:4:3", "the similitudes of the space, and the scalars"),
        ("symplectic:4:3/affine", "the similitudes of the space that keep 1 given subspace, and"),
        ("symplectic:4:2/random", "the scalars alone"),
        ("grassmann:4:2", "the isometries of the space, and the scalars"),
    ],
)
def test_the_command_says_which_group_it_used(cli, spec, group):
    assert f"the group of these classes is {group}" in cli("classes", spec).err
