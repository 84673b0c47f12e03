import json
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

import polargrass as pg
from support import COMMAND, DATA

H4 = "--form hermitian -m 4 -q 2"
COMMANDS = [
    "forms",
    "info",
    "rank",
    "unrank",
    "encode",
    "noise",
    "decode",
    "word encode",
    "word decode",
    "weights",
    "compare",
    "simulate",
    "plot",
    "export",
    "check",
]


def test_the_example_in_every_help_runs(cli):
    Path("notes.txt").write_text("some notes")
    Path("received.txt").write_text("? 1" + " 0" * 25)
    listed = re.findall(r"^  (\w+)  ", cli("--help").out.split("Commands:")[1], re.MULTILINE)
    assert set(listed) == {command.split()[0] for command in COMMANDS}
    for command in COMMANDS:
        examples = cli(f"{command} --help").out.split("Example:")[1].strip().splitlines()
        assert examples
        for example in examples:
            assert example.strip().startswith(f"polargrass {command}")
            assert cli("", *shlex.split(example)[1:]).code == 0, example
    assert Path("restored.txt").read_text() == "some notes"


def test_forms_and_info(cli):
    assert cli("forms").out.split() == json.loads(cli("forms --json").out) == pg.forms()
    facts = json.loads(cli("info --form orthogonal -m 5 -q 3 --json").out)
    assert [facts[key] for key in ("form", "n", "k", "d", "t")] == ["parabolic", 40, 10, 18, 8]
    assert re.search(r"^d +unknown$", cli("info --form elliptic -m 6 -q 2").out, re.MULTILINE)
    assert cli("--version").out == f"polargrass {pg.__version__}\n"


@pytest.mark.parametrize("notation", ["text", "csv", "json", "gap", "sage", "magma", "npy"])
@pytest.mark.parametrize(
    "code", ["--form hermitian -m 6 -q 3", "--form symplectic -m 6 -q 5 --grade 1"]
)
def test_rank_reads_what_unrank_writes(cli, notation, code):
    for indices in ("77", "0 1234 5"):
        written = cli(f"unrank {code} --format {notation}", stdin=indices).data
        assert cli(f"rank {code}", stdin=written).out.split() == indices.split()
    Path("saved").write_bytes(cli(f"unrank {code} 8 9 --json").data)
    assert json.loads(cli(f"rank {code} saved --json").out) == {"indices": [8, 9]}


def test_indices_of_more_than_4300_digits(cli):
    code, index = "--form hermitian -m 1000 -q 16", "7" * 4700
    assert cli(f"rank {code}", stdin=cli(f"unrank {code} {index}").data).out == f"{index}\n"
    assert len(cli(f"info {code} --json").out) > 3 * 4700
    assert sys.get_int_max_str_digits() == 4300


def test_words(cli):
    words = cli(f"word encode {H4}", "1 0 2 3 0 1; 0 0 0 0 0 1").out.splitlines()
    assert words[0] == cli(f"word encode {H4} 1 0 2 3 0 1").out.strip()
    received = f"? ? {words[0][4:]}\n{int(words[1][0]) ^ 1}{words[1][1:]}"
    outcome = cli(f"word decode {H4}", stdin=received)
    assert (outcome.code, outcome.out) == (0, "1 0 2 3 0 1\n0 0 0 0 0 1\n")
    report = json.loads(cli(f"word decode {H4} --json", stdin=received).out)
    assert (report["errors"], report["status"]) == ([0, 1], ["certified"] * 2)
    hopeless = cli(f"word decode {H4}", "? " * 27)
    assert hopeless.code == 1
    assert "1 of 1 words could not be decoded" in hopeless.err


def test_the_file_codec(cli):
    Path("in").write_bytes(content := bytes(range(256)) * 8)
    assert re.search(r"hermitian \[27, 6\].*expansion is 4\.5×", cli("encode in -o default.pg").err)
    assert cli("encode in -o in.pg --form hermitian -m 5 -q 2").code == 0
    changed = json.loads(cli("noise in.pg -o bad.pg --rate 0.3 --seed 1 --json").out)[
        "symbol_errors"
    ]
    assert cli("noise in.pg -o - --rate 0.3 --seed 1").data == Path("bad.pg").read_bytes()
    assert json.loads(cli("decode bad.pg -o out --json").out)["corrected_symbols"] == changed
    assert Path("out").read_bytes() == content
    burst = cli(
        "noise - -o - --burst 4096 --at 0", stdin=cli("encode - -o - -m 5", stdin=content).data
    ).data
    assert burst[4096:] == Path("in.pg").read_bytes()[4096:]
    assert cli("decode - -o -", stdin=burst).data == content


def test_a_lost_file_exits_1_and_leaves_no_output_unless_partial(cli):
    cli(
        "noise - -o lost.pg --rate 0.6 --seed 1", stdin=cli("encode - -o -", stdin=bytes(3000)).data
    )
    for target in ("out", "-"):
        outcome = cli(f"decode lost.pg -o {target}")
        assert (outcome.code, outcome.data) == (1, b"")
        assert "bad byte ranges are 0-2999" in outcome.err
    assert not Path("out").exists()
    outcome = cli("decode lost.pg -o out --partial --json")
    assert (outcome.code, json.loads(outcome.out)["bad_ranges"]) == (1, [[0, 3000]])
    assert Path("out").stat().st_size == 3000


def test_studies_commands(cli):
    assert json.loads(cli(f"weights {H4} --json").out)["weights"]["12"] == 108
    rows = json.loads(cli("compare hermitian:4-5:2 elliptic:6:2 --weights --json --plot c.svg").out)
    assert [(row["d"], row["d_source"]) for row in rows] == [
        (12, "theorem"),
        (192, "theorem"),
        (12, "computed"),
    ]
    assert rows[0]["weights"]["24"] == 270
    assert "out of reach" in cli("compare elliptic:12:3").err
    rows = json.loads(cli(f"simulate {H4} --noise 0:0.3:0.1 --noise 1 --max-words 9 --json").out)
    assert [row["noise"] for row in rows] == [0, 0.1, 0.2, 0.3, 1]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("info --form hermitian -m 5 -q 6", "prime power"),
        ("info --form hermitian -m 3 -q 2", "too small"),
        ("info --form unitary -m 4 -q 2", "known ones are elliptic, hermitian"),
        ("info --form hermitian -m four -q 2", "-m"),
        ("info -m 4 -q 2", "--form"),
        ("frobnicate", "frobnicate"),
        (f"unrank {H4} 27", "out of range"),
        (f"unrank {H4} -1", "out of range"),
        (f"unrank {H4} 1,#REF!", "not an index"),
        (f"unrank {H4} 2^99999999", "not an index"),
        (f"unrank {H4} 1 --format maple", "gap, sage, magma"),
        (f"rank {H4} 1,0,0,0;0,1,0,0", "not totally isotropic"),
        (f"rank {H4} 1,0,0,0;1,0,0,0", "has rank 1"),
        (f"rank {H4} 1,0,0;0,1,0", "wrong shape"),
        (f"rank {H4} 1,0,0,0", "wrong shape"),
        (f"rank {H4} missing.txt", "no file 'missing.txt'"),
        (f"rank {H4} {DATA}/notation/gap_print_gf9.txt", "gf9.txt: line 1, column 5"),
        ("word encode --form hermitian -m 41 -q 3 " + "1," * 820, "symbols(message, positions)"),
        ("encode missing -o out", "missing: No such file"),
        ("encode . -o out", "Is a directory"),
        ("encode plain -o nowhere/out", "does not exist"),
        ("encode plain -o .", "is a directory"),
        ("encode plain -o other", "--force"),
        ("encode plain -o plain --force", "same file"),
        ("encode plain -o link --force", "same file"),
        ("encode plain -o out -m 41", "too large for a container"),
        ("decode plain -o out", "no polargrass container"),
        ("noise plain -o out", "what damage"),
        ("noise plain -o out --rate 30", "from 0 to 1"),
        (f"noise {DATA}/version1/hermitian-4-2.pg -o out --burst 999999", "overruns"),
        ("weights --form hermitian -m 9 -q 2", "estimated cost"),
        (f"weights {H4} --plot out.jpeg", "png, svg, pdf"),
        (f"weights {H4} --workers 2 --scheduler x", "not both"),
        ("compare hermitian:5", "FORM:M:Q"),
        ("compare symplectic:5:2", "m even"),
        ("compare hermitian:1-999999999:2", "more than"),
        (f"simulate {H4} --noise 0.5:0.1:0.1", "rising"),
        (f"simulate {H4} --noise 0.1 --decoder planes -o out", "no planes"),
        (f"simulate {H4} --noise 0.1 -o plain", "no simulation results"),
        ("plot plain -o out.png", "no simulation results"),
        ("export --form hermitian -m 41 -q 3 -o out", "window"),
        (f"export {H4} --format maple -o out", "unknown format"),
    ],
    ids=lambda value: value.replace(str(DATA), "")[:50],
)
def test_bad_input_gets_one_line_and_loses_nothing(cli, line, message):
    for file in ("plain", "other"):
        Path(file).write_text("keep me")
    Path("link").symlink_to("plain")
    outcome = cli(line)
    assert (outcome.code, outcome.out, outcome.err.count("\n")) == (2, "", 1)
    assert message in outcome.err
    assert {p.name: p.read_text() for p in Path().iterdir()} == dict.fromkeys(
        ("plain", "other", "link"), "keep me"
    )


def test_quick_commands_load_nothing_heavy():
    script = """import sys, polargrass
from polargrass.cli import run
for line in ("--help", "forms", "info --form elliptic -m 40 -q 49 --grade 4"):
    assert run(line.split()) == 0
print(sorted({"galois", "numba", "numpy", "rich"} & set(sys.modules)))"""
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True)
    assert run.stdout.endswith("[]\n")


def test_shell_completion_offers_the_forms(monkeypatch):
    monkeypatch.setenv("_POLARGRASS_COMPLETE", "complete_bash")
    monkeypatch.setenv("COMP_WORDS", "polargrass info --form h")
    monkeypatch.setenv("COMP_CWORD", "3")
    run = subprocess.run(COMMAND, capture_output=True, text=True, check=True)
    assert run.stdout.split() == ["hermitian", "hyperbolic"]
