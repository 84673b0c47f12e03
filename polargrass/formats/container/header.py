"""The 128-byte header, and how it is found again in a damaged file."""

from __future__ import annotations

import struct
import zlib
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from polargrass.base.arguments import NAME
from polargrass.errors import InputError, RecoveryError
from polargrass.fields import Array

MAGIC = b"\x89PGRASS\n"
VERSION = 1
SIZE = 128
WINDOW = 2**22  # every copy lies in this many bytes from the start
MAX_COPIES = 4096

# Every version keeps the magic, the version and the closing checksum where they are.
_FIELDS = struct.Struct("<8sH32sHHIQQ32s26x")


class Header(NamedTuple):
    form: str
    m: int
    grade: int
    q: int
    polynomial: int
    length: int
    sha256: bytes

    def to_bytes(self) -> bytes:
        body = _FIELDS.pack(MAGIC, VERSION, self.form.encode(), *self[1:])
        return body + zlib.crc32(body).to_bytes(4, "little")


def _is_intact(record: bytes) -> bool:
    return record.startswith(MAGIC) and zlib.crc32(record[:-4]).to_bytes(4, "little") == record[-4:]


def find_header(window: bytes) -> Header:
    """The header, from the first WINDOW bytes of a container."""
    slots = np.frombuffer(window, np.uint8)[: len(window) // SIZE * SIZE].reshape(-1, SIZE)
    marked = slots[(slots[:, : len(MAGIC)] == np.frombuffer(MAGIC, np.uint8)).all(axis=1)]
    copies = Counter(record for record in map(bytes, marked) if _is_intact(record))
    if copies:
        return _parse(copies.most_common(1)[0][0])
    recognised = window.startswith(MAGIC) or len(marked) > 0
    for record in _votes(slots):
        if _is_intact(record):
            return _parse(record)
        recognised = recognised or record.startswith(MAGIC)
    if recognised:
        raise RecoveryError("the container's header is damaged beyond repair: all bytes are lost")
    raise InputError("the input is no polargrass container, or nothing is left of its header")


def _votes(slots: Array) -> Iterator[bytes]:
    """The plurality among the copies, for each spacing and number that they can have.

    Votes by bit, by pair of bits, by nibble and by byte each suit another kind of damage.
    """
    step = 1
    while step < len(slots):
        spaced = slots[::step]
        for count in sorted({min(2**i, len(spaced)) for i in range(2, MAX_COPIES.bit_length())}):
            copies = spaced[:count]
            copies = copies[np.ptp(copies, axis=1) > 0]  # a wiped stretch has no say
            cells = (copies + 256 * np.arange(SIZE)).ravel()
            tally = np.bincount(cells, minlength=256 * SIZE).reshape(SIZE, *[2] * 8)
            for width in (8, 4, 2, 1):
                record = np.zeros(SIZE, np.int64)
                for top in range(0, 8, width):
                    parts = tally.reshape(SIZE, 2**top, 2**width, -1).sum(axis=(1, 3))
                    record = record << width | parts.argmax(axis=1)
                yield record.astype(np.uint8).tobytes()
        step *= 2


def _parse(record: bytes) -> Header:
    _, version, name, *rest = _FIELDS.unpack(record[:-4])
    if version != VERSION:
        raise InputError(
            f"the container has format version {version}, and this polargrass reads version "
            f"{VERSION}",
            advice="upgrade polargrass",
        )
    form = name.rstrip(b"\0").decode("latin-1")
    if not NAME.fullmatch(form):
        raise InputError(f"the container's header names no valid form: {form!r}")
    return Header(form, *rest)
