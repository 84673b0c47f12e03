"""The checked stream: the content with a checksum after each block, which locates damage."""

import zlib
from collections.abc import Iterable, Iterator

BLOCK = 1024
_CHECKED = BLOCK + 4


def checked_length(length: int) -> int:
    return length + 4 * -(-length // BLOCK)


def _checksum(block: bytes, number: int) -> bytes:
    # Starting from the block's number, zeros or a misplaced block do not pass.
    return zlib.crc32(block, (number + 1) % 2**32).to_bytes(4, "little")


def add_checksums(chunks: Iterable[bytes]) -> Iterator[bytes]:
    """Every chunk but the last must hold whole blocks."""
    number = 0
    for chunk in chunks:
        blocks = [chunk[at : at + BLOCK] for at in range(0, len(chunk), BLOCK)]
        yield b"".join(block + _checksum(block, i) for i, block in enumerate(blocks, number))
        number += len(blocks)


class BlockChecker:
    """Takes the checked stream in any pieces, and notes the byte ranges that fail."""

    def __init__(self, length: int) -> None:
        self._length = length
        self._done = 0
        self._pending = b""
        self._bad: list[tuple[int, int]] = []

    def content_of(self, piece: bytes) -> bytes:
        data = self._pending + piece
        blocks = []
        at = 0
        while (size := min(BLOCK, self._length - self._done)) and at + size + 4 <= len(data):
            blocks.append(data[at : at + size])
            if _checksum(blocks[-1], self._done // BLOCK) != data[at + size : at + size + 4]:
                self._mark(self._done, self._done + size)
            self._done += size
            at += _CHECKED
        self._pending = data[at:]
        return b"".join(blocks)

    @property
    def complete(self) -> bool:
        return self._done == self._length

    def _mark(self, start: int, stop: int) -> None:
        if self._bad and self._bad[-1][1] == start:
            start = self._bad.pop()[0]
        self._bad.append((start, stop))

    def finish(self) -> tuple[tuple[int, int], ...]:
        """The bad ranges, with all that never came."""
        if not self.complete:
            self._mark(self._done, self._length)
        return tuple(self._bad)
