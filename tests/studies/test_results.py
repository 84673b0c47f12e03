import csv
import tempfile

import attrs
import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

import polargrass as pg
from polargrass import studies
from polargrass.decoding.interface import REVISION
from support import DATA

STORED = DATA / "version1" / "results.csv"


def test_wilsons_interval():
    tally = studies.Tally(
        "f", 4, 2, 2, "auto", "burst", 0.1, 0, None, 4, 27, 6, 12, words=100, failures=10
    )
    assert tally.interval() == pytest.approx((0.0552, 0.1744), abs=1e-4)


RUN = {"codes": "hermitian:4:2", "noise": [0.05, 0.12], "max_words": 3000, "max_errors": 200}


def test_a_run_cut_off_at_any_byte_resumes_to_the_same_file(tmp_path):
    path = tmp_path / "results.csv"
    expected, whole = studies.simulate(**RUN, path=path), path.read_bytes()
    assert expected == studies.simulate(**RUN) == studies.read_results(path)
    assert expected != studies.simulate(**RUN, seed=1)
    ends = [i for i, byte in enumerate(whole) if byte == ord("\n")]
    for size in {0, 30, *(end + shift for end in ends for shift in (-9, -2, -1, 0, 1))}:
        path.write_bytes(whole[:size])
        assert studies.simulate(**RUN, path=path) == expected
        assert path.read_bytes() == whole


def test_raising_the_limits_goes_on_where_the_run_stopped(tmp_path):
    studies.simulate(**RUN | {"max_words": 700, "max_errors": 9}, path=tmp_path / "r.csv")
    assert studies.simulate(**RUN, path=tmp_path / "r.csv") == studies.simulate(**RUN)


def test_version_1_results_open_and_are_reproduced():
    stored = studies.read_results(STORED)
    assert [tally.words for tally in stored] == [60, 60, 60]
    again = studies.simulate("hermitian:5:2", [0.55, 0.6], max_words=60, seed=1)
    assert [attrs.evolve(tally, revision=1, right_guesses=None) for tally in again] == stored[:2]


def test_version_2_results_open_and_are_reproduced():
    old, *stored = studies.read_results(DATA / "version2" / "results.csv")[2:]
    assert (old.revision, old.right_guesses, old.failures) == (1, None, 33)
    assert [(tally.revision, tally.failures, tally.right_guesses) for tally in stored] == [
        (2, 18, 18),
        (2, 57, 44),
    ]
    again = studies.simulate("hermitian:5:2", [0.55, 0.6], max_words=60, seed=1)
    assert [attrs.evolve(tally, revision=2) for tally in again] == stored


@pytest.mark.parametrize("ending", ["\n", "\r\n"])
@pytest.mark.parametrize("tail", ["", "# a note, with commas", "hermitian,5,2,2,auto,symm"])
def test_resuming_version_1_loses_no_row_and_pools_none(tail, ending, tmp_path):
    (path := tmp_path / "r.csv").write_bytes(
        (STORED.read_text() + tail).replace("\n", ending).encode()
    )
    with pytest.warns(UserWarning, match="another revision"):
        new = studies.simulate("hermitian:5:2", 0.55, max_words=80, seed=1, path=path)
    assert (new[0].first_word, new[0].words, new[0].revision) == (0, 80, REVISION)
    assert studies.read_results(path) == studies.read_results(STORED) + new
    lines = path.read_text().splitlines()
    assert {line.count(",") for line in lines if line[0] != "#"} == {19}
    assert ("# a note, with commas" in lines) == tail.startswith("#")


def test_files_of_both_versions_joined(tmp_path):
    new = studies.simulate(**RUN, path=tmp_path / "new.csv")
    (path := tmp_path / "r.csv").write_text((tmp_path / "new.csv").read_text() + STORED.read_text())
    assert set(studies.read_results(path)) == {*new, *studies.read_results(STORED)}
    more = studies.simulate(**RUN | {"max_words": 3500}, path=path)
    assert set(studies.read_results(path)) == {*more, *studies.read_results(STORED)}


def test_overlapping_rows_can_be_read_and_resumed(tmp_path):
    for name, words in (("a", 700), ("b", 2500)):
        studies.simulate("hermitian:4:2", 0.05, max_words=words, path=tmp_path / name)
    (path := tmp_path / "r.csv").write_text(
        (tmp_path / "a").read_text() + (tmp_path / "b").read_text()
    )
    with pytest.raises(pg.InputError, match="skip_overlaps=True"):
        studies.read_results(path)
    with pytest.warns(UserWarning, match="passed over.*: 2$"):
        assert studies.read_results(path, skip_overlaps=True) == studies.read_results(
            tmp_path / "b"
        )
    with pytest.warns(UserWarning, match="passed over"):
        resumed = studies.simulate(
            "hermitian:4:2", 0.05, max_words=3000, path=path, skip_overlaps=True
        )
    assert resumed == studies.simulate("hermitian:4:2", 0.05, max_words=3000)


def test_a_stored_negative_zero_opens(tmp_path):
    (tmp_path / "r.csv").write_text(STORED.read_text().replace("0.55", "-0.0"))
    assert repr(studies.read_results(tmp_path / "r.csv")[0].noise) == "0.0"


@example([-0.0], None, 0, "symmetric")
@example(np.round(np.arange(0.3, -0.01, -0.1), 3), np.float32(0.1), np.int64(1000), "burst")
@given(
    st.lists(st.floats(0, 1) | st.fractions(0, 1), min_size=1, max_size=3),
    st.none() | st.floats(0, exclude_min=True) | st.integers(1, 10**50),
    st.integers(0, 10**15 - 1),
    st.sampled_from(["symmetric", "erasure", "burst"]),
)
def test_whatever_is_written_reads_back(noise, time_limit, seed, channel):
    with tempfile.TemporaryDirectory() as folder:
        run = {"max_words": 3, "seed": seed, "time_limit": time_limit, "channel": channel}
        written = studies.simulate("symplectic:4:2", noise, **run, path=f"{folder}/r.csv")
        assert studies.read_results(f"{folder}/r.csv") == written


@pytest.mark.parametrize(
    "save",
    [
        lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
        lambda text: ("My study\n\n" + text.replace(",", ";").replace(".", ",")).encode("cp1252"),
        lambda text: text.replace(",", "\t").encode("utf-16"),
        lambda text: (text + text).encode(),
    ],
)
def test_results_saved_by_a_spreadsheet_or_joined_twice(save, tmp_path):
    (tmp_path / "r.csv").write_bytes(save(STORED.read_text()))
    assert studies.read_results(tmp_path / "r.csv") == studies.read_results(STORED)
    new = studies.simulate(**RUN, path=tmp_path / "r.csv")
    assert studies.read_results(tmp_path / "r.csv") == studies.read_results(STORED) + new
    assert (b"My study" in save("")) == ("# My study" in (tmp_path / "r.csv").read_text())


def test_results_saved_by_pandas_resume_and_keep_the_users_columns(tmp_path):
    studies.simulate(**RUN | {"max_words": 700}, path=(path := tmp_path / "r.csv"))
    head, *rows = path.read_text().splitlines()
    saved = [f",Note,{head}", *(f'{i},"für {i}, = ok",{row}.0' for i, row in enumerate(rows))]
    path.write_text("\n".join(saved) + "\n", encoding="utf-8")
    for _ in range(2):
        assert studies.simulate(**RUN, path=path) == studies.simulate(**RUN)
    with path.open(encoding="utf-8") as stream:
        kept = [(row[""], row["Note"]) for row in csv.DictReader(stream)]
    assert kept[: len(rows)] == [(str(i), f"für {i}, = ok") for i in range(len(rows))]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda text: text.replace(",1\n", ",4\n"), "format version 4"),
        (lambda text: text.replace("elliptic", "#NAME?"), "line 4: the form"),
        (lambda text: text.replace("0.55", "many"), "line 2: the noise 'many'"),
        (
            lambda text: text + text.splitlines()[1].replace(",0,60,", ",30,60,") + "\n",
            "counts too",
        ),
    ],
)
def test_a_file_that_cannot_be_resumed_is_left_alone(change, message, tmp_path):
    (path := tmp_path / "r.csv").write_text(changed := change(STORED.read_text()))
    with pytest.raises(pg.InputError, match=message):
        studies.simulate(**RUN, path=path)
    assert path.read_text() == changed
