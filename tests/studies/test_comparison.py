import json

import polargrass as pg
from polargrass import studies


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
        ["hermitian:5:2", "parabolic:7:2:3", "elliptic:12:3:5", "symplectic:6:3:1"]
    )
    assert (known.rate, known.relative_distance) == (10 / 297, 192 / 297)
    assert known.griesmer_gap == 297 - (192 + 48 + 12 + 3 + 6)
    assert (computed.d, computed.d_source) == (32, "computed")
    assert (unknown.d, unknown.d_source, unknown.griesmer_gap) == (None, "unknown", None)
    assert simplex.griesmer_gap == 0


def test_properties_and_ranges_for_readers_and_for_programs(cli):
    run = "compare hermitian:4:2 symplectic:4:2:1 parabolic:9:2:4 --properties --format"
    lines = [line.strip("| ").split(" | ") for line in cli(f"{run} markdown").out.splitlines()[2:]]
    assert [line[6] for line in lines] == ["12", "8", "498–512"]
    assert [line[11:] for line in lines] == [
        ["108", "16", "3", "2", "no", "yes", "no", "13"],
        ["15", "–", "3", "8", "yes", "–", "yes", "6"],
        ["?", "?", "?", "?", "yes", "–", "?", "890"],
    ]
    assert cli("compare parabolic:9:2:3 --format csv --columns dual_distance").out.split()[1] == "3"
    last = json.loads(cli(f"{run} json").out)[-1]
    assert [last[key] for key in ("d", "d_lower", "d_upper", "self_orthogonal")] == [
        None,
        498,
        512,
        True,
    ]
    assert list(last)[-4:] == ["d_lower", "d_upper", "minimal", "gv_distance"]


def test_a_code_whose_matrix_would_take_hours_gets_a_range_without_it(monkeypatch):
    code = pg.grassmann_code("parabolic", 7, 16, 3)
    monkeypatch.setattr(code.internal.encoder, "coordinate_windows", None)
    (found,) = pg.studies.compare(code)
    assert found.d is None
    assert found.bounds[0] < found.bounds[1]


def test_columns_are_chosen_in_order_and_say_what_to_compute(cli):
    assert cli("compare hermitian:4:2 --format csv --columns k,n,d_upper,divisor").out == (
        "k,n,d_upper,divisor\n6,27,12,2\n"
    )
    run = cli("compare hermitian:4:2 --json --weights --columns", "Griesmer gap, self-orthogonal")
    assert json.loads(run.out) == [{"griesmer_gap": 8, "self_orthogonal": False}]
    assert "--weights has no effect" in run.err
    (every,) = json.loads(cli("compare hermitian:4:2 --json --weights --properties").out)
    assert json.loads(cli("compare hermitian:4:2 --json --columns", ",".join(every)).out) == [every]
    for text in "n,size", "":
        run = cli("compare hermitian:4:2 --columns", text)
        assert (run.code, run.out) == (2, "")
        assert "unknown column" in run.err
