"""No option is ignored: it is honoured, refused, or said to have no effect."""

import pytest


@pytest.mark.parametrize(
    "command",
    ["compare {} --format csv", "simulate {} --noise 0 --max-words 1", "info {}", "weights {}"],
)
def test_grade_applies_to_a_name_without_one(cli, command):
    expected = cli(command.format("symplectic:6:2:3"))
    assert cli(command.format("symplectic:6:2 --grade 3")) == expected
    assert cli(command.format("symplectic:6:2:3 --grade 3")) == expected
    assert "names its own grade" in cli(command.format("symplectic:6:2:3 --grade 2")).err
    assert "no geometry" in cli(command.format("matrix:2:G.txt --grade 3")).err


def test_beside_form_the_grade_is_that_codes_alone(cli):
    rows = cli("compare hermitian:4:2 --form symplectic -m 6 -q 2 --grade 3 --format csv").out
    assert [row.split(",")[3] for row in rows.splitlines()[1:]] == ["2", "3"]


@pytest.mark.parametrize(
    ("line", "option"),
    [
        ("compare hermitian:4:2 --json --format latex", "--format"),
        ("compare hermitian:4:2 --force", "--force"),
        ("weights hermitian:4:2 --force", "--force"),
        ("weights hermitian:4:2 --json --format csv", "--format"),
        ("simulate hermitian:4:2 --noise 0 --max-words 1 --skip-overlaps", "--skip-overlaps"),
        ("unrank --form hermitian -m 4 -q 2 0 --json --format gap", "--format"),
        ("word lightest --code hermitian:4:2 --json --format gap", "--format"),
        ("export isometries --form hermitian -m 4 -q 2 --grade 1", "--grade"),
    ],
)
def test_an_option_without_effect_is_named(cli, line, option):
    outcome = cli(line)
    assert outcome.code == 0
    assert f"warning: {option} has no effect" in outcome.err
