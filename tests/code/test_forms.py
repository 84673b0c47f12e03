"""Words as alternating forms."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import polargrass as pg
from helpers import code_named, in_other_coordinates
from polargrass.notation.forms import forms_in
from support import tables

PLANES = pg.grassmann_code("hermitian", 6, 3, 3)


@pytest.mark.parametrize(
    "spec", ["hermitian:4:2", "hermitian:5:3:1", "symplectic:8:3:4", "elliptic:12:256:3"]
)
def test_parsing_inverts_formatting(spec):
    code, rng = code_named(spec), np.random.default_rng(0)
    for density in 0, 0.1, 1:
        message = rng.integers(code.internal.order, size=code.k) * (rng.random(code.k) < density)
        text = code.format_form(message)
        assert type(text) is str
        assert code.parse_form(text).tolist() == message.tolist()


@pytest.mark.parametrize(
    ("typed", "printed"),
    [
        ("x1^x2^x5", "x1∧x2∧x5"),
        ("x2*x1*x5", "2·x1∧x2∧x5"),
        ("x5 ∧ x1 ∧ x2\n", "x1∧x2∧x5"),
        ("-x1^x2^x5 − x_{4}^x_5^x6", "2·x1∧x2∧x5 + 2·x4∧x5∧x6"),
        ("x1^x2^x3*a^2 + -a x1^x2^x4", "a^2·x1∧x2∧x3 + a^5·x1∧x2∧x4"),
        ("(a + 1)*x1^x2^x3 + 2*Z(9)^3*x1^x2^x4", "a^2·x1∧x2∧x3 + a^7·x1∧x2∧x4"),
        ("3*x1^x2^x3", "a·x1∧x2∧x3"),
        ("x1^x2^x3 + x2^x1^x3", "0"),
        (" 0 ", "0"),
    ],
)
def test_forms_as_people_type_them(typed, printed):
    assert PLANES.format_form(PLANES.parse_form(typed)) == printed


@pytest.mark.parametrize("is_standard", [True, False])
@pytest.mark.parametrize(
    "spec", ["symplectic:4:3", "symplectic:6:3:3", "parabolic:7:2:3", "elliptic:6:4"]
)
def test_any_minor_in_any_order_is_read_as_its_determinant(spec, is_standard):
    code = code_named(spec) if is_standard else in_other_coordinates(code_named(spec))
    bases, rng = np.asarray(code.subspaces.unrank_many(range(code.n))), np.random.default_rng(0)
    last = list(range(code.m - code.grade, code.m))
    assert tuple(last) not in code.minors or not is_standard
    for columns in last, *(rng.permutation(code.m)[: code.grade] for _ in range(12)):
        message = code.parse_form("^".join(f"x{column + 1}" for column in columns))
        assert (
            code.encode(message).tolist() == tables(code.q).minors(bases[..., columns])[0].tolist()
        )


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "ends where a factor"),
        ("x1^x2^x3 +", "column 11: the form ends"),
        ("x1^x2", "needs 3 coordinates, and this one has 2"),
        ("x1^x2^x3 + 1", "column 12: a term needs 3"),
        ("x0^x1^x2", "x1 to x6"),
        ("x1^x2^x7", "column 7: cannot read 'x7'"),
        ("x1^x2^x1", "twice"),
        ("x1^x2^x3 x4^x5^x6", "between two factors"),
        ("x1^x2^x3^2", "only a generator"),
        ("x1^^x2^x3", "a factor is missing"),
        ("x1^(x2 + x3)^x4", "nothing is multiplied out"),
        ("9*x1^x2^x3", "out of range"),
        ("3*x1^x2^x3 + a*x1^x2^x4", "a residue or an element's number"),
        ("(?)*x1^x2^x3", "no erasures"),
        ("y1^y2^y3", "cannot read 'y1'"),
        ([1, 2], "must be a text"),
    ],
)
def test_what_is_no_form_is_refused_by_its_cause(text, cause):
    with pytest.raises(pg.InputError, match=cause):
        PLANES.parse_form(text)


@given(st.lists(st.sampled_from([*"x12^*+-( )a0\n.e?", "x1", "x2^x3", "Z(9)"])).map("".join))
def test_any_text_is_a_form_or_bad_input(text):
    try:
        assert PLANES.parse_form(text).shape == (PLANES.k,)
    except pg.InputError as error:
        assert error.cause.startswith("line ")  # noqa: PT017


def test_a_batch_is_no_one_form():
    with pytest.raises(pg.InputError, match="format_form takes one message"):
        PLANES.format_form([[0] * 20] * 2)


@pytest.mark.parametrize(
    "text", ["x1∧x2,x1∧x3\n1,0", "x1 x2\n1 0", "x1 1 0\nx2 0 1", "x1 = [1, 0]", "# x1^x2\n1 0", "0"]
)
def test_rows_with_names_like_coordinates_stay_rows(text):
    assert forms_in(text) == []


def test_the_commands_read_and_write_forms(cli, tmp_path):
    name = "hermitian:6:2:3"
    found = cli("word lightest --seed 1 --format form", name).out
    digits = cli("word lightest --seed 1", name).out
    assert found == code_named(name).format_form(list(map(int, digits.split()))) + "\n"
    assert cli("word weight", name, found).out == "384\n"
    word = cli("word encode", name, stdin=found).out
    assert word == cli("word encode", name, digits).out
    assert cli("word decode --format form", name, word).out == found
    (tmp_path / "w.txt").write_text(
        "# three words\nx1^x3^x5\n\n0\nx1^x2^x5 +\n  x3^x4^x5  # d\n", "utf-16"
    )
    assert cli("word weight", name, "w.txt").out.split() == ["512", "0", "384"]
    assert cli(f"word weight {name} x1^x2^x5 + x3^x4^x5").out == "384\n"
    assert cli(f"word weight {name} -x1^x3^x5 -a*x1^x3^x5").out == "512\n512\n"
    assert "line 2, column 7" in cli("word weight", name, stdin="x1^x2^x3\nx1^x2^x9").err
    for line in (
        "word weight hermitian:4:2/affine x1^x2",
        "word lightest hermitian:4:2/affine --format form",
    ):
        assert "no Grassmann code" in cli(line).err


def test_every_representative_that_classes_prints_has_its_weight(cli):
    rows = [row.split(",") for row in cli("classes hermitian:4:3 --format csv").out.splitlines()]
    weights = cli("word weight hermitian:4:3", stdin="\n".join(row[4] for row in rows[1:])).out
    assert [line.split()[0] for line in weights.splitlines()] == [row[0] for row in rows[1:]]
