"""Weights above grade 2 on one core, beside the earlier split of the space if git still has it."""

import json
import os
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from harness import Row, duration, expect_equal, faster

ROOT, EARLIER = Path(__file__).parents[1], "b22f618"
EARLIER_LIMIT = os.environ.get("EARLIER_LIMIT", "10")  # beyond it, its own estimate stands in

CODES = [
    *("hermitian:6:2:3", "parabolic:7:2:3", "symplectic:6:2-5:3", "hyperbolic:6:2-4:3"),
    *("symplectic:8:2:3,4", "hyperbolic:8:2:3,4", "elliptic:8:2:3"),
    *("parabolic:7:3,4:3", "hermitian:6:3,4:3", "hermitian:7:2:3", "symplectic:8:3:3,4"),
    "symplectic:6:7-9:3",
]
SCRIPT = """import json, sys, time
import polargrass as pg
for warm_up in pg.studies.parse_codes(["hermitian:6:2:3", "symplectic:6:4,5:3"]):
    warm_up.weight_distribution()
for code in pg.studies.parse_codes(sys.argv[2:]):
    start = time.perf_counter()
    try:
        found = list(code.weight_distribution(time_limit=float(sys.argv[1])).items())
    except pg.LimitError as error:
        found = str(error)
    name = f"{code.form}:{code.m}:{code.q}:{code.grade}"
    print(json.dumps([name, time.perf_counter() - start, found]), flush=True)"""


def timed(folder: Path, limit: str, codes: list[str]) -> dict[str, tuple[float, list | str]]:
    path = os.pathsep.join(map(str, [folder, *folder.glob("plugins/*")]))
    env = os.environ | {"PYTHONPATH": path, "POLARGRASS_THREADS": "1"}
    command = [sys.executable, "-c", SCRIPT, limit, *codes]
    lines = subprocess.check_output(command, cwd=folder, env=env).splitlines()
    return {name: (seconds, found) for name, seconds, found in map(json.loads, lines)}


def rows(codes: list[str] = CODES) -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        archive = subprocess.run(["git", "archive", EARLIER], cwd=ROOT, capture_output=True)
        earlier = {}
        if not archive.returncode:
            subprocess.run(["tar", "x"], input=archive.stdout, cwd=folder, check=True)
            earlier = timed(Path(folder), EARLIER_LIMIT, codes)
    for name, (seconds, found) in timed(ROOT, "600", codes).items():
        theirs, answer = earlier.get(name, (0, ""))
        if isinstance(answer, list):
            expect_equal(str(found), str(answer))
            yield faster(name, seconds, "the split", theirs)
        elif estimate := re.search(r"is (about|at least) (\S+) seconds", answer):
            yield faster(name, seconds, f"its estimate, {estimate[1]}", float(estimate[2]))
        else:
            yield Row(name, duration(seconds))
