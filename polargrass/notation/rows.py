"""Builds rows from tokens. A row is an innermost bracket, or a line outside all brackets."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import groupby, pairwise
from typing import NamedTuple

import attrs

from polargrass.base.wording import quoted
from polargrass.notation.passed_over import (
    unreadable,
)
from polargrass.notation.paste import Paste
from polargrass.notation.tokens import Token

MAX_DEPTH = 8
_CLOSERS = {"[": "]", "(": ")", "{": "}"}


@attrs.define
class _Group:
    """An open bracket, or with no `opener` the text outside all brackets."""

    opener: Token | None
    tokens: list[Token] = attrs.Factory(list)  # elements and separators
    rows: int = 0  # how many of those brackets were single rows
    has_groups: bool = False  # brackets have opened inside it


class Row(NamedTuple):
    """The tokens of one row's entries."""

    cells: list[Token]
    indent: int  # empty cells in front


def rows_in(paste: Paste, tokens: list[Token]) -> tuple[list[Row], list[int]]:
    """The rows among some tokens, and the height of each matrix that brackets mark.

    A stack holds the open brackets. Either all rows are in brackets, or all are plain lines.
    """
    rows = list[Row]()
    heights = list[int]()
    lines = list[list[Token]]()
    stack = [_Group(None)]
    for token in (*tokens, Token("newline", "", 0)):
        group = stack[-1]
        if token.kind == "word":
            raise unreadable(paste, token)
        if token.kind == "open":
            if len(stack) > MAX_DEPTH:
                raise paste.error(token.offset, f"brackets nest deeper than {MAX_DEPTH}")
            group.has_groups = True
            stack.append(_Group(token))
        elif token.kind == "close":
            found = _closed_rows(paste, group, token)
            stack.pop()
            rows += found
            stack[-1].rows += len(found) == 1
            # A matrix is a bracket with semicolons, [1 0; 0 1], or one around rows, [[1, 0]].
            if height := len(found) if len(found) > 1 else group.rows:
                heights.append(height)
        elif token.kind != "newline":
            group.tokens.append(token)
        elif len(stack) == 1:
            if any(t.kind != "separator" for t in group.tokens):
                _refuse_mixture(paste, group.tokens, bool(rows))
                lines.append(group.tokens)
            group.tokens = []
    if stack[-1].opener:
        raise paste.error(stack[-1].opener.offset, "this bracket is never closed")
    if lines:
        _refuse_mixture(paste, lines[0], bool(rows))
    decimal_commas = len(lines) > 1 and all(map(_has_decimal_commas, lines))
    for line in lines:
        rows += _rows_of(paste, _Group(None, line), decimal_commas)
    return rows, heights


def _closed_rows(paste: Paste, group: _Group, closer: Token) -> list[Row]:
    """The rows that stand directly in a bracket which has just closed."""
    if not group.opener or closer.text != _CLOSERS[group.opener.text]:
        raise paste.error(closer.offset, f"{closer.text!r} closes nothing")
    found = _reshaped(paste, group.opener.offset, _rows_of(paste, group, decimal_commas=False))
    if not found and not group.has_groups:
        raise paste.error(closer.offset, "the brackets are empty")
    return found


def _refuse_mixture(paste: Paste, tokens: list[Token], has_brackets: bool) -> None:
    """Refuse a bare element beside rows in brackets."""
    stray = next((token for token in tokens if token.kind != "separator"), None)
    if stray and has_brackets:
        raise paste.error(stray.offset, f"{quoted(stray.text)} stands outside the rows' brackets")


def _has_decimal_commas(tokens: list[Token]) -> bool:
    """Whether a line reads like 1,0;0,0;2,0, which is how a German spreadsheet saves 1, 0, 2."""
    spelt = " ".join(token.text for token in tokens) + " ;"
    return tokens[-1] is not tokens[0] and bool(
        re.fullmatch(r"(?:; )*(?:\d+ , 0+ ; ?){2,}+(?:; ?)*", spelt)
    )


def _rows_of(paste: Paste, group: _Group, decimal_commas: bool) -> list[Row]:
    """The rows of one bracket or line. Semicolons part rows if something else parts the cells."""
    tokens = group.tokens
    _refuse_mixture(paste, tokens, group.has_groups)
    if group.has_groups or not tokens:
        return []
    if decimal_commas:  # drop each comma, and the zeros after it
        before = [Token("", "", 0), *tokens]
        tokens = [t for b, t in zip(before, tokens, strict=False) if "," not in (b.text, t.text)]
    elif not group.opener and _has_decimal_commas(tokens):
        raise paste.error(
            tokens[0].offset, "the commas may part cells or mark decimals; use spaces"
        )
    cells = [i for i, token in enumerate(tokens) if token.kind != "separator"]
    gaps = {"".join(t.text for t in tokens[a + 1 : b]) for a, b in pairwise(cells)}
    if any(";" in gap for gap in gaps) and any(";" not in gap for gap in gaps):
        parts = [list(part) for ends, part in groupby(tokens, lambda t: t.text == ";") if not ends]
    else:
        parts = [tokens]
    return [row for part in parts for row in _row(paste, part)]


def _row(paste: Paste, tokens: list[Token]) -> Iterator[Row]:
    """One row, or none if there are only separators."""
    cells = [i for i, token in enumerate(tokens) if token.kind != "separator"]
    for a, b in pairwise(cells):
        if b - a > 2:
            raise paste.error(tokens[a + 2].offset, "a cell is empty; write ? for an erasure")
    if cells:
        yield Row([tokens[i] for i in cells], cells[0])


def _reshaped(paste: Paste, opener: int, rows: list[Row]) -> list[Row]:
    """Cut a flat list into rows, if its constructor gives a shape: matrix(F, 2, 3, [...])."""
    shape = next(
        (cell.around for row in rows for cell in row.cells if cell.around.start == opener), None
    )
    if len(rows) != 1 or shape is None or not (shape.rows or shape.columns):
        return rows
    cells = rows[0].cells
    width = shape.columns or max(1, len(cells) // shape.rows)
    if len(cells) % width or shape.rows not in (0, len(cells) // width):
        raise paste.error(cells[0].offset, f"{len(cells)} entries do not fit the stated shape")
    return [Row(cells[at : at + width], 0) for at in range(0, len(cells), width)]
