"""Appends rows to a results CSV so that an interrupted run loses none and repeats none."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

from polargrass.errors import InputError
from polargrass.studies.results import COLUMNS, HEADER, Tally, line_of, parse_rows


class Journal:
    """With no stream, it keeps nothing."""

    def __init__(self, stream: IO[bytes] | None = None) -> None:
        self._stream = stream
        self.rows: list[Tally] = [] if stream is None else self._resume(stream)

    def _resume(self, stream: IO[bytes]) -> list[Tally]:
        stream.seek(0)
        data = stream.read()
        if HEADER.encode().startswith(data):
            self._write(HEADER[len(data) :])
            return []
        rows = parse_rows(data)
        if data.removeprefix(b"\xef\xbb\xbf").splitlines()[0] != HEADER.strip().encode():
            raise InputError(
                "another program has changed its columns or separators, so it can be plotted but "
                "not added to; name a new file"
            )
        last = data.splitlines(keepends=True)[-1]
        if not last.endswith((b"\n", b"\r")):
            cells = last.split(b",")
            if last.startswith(b"#") or (len(cells) >= len(COLUMNS) and cells[len(COLUMNS) - 1]):
                self._write("\n")
            else:  # the row was cut short, and its words will be run again
                stream.truncate(len(data) - len(last))
        return rows

    def _write(self, text: str) -> None:
        if self._stream is not None:
            self._stream.write(text.encode())
            self._stream.flush()

    def append(self, row: Tally) -> None:
        self._write(line_of(row))


@contextmanager
def open_journal(path: str | os.PathLike[str] | None) -> Iterator[Journal]:
    if path is None:
        yield Journal()
        return
    if Path(path).exists() and not Path(path).is_file():
        raise InputError(
            f"{os.fspath(path)}: results go to a regular file, from which a run can resume"
        )
    with Path(path).open("a+b") as stream:
        try:
            _lock(stream)
            journal = Journal(stream)
        except InputError as error:
            raise InputError(f"{os.fspath(path)}: {error}") from None
        yield journal


def _lock(stream: IO[bytes]) -> None:
    if sys.platform != "win32":
        import fcntl

        try:  # a POSIX lock, which forked workers do not inherit and so cannot keep
            fcntl.lockf(stream, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except (BlockingIOError, PermissionError):
            raise InputError("another simulation is writing to it") from None
