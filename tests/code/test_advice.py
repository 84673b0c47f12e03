"""Whatever a refusal advises exists where it is advised, and works."""

import inspect
import io
import re

import numpy as np
import pytest

import polargrass as pg
import polargrass_symplectic as symplectic
from helpers import code_named, plugin_named
from polargrass.base.meter import Meter
from polargrass.handles import advice
from polargrass.handles.matrix import require_small
from polargrass.plugin import registered

CALLS = {name: text for name, (text, _) in advice._CALLS.items()}


def ones(code):
    return np.ones(code.k, int)


def zeros(positions):
    return [0] * len(positions)


def moved_position(code):
    return code.subspaces.rank_many(code.subspaces.unrank_many([1]) @ code.space.isometries()[0])


FOLLOWED = {
    "symbols": lambda code: code.symbols(ones(code), [0, code.n - 1]).size == 2,
    "encode": lambda code: code.encode(ones(code), 5, 8).size == 3,
    "decode": lambda code: code.decode(np.zeros(code.n, np.uint8)).errors == 0,
    "decode_local": lambda code: not code.decode_local(zeros, seed=0).message.any(),
    "correct_symbol": lambda code: code.correct_symbol(zeros, 1, seed=0) == 0,
    "detect": lambda code: not code.detect(np.zeros(code.n, np.uint8)),
    "parity_checks": lambda code: len(code.parity_checks(1, seed=0)[0]) == 1,
    "rank_many": lambda code: len(moved_position(code)) == 1,
    "derived": lambda code: code.derived("affine").n < code.n,
    "weight": lambda code: code.weight(ones(code)) > 0,
    "distance_bounds": lambda code: code.distance_bounds()[0] > 0,
}
REFUSED = [
    lambda code: code.G,
    lambda code: code.H,
    lambda code: code.information_set,
    lambda code: code.decoder("stars") if code.n > 2**28 else None,
    lambda code: code.word_classes(time_limit=1e-9),
    lambda code: code.weight_distribution(time_limit=1e-9),
    lambda code: code.minimum_distance(time_limit=1e-9),
    lambda code: code.automorphism(np.eye(code.m, dtype=int)),
    lambda code: code.weight(ones(code)) if code.k < 10**6 else None,
    lambda code: pg.encode_file(io.BytesIO(), io.BytesIO(), code),
    lambda code: pg.studies.simulate(code, 0.1),
]


def advised(code):
    said = ""
    for call in REFUSED:
        try:
            call(code)
        except pg.LimitError as error:
            said += str(error)
    assert "--" not in said
    return {name for name, words in CALLS.items() if words in said}


@pytest.mark.parametrize(
    ("spec", "named", "unnamed"),
    [
        ("hermitian:15:2", {"symbols", "decode_local", "parity_checks", "weight"}, {"decode"}),
        ("symplectic:72:2", {"symbols", "correct_symbol", "weight"}, {"decode_local"}),
        ("symplectic:16:2:8", {"symbols", "parity_checks"}, {"correct_symbol", "weight"}),
        ("hermitian:6:16:3", {"symbols", "parity_checks", "decode_local"}, {"decode", "weight"}),
        ("symplectic:40:2:20", {"distance_bounds", "parity_checks"}, {"symbols", "decode_local"}),
        ("copy:6:256:3", {"distance_bounds"}, {"symbols", "parity_checks", "rank_many"}),
        ("symplectic:8:131072", {"distance_bounds"}, {"symbols", "weight"}),
    ],
)
def test_every_advised_call_works_on_that_code(spec, named, unnamed):
    with registered(plugin_named(dimension=symplectic.polargrass_dimension)):  # by columns alone
        found = advised(code := code_named(spec))
        assert named <= found
        assert not unnamed & found
        for name in found:
            assert FOLLOWED[name](code), name


def test_a_code_without_geometry_is_advised_only_what_it_has():
    code = code_named("hermitian:4:2").derived("affine")
    names = [name for name in CALLS if advice.works(code.internal, name)]
    assert "detect" in names
    assert all(FOLLOWED[name](code) for name in names)
    assert set(FOLLOWED) == set(CALLS)


@pytest.mark.parametrize(
    ("call", "options", "then"),
    [
        ("weight_distribution", {"time_limit": 1e-9}, {"time_limit": 100}),
        ("minimum_distance", {"time_limit": 1e-9}, {"time_limit": 100}),
        ("dual_weight_distribution", {"time_limit": 1e-9}, {"time_limit": 100, "up_to": 4}),
        ("generalized_weights", {"time_limit": 1e-9}, {"time_limit": 100, "up_to": 2}),
    ],
)
def test_an_advised_argument_exists_and_helps(call, options, then):
    method = getattr(pg.LinearCode(code_named("symplectic:6:2:3").G), call)
    with pytest.raises(pg.LimitError) as refusal:
        method(**options)
    names = set(re.findall(r"(?:raise|lower|with) ([a-z]+_[a-z]+)", str(refusal.value)))
    assert "time_limit" in names
    assert names <= set(inspect.signature(method).parameters)
    assert method(**then)


def test_more_time_is_not_advised_where_no_time_would_do():
    with pytest.raises(pg.LimitError) as refusal:
        code_named("hermitian:12:2:3").weight_distribution()
    assert "time_limit" not in str(refusal.value)


@pytest.mark.parametrize(
    ("line", "then"),
    [
        ("weights symplectic:6:3:3 --time-limit 1e-9", "--time-limit 100"),
        (
            "weights hermitian:4:2 --generalized 3 --time-limit 1e-9",
            "--time-limit 100 --generalized 2",
        ),
        ("plot r.csv -o p.png --union-bound --time-limit 1e-9", "--time-limit 100 --force"),
        ("export --form hermitian -m 4 -q 2 -o r.csv", "--force"),
    ],
)
def test_an_advised_flag_exists_and_helps(cli, line, then):
    assert cli("simulate symplectic:6:2:3 --noise 0.3 --max-words 20 -o r.csv").code == 0
    flags = re.findall(r"--[a-z-]+", cli(line).err)
    assert flags
    assert set(flags) <= set(then.split())
    again = cli(f"{line} {then}")
    assert again.code == 0
    assert "--" not in again.err


def test_a_command_advises_commands_and_marks_what_is_python(cli):
    advised = cli("weights symplectic:12:2:3").err
    assert "`polargrass word weight` for single words, or `polargrass info` for d" in advised
    assert "Python" not in advised
    for_matlab = cli("word encode hermitian:4:2", stdin="MATLAB 5.0 MAT-file").err
    assert for_matlab.endswith("writematrix(double(G), 'G.csv')\n")
    assert "(calls are in Python)" in cli("word encode hermitian:15:2", stdin="1 " * 105).err


def test_memory_is_checked_before_more_time_is_advised():
    with pytest.raises(pg.LimitError, match="half of the memory") as refusal:
        code_named("hermitian:12:2").word_classes()
    assert "time_limit" not in refusal.value.advice


def test_a_refusal_of_d_names_d_and_its_range():
    code = code_named("hermitian:8:2:3")
    with pytest.raises(pg.LimitError) as refusal:
        code.minimum_distance(time_limit=1)
    lower, upper = code.distance_bounds()
    assert refusal.value.cause.startswith(
        f"the minimum distance, which lies from {lower} to {upper},"
    )
    with pytest.raises(pg.LimitError, match=r"^the minimum distance is out of reach"):
        code_named("hermitian:7:2").derived("random").minimum_distance(time_limit=1)


def test_a_running_total_is_not_passed_off_as_the_cost():
    with pytest.raises(pg.LimitError, match="its first steps alone pass the limit of 25 seconds"):
        Meter("the task", 25).require(25.01e9)
    with pytest.raises(pg.LimitError, match="at least 60 seconds"):
        Meter("the task", 25).require(60e9)


@pytest.mark.parametrize(("n", "k", "advised"), [(3000, 2900, True), (2**28, 20, False)])
def test_an_ldpc_library_is_advised_only_for_high_rates(n, k, advised):
    with pytest.raises(pg.LimitError) as refusal:
        require_small(n, k)
    assert ("LDPC" in refusal.value.advice) == advised
