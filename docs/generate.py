"""Writes codes.md and the figure of the decoders, by running the commands that they show."""

import shlex
import subprocess
import sys
import tempfile
from pathlib import Path

DOCS = Path(__file__).resolve().parent
TABLE = (
    "compare hermitian:4-8:2 hermitian:4-5:3 hermitian:4:4,5 symplectic:4-8:2,3 symplectic:4-6:4 "
    "parabolic:5-7:2-4 parabolic:9:2 hyperbolic:4-8:2,3 hyperbolic:6:4,5 elliptic:6-8:2,3 "
    "elliptic:6:4,5 hermitian:6:2:3 symplectic:6:2,3:3 parabolic:7:2:3 hyperbolic:6:2,3:3 "
    "--weights --time-limit 600 --format markdown"
)
FIGURE = (
    "simulate hermitian:6-7:2 --decoder auto,planes --max-words 500 --max-errors 30 "
    "--noise 0.01,0.03,0.06,0.1:0.6:0.05,0.64:0.72:0.01,0.724:0.732:0.004 -o decoders.csv",
    f"plot decoders.csv -o {shlex.quote(str(DOCS / 'decoders.png'))} --force",
)
PAGE = """# Table of codes

`make tables` writes this page from the output of:

    polargrass {command}

The column "d source" tells whether a theorem gives d or it was computed. We found no published
distances for the hyperbolic and elliptic line codes. All weights are computed, and are listed as
weight: number of codewords, without the zero word.

{table}"""


def polargrass(line: str, folder: str) -> str:
    command = [sys.executable, "-m", "polargrass", *shlex.split(line)]
    return subprocess.run(command, cwd=folder, check=True, stdout=subprocess.PIPE, text=True).stdout


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        for line in FIGURE:
            polargrass(line, scratch)
        (DOCS / "codes.md").write_text(PAGE.format(command=TABLE, table=polargrass(TABLE, scratch)))
