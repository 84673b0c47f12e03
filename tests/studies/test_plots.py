from math import log

import numpy as np
import pytest

import polargrass as pg
from polargrass import studies
from support import DATA

STORED = DATA / "version1" / "results.csv"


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


def curves(figure):
    return {
        line.get_label(): line.get_ydata()
        for line in figure.axes[0].lines
        if "auto" in line.get_label()
    }


def test_revisions_are_drawn_apart_and_the_textbook_rate_forgives_right_guesses():
    stored = studies.read_results(DATA / "version2" / "results.csv")
    assert list(curves(studies.plot_error_rates(stored))) == [
        "hermitian:5:2, auto, revision 1",
        "hermitian:5:2, auto, revision 2",
    ]
    with pytest.warns(UserWarning, match="left out"):
        (rates,) = curves(studies.plot_error_rates(stored, textbook=True)).values()
    expected = [(t.errors - t.right_guesses) / t.words for t in stored[3:]]
    assert list(rates) == [rate for rate in expected if rate]
    with pytest.raises(pg.InputError, match="simulate again"):
        studies.plot_error_rates(stored[:3], textbook=True)


def test_weights_beyond_a_float_stay_apart():
    mode = 10**400
    figure = studies.plot_weights(
        {0: 1, mode - 10**350: 10, mode - 100: 10**5, mode: 10**5000, mode + 10: 1}
    )
    expected = [-350, 1, -2, 5, 0, 5000, 1, 0]
    assert figure.axes[0].lines[0].get_xydata().ravel() == pytest.approx(expected)


def legend_of(figure):
    return [text.get_text() for text in figure.axes[0].get_legend().get_texts()]


def test_the_legend_names_only_what_is_drawn_and_no_line_joins_upper_bounds():
    clean, noisy = studies.simulate("hermitian:5:2", [0.1, 0.7], max_words=20)
    assert "no errors: upper bound" not in legend_of(studies.plot_error_rates([noisy]))
    for tallies in [clean], [clean, noisy]:
        figure = studies.plot_error_rates(tallies)
        assert legend_of(figure).count("hermitian:5:2, auto") == 1
        assert "no errors: upper bound" in legend_of(figure)
        at_the_bound = [x for x in figure.axes[0].lines if clean.noise in x.get_xdata()]
        assert [line.get_linestyle() for line in at_the_bound] == ["None"]


@pytest.mark.parametrize("names", ["hermitian:4:2", "symplectic:4:2-4", "hermitian:4,30:2"])
def test_logarithmic_axes_have_whole_powers_of_ten(names):
    summaries = studies.compare(names, weights=True)
    for figure in studies.plot_comparison(summaries), studies.plot_weights(summaries[0].weights):
        low, high = figure.axes[0].get_ylim()
        ticks = [tick for tick in figure.axes[0].get_yticks() if low <= tick <= high]
        assert len(ticks) > 1
        assert ticks == list(map(round, ticks))


def test_a_range_is_drawn_and_the_legend_names_fields():
    names = ["hermitian:4:2", "symplectic:4:4", "parabolic:9:2:4", "hyperbolic:2:2:1"]
    figure = studies.plot_comparison(studies.compare(names, time_limit=1))
    (panel,) = figure.axes
    assert legend_of(figure) == [
        *("hermitian, GF(4)", "symplectic, GF(4)", "parabolic, GF(2), grade 4"),
        *("hyperbolic, GF(2), grade 1", "the range of an open d"),
    ]
    (bar,) = panel.containers[0].lines[2][0].get_segments()
    assert bar[:, 0] == pytest.approx([498 / 2295, 512 / 2295])
    assert 0 < panel.get_ylim()[1] < 0.1  # the last code has the rate 1


def test_a_code_without_any_bounds_is_not_left_out_in_silence():
    (known,) = studies.compare("hermitian:4:2")
    with pytest.warns(UserWarning, match="hermitian:4:2 is left out"):
        studies.plot_comparison([known, studies.CodeSummary(known.code, None, "unknown")])


def test_five_codes_share_a_panel_without_hiding_one_another():
    tallies = studies.simulate("symplectic:4:2-7", 0.001, max_words=10)
    figure = studies.plot_error_rates(tallies, union_bound=True)
    figure.draw_without_rendering()
    drawn = [line for line in figure.axes[0].lines if len(line.get_xdata())]
    marks = [line for line in drawn if line.get_marker() == "v"]
    heights = sorted(mark.get_transform().transform(mark.get_xydata())[0, 1] for mark in marks)
    assert (len(heights), min(np.diff(heights)) > 5) == (5, True)
    guides = [line for line in drawn if line.get_linestyle() in (":", "--")]
    assert (len(guides), min(guide.get_ydata()[0] for guide in guides) > 0.9) == (10, True)
    assert len(legend_of(figure)) == 5 + 4


@pytest.mark.parametrize("suffix", ["svg", "pdf"])
def test_the_same_figure_gives_the_same_file(tmp_path, suffix):
    paths = [tmp_path / f"{name}.{suffix}" for name in "ab"]
    for path in paths:
        studies.plot_comparison(studies.compare("hermitian:4-6:2"), path)
    assert paths[0].read_bytes() == paths[1].read_bytes()
    assert b"/Type3" not in paths[0].read_bytes()
