"""Weight distributions, beside GUAVA where it is installed and beside the transform."""

import math
import shutil
import subprocess
import tempfile
from collections.abc import Iterator
from functools import partial
from itertools import pairwise
from pathlib import Path

import numpy as np

import polargrass as pg
from harness import Row, best_time, code_named, duration, expect_equal, faster, name_of, within
from polargrass.base.meter import Meter
from polargrass.weights.distribution import by_transform

BESIDE_GUAVA = ["symplectic:6:3", "symplectic:8:2"]
BESIDE_THE_TRANSFORM = ["hermitian:7:2", "symplectic:8:3", "hermitian:8:2"]
LARGE = [
    f"{form}:{m + (form == 'parabolic')}:{q}"
    for form in pg.forms()
    for m, q in ((40, 2), (20, 5), (10, 256))
]
GROWTH = (25, 50, 75, 100)


def guava_seconds(code: pg.GrassmannCode) -> float | None:
    if not shutil.which("gap"):
        return None
    with tempfile.TemporaryDirectory() as folder:
        pg.export(code, Path(folder, "G.g"), "gap")
        script = f"""if LoadPackage("guava", false) = fail then QuitGap(); fi; Read("G.g");
            C := GeneratorMatCode(G, GF({code.field.order}));; start := Runtime();;
            counts := WeightDistribution(C);; Print(Runtime() - start, "\\n");
            for c in counts do if c > 0 then Print(c, "\\n"); fi; od;"""
        run = subprocess.run(
            ["gap", "-q"], input=script, text=True, capture_output=True, cwd=folder
        )
    numbers = [int(line) for line in run.stdout.splitlines() if line.isdecimal()]
    if not numbers:
        return None
    expect_equal(numbers[1:], list(code.weight_distribution().values()))
    return numbers[0] / 1000


def seconds_for(code: pg.GrassmannCode, repeats: int = 3) -> float:
    return best_time(
        lambda: expect_equal(list(code.weight_distribution())[1], code.d), repeats, False
    )


def lifted(code: pg.GrassmannCode) -> dict[int, int]:
    return by_transform(code.internal, Meter("the weights", 3600))


def rows() -> Iterator[Row]:
    for code in map(code_named, BESIDE_GUAVA):
        if theirs := guava_seconds(code):
            yield faster(f"All weights, {name_of(code)}", seconds_for(code), "GUAVA", theirs)
    lifted(code_named("hermitian:6:2"))  # compiles
    for code in map(code_named, BESIDE_THE_TRANSFORM):
        theirs = best_time(partial(lifted, code), 1, False)
        yield faster(f"All weights, {name_of(code)}", seconds_for(code), "our transform", theirs)
    unit = seconds_for(code_named("hermitian:8:2"))
    for code in map(code_named, LARGE):
        work = f"All {len(code.weight_distribution()):,} weights, {name_of(code)}"
        yield within(work, seconds_for(code), "hermitian:8:2", unit)
    times = {m: seconds_for(pg.line_code("hermitian", m, 2), 1) for m in GROWTH}
    for small, large in pairwise(GROWTH):
        power = math.log(times[large] / times[small], large / small)
        baseline = f"m = {small} {duration(times[small])}"
        yield Row(
            f"All weights, hermitian:{large}:2",
            duration(times[large]),
            baseline,
            f"grows as m^{power:.1f}",
        )
    for code in map(code_named, ("hermitian:41:3", "parabolic:41:256", "elliptic:40:5")):
        message = np.random.default_rng(0).integers(code.internal.order, size=code.k)
        ours, theirs = (
            best_time(partial(code.weight, message)),
            best_time(partial(code.symbols, message, [1])),
        )
        yield within(f"One `weight`, {name_of(code)}", ours, "one symbol", theirs)
