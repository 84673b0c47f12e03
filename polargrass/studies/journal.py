"""Appends rows to a results CSV so that an interrupted run loses none and repeats none."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import IO

import attrs

import polargrass.studies.results as results
from polargrass.base.files import check_target, writing
from polargrass.base.text_files import COMMENT_SIGN, decode_text
from polargrass.base.wording import located
from polargrass.errors import InputError
from polargrass.studies.lock import sole_writer
from polargrass.studies.tally import Tally


@attrs.frozen
class Journal:
    """An open results file, and the rows that it had. With no stream, it keeps nothing."""

    rows: list[Tally] = attrs.Factory(list)
    stream: IO[bytes] | None = None
    version: int = results.VERSION

    def append(self, row: Tally) -> None:
        if self.stream is not None:
            self.stream.write(results.csv_line(results.cells_of(row, self.version)).encode())
            self.stream.flush()


@contextmanager
def open_journal(
    name: str | os.PathLike[str] | None, skip_overlaps: bool = False, names_codes: bool = False
) -> Iterator[Journal]:
    """Lock a results file, and get it ready for more rows.

    It becomes version 3, which earlier releases cannot read, only if it has to hold a code that is
    no Grassmann code: if it already does, or with `names_codes`.
    """
    if name is None:
        yield Journal()
        return
    if (path := Path(name)).exists() and not path.is_file():
        raise InputError(f"{path}: results go to a regular file, from which a run can resume")
    check_target(path, force=True)
    with ExitStack() as stack:
        try:
            if not skip_overlaps:  # refuse somebody else's file before leaving a lock there
                _stored(path, skip_overlaps)
            stack.enter_context(sole_writer(path))
            data, rows = _stored(path, skip_overlaps)
        except InputError as error:
            raise located(path, error) from None
        version = 3 if names_codes or any(row.digest for row in rows) else 2
        if (ready := _ready_to_extend(data, version)) != data:
            with writing(path, force=True) as out:
                out.write(ready)
        yield Journal(rows, stack.enter_context(path.open("ab")), version)


def _is_unwritten(data: bytes) -> bool:
    """Whether a file holds no more than a header, or the start of one."""
    return any(header.encode().startswith(data) for header in results.HEADERS.values())


def _stored(path: Path, skip_overlaps: bool) -> tuple[bytes, list[Tally]]:
    data = path.read_bytes() if path.exists() else b""
    return data, [] if _is_unwritten(data) else results.parse_rows(data, skip_overlaps)


def _ready_to_extend(data: bytes, version: int) -> bytes:
    """The same rows and comments in our own layout, without a last row that was cut short.

    Columns that somebody added go after ours.
    """
    records = [] if _is_unwritten(data) else list(results.records(decode_text(data)))
    added = list(dict.fromkeys(key for record in records for key in _added_cells(record)))
    lines = [results.csv_line([*results.COLUMNS[version], *(title for title, _ in added)])]
    for record in records:
        if record.cells:
            own = results.cells_of(results.tally_of(record.cells, record.line), version)
            lines.append(results.csv_line([*own, *map(_added_cells(record).get, added)]))
        elif record.text.strip():
            lines.append("# " * (not re.match(COMMENT_SIGN, record.text)) + record.text + "\n")
    return "".join(lines).encode()


def _added_cells(record: results.Record) -> dict[tuple[str, int], str]:
    """The cells in columns that somebody added, by title and by how often that came before."""
    titles = [title for title, _ in record.others]
    return {
        (title, titles[:at].count(title)): cell for at, (title, cell) in enumerate(record.others)
    }
