"""From a whole text to a table of field elements: which rows are the data, and their values."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections import Counter
from collections.abc import Iterable
from contextlib import suppress
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from polargrass.base.wording import quoted
from polargrass.errors import InputError
from polargrass.fields import Array, Field
from polargrass.notation import elements
from polargrass.notation.passed_over import (
    starts_with_an_empty_cell,
    unreadable,
    warn_of_later_commands,
    warn_of_title,
)
from polargrass.notation.paste import Integers, Paste
from polargrass.notation.rows import Row, rows_in
from polargrass.notation.tokens import Token, cells_in, labels_of, parts_of, prepared


class Table(NamedTuple):
    """The rows of a text, and what hints at how many matrices they are and what they mean."""

    entries: Array  # negative where erased
    heights: list[int]  # of the matrices, where brackets mark them
    matrices: int = 1  # more, if several commands gave rows, and some command more than one row
    blocks: int = 1  # the runs of rows that blank lines, comments or names part
    labels: tuple[str, ...] = ()  # the names and the commands that stand with the data
    titles: tuple[str, ...] = ()  # the lines that were passed over without a warning
    is_halved: bool = False  # a bar stands between the two halves of the rows, as in [X|Z]


def read_rows(text: str, field: Field, erasures: bool) -> Table:
    """The data of a text. In a transcript that is what was printed, or else what was typed."""
    paste = prepared(text, field)
    printed, typed, titles = parts_of(paste)
    if paste.commands and any(len(cells_in(part)) > 1 for part in printed + typed):
        printed = [part for part in printed if len(cells_in(part)) > 1]  # not the answer to Rank(M)
    if not (parts := printed or typed):
        if words := [token for line in titles for token in line if token.kind == "word"]:
            raise unreadable(paste, words[0])
        raise InputError("the input holds no matrix")
    has_row_names = bool(titles) and starts_with_an_empty_cell(paste, titles[-1])
    table = _table(paste, parts, erasures, len(cells_in(titles[-1])) if has_row_names else 0)
    width = table.entries.shape[1]
    quiet = [line for line in titles if not warn_of_title(paste, cells_in(line), width)]
    if printed:
        _warn_of_unprinted_data(paste, typed, table, erasures)
    else:
        warn_of_later_commands(paste, parts[-1][-1].offset)
    spelt = tuple(" ".join(token.text for token in cells_in(line)) for line in quiet)
    return table._replace(labels=labels_of(paste), titles=spelt)


def _warn_of_unprinted_data(
    paste: Paste, typed: list[list[Token]], printed: Table, erasures: bool
) -> None:
    shown = set(map(bytes, printed.entries))
    for command in typed:
        with suppress(InputError):
            if shown.issuperset(map(bytes, _table(paste, [command], erasures).entries)):
                continue
        paste.warn(command[0].offset, "passed over the data in this command, and read the output")


def _table(
    paste: Paste, parts: list[list[Token]], erasures: bool, titled_columns: int = 0
) -> Table:
    """The table of the rows in some parts of a text, which must all be equally long.

    A row's first cell is its name, and is left out, if it is the only quoted one, or if a header
    gives titles to `titled_columns` and every row has one cell more.
    """
    rows = list[Row]()
    heights = list[int]()
    sizes = list[int]()
    for part in parts:
        found, counts = rows_in(paste, part)
        rows += found
        heights += counts
        sizes.append(len(found))
    if _is_pandas_header(paste, rows):
        titled_columns = len(rows.pop(0).cells)
    under_header = all(not row.indent and len(row.cells) == titled_columns + 1 for row in rows)
    if (titled_columns and under_header) or all(_only_first_is_quoted(paste, r) for r in rows):
        rows = [row._replace(cells=row.cells[1:]) for row in rows]
    if not rows:
        raise InputError("the input holds no matrix")
    width = Counter(len(row.cells) for row in rows).most_common(1)[0][0]
    _refuse_a_line_of_sizes(paste, rows)
    for row in rows:
        if row.indent != rows[0].indent:
            first = max(row, rows[0], key=lambda r: r.indent)
            raise paste.error(first.cells[0].offset, "a cell before this one is empty")
        if len(row.cells) != width:
            problem = f"this row has {len(row.cells)} entries, and another has {width}"
            raise paste.error(row.cells[0].offset, problem)
    _refuse_numbering_beyond_the_field(paste, rows)
    cells = [cell for row in rows for cell in row.cells]
    entries = _values(paste, cells, erasures).reshape(-1, width)
    heights = heights if sum(heights) == len(rows) else []
    matrices = len(sizes) if max(sizes) > 1 else 1
    blocks = _count_blocks(paste, rows)
    return Table(entries, heights, matrices, blocks, is_halved=_is_halved(paste, rows[0]))


def counts_up(numbers: Iterable[float]) -> bool:
    """Whether there are two or more numbers, which read 0, 1, 2, … or 1, 2, 3, …."""
    steps = pairwise(numbers)
    return next(steps, None) in ((0, 1), (1, 2)) and all(b == a + 1 for a, b in steps)


def _is_a_numbering(cells: list[Token]) -> bool:
    """Whether the cells are plain numbers that count up."""
    with suppress(ValueError):  # a cell is no number
        return counts_up(float(cell.text) for cell in cells)
    return False


def _is_pandas_header(paste: Paste, rows: list[Row]) -> bool:
    """Whether the first row is an empty cell and the numbers of the columns, above named rows."""
    if len(rows) < 2 or not _is_a_numbering(rows[0].cells):
        return False
    if not starts_with_an_empty_cell(paste, rows[0].cells):
        return False
    return all(not row.indent and len(row.cells) == len(rows[0].cells) + 1 for row in rows[1:])


def _refuse_numbering_beyond_the_field(paste: Paste, rows: list[Row]) -> None:
    """A numbering that stays within the field may be data, and gets a warning in matrix files."""
    first_column = [row.cells[0] for row in rows]
    for cells, what in (
        (rows[0].cells, "row counts the columns"),
        (first_column, "column counts the rows"),
    ):
        is_bare = cells[0].around.integers is Integers.NUMBER and len(rows) > 1
        if is_bare and _is_a_numbering(cells) and float(cells[-1].text) >= paste.field.order:
            problem = f"the first {what}, and so runs out of range in {paste.field}; remove it"
            raise paste.error(cells[0].offset, problem)


def _is_halved(paste: Paste, row: Row) -> bool:
    """Whether a bar stands in the middle of a row, or of the columns of a LaTeX array."""
    half, is_odd = divmod(len(row.cells), 2)
    if is_odd:
        return False
    in_latex = re.search(rf"\\begin\{{array\}}\{{(?: ?[rcl]){{{half}}} ?\|", paste.original)
    between = paste.text[row.cells[half - 1].offset : row.cells[half].offset]
    return bool(in_latex) or "|" in between


def _refuse_a_line_of_sizes(paste: Paste, rows: list[Row]) -> None:
    """Many programs put a line such as `n k` or `q n k` above a matrix."""
    first = [cell.text for cell in rows[0].cells]
    width = len(rows[-1].cells)
    if len(first) in {2, 3, 4} - {width} and {str(width), str(len(rows) - 1)} <= set(first):
        problem = "this line seems to give the sizes of the matrix; remove it"
        raise paste.error(rows[0].cells[0].offset, problem)


def _only_first_is_quoted(paste: Paste, row: Row) -> bool:
    quotes = [paste.text[cell.offset - 1 : cell.offset] == '"' for cell in row.cells]
    closed = paste.text.startswith('"', row.cells[0].offset + len(row.cells[0].text))
    return len(quotes) > 1 and quotes[0] and closed and not any(quotes[1:])


def _count_blocks(paste: Paste, rows: list[Row]) -> int:
    """The runs of rows between gaps. With a gap after every row a text is only double-spaced."""
    between = (paste.text[a.cells[-1].offset : b.cells[0].offset] for a, b in pairwise(rows))
    gap = r"\n[\s,;]*\n|="  # a blank line, or B =
    gaps = [re.search(gap, text) is not None for text in between]
    return 1 if all(gaps) else 1 + sum(gaps)


def _values(paste: Paste, cells: list[Token], erasures: bool) -> Array:
    """The element in each cell. Cells that must mean the same are read only once."""
    reader = elements.ElementReader(paste)
    changes = sorted({start for meanings in paste.names.values() for start, _ in meanings})
    # A cell's meaning depends on its text, its constructor and the names declared before it.
    keys = [(cell.text, cell.around, bisect_right(changes, cell.offset)) for cell in cells]
    first_seen = dict(zip(reversed(keys), reversed(cells), strict=True))
    symbolic = any(elements.is_symbolic(text) for text, _, _ in first_seen)
    values = {}
    for key, cell in sorted(first_seen.items(), key=lambda item: item[1].offset):
        try:
            values[key] = value = reader.read(cell.text, cell.offset, cell.around)
            if value == elements.ERASED and not erasures:
                raise InputError("an erasure belongs in a received word (see parse_received)")
            if symbolic and cell.around.integers is Integers.NUMBER:
                elements.require_unambiguous(paste.field, cell.text, value)
        except InputError as error:
            raise paste.error(cell.offset, f"cannot read {quoted(cell.text)}: {error}") from None
    return np.array([values[key] for key in keys], np.int32)
