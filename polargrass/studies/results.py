"""The CSV that holds simulation results. docs/studies.md specifies its columns."""

from __future__ import annotations

import csv
import io
import os
import re
import warnings
from bisect import bisect_right
from collections.abc import Iterable, Iterator
from decimal import Decimal
from itertools import zip_longest
from pathlib import Path
from typing import Any, NamedTuple

import attrs

from polargrass.base.arguments import NAME
from polargrass.base.text_files import COMMENT_SIGN, decode_text
from polargrass.base.wording import located, quoted
from polargrass.errors import InputError
from polargrass.studies.channels import CHANNELS
from polargrass.studies.tally import Tally, setting_of, totals

VERSION = 3

# The version comes last, so a row that was cut short is never taken for a whole one.
_FIELDS = tuple(field.name for field in attrs.fields(Tally))
_LAST_FIELD = {1: "wrong", 2: "right_guesses", 3: "digest"}  # each version added some at the end
COLUMNS = {
    version: (*_FIELDS[: _FIELDS.index(last) + 1], "version")
    for version, last in _LAST_FIELD.items()
}
HEADERS = {version: ",".join(names) + "\n" for version, names in COLUMNS.items()}

# A name that a spreadsheet or pandas would run, or take for something else, gets a ' in front.
# This matches the others: `Hamming`, but not `=A1`, `7 bits` or `NaN`.
_PLAIN_NAME = re.compile(r"(?!(?i:nan?|n/a|none|null|inf\w*|true|false|first_word)$)[^\W\d_]")


def csv_line(cells: Iterable[object]) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerow(cells)
    return text.getvalue()


def cells_of(tally: Tally, version: int) -> list[object]:
    name = tally.name if not tally.name or _PLAIN_NAME.match(tally.name) else f"'{tally.name}"
    values = attrs.asdict(tally) | {"name": name, "version": version}
    return [values[column] for column in COLUMNS[version]]


def _cell(name: str, text: str) -> Any:
    """The value in the column `name`; `ValueError` says what is wrong with the text."""
    if name == "name":
        return text.removeprefix("'")
    if name == "digest":
        if not re.fullmatch(r"(g[0-9a-f]{15})?", text):
            raise ValueError("is no digest of a matrix")
        return text
    if name in ("form", "decoder", "channel"):
        if not NAME.fullmatch(text) or (name == "channel" and text not in CHANNELS):
            raise ValueError("is not a valid name")
        return text
    if name == "time_limit" and text in ("", "inf"):
        return float(text) if text else None
    if name == "right_guesses" and not text:
        return None
    if name == "noise" and re.match(r"[-−][\d.,]", text):  # decibels; version 1 could hold -0.0
        return 0.0 - _cell(name, text[1:])
    if name in ("noise", "time_limit"):
        text = text.replace(",", ".")
    # 12, 0.25, 1e-3 or .5
    if not re.fullmatch(r"\d{1,40}(\.\d{0,40})?([eE][+-]?\d{1,3})?|\.\d{1,40}", text):
        raise ValueError("is not a plain number")
    if name in ("noise", "time_limit"):
        return float(text)
    # 1.000 may be a thousand, and 1e+15 has been rounded.
    if re.fullmatch(r"[1-9]\d{0,2}\.\d{3}|.*[eE].*", text) or Decimal(text) != int(Decimal(text)):
        raise ValueError("is not a plain whole number")
    return int(Decimal(text))


def tally_of(cells: dict[str, str], line: int) -> Tally:
    """The checked tally of one row."""

    def value(name: str) -> Any:
        try:
            return _cell(name, cells.get(name, ""))
        except ValueError as error:
            raise InputError(
                f"line {line}: the {name} {quoted(cells.get(name, ''))} {error}"
            ) from None

    if (version := value("version")) not in COLUMNS:
        raise InputError(
            f"line {line} has format version {version}, and this polargrass reads versions 1 to "
            f"{VERSION}",
            advice="upgrade polargrass",
        )
    tally = Tally(**{name: value(name) for name in COLUMNS[version][:-1]})
    CHANNELS[tally.channel].checked(tally.noise, f"line {line}: the noise")
    sound = tally.field_order > 1 and 0 < tally.k <= tally.n and 0 < tally.distance <= tally.n
    counted = tally.errors <= tally.words > 0 and (tally.right_guesses or 0) <= tally.failures
    if not (sound and counted):
        raise InputError(f"line {line}: its numbers contradict one another")
    return tally


class Record(NamedTuple):
    """A row under a header, or with no `cells` a title or a comment."""

    line: int
    cells: dict[str, str]
    others: list[tuple[str, str]]  # (title, cell) in columns that somebody added
    text: str = ""


def records(text: str) -> Iterator[Record]:
    """All that a file holds, also as a spreadsheet saves it."""
    # The header row; the character after `first_word` is the delimiter.
    found = re.search(r"""(?im)^.*\bfirst_word["' ]*([,;\t|]).*$""", text)
    if not found:
        raise InputError("it holds no simulation results: the header row is missing")
    lines = text.split("\n")
    skipped = text.count("\n", 0, found.start())
    yield from (Record(at + 1, {}, [], line) for at, line in enumerate(lines[:skipped]))
    reader = csv.reader(
        io.StringIO(text[found.start() :]), delimiter=found[1], skipinitialspace=True
    )
    try:
        rows = [(skipped + reader.line_num, [cell.strip() for cell in row]) for row in reader]
    except csv.Error as error:
        raise InputError(f"line {skipped + reader.line_num}: {error}") from None
    titles: list[str] = []
    for line, row in rows:
        torn = line == rows[-1][0] and not text.endswith("\n")  # a run was stopped in mid-row
        if not any(row):
            continue
        if re.match(f"{COMMENT_SIGN}|```", row[0] + ","):
            yield Record(line, {}, [], lines[line - 1])
        elif "first_word" in map(str.lower, row):  # joined files may be of different versions
            titles = [title.lstrip("\ufeff") for title in row]
            names = [title.lower() for title in titles]
            if missing := [name for name in COLUMNS[1] if names.count(name) != 1]:
                raise InputError(f"line {line}: the header needs the column {missing[0]} just once")
        elif (cells := dict(zip(names, row, strict=False))).get("version") or not torn:
            ours = COLUMNS[3 if "digest" in cells else 2]
            pairs = zip_longest(titles, row, fillvalue="")
            yield Record(line, cells, [(t, c) for t, c in pairs if c and t.lower() not in ours])


def parse_rows(data: bytes, skip_overlaps: bool = False) -> list[Tally]:
    """The stored rows, in order of their first word and each once."""
    rows: dict[Tally, int] = {}
    for record in records(decode_text(data)):
        if record.cells:
            rows.setdefault(tally_of(record.cells, record.line), record.line)
    by_setting: dict[tuple[object, ...], list[Tally]] = {}
    for row in rows:
        by_setting.setdefault(setting_of(row), []).append(row)
    kept = {row for alike in by_setting.values() for row in _most_words(alike)}
    if lines := [line for row, line in rows.items() if row not in kept]:
        if not skip_overlaps:
            raise InputError(
                f"line {lines[0]} counts words that another line counts too",
                advice="skip_overlaps=True takes the rows that count the most words once each",
            )
        listed = ", ".join(map(str, lines[:10])) + (", ..." if len(lines) > 10 else "")
        warnings.warn(f"passed over the lines whose words others count too: {listed}", stacklevel=3)
    return sorted((row for row in rows if row in kept), key=lambda row: row.first_word)


def _most_words(rows: list[Tally]) -> Iterator[Tally]:
    """The rows of one setting that cover the most words without overlap: interval scheduling."""
    rows = sorted(rows, key=lambda row: row.first_word + row.words)
    ends = [row.first_word + row.words for row in rows]
    before = [bisect_right(ends, row.first_word) for row in rows]
    best = [0]
    for row, earlier in zip(rows, before, strict=True):
        best.append(max(best[-1], best[earlier] + row.words))
    at = len(rows)
    while at:
        if best[at] == best[at - 1]:
            at -= 1
        else:
            yield rows[at - 1]
            at = before[at - 1]


def read_results(path: str | os.PathLike[str], *, skip_overlaps: bool = False) -> list[Tally]:
    """Read a CSV that `simulate` wrote, also after joining files or saving in a spreadsheet.

    Args:
        path: The file, of any format version.
        skip_overlaps: Where stored rows overlap, count each word once in place of refusing.

    Returns:
        The total of each setting.

    Raises:
        InputError: A row cannot be read; the message gives its line.

    Examples:
        >>> import polargrass as pg
        >>> import tempfile
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     tallies = pg.studies.simulate("hermitian:4:2", 0.1, path=f"{folder}/runs.csv")
        ...     pg.studies.read_results(f"{folder}/runs.csv") == tallies
        True
    """
    try:
        return list(totals(parse_rows(Path(path).read_bytes(), skip_overlaps)).values())
    except InputError as error:
        raise located(os.fspath(path), error) from None
