import json
import re

import pytest

import polargrass as pg
from helpers import code_named, plugin_named
from polargrass.plugin import registered


def test_forms_and_info(cli):
    assert cli("forms").out.split() == json.loads(cli("forms --json").out) == pg.forms()
    facts = json.loads(cli("info --form orthogonal -m 5 -q 3 --json").out)
    assert [facts[key] for key in ("form", "n", "k", "d", "t")] == ["parabolic", 40, 10, 18, 8]
    assert "d           192\nt           95" in cli("info elliptic:8:2:3").out
    assert (
        "d           498–512\nt           248–255"
        in cli("info --form parabolic -m 9 -q 2 --grade 4").out
    )
    planes = json.loads(cli("info --form parabolic -m 7 -q 2 --grade 3 --json").out)
    assert (planes["d"], planes["distance_bounds"]) == (None, [32, 32])
    assert re.search(r"(?m)^d +\d+$", cli("info --form symplectic -m 400 -q 2 --grade 99").out)
    assert re.search(r"(?m)^d +\d+–\d+$", cli("info elliptic:202:2:100").out)
    assert cli("--version").out == f"polargrass {pg.__version__}\n"


@pytest.mark.parametrize(
    ("spec", "relatives", "decoders"),
    [
        ("hermitian:6:2", "affine random", "auto information-sets ml planes stars"),
        ("parabolic:7:3:3", "affine random spin", "auto information-sets stars"),
        ("hermitian:4:2/affine", "", "auto information-sets ml"),
        ("hermitian:20:2", "", "auto"),
    ],
)
def test_it_lists_the_relatives_and_the_decoders(cli, spec, relatives, decoders):
    report, code = json.loads(cli("info --json", spec).out), code_named(spec)
    assert (report["relatives"], report["decoders"]) == (relatives.split(), decoders.split())
    assert f"decoders    {', '.join(decoders.split())}\n" in cli("info", spec).out
    assert all(code.decoder(name) for name in report["decoders"])


def test_it_lists_a_plugin_s_decoder(cli):
    with registered(plugin_named(decoders=lambda: {"best": lambda code: code.decoder("ml")})):
        assert "auto, best, " in cli("info hermitian:4:2").out


@pytest.mark.parametrize(
    ("command", "data"),
    [
        ("word lightest", []),
        ("word encode", ["1 0 2 3 0 1"]),
        ("word weight", ["1 0 2 3 0 1"]),
        ("word decode", ["0 " * 26 + "1"]),
        ("export", []),
        ("export", ["parity-check"]),
        ("export isometries", []),
    ],
)
def test_every_command_on_one_code_takes_its_bare_name(cli, command, data):
    bare = cli(command, "hermitian:4:2", *data)
    assert bare.code == 0
    assert bare == cli(command, "--code", "hermitian:4:2", *data)


def test_a_refusal_advises_options_and_not_arguments(cli):
    said = cli("weights hermitian:5:2 --generalized 10 --time-limit 1").err
    assert re.search(
        r"d₁ to d[₂-₉] are 192, 240.*; raise --time-limit, or lower --generalized$", said
    )
    assert "d₁ is 4032, but" in cli("weights hermitian:6:2 --generalized 2 --time-limit 0.01").err
