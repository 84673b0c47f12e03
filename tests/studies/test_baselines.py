"""Derived codes and plain matrices in studies and commands."""

import csv
import json
import multiprocessing
from concurrent.futures import ProcessPoolExecutor

import pytest

import polargrass as pg
from polargrass import studies
from support import DATA, HIGHER

HAMMING = "1 0 0 0 0 1 1\n0 1 0 0 1 0 1\n0 0 1 0 1 1 0\n0 0 0 1 1 1 1\n"
OTHER = HAMMING.replace("0 0 0 1 1 1 1", "0 0 0 1 1 1 0")
RUN = {"noise": 0.1, "max_words": 200, "max_errors": 200}


def matrix_code(text, name="mine"):
    return pg.LinearCode(pg.parse_matrix(text, 2), name=name)


def test_names_with_ranges_pass_over_what_has_no_such_relative():
    names = [code.name for code in studies.parse_codes("parabolic:5-7:2:2,3/spin")]
    assert names == ["parabolic:5:2/spin", "parabolic:7:2:3/spin"]
    with pytest.raises(pg.InputError, match="known ones are affine, random"):
        studies.parse_codes("hermitian:4:2/spin")


def test_two_matrices_of_one_name_stay_apart(tmp_path):
    path, codes = tmp_path / "r.csv", [matrix_code(HAMMING), matrix_code(OTHER)]
    first, second = (studies.simulate(code, **RUN, path=path)[0] for code in codes)
    assert (first.label, second.label, second.first_word) == ("mine", "mine", 0)
    assert (
        studies.read_results(path) == [first, second] == studies.simulate(codes, **RUN, path=path)
    )
    figure = studies.plot_error_rates([first, second], union_bound=True, codes=codes)
    labels = [text.get_text() for text in figure.axes[0].get_legend().get_texts()]
    assert labels[:2] == [f"mine ({tally.digest}), auto" for tally in (first, second)]
    assert [line.get_label() for line in figure.axes[0].lines].count("mine, union bound") == 2
    with pytest.warns(UserWarning, match="pass the code in codes"):
        studies.plot_error_rates([first], union_bound=True)


@pytest.mark.parametrize("name", ["=1+1", "'", '"a", b', "007", "NA", "first_word", "_$ü$", "# x"])
def test_a_name_stays_text(name, tmp_path):
    (tally,) = studies.simulate(matrix_code(HAMMING, name), **RUN, path=tmp_path / "r.csv")
    assert studies.read_results(tmp_path / "r.csv") == [tally]
    with (tmp_path / "r.csv").open(encoding="utf-8") as stream:
        assert (tally.label, next(csv.DictReader(stream))["name"]) == (name, f"'{name}")
    shown = studies.plot_error_rates([tally]).axes[0].get_legend().get_texts()[0].get_text()
    assert shown.strip() == name.replace("$", r"\$") + ", auto"


@pytest.mark.parametrize("version", [1, 2, 3])
@pytest.mark.filterwarnings("ignore:.*another revision")
def test_each_version_resumes_with_a_baseline_and_keeps_its_rows(version, tmp_path):
    stored = DATA / f"version{version}" / "results.csv"
    (path := tmp_path / "r.csv").write_bytes(stored.read_bytes())
    new = studies.simulate("symplectic:4:3/random", **RUN, path=path)
    assert studies.read_results(path) == studies.read_results(stored) + new
    assert {line.rsplit(",")[-1] for line in path.read_text().splitlines()} == {"version", "3"}


def test_version_3_results_open_and_name_their_codes():
    stored = studies.read_results(DATA / "version3" / "results.csv")
    assert [(tally.label, tally.n, tally.words) for tally in stored] == [
        ("hermitian:4:2", 27, 200),
        ("hermitian:4:2/affine", 16, 200),
        ("hermitian:4:2/random", 27, 200),
        ("[7, 4], Hamming's", 7, 200),
    ]
    codes = [*studies.parse_codes([tally.label for tally in stored[1:3]]), matrix_code(HAMMING)]
    assert [tally.digest for tally in stored[1:]] == [code.internal.digest for code in codes]


def test_workers_that_start_afresh_give_the_same():
    codes = [*studies.parse_codes("parabolic:7:2:3/spin"), matrix_code(HAMMING)]
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        assert studies.simulate(codes, **RUN, executor=pool) == studies.simulate(codes, **RUN)
        assert studies.compare(codes, executor=pool) == studies.compare(codes)


def test_every_command_takes_a_matrix(cli, tmp_path):
    (tmp_path / "a:b, c.txt").write_text(HAMMING)
    name = "matrix:2:a:b, c.txt"
    assert json.loads(cli("info --json", name).out)["distance_bounds"] == [3, 3]
    assert cli("weights --format csv", name).out.split()[1:] == ["0,1", "3,7", "4,7", "7,1"]
    assert cli("word encode --code", name, "1 1 0 0").out == "1 1 0 0 1 1 0\n"
    assert cli("word decode --code", name, "1 1 0 0 1 1 1").out == "1 1 0 0\n"
    assert cli("word weight --code", name, cli("word lightest --code", name).out).out == "3\n"
    assert cli("export --code", name).out == HAMMING
    assert cli("export parity-check --format alist --code", name).out.startswith("7 3\n")
    assert "no geometry" in cli("export subspaces --code", name).err
    table = cli("compare hermitian:4:2 --properties --plot c.svg --format csv", name).out
    row = list(csv.DictReader(table.splitlines()))[1]
    assert [row[key] for key in ("form", "m", "d", "dual_distance")] == [name, "", "3", "4"]
    assert cli("simulate --noise 0.1 --max-words 50 -o r.csv", name).code == 0
    assert cli("plot r.csv --union-bound -o r.svg")[::2] == (0, "")
    assert "r.svg: line" in cli("info matrix:2:r.svg").err


def test_every_command_takes_a_derived_code(cli):
    code, entry = "--form hermitian -m 4 -q 2 --derived affine", "hermitian:4:2:2/affine"
    assert cli(f"info {code}").out == cli(f"info {entry}").out
    assert (
        json.loads(cli(f"weights {code} --json").out)["weights"]
        == HIGHER["derived"][entry]["weights"]
    )
    assert (
        cli(f"word encode {code}", "1 0 0 0 0 0").out
        == cli(f"export {code}").out.splitlines(True)[0]
    )
    assert "hermitian/affine" in cli(f"compare {code}").out
    assert "hermitian:4:2/affine" in cli(f"simulate {code} --noise 0.1 --max-words 9").out
    for line, cause in (
        (f"info {code} {entry}", "not both"),
        ("info hermitian:4-5:2", "takes one"),
    ):
        assert cause in cli(line).err
