"""What each use of numba's private parts saves the README's example, in processor time."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator

from harness import duration, figure
from startup import README

COLUMNS = ("Without", "Cold", "Ratio", "Warm", "Ratio")

WITHOUT = {
    "Nothing": "",
    "Callees as IR only": "del private._FOR_CALLEES['pipeline_class']",
    "No Python wrapper for callees": "del private._FOR_CALLEES['no_cpython_wrapper']",
    "No C wrapper": "private._FOR_KERNELS.clear()",
    "Loading without the compiler's tables": "private.rtsys = type('', (), "
    "{'initialize': lambda context: context.refresh()})",
    "Any private part": "compiler.private = None",
}
SCRIPT = """import doctest, time
from polargrass.compiled import compiler
private = compiler.private
{change}
assert not doctest.testfile({readme!r}, module_relative=False).failed
print(time.process_time())"""


def seconds(change: str) -> tuple[float, float]:
    command = [sys.executable, "-c", SCRIPT.format(change=change, readme=str(README))]
    with tempfile.TemporaryDirectory() as empty:
        env = os.environ | {"NUMBA_CACHE_DIR": empty}
        cold, *warm = (float(subprocess.check_output(command, env=env)) for _ in range(4))
    return cold, min(warm)


def rows() -> Iterator[tuple[str, ...]]:
    rounds = [[seconds(change) for change in WITHOUT.values()] for _ in range(2)]
    best = [tuple(map(min, *runs)) for runs in zip(*rounds, strict=True)]
    for name, times in zip(WITHOUT, best, strict=True):
        pairs = zip(times, best[0], strict=True)
        yield name, *(shown for t, unit in pairs for shown in (duration(t), figure(t / unit)))
