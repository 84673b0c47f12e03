import numpy as np
import pytest

import polargrass as pg
from helpers import POLAR_FORMS, plugin_named
from polargrass import testing
from polargrass.plugin import Derived, PrefixCounter, registered


@pytest.mark.parametrize(
    "case", [case for form in POLAR_FORMS for case in testing.cases(form)], ids=str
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
        ({"weight_distribution": lambda form, grade: {0: 1, 6: 10, 8: 16, 10: 5}}, "weights are"),
        ({"word_type": lambda form, grade, omega: pg.WordType(6, ())}, "its type says 6"),
        ({"distance_bound": lambda form, grade: 7}, "below the plugin's bound"),
        ({"distance_bound": lambda residue_distance: 4 * residue_distance}, "plugin's bound 8"),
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


def test_a_claim_too_costly_to_check_is_reported_and_is_no_failure(cli, monkeypatch):
    monkeypatch.setattr(
        testing, "cases", lambda form: [testing.Case(form, 8, 2, 2), testing.Case(form, 4, 2, 2)]
    )
    monkeypatch.setattr(testing.checks, "_WEIGHT_SECONDS", 0.02)
    true = {4: 6, 8: 2016}
    with registered(plugin_named(minimum_distance=lambda form, grade: true[form.m])):
        outcome = cli("check copy")
    assert (outcome.code, outcome.out.splitlines()) == (
        0,
        [
            "ok     copy:8:2:2 (not checked, too costly: the minimum distance 2016)",
            "ok     copy:4:2:2",
        ],
    )


@pytest.mark.parametrize("form", POLAR_FORMS)
def test_every_form_has_a_case_of_grade_3(form):
    assert 3 in {case.grade for case in testing.cases(form)}


def test_check_takes_any_codes_name_and_lists_what_it_derived(cli, tmp_path):
    (tmp_path / "G.txt").write_text("1 0 1 1\n0 1 1 2\n")
    assert cli("check parabolic:5:2").out == "ok     parabolic:5:2:2 (derived: spin)\n"
    assert cli("check hermitian:4:2/affine").out == "ok     hermitian:4:2/affine\n"
    assert cli("check matrix:3:G.txt").out == "ok     matrix:3:G.txt\n"
    assert "not checked, too costly: ψ" in cli("check symplectic:40:2:1").out


def test_check_finds_a_false_distance_at_grade_3(cli):
    def derivations(code):
        return {"mine": lambda: Derived(code.G, keeps=(), d=190)} if code.grade == 3 else {}

    with registered(plugin_named(derivations=derivations)):
        outcome = cli("check hermitian:6:2:3")
    assert outcome.code == 2
    assert "'mine' claims d = 190, but the code has d = 384" in outcome.out
