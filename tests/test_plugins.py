"""The registry, the conformance suite, and what a plugin gets for a form and ψ alone."""

import io
import re
import runpy
from types import SimpleNamespace

import numpy as np
import pytest

import polargrass as pg
import polargrass_symplectic as symplectic
from polargrass import registry, testing
from polargrass.plugin import PrefixCounter, hookimpl, registered
from support import ROOT, damaged, random_words, right

EXAMPLE = runpy.run_path(str(ROOT / "examples/grassmann-plugin/polargrass_grassmann.py"))
BUILT_IN = ["elliptic", "hermitian", "hyperbolic", "parabolic", "symplectic"]


def plugin_named(name="copy", **hooks):
    """The symplectic form and its ψ under another name, with these further hooks."""
    hooks = {
        "forms": lambda: [name],
        "form": lambda name, m, q: symplectic.polargrass_form(name, m, q),
        "counters": lambda form, grade: {"bare": Bare(symplectic.SymplecticCounter(form, grade))},
        **hooks,
    }
    return SimpleNamespace(
        __name__="mine", **{f"polargrass_{k}": hookimpl(v) for k, v in hooks.items()}
    )


class Bare:
    """A counter that the core knows nothing more about."""

    def __init__(self, inner):
        self.start, self.step, self.count = inner.start, inner.step, inner.count


@pytest.mark.parametrize(
    "case", [case for form in BUILT_IN for case in testing.cases(form)], ids=str
)
def test_the_built_in_plugins_conform(case):
    testing.check(case)


def off_by_one(form, grade):
    true = pg.polar_space("symplectic", form.m, form.q).subspaces(grade)

    def psi(prefix):
        return true.count(np.array(prefix, int).reshape(-1, grade).T) + (
            prefix == ((1, 0), (1, 0), (0, 1))
        )

    return {"wrong": PrefixCounter(psi)}


@pytest.mark.parametrize(
    ("hooks", "message"),
    [
        ({"counters": off_by_one}, r"ψ = 3 for the columns \[\(1, 0\), \(1, 0\), \(0, 1\)\].* 2$"),
        ({"dimension": lambda form, grade: 6}, "dimension is 5"),
        ({"minimum_distance": lambda form, grade: 7}, "distance is 6"),
        ({"distance_bound": lambda form, grade: 7}, "below the plugin's bound"),
        (
            {"coordinates": lambda form, grade: [(0, 2), (0, 3), (1, 2), (1, 3), (2, 3)]},
            "coordinates",
        ),
        ({"information_set": lambda form, grade: [[[1, 0, 0, 0], [0, 0, 1, 0]]] * 5}, "is not one"),
        ({"isometries": lambda form, basis: [np.triu(np.ones((4, 4), np.uint8))]}, "no isometry"),
    ],
    ids=lambda value: "".join(value) if isinstance(value, dict) else "",
)
def test_the_suite_catches_each_wrong_answer(hooks, message):
    with registered(plugin_named(**hooks)), pytest.raises(testing.ConformanceError, match=message):
        testing.check(testing.Case("copy", 4, 2, 2))


def test_the_check_command_fails_with_the_plugin(cli):
    with registered(plugin_named(minimum_distance=lambda form, grade: 1)):
        outcome = cli("check copy")
    assert outcome.code == 2
    assert "FAILED copy:4:2:2: the minimum distance is 6" in outcome.out


def test_a_form_and_psi_alone_give_every_feature():
    with registered(plugin_named()):
        code, twin = pg.line_code("copy", 6, 3), pg.line_code("symplectic", 6, 3)
        assert (code.n, code.k, code.d) == (twin.n, 14, None)
        assert np.array_equal(code.G, twin.G)
        assert code.weight_distribution() == twin.weight_distribution()
        assert code.subspaces.rank_many(twin.subspaces.unrank_many(range(code.n))) == list(
            range(code.n)
        )
        messages, words = random_words(code, 3)
        result = code.decode(damaged(code, words, twin.t))
        assert (right(result, messages).all(), set(result.status)) == (True, {"certified"})
        container, out = io.BytesIO(), io.BytesIO()
        pg.encode_file(io.BytesIO(b"data"), container, code)
        pg.decode_file(io.BytesIO(container.getvalue()), out)
        assert out.getvalue() == b"data"
        with pytest.raises(pg.LimitError, match="polargrass_dimension"):
            pg.line_code("copy", 20, 2).k  # noqa: B018
    assert pg.forms() == BUILT_IN


def test_the_example_plugin_conforms_and_decodes_by_stars():
    with registered(
        SimpleNamespace(**{k: v for k, v in EXAMPLE.items() if k.startswith("polargrass_")})
    ):
        for case in testing.cases("grassmann", max_subspaces=400):
            testing.check(case)
        code = pg.line_code("grassmann", 8, 2)
        messages, words = random_words(code, 5)
        assert right(
            code.decode(damaged(code, words, code.n * 42 // 100), decoder="stars"), messages
        ).all()
        long = pg.line_code("grassmann", 12, 3)
        message = np.arange(long.k) % 3
        assert right(long.decode_local(lambda positions: long.symbols(message, positions)), message)


def test_a_plugins_decoder_is_picked_by_name_and_judged_by_the_code():
    def build(code):
        return SimpleNamespace(
            radius=0, decode=lambda words, seed, limit: np.ones((len(words), code.k), int)
        )

    code = pg.line_code("hermitian", 5, 2)
    with registered(plugin_named(decoders=lambda: {"ones": build})):
        result = code.decode(code.encode([[1] * 10, [0] * 10]), decoder="ones")
    assert result.status.tolist() == ["certified", "failed"]
    with (
        registered(plugin_named(decoders=lambda: {"ml": build})),
        pytest.raises(pg.PluginError, match="both"),
    ):
        code.decoder("ml")


def test_two_plugins_that_claim_one_name_are_both_named():
    with registered(plugin_named("hermitian")):
        for use in (pg.forms, lambda: pg.polar_space("hermitian", 4, 2)):
            with pytest.raises(
                pg.PluginError, match=r"polargrass_hermitian.* and 'mine' both claim"
            ):
                use()
        assert pg.line_code("symplectic", 4, 2).n == 15


@pytest.mark.parametrize(
    ("plugin", "message"),
    [
        (plugin_named(dimensoin=lambda form, grade: 1), "polargrass_dimensoin"),
        (plugin_named("=cmd"), "=cmd"),
    ],
)
def test_misspelt_hooks_and_unsafe_names_are_refused(plugin, message):
    with pytest.raises(pg.PluginError, match=message), registered(plugin):
        pg.forms()


def test_a_plugin_that_fails_to_load_is_named_and_leaves_the_others(tmp_path, monkeypatch):
    (info := tmp_path / "broken-1.dist-info").mkdir()
    (info / "METADATA").write_text("Name: broken\nVersion: 1\n")
    (info / "entry_points.txt").write_text("[polargrass]\nbroken = no_such_module\n")
    monkeypatch.syspath_prepend(tmp_path)
    with pytest.warns(pg.PluginWarning, match=r"broken \(no_such_module\) failed to load"):
        found = registry.Registry.installed()
    assert found.forms() == BUILT_IN
    with pytest.raises(pg.InputError, match=r"unknown form.*broken.*failed to load"):
        found.owner("broken")


def test_the_core_names_no_form_type():
    names = re.compile(
        r"hermitian|symplectic|parabolic|elliptic|orthogonal|hyperbolic(?! pair)", re.I
    )
    assert [
        path.name for path in (ROOT / "polargrass").rglob("*.py") if names.search(path.read_text())
    ] == []
