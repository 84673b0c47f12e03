import csv
import io
import json
from math import comb, log

import pytest

import polargrass as pg
from polargrass import studies
from support import DATA

STORED = DATA / "version1" / "results.csv"


def labels(specs):
    return [summary.label for summary in studies.compare(specs)]


def test_ranges_pass_over_what_does_not_exist():
    assert labels("symplectic:3-6:5-7") == [
        "symplectic:4:5",
        "symplectic:4:7",
        "symplectic:6:5",
        "symplectic:6:7",
    ]
    assert labels(["orthogonal:5:2:1-3", pg.line_code("parabolic", 5, 2)]) == [
        "parabolic:5:2:1",
        "parabolic:5:2",
    ]
    assert len(labels("hermitian:4-9:2,3")) == 12


def test_summaries():
    known, computed, unknown, simplex = studies.compare(
        ["hermitian:5:2", "hyperbolic:6:3", "elliptic:12:3", "symplectic:6:3:1"]
    )
    assert (known.rate, known.relative_distance) == (10 / 297, 192 / 297)
    assert known.griesmer_gap == 297 - (192 + 48 + 12 + 3 + 6)
    assert (computed.d, computed.d_source) == (234, "computed")
    assert (unknown.d, unknown.d_source, unknown.griesmer_gap) == (None, "unknown", None)
    assert simplex.griesmer_gap == 0


def test_tables_keep_text_as_text_and_integers_whole():
    rows = [{"name": "=a_b|c & 5%", "n": 10**5000, "rate": 1.5e-9, "d": None}]
    digits = "1" + "0" * 5000
    assert list(csv.reader(io.StringIO(studies.format_table(rows, "csv"))))[1] == [
        "'=a_b|c & 5%",
        digits,
        "1.5e-09",
        "",
    ]
    assert json.loads(studies.format_table(rows, "json"), parse_int=str)[0] == {
        **rows[0],
        "n": digits,
    }
    assert rf"| =a\_b\|c \& 5% | {digits} | 1.5e-09 | ? |" in studies.format_table(rows, "markdown")
    assert (
        rf"=a\_b\textbar{{}}c \& 5\% & {digits} & $1.5 \cdot 10^{{-9}}$ & ? \\"
        in studies.format_table(rows, "latex")
    )
    assert studies.format_table(rows).splitlines()[2].endswith(f"{digits}  1.5e-09  ?")


def test_the_simulated_rate_is_the_exact_one():
    """At m = 4 nothing beyond t = 5 errors can be `likely`."""
    (tally,) = studies.simulate("hermitian:4:2", 0.2, max_words=20_000, max_errors=20_000)
    low, high = tally.interval(0.999)
    assert low < 1 - sum(comb(27, e) * 0.2**e * 0.8 ** (27 - e) for e in range(6)) < high
    assert high - low < 0.03


def test_wilsons_interval():
    tally = studies.Tally(
        "f", 4, 2, 2, "auto", "burst", 0.1, 0, None, 4, 27, 6, 12, words=100, failures=10
    )
    assert tally.interval() == pytest.approx((0.0552, 0.1744), abs=1e-4)


def test_channels_and_both_kinds_of_error():
    def counts(channel, noise, code="hermitian:4:2"):
        (tally,) = studies.simulate(code, noise, channel=channel, max_words=500, max_errors=500)
        return tally.failures, tally.wrong

    assert counts("burst", 5 / 27) == counts("erasure", 0.1) == counts("symmetric", 0) == (0, 0)
    assert counts("burst", 6 / 27) == counts("erasure", 1) == (500, 0)
    assert min(counts("symmetric", 0.3, "symplectic:4:2")) > 0


def test_a_run_stops_at_exactly_its_errors():
    (tally,) = studies.simulate("hermitian:4:2", 0.1, max_words=10**9, max_errors=70)
    assert tally.errors == 70
    assert 1024 < tally.words < 3000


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
    assert studies.simulate("hermitian:5:2", [0.55, 0.6], max_words=60, seed=1) == stored[:2]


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


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda text: text.replace(",1\n", ",2\n"), "format version 2"),
        (lambda text: text.replace("elliptic", "#NAME?"), "line 4: the form"),
        (lambda text: text.replace("0.55", "many"), "line 2: the noise 'many'"),
        (
            lambda text: text + text.splitlines()[1].replace(",0,60,", ",30,60,") + "\n",
            "counts too",
        ),
        (lambda text: text.replace(",", ";"), "plotted but not added to"),
    ],
)
def test_a_file_that_cannot_be_resumed_is_left_alone(change, message, tmp_path):
    (path := tmp_path / "r.csv").write_text(changed := change(STORED.read_text()))
    with pytest.raises(pg.InputError, match=message):
        studies.simulate(**RUN, path=path)
    assert path.read_text() == changed


@pytest.mark.parametrize(
    ("suffix", "magic"), [("png", b"\x89PNG"), ("svg", b"<?xml"), ("PDF", b"%PDF")]
)
def test_the_error_rate_plot_marks_t_and_the_capacity_limit(suffix, magic, tmp_path):
    path = tmp_path / f"figure.{suffix}"
    figure = studies.plot_error_rates(
        studies.read_results(STORED), path, title=r"costs $5 or $\bad"
    )
    assert path.read_bytes().startswith(magic)
    symmetric, erasure = (
        [
            line.get_xdata()[0]
            for line in p.lines
            if line.get_linestyle() in (":", "--") and len(line.get_xdata())
        ]
        for p in figure.axes
    )
    radius, p = symmetric
    assert radius == 95 / 297
    assert 1 + p * log(p / 3, 4) + (1 - p) * log(1 - p, 4) == pytest.approx(10 / 297)
    assert erasure == pytest.approx([11 / 45, 1 - 14 / 45])
    with pytest.raises(pg.InputError, match="exists"):
        studies.plot_error_rates(studies.read_results(STORED), path)


def test_the_other_plots_hold_their_data():
    line = studies.plot_comparison(studies.compare("hermitian:4,1000:2")).axes[0].lines[0]
    assert line.get_xydata()[0] == pytest.approx([12 / 27, -0.6532], abs=1e-4)
    assert line.get_ydata()[1] < -1000
    stems = studies.plot_weights({0: 1, 6: 10, 8: 1000}).axes[0].containers[0]
    assert stems.markerline.get_xydata().tolist() == [[6, 1], [8, 3]]
