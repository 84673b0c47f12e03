"""Weaves the copies of the header into the start of the payload, and takes them out again."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import IO

from polargrass.base.files import read_some, read_up_to
from polargrass.fields import Array
from polargrass.formats.container import header
from polargrass.formats.container.layout import Layout, code_of


class Pieces:
    """Hands out the bytes of some chunks in pieces of any size."""

    def __init__(self, chunks: Iterable[bytes]) -> None:
        self._chunks = iter(chunks)
        self._rest = memoryview(b"")

    def take(self, size: int) -> bytes:
        parts = []
        while size:
            if not self._rest:
                if (chunk := next(self._chunks, None)) is None:
                    break
                self._rest = memoryview(chunk)
            parts.append(self._rest[:size])
            self._rest = self._rest[size:]
            size -= len(parts[-1])
        return b"".join(parts)


def write_framed(
    out: IO[bytes], records: Iterable[bytes], layout: Layout, payload: Iterable[Array]
) -> None:
    """Write each copy of the header with its share of the payload, and then the rest."""
    chunks = iter(payload)
    rest = memoryview(b"")
    for record in records:
        out.write(record)
        owed = layout.frame - header.SIZE
        while owed:
            rest = rest or next(chunks).data
            out.write(rest[:owed])
            rest, owed = rest[owed:], max(0, owed - len(rest))
    out.write(rest)
    for chunk in chunks:
        out.write(chunk.data)


class FramedReader:
    """Reads a container's header, and then its payload."""

    def __init__(self, stream: IO[bytes]) -> None:
        self._stream = stream
        self._window = read_up_to(stream, header.WINDOW)
        self.header = header.find_header(self._window)
        self.layout = Layout(code_of(self.header), self.header.length)
        self.payload = Pieces(self._chunks())

    def records(self) -> list[bytes]:
        """The copies of the header as they stand, damaged or not."""
        starts = range(0, self.layout.frame * self.layout.copies, self.layout.frame)
        return [self._window[start : start + header.SIZE] for start in starts]

    def _chunks(self) -> Iterator[bytes]:
        frame = self.layout.frame
        framed = frame * self.layout.copies
        for start in range(0, framed, frame):
            yield self._window[start + header.SIZE : start + frame]
        yield self._window[framed:]
        while chunk := read_some(self._stream, 2**20):
            yield chunk
