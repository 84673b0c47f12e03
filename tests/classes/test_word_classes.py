import json
import pickle
from collections import Counter

import numpy as np
import pytest

import polargrass as pg
from helpers import (
    code_named,
    from_rows,
    in_gap,
    in_other_coordinates,
    plugin_named,
)
from polargrass.base import limits
from polargrass.classes import budget, classification, joining
from polargrass.plugin import registered
from support import DATA, brute_force, tables

REFERENCE = json.loads((DATA / "classes.json").read_text())


def sizes(classes):
    return [[one.weight, one.count] for one in classes]


@pytest.mark.parametrize("spec", REFERENCE["classes"])
def test_reference_classes(spec):
    code = code_named(spec)
    classes = code.word_classes()
    assert sizes(classes) == REFERENCE["classes"][spec]
    assert code.weight([one.message for one in classes]) == [one.weight for one in classes]
    assert {type(x) for c in classes for x in (c.weight, c.count, c.stabiliser)} == {int}
    assert {type(one.minimal) for one in classes} == {bool}


@pytest.mark.parametrize(("spec", "count"), REFERENCE["class_counts"].items())
def test_reference_numbers_of_classes(spec, count):
    assert len(code_named(spec).word_classes()) == count


@pytest.mark.parametrize(("spec", "count"), REFERENCE["words_that_are_not_minimal"].items())
def test_reference_numbers_of_words_that_are_not_minimal(spec, count):
    assert sum(c.count for c in code_named(spec).word_classes() if not c.minimal) == count


@pytest.mark.parametrize("q", [5, 7, 8, 9])
def test_the_symplectic_planes_have_six_classes(q):
    assert len(code_named(f"symplectic:6:{q}:3").word_classes()) == 6


def test_two_kinds_of_lightest_word():
    first, second, third, *others = code_named("hyperbolic:8:2:4").word_classes()
    assert (first.count, second.count) == (270, 14175)
    assert first.weight == second.weight < third.weight
    assert sum(one.count for one in (first, second, third, *others)) == 2**42 - 1


BURNSIDE = """
    Read("space.g"); group := Group(isometries);; sets := Combinations([1..{m}], {grade});;
    minors := rows -> List(sets, columns -> DeterminantMat(rows{{[1..{grade}]}}{{columns}}));;
    exterior := g -> ImmutableMatrix(GF(2), List(sets, rows -> minors(g{{rows}})));;
    span := BaseMat(List([1..400], i -> minors({basis} * PseudoRandom(group))));;
    fixed := g -> 2 ^ (Length(span) - RankMat(span * exterior(g) - span));;
    onto := NiceMonomorphism(group);;
    total := Sum(ConjugacyClasses(Image(onto, group)),
        c -> Size(c) * fixed(PreImagesRepresentative(onto, Representative(c))));;
    Print("\\nclasses ", Length(span), " ", total / Size(group) - 1, "\\n");
"""


@pytest.mark.parametrize("spec", ["symplectic:8:2:4", "hyperbolic:8:2:4", "symplectic:8:2:3"])
def test_burnside_s_lemma_in_gap(spec, tmp_path):
    code = code_named(spec)
    pg.export(code.space, tmp_path / "space.g", "gap")
    basis = f"{code.subspaces[0].tolist()} * Z(2)"
    printed = in_gap(BURNSIDE.format(m=code.m, grade=code.grade, basis=basis), tmp_path, "smallgrp")
    assert printed.splitlines()[-1] == f"classes {code.k} {len(code.word_classes())}"


def test_every_run_gives_the_same_list():
    code = code_named("hermitian:5:2")
    first, second = code.word_classes(), pickle.loads(pickle.dumps(code)).word_classes()
    assert first == second == pickle.loads(pickle.dumps(first))
    assert len(set(first)) == len(first)
    with pytest.raises(ValueError, match="read-only"):
        first[0].message[0] = 1


@pytest.mark.parametrize("spec", ["hermitian:5:2", "elliptic:6:3", "hyperbolic:4:5"])
def test_messages_are_those_of_the_user_s_coordinates(spec):
    standard = code_named(spec)
    code = in_other_coordinates(standard)
    classes = code.word_classes()
    assert sizes(classes) == sizes(standard.word_classes())
    words = np.array(code.encode([one.message for one in classes]))
    assert np.count_nonzero(words, axis=1).tolist() == [one.weight for one in classes]


def test_the_words_of_an_alternating_form_have_a_term_for_each_pair_of_its_rank():
    classes = pg.line_code("grassmann", 6, 3).word_classes()
    assert [np.count_nonzero(one.message) for one in classes] == [1, 2, 3]
    assert {one.stabiliser for one in classes} == {None}


@pytest.mark.parametrize(
    "case", [("symplectic", 6, 2, 3), ("hermitian", 4, 2, 2), ("hyperbolic", 6, 2, 3)]
)
def test_minors_name_the_rows_of_g(case):
    code, bases = pg.grassmann_code(*case), brute_force(*case)
    rows = [tables(code.field.order).minors(bases[:, :, columns])[0] for columns in code.minors]
    assert np.array_equal(code.G, rows)


def test_too_few_rounds_would_leave_classes_in_parts(monkeypatch):
    monkeypatch.setattr(joining, "QUIET_ROUNDS", 0)
    monkeypatch.setattr(classification, "_stabiliser_order", lambda *_: None)
    assert len(code_named("symplectic:6:2:3").word_classes()) > 6


def test_a_plugin_that_gives_part_of_the_group_does_not_split_the_classes():
    hook = {"isometry_generators": lambda form: [np.eye(form.m, dtype=int)[[1, 0, 2, 3]]]}
    with registered(plugin_named(**hook)):
        classes = pg.line_code("copy", 4, 2).word_classes()
    assert sizes(classes) == sizes(code_named("symplectic:4:2").word_classes())


def test_classes_that_miss_the_weights_are_not_returned(monkeypatch):
    code = code_named("symplectic:4:3")
    wrong = Counter(code.weight_distribution()) + Counter({24: 1})
    monkeypatch.setattr(classification, "weights_within", lambda *_: wrong)
    with pytest.raises(pg.PluginError, match="do not add up"):
        code.word_classes()


def test_progress_never_goes_back_and_reaches_the_end():
    shown = []
    code_named("hermitian:6:2:3").word_classes(progress=lambda *step: shown.append(step))
    done, totals = zip(*shown, strict=True)
    assert list(done) == sorted(done)
    assert len(set(done)) > 5
    assert set(totals) == {done[-1]}


@pytest.mark.parametrize(
    "spec", ["hermitian:100:2", "hermitian:1000:256", "symplectic:200:2:100", "parabolic:9:2:3"]
)
def test_hopeless_work_is_refused_before_any_of_it(spec, monkeypatch):
    monkeypatch.setattr(classification, "Fragments", None)
    with pytest.raises(pg.LimitError, match=r"classification .* out of reach|memory"):
        code_named(spec).word_classes()


def test_the_order_of_the_group_refuses_a_code_that_is_just_out_of_reach(monkeypatch):
    monkeypatch.setattr(classification, "Fragments", None)
    with pytest.raises(pg.LimitError, match=r"raise time_limit|memory"):
        code_named("elliptic:8:2:3").word_classes()


def test_a_code_without_symmetry_is_refused_before_any_work(monkeypatch):
    monkeypatch.setattr(classification, "Fragments", None)
    with pytest.raises(pg.LimitError, match=r"out of reach|memory"):
        from_rows(np.eye(34), 2).word_classes()


def test_the_time_limit_and_the_memory_are_kept(monkeypatch):
    monkeypatch.setattr(classification, "Fragments", None)
    code = code_named("symplectic:8:2:3")
    with pytest.raises(pg.LimitError, match="raise time_limit"):
        code.word_classes(time_limit=1)
    monkeypatch.setattr(limits, "memory_budget", lambda: 2**24)
    with pytest.raises(pg.LimitError, match="memory"):
        code.word_classes()


@pytest.mark.parametrize(
    ("spec", "minimal", "by_weights"),
    [
        ("hermitian:40:2", True, True),
        ("hermitian:4:2", False, True),
        ("symplectic:6:2:3", True, True),
        ("hermitian:5:2", False, False),
        ("hyperbolic:6:3", True, False),
    ],
)
def test_compare_says_whether_a_code_is_minimal(spec, minimal, by_weights, monkeypatch):
    code = code_named(spec)
    if code.k < 30:
        assert all(one.minimal for one in code.word_classes()) is minimal
    assert pg.studies.compare(code, properties=True)[0].properties["minimal"] is minimal
    monkeypatch.setattr(budget, "MAX_FRAGMENTS", 0)
    (found,) = pg.studies.compare(code, properties=True)
    assert found.properties["minimal"] is (minimal if by_weights else None)
