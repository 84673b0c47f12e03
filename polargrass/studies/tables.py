"""Rows of results as a terminal table, CSV, JSON, Markdown or LaTeX."""

from __future__ import annotations

import csv
import io
import json
import re
import secrets
from collections.abc import Callable, Iterable, Mapping
from decimal import Decimal
from fractions import Fraction
from typing import Any

from polargrass.base.ratios import FarRatio, ratio
from polargrass.base.wording import digits, unknown
from polargrass.studies.formulas import HEADINGS, Formula, is_range, latex_number

Rows = list[Mapping[str, object]]

_LATEX = {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "[": "{[}",
    **{special: "\\" + special for special in "&%$#_{}"},
}
_SURELY_FITS = 50  # characters, in the narrowest usual text block
_SHRINKING = (
    r"% A wide table: with \usepackage{graphicx} it shrinks to the line where it must.",
    r"{\providecommand{\resizebox}[3]{#3}%",
    r"\noindent\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%",
)


def _number(value: object) -> object:
    exact = isinstance(value, Fraction) or (isinstance(value, Decimal) and value.is_finite())
    return ratio(value) if exact else value  # type: ignore[arg-type]


def _whole(value: object) -> str:
    """A value as text, with all the digits of its integers."""
    if isinstance(value, Mapping):
        return (
            "{" + ", ".join(f"{_whole(key)}: {_whole(item)}" for key, item in value.items()) + "}"
        )
    return digits(value) if type(value) is int else str(value)


def _shown(value: object) -> str:
    """A value as a reader sees it: on one line, and with floats rounded."""
    if isinstance(value, Formula):
        return value
    text = "?" if value is None else f"{value:.4g}" if isinstance(value, float) else _whole(value)
    return " ".join(text.split())


def _numeric(rows: Rows) -> list[bool]:
    """For each column, whether it holds no text and is so aligned to the right."""

    def is_text(value: object) -> bool:
        return isinstance(value, str) and not is_range(value)

    return [not any(is_text(row[key]) for row in rows) for key in rows[0]]


def _cells(rows: Rows) -> list[list[str]]:
    titles = [HEADINGS.get(key) or _shown(key.replace("_", " ")) for key in rows[0]]
    return [titles, *([_shown(row[key]) for key in rows[0]] for row in rows)]


def _terminal(rows: Rows) -> str:
    cells = _cells(rows)
    numeric = _numeric(rows)
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    cells.insert(1, ["-" * width for width in widths])
    return "".join(
        "  ".join(
            cell.rjust(width) if right else cell.ljust(width)
            for cell, width, right in zip(line, widths, numeric, strict=True)
        ).rstrip()
        + "\n"
        for line in cells
    )


def _csv(rows: Rows) -> str:
    def inert(value: object) -> object:  # a spreadsheet would run text that starts like a formula
        if isinstance(value, str):
            return f"'{value}" if re.match(r"[=+\-@\t\r]", value) else value
        return None if value is None else _whole(value)

    text = io.StringIO()
    lines: list[list[object]] = [list(rows[0]), *([row[key] for key in rows[0]] for row in rows)]
    csv.writer(text, lineterminator="\n").writerows(map(inert, line) for line in lines)
    return text.getvalue()


def _json(rows: Rows) -> str:
    mark = secrets.token_hex(16)  # json would use `str`, so long numbers travel as marked text

    def marked(value: object) -> Any:
        if isinstance(value, Mapping):
            return {_whole(k) if type(k) is int else k: marked(v) for k, v in value.items()}
        if isinstance(value, list | tuple):
            return [marked(item) for item in value]
        return mark + _whole(value) if type(value) in (int, FarRatio) else value

    return re.sub(rf'"{mark}([-+.\de]+)"', r"\1", json.dumps(marked(rows), indent=1)) + "\n"


def _markdown(rows: Rows) -> str:
    cells = [[re.sub(r"([\\`*_\[\]<>|$~&])", r"\\\1", c) for c in line] for line in _cells(rows)]
    cells.insert(1, ["--:" if right else "---" for right in _numeric(rows)])
    return "".join(f"| {' | '.join(line)} |\n" for line in cells)


def _latex(rows: Rows) -> str:
    numeric = _numeric(rows)
    escapes = str.maketrans(_LATEX)

    def cell(text: str, is_number: bool) -> str:
        if isinstance(text, Formula):
            return text.latex
        return (is_number and latex_number(text)) or text.translate(escapes)

    cells = _cells(rows)
    head, *body = (" & ".join(map(cell, line, numeric)) + r" \\" for line in cells)
    begin = rf"\begin{{tabular}}{{{''.join('r' if right else 'l' for right in numeric)}}}"
    lines = [begin, r"\hline", head, r"\hline", *body, r"\hline", r"\end{tabular}"]
    if sum(max(map(len, column)) + 2 for column in zip(*cells, strict=True)) > _SURELY_FITS:
        lines = [*_SHRINKING, *lines[:-1], lines[-1] + "}}"]
    return "\n".join([*lines, ""])


FORMATS: dict[str, Callable[[Rows], str]] = {
    "table": _terminal,
    "csv": _csv,
    "json": _json,
    "markdown": _markdown,
    "latex": _latex,
}


def check_format(format: str) -> None:
    if format not in FORMATS:
        raise unknown("format", format, FORMATS)


def format_table(rows: Iterable[Mapping[str, object]], format: str = "table") -> str:
    """Lay out rows as a table, for a terminal, a program or a paper.

    Args:
        rows: Mappings with the same keys, such as `summary.row()`. Integers are written whole,
            and a `Fraction` of any size as a decimal. None is an empty cell in CSV, null in JSON
            and ? elsewhere.
        format: "table", "csv", "json", "markdown" or "latex".

    Returns:
        The text.

    Raises:
        InputError: The format is unknown.

    Examples:
        >>> import polargrass as pg
        >>> print(pg.studies.format_table([{"n": 27, "d": None}], "markdown"), end="")
        | n | d |
        | --: | --: |
        | 27 | ? |
    """
    check_format(format)
    listed: Rows = [{key: _number(value) for key, value in row.items()} for row in rows]
    return FORMATS[format](listed) if listed or format == "json" else ""
