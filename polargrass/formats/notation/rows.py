"""Builds rows from tokens. A row is an innermost bracket, or a line outside all brackets."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from itertools import groupby, pairwise
from typing import NamedTuple

import attrs
import numpy as np

from polargrass.base.wording import quoted
from polargrass.errors import InputError
from polargrass.fields import Array, Field
from polargrass.formats.notation import elements
from polargrass.formats.notation.paste import Integers, Paste
from polargrass.formats.notation.tokens import Token, cells_in, labels_of, parts_of, prepared

MAX_DEPTH = 8
_CLOSERS = {"[": "]", "(": ")", "{": "}"}


class Table(NamedTuple):
    entries: Array  # negative where erased
    heights: list[int]  # of the matrices, where brackets mark them
    matrices: int = 1  # more, if several commands gave rows, and some command more than one row
    blocks: int = 1  # the runs of rows that blank lines, comments or names part
    labels: tuple[str, ...] = ()  # the names and the commands that stand with the data
    titles: tuple[str, ...] = ()  # the lines that were passed over without a warning


@attrs.define
class _Group:
    opener: Token | None
    tokens: list[Token] = attrs.Factory(list)  # elements and separators
    rows: int = 0  # among its direct members
    has_groups: bool = False


class _Row(NamedTuple):
    cells: list[Token]
    indent: int  # empty cells in front


def read_rows(text: str, field: Field, erasures: bool) -> Table:
    paste = prepared(text, field)
    printed, typed, titles = parts_of(paste)
    if paste.commands and any(len(cells_in(part)) > 1 for part in printed + typed):
        printed = [part for part in printed if len(cells_in(part)) > 1]  # not the answer to Rank(M)
    if not (parts := printed or typed):
        if words := [token for line in titles for token in line if token.kind == "word"]:
            raise _unreadable(paste, words[0])
        raise InputError("the input holds no matrix")
    has_row_names = bool(titles) and _starts_with_an_empty_cell(paste, titles[-1])
    table = _table(paste, parts, erasures, len(cells_in(titles[-1])) if has_row_names else 0)
    width = table.entries.shape[1]
    quiet = [line for line in titles if not _warn_of_title(paste, cells_in(line), width)]
    if not printed:
        _warn_of_later_commands(paste, parts[-1][-1].offset)
    shown = set(map(bytes, table.entries))
    for command in typed if printed else ():
        with suppress(InputError):
            if shown.issuperset(map(bytes, _table(paste, [command], erasures).entries)):
                continue
        paste.warn(command[0].offset, "passed over the data in this command, and read the output")
    spelt = tuple(" ".join(token.text for token in cells_in(line)) for line in quiet)
    return table._replace(labels=labels_of(paste), titles=spelt)


def _starts_with_an_empty_cell(paste: Paste, title: list[Token]) -> bool:
    """As does the header above row names, which R and pandas write: `"","V1","V2"`."""
    start = paste.text.rfind("\n", 0, title[0].offset) + 1
    return re.match(r'(?:"")?[,;\t]', paste.text[start:]) is not None


def _warn_of_later_commands(paste: Paste, end_of_data: int) -> None:
    """A command such as `G = G.transpose()` may change typed data, and nothing is evaluated."""
    for (start, stop), (following, _) in pairwise([*paste.commands, (len(paste.text), 0)]):
        is_question = bool(paste.text[stop:following].strip())
        unread = re.sub(r"\w+ ?:?=", "", paste.text[start:stop])
        if start > end_of_data and not is_question and re.search(r"\w *[.(^'*]", unread):
            paste.warn(start, "passed over this command, and read the data as they were typed")


def _table(
    paste: Paste, parts: list[list[Token]], erasures: bool, titled_columns: int = 0
) -> Table:
    """The rows' names are left out: a cell beyond the `titled_columns`, or the only quoted one."""
    rows, heights, sizes = list[_Row](), list[int](), list[int]()
    for part in parts:
        found, counts = _collect(paste, part)
        rows, heights, sizes = rows + found, heights + counts, [*sizes, len(found)]
    under_header = all(not row.indent and len(row.cells) == titled_columns + 1 for row in rows)
    if (titled_columns and under_header) or all(_only_first_is_quoted(paste, r) for r in rows):
        rows = [row._replace(cells=row.cells[1:]) for row in rows]
    if not rows:
        raise InputError("the input holds no matrix")
    width = Counter(len(row.cells) for row in rows).most_common(1)[0][0]
    for row in rows:
        if row.indent != rows[0].indent:
            first = max(row, rows[0], key=lambda r: r.indent)
            raise paste.error(first.cells[0].offset, "a cell before this one is empty")
        if len(row.cells) != width:
            problem = f"this row has {len(row.cells)} entries, and another has {width}"
            raise paste.error(row.cells[0].offset, problem)
    entries = _values(paste, [cell for row in rows for cell in row.cells], erasures).reshape(
        -1, width
    )
    heights = heights if sum(heights) == len(rows) else []
    return Table(entries, heights, len(sizes) if max(sizes) > 1 else 1, _count_blocks(paste, rows))


def _only_first_is_quoted(paste: Paste, row: _Row) -> bool:
    quotes = [paste.text[cell.offset - 1 : cell.offset] == '"' for cell in row.cells]
    closed = paste.text.startswith('"', row.cells[0].offset + len(row.cells[0].text))
    return len(quotes) > 1 and quotes[0] and closed and not any(quotes[1:])


def _count_blocks(paste: Paste, rows: list[_Row]) -> int:
    """A file with a gap after every row is only double-spaced, and is one block."""
    between = (paste.text[a.cells[-1].offset : b.cells[0].offset] for a, b in pairwise(rows))
    gaps = [re.search(r"\n[\s,;]*\n|=", text) is not None for text in between]
    return 1 if all(gaps) else 1 + sum(gaps)


def _warn_of_title(paste: Paste, cells: list[Token], width: int) -> bool:
    """Whether it warned: a line as wide as the data may be a row in an unknown spelling."""
    words = [cell for cell in cells if cell.kind == "word"]
    has_elements = len(words) < len(cells)
    if len(cells) == width > 2 and has_elements and len({word.text for word in words}) == 1:
        raise _unreadable(paste, words[0])
    if len(cells) == width or (len(cells) > width and has_elements):
        shown = quoted(" ".join(cell.text for cell in cells))
        paste.warn(cells[0].offset, f"passed over {shown} as a title")
        return True
    return False


def _unreadable(paste: Paste, token: Token) -> InputError:
    line = paste.text[paste.text.rfind("\n", 0, token.offset) + 1 :].partition("\n")[0]
    problem = "it is not an element in any notation read here"
    if token.text == "'":
        problem = "it transposes in MATLAB, and nothing is evaluated; paste the transposed matrix"
    elif re.fullmatch(r"\.\.\.+|…|\\[cldv]?dots", token.text):
        problem = "the printout is abridged; print or save it whole"
    elif re.search(r"<.*(?:matrix|vector).*>|\d+ x \d+ (?:dense|sparse) matrix", line):
        problem = "this is a summary without the entries; use Display in GAP, or .str() in Sage"
    elif paste.text.startswith("(", token.offset + len(token.text)):
        problem = "functions are not evaluated; paste the result"
    return paste.error(token.offset, f"cannot read {quoted(token.text)}: {problem}")


def _collect(paste: Paste, tokens: list[Token]) -> tuple[list[_Row], list[int]]:
    rows: list[_Row] = []
    heights: list[int] = []
    stack = [_Group(None)]
    lines: list[list[Token]] = []
    for token in (*tokens, Token("newline", "", 0)):
        group = stack[-1]
        if token.kind == "word":
            raise _unreadable(paste, token)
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


def _rows_of(paste: Paste, group: _Group, decimal_commas: bool) -> list[_Row]:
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


def _row(paste: Paste, tokens: list[Token]) -> Iterator[_Row]:
    cells = [i for i, token in enumerate(tokens) if token.kind != "separator"]
    for a, b in pairwise(cells):
        if b - a > 2:
            raise paste.error(tokens[a + 2].offset, "a cell is empty; write ? for an erasure")
    if cells:
        yield _Row([tokens[i] for i in cells], cells[0])


def _reshaped(paste: Paste, opener: int, rows: list[_Row]) -> list[_Row]:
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
    return [_Row(cells[at : at + width], 0) for at in range(0, len(cells), width)]


def _values(paste: Paste, cells: list[Token], erasures: bool) -> Array:
    reader, p = elements.ElementReader(paste), paste.field.characteristic
    changes = sorted({start for meanings in paste.names.values() for start, _ in meanings})
    keys = [(cell.text, cell.around, bisect_right(changes, cell.offset)) for cell in cells]
    first_seen = dict(zip(reversed(keys), reversed(cells), strict=True))
    symbolic = any(elements.is_symbolic(text) for text, _, _ in first_seen)
    values = {}
    for key, cell in sorted(first_seen.items(), key=lambda item: item[1].offset):
        try:
            values[key] = value = reader.read(cell.text, cell.offset, cell.around)
            if value == elements.ERASED and not erasures:
                raise InputError("an erasure belongs in a received word (see parse_received)")
            bare = cell.around.integers is Integers.NUMBER and not elements.is_symbolic(cell.text)
            if symbolic and bare and value >= p:
                raise InputError(
                    "beside symbolic elements it may be a residue or an element's number"
                )
        except InputError as error:
            raise paste.error(cell.offset, f"cannot read {quoted(cell.text)}: {error}") from None
    return np.array([values[key] for key in keys], np.int32)
