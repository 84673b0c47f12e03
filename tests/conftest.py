import gc
import io
import sys
from fnmatch import fnmatchcase
from pathlib import Path
from typing import NamedTuple

import pytest
from hypothesis import HealthCheck, settings

from polargrass.base import costs
from polargrass.cli import run
from polargrass.compiled import jit
from polargrass.handles.encoders import encoder
from polargrass.ranking import ways
from polargrass.symmetry import chains

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=40,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")
gc.set_threshold(50_000)  # compiling and collecting tests make many objects that stay


# These tests are about the kernels, and their small cases would otherwise take the plain paths.
# All others leave the choice as users have it.
OF_KERNELS = ("compiled", "decoding", "fields", "fourier", "handles", "ranking", "symmetry")


def set_thresholds(monkeypatch, size):
    monkeypatch.setattr(jit, "_PLAIN_STEPS", size)
    monkeypatch.setattr(ways, "_WORTH_COMPILING", size)
    monkeypatch.setattr(encoder, "_WORTH_TABLES", size)


@pytest.fixture(autouse=True)
def kernels_where_they_are_tested(request, monkeypatch):
    if request.path.parent.name in OF_KERNELS:
        set_thresholds(monkeypatch, 0)


@pytest.fixture
def plain_paths(monkeypatch):
    """The route of a small job in a new process, whatever this one has compiled."""
    set_thresholds(monkeypatch, 10**9)
    monkeypatch.setattr(jit._SmallKernel, "__call__", lambda self, *given: self._function(*given))


# Compiling is a third of a cold run. With this order of the files, one worker compiles the decoders
# while another compiles all else, where both would otherwise compile everything.
FIRST = "decoding/test_guarantee", "weights", "distance", "ranking", "handles", "dual", "compiled"


def turn_of(item):
    path = item.nodeid.removeprefix("tests/")
    return next((turn for turn, start in enumerate(FIRST) if path.startswith(start)), len(FIRST))


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(config, items):
    """Marks what slow.txt lists. In a run of everything, a line that fits no test is an error."""
    lines = Path(__file__).with_name("slow.txt").read_text().splitlines()
    patterns = {line: line.replace("[", "[[]") for line in lines if line and line[0] != "#"}
    unused = set(patterns)
    items.sort(key=turn_of)
    for item in items:
        name = item.nodeid.removeprefix("tests/").replace(".py::", " ")
        if fitting := {line for line in patterns if fnmatchcase(name, patterns[line])}:
            item.add_marker(pytest.mark.slow)
            unused -= fitting
    if unused and config.args_source is config.ArgsSource.TESTPATHS:
        raise pytest.UsageError(f"tests/slow.txt names no test in {sorted(unused)}")


class Outcome(NamedTuple):
    code: int
    data: bytes
    err: str

    @property
    def out(self):
        return self.data.decode()


@pytest.fixture
def cli(capsysbinary, monkeypatch, tmp_path):
    """Runs a command in this process, in an empty directory. A string is split at spaces."""
    monkeypatch.chdir(tmp_path)

    def invoke(line, *more, stdin=b""):
        data = stdin.encode() if isinstance(stdin, str) else stdin
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(data)))
        code = run([*line.split(), *map(str, more)])
        captured = capsysbinary.readouterr()
        return Outcome(code, captured.out, captured.err.decode())

    limit = sys.get_int_max_str_digits()
    sys.set_int_max_str_digits(0)  # as `main` does
    yield invoke
    sys.set_int_max_str_digits(limit)


@pytest.fixture
def always_lifting(monkeypatch):
    """Small codes would be counted at once. Make them go down every step of a fine chain."""
    monkeypatch.setattr(chains, "_SMALL_LAYER", 1)
    monkeypatch.setattr(costs, "orbits", lambda *_: 0)
    monkeypatch.setattr(costs, "coset", lambda *_: 0)
