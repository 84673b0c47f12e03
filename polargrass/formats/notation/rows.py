"""Builds rows from tokens. A row is an innermost bracket, or a line outside all brackets."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import groupby, pairwise
from typing import NamedTuple

import attrs

from polargrass.base.wording import quoted
from polargrass.formats.notation.passed_over import (
    unreadable,
)
from polargrass.formats.notation.paste import Paste
from polargrass.formats.notation.tokens import Token

MAX_DEPTH = 8
_CLOSERS = {"[": "]", "(": ")", "{": "}"}


@attrs.define
class _Group:
    opener: Token | None
    tokens: list[Token] = attrs.Factory(list)  # elements and separators
    rows: int = 0  # among its direct members
    has_groups: bool = False


class Row(NamedTuple):
    cells: list[Token]
    indent: int  # empty cells in front


def rows_in(paste: Paste, tokens: list[Token]) -> tuple[list[Row], list[int]]:
    rows: list[Row] = []
    heights: list[int] = []
    stack = [_Group(None)]
    lines: list[list[Token]] = []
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
            if not group.opener or token.text != _CLOSERS[group.opener.text]:
                raise paste.error(token.offset, f"{token.text!r} closes nothing")
            stack.pop()
            found = _reshaped(paste, group.opener.offset, _rows_of(paste, group, False))
            if not found and not group.has_groups:
                raise paste.error(token.offset, "the brackets are empty")
            rows += found
            stack[-1].rows += len(found) == 1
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
    commas = len(lines) > 1 and all(map(_has_decimal_commas, lines))
    return rows + [
        r for line in lines for r in _rows_of(paste, _Group(None, line), commas)
    ], heights


def _refuse_mixture(paste: Paste, tokens: list[Token], has_brackets: bool) -> None:
    stray = next((token for token in tokens if token.kind != "separator"), None)
    if stray and has_brackets:
        raise paste.error(stray.offset, f"{quoted(stray.text)} stands outside the rows' brackets")


def _has_decimal_commas(tokens: list[Token]) -> bool:
    """Whether a line reads like 1,0;0,0;2,0."""
    spelt = " ".join(token.text for token in tokens) + " ;"
    return tokens[-1] is not tokens[0] and bool(
        re.fullmatch(r"(?:; )*(?:\d+ , 0+ ; ?){2,}+(?:; ?)*", spelt)
    )


def _rows_of(paste: Paste, group: _Group, decimal_commas: bool) -> list[Row]:
    """Semicolons part cells, or rows if something else parts the cells."""
    tokens = group.tokens
    _refuse_mixture(paste, tokens, group.has_groups)
    if group.has_groups or not tokens:
        return []
    if decimal_commas:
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
    cells = [i for i, token in enumerate(tokens) if token.kind != "separator"]
    for a, b in pairwise(cells):
        if b - a > 2:
            raise paste.error(tokens[a + 2].offset, "a cell is empty; write ? for an erasure")
    if cells:
        yield Row([tokens[i] for i in cells], cells[0])


def _reshaped(paste: Paste, opener: int, rows: list[Row]) -> list[Row]:
    """A flat list whose constructor gives the shape."""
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
