import sys
from contextlib import nullcontext
from importlib import import_module

import pytest

import polargrass as pg
from helpers import POLAR_FORMS, plugin_named
from polargrass import registry
from polargrass.plugin import registered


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
    assert found.forms() == sorted([*POLAR_FORMS, "grassmann"])
    with pytest.raises(pg.InputError, match=r"unknown form.*broken.*failed to load"):
        found.owner("broken")


EARLIER_EXAMPLE = """
import polargrass_ordinary
from polargrass.plugin import Derived, hookimpl

class ZeroForm(polargrass_ordinary.ZeroForm):
    pass

polargrass_forms = hookimpl(lambda: ["grassmann"])
polargrass_form = hookimpl(lambda name, m, q: ZeroForm(name, m, q))
polargrass_counters = polargrass_ordinary.polargrass_counters
polargrass_derivations = hookimpl(lambda code: {"schubert": lambda: Derived(code.G[:2])})
"""


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("is_installed", [True, False])
def test_the_plugin_for_grassmann_gives_way_to_a_users_own(tmp_path, monkeypatch, is_installed):
    (tmp_path / "polargrass_grassmann.py").write_text(EARLIER_EXAMPLE)
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.delitem(sys.modules, "polargrass_grassmann", raising=False)
    theirs = import_module("polargrass_grassmann")
    if is_installed:
        (info := tmp_path / "polargrass_grassmann-0.1.0.dist-info").mkdir()
        (info / "METADATA").write_text("Name: polargrass-grassmann\nVersion: 0.1.0\n")
        (info / "entry_points.txt").write_text("[polargrass]\ngrassmann = polargrass_grassmann\n")
        monkeypatch.setattr(registry, "_stack", [])
    with nullcontext() if is_installed else registered(theirs):
        code = pg.line_code("grassmann", 4, 2)
        assert pg.forms().count("grassmann") == 1
        assert type(code.internal.form) is theirs.ZeroForm
        assert (code.n, code.derived("schubert").k) == (35, 2)
