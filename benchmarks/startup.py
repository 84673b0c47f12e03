"""How long a new process takes, with an empty kernel cache (cold) and a full one (warm)."""

import os
import shlex
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from harness import best_time, duration, figure

COLUMNS = ("Work", "Warm", "In units", "Cold", "In units")

README = Path(__file__).parents[1] / "README.md"
CODE = "--form hermitian -m 5 -q 2"
COMMANDS = {
    "--help": "",
    "info": "--form hermitian -m 41 -q 3",
    "info hermitian:600:3:100": "",
    "info elliptic:202:2:100": "",
    "unrank": f"{CODE} 100",
    "rank": f"{CODE} '0 1 0 0 0; 0 0 0 1 0'",
    "word encode": f"{CODE} '1 2 3 0 1 2 3 0 1 2'",
    "weights": "--form hermitian -m 8 -q 2",
    "encode": "README.md -o readme.pg --force",
    "decode": "readme.pg -o restored.md --force",
}


def seconds(arguments: list[str], folder: str, repeats: int, warm: bool = True) -> float:
    # An installed package has its bytecode, so let a checkout have it too.
    env = {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}

    def run() -> None:
        with tempfile.TemporaryDirectory() as empty:
            cache = {} if warm else {"NUMBA_CACHE_DIR": empty}
            command = [sys.executable, *arguments]
            subprocess.run(command, check=True, capture_output=True, env=env | cache, cwd=folder)

    return best_time(run, repeats, warm)


def rows() -> Iterator[tuple[str, ...]]:
    works = {
        f"`{name}`": ["-m", "polargrass", *shlex.split(f"{name} {rest}")]
        for name, rest in COMMANDS.items()
    }
    works["The README's example"] = ["-m", "doctest", "README.md"]
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, README.name).write_bytes(README.read_bytes())
        unit = seconds(["-c", "import galois"], folder, 5)
        yield "`import galois`, the unit", duration(unit), "1", duration(unit), "1"
        for name, arguments in works.items():
            times = seconds(arguments, folder, 3), seconds(arguments, folder, 1, warm=False)
            yield name, *(shown for t in times for shown in (duration(t), figure(t / unit)))
