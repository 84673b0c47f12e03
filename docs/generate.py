"""Writes codes.md, or with the argument `figure` draws the decoders' figure."""

import shlex
import subprocess
import sys
import tempfile
from contextlib import suppress
from fractions import Fraction
from pathlib import Path

from polargrass import LimitError, LinearCode, studies

DOCS = Path(__file__).resolve().parent
FIGURE = (
    "simulate hermitian:6-7:2 --decoder auto,planes --max-words 500 --max-errors 30 "
    "--noise 0.01,0.03,0.06,0.1:0.6:0.05,0.64:0.72:0.01,0.724:0.732:0.004 -o decoders.csv",
    f"plot decoders.csv -o {shlex.quote(str(DOCS / 'decoders.png'))} --force",
)
LINES = {
    "hermitian": ["4-14:2", "4-10:3", "4-7:4,5"],
    "symplectic": ["4-20:2", "4-14:3", "4-10:4,5"],
    "parabolic": ["5-21:2", "5-13:3", "5-9:4,5"],
    "hyperbolic": ["4-20:2", "4-14:3", "4-10:4,5"],
    "elliptic": ["6-20:2", "6-14:3", "6-10:4,5"],
}
HIGHER = [
    *("hermitian:6:2-4:3", "hermitian:7:2:3"),
    *("symplectic:6:2-9:3", "symplectic:8:2,3:3,4"),
    *("parabolic:7:2-4:3", "hyperbolic:6:2-5:3", "hyperbolic:8:2:3,4", "elliptic:8:2:3"),
]
TOO_LARGE_TO_COUNT = [
    *("hermitian:8-10:2:3-5", "symplectic:10,12:2:3-6", "parabolic:9,11:2,3:3-5"),
    *("hyperbolic:8:3:3,4", "hyperbolic:10:2,3:3-5", "elliptic:8:3:3", "elliptic:10,12:2:3-5"),
]
MOST_LISTED = 12
CLASS_SECONDS = 60
INTRODUCTION = f"""# Table of codes

A code has length n, dimension k and minimum distance d. `make tables` writes this page, and
`polargrass compare` and `polargrass weights` give the same for any other code.

d comes from a [formula](distances.md), or is computed where there is none.
"Weights" is the number of different non-zero weights, and "lightest" the number of
codewords of weight d. "Classes" is the number of [classes](structure.md#classes-of-codewords) of
non-zero words, or ? where they would take over {CLASS_SECONDS} seconds. The
[distributions](#weight-distributions) with at most {MOST_LISTED} weights follow the tables.
"""


def number_of_classes(code: LinearCode) -> int | None:
    with suppress(LimitError):
        return len(code.word_classes(time_limit=CLASS_SECONDS))
    return None


def parameters(summaries: list[studies.CodeSummary], named: bool) -> str:
    rows = [
        {
            **({"form": s.code.form, "grade": s.code.grade} if named else {}),
            **{"m": s.code.m, "q": s.code.q, "n": s.code.n, "k": s.code.k, "d": s.d},
            **{
                "d/n": s.relative_distance,
                "weights": len(s.weights) - 1,
                "lightest": s.weights[s.d],
                "classes": number_of_classes(s.code),
            },
        }
        for s in summaries
    ]
    for row in rows:
        row["lightest"] = row["lightest"] if row["lightest"] < 10**15 else Fraction(row["lightest"])
    return studies.format_table(rows, "markdown")


def distances() -> str:
    rows = [s.row(ranges=True) for s in studies.compare(TOO_LARGE_TO_COUNT, time_limit=3)]
    columns = ("form", "grade", "m", "q", "n", "k", "d", "relative_distance")
    table = studies.format_table([{key: row[key] for key in columns} for row in rows], "markdown")
    return f"## Larger codes\n\nTheir weights are out of reach. An open d has its range.\n\n{table}"


def page() -> str:
    groups = {
        f"{form.capitalize()} lines": [f"{form}:{spec}" for spec in specs]
        for form, specs in LINES.items()
    } | {"Higher grades": HIGHER}
    parts, listed = [INTRODUCTION], []
    for title, specs in groups.items():
        summaries = studies.compare(specs, weights=True, time_limit=600)
        summaries.sort(key=lambda s: (s.code.form, s.code.q, s.code.m, s.code.grade))
        parts.append(f"## {title}\n\n{parameters(summaries, specs is HIGHER)}")
        listed += [s for s in summaries if len(s.weights) <= MOST_LISTED + 1 and s.code.n < 10**5]
    parts.append(distances())
    parts.append(
        "## Weight distributions\n\nAs weight: number of codewords, for n below 100,000.\n"
    )
    rows = [
        {
            "code": s.label,
            "weights": ", ".join(f"{w}: {count}" for w, count in s.weights.items() if w),
        }
        for s in listed
    ]
    return "\n".join([*parts, studies.format_table(rows, "markdown")])


if __name__ == "__main__":
    if sys.argv[1:] == ["figure"]:
        with tempfile.TemporaryDirectory() as scratch:
            for line in FIGURE:
                command = [sys.executable, "-m", "polargrass", *shlex.split(line)]
                subprocess.run(command, cwd=scratch, check=True, stdout=subprocess.PIPE)
    else:
        (DOCS / "codes.md").write_text(page())
