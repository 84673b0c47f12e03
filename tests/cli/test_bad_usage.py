from pathlib import Path

import pytest

from helpers import plugin_named
from polargrass.plugin import registered
from support import DATA

H4 = "--form hermitian -m 4 -q 2"


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("info --form hermitian -m 5 -q 6", "prime power"),
        ("info --form hermitian -m 3 -q 2", "too small"),
        ("info --form unitary -m 4 -q 2", "known ones are elliptic, grassmann, hermitian"),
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
        ("weights --form hermitian -m 900 -q 2", "estimated cost"),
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


@pytest.mark.parametrize("error", [ZeroDivisionError("by zero"), SystemExit(1)])
def test_an_unexpected_exception_never_exits_1(cli, error):
    def fail(form, grade):
        raise error

    with registered(plugin_named(minimum_distance=fail)):
        outcome = cli("info --form copy -m 4 -q 2")
    assert (outcome.code, outcome.err.count("\n")) == (2, 1)
    assert f"the plugin mine raised {type(error).__name__}" in outcome.err
