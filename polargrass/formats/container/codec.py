"""Files into containers and back, a stripe at a time."""

from __future__ import annotations

import hashlib
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO

import attrs

from polargrass.base.arguments import optional_seconds
from polargrass.base.files import File, check_target, read_some, read_up_to, reading, writing
from polargrass.base.notebook import shows_progress
from polargrass.base.tasks import Progress
from polargrass.base.wording import quoted
from polargrass.code import GrassmannCode, grassmann_code
from polargrass.decoding.job import kernel_seed
from polargrass.errors import InputError, RecoveryError
from polargrass.fields import Array
from polargrass.formats.container.blocks import BLOCK, BlockChecker, add_checksums
from polargrass.formats.container.frames import FramedReader, Pieces, write_framed
from polargrass.formats.container.header import Header
from polargrass.formats.container.layout import Layout, require_storable
from polargrass.formats.container.stripes import StripeCodec

_CHUNK = 256 * BLOCK
_RANGES_IN_A_MESSAGE = 20


@attrs.frozen
class FileReport:
    """What `encode_file` or `decode_file` did."""

    code: GrassmannCode
    content_bytes: int
    container_bytes: int
    corrected_symbols: int = 0
    missing_bytes: int = 0
    """By how much the container was shorter than it should be."""
    trailing_bytes: int = 0
    """How much followed the container's end, and was not looked at."""


def _chunks(stream: IO[bytes], digest: hashlib._Hash) -> Iterator[bytes]:
    while chunk := read_up_to(stream, _CHUNK):
        digest.update(chunk)
        yield chunk


@contextmanager
def _rereadable(stream: IO[bytes]) -> Iterator[IO[bytes]]:
    """The header needs the length and the hash first, so a pipe goes through a temporary file."""
    if stream.seekable():
        yield stream
        return
    with tempfile.TemporaryFile() as copy:
        copy.writelines(iter(lambda: read_some(stream, _CHUNK), b""))
        copy.seek(0)
        yield copy


@shows_progress("Encoding")
def encode_file(
    source: File,
    target: File,
    code: GrassmannCode,
    *,
    force: bool = False,
    progress: Progress | None = None,
) -> FileReport:
    """Protect a file: write it into a container that says how to restore it.

    Args:
        source: A path or a binary stream to read.
        target: One to write. A file appears whole or not at all.
        code: The code to use. The file grows about n/k times.
        force: Replace an existing file.
        progress: Called with (done, total).

    Returns:
        A report with `code`, `content_bytes` and `container_bytes`.

    Raises:
        InputError: The target exists, or is the source.
        LimitError: The code is too long for a container.

    Examples:
        >>> import polargrass as pg
        >>> import io
        >>> container = io.BytesIO()
        >>> report = pg.encode_file(io.BytesIO(b"data"), container, pg.line_code("hermitian", 4, 2))
        >>> report.content_bytes
        4
    """
    if not isinstance(code, GrassmannCode):
        raise InputError(
            "a container names its code by form, m, q and grade, so code must come from line_code "
            f"or grassmann_code, not {quoted(code)}"
        )
    require_storable(code)
    check_target(target, force, source)
    with reading(source) as given, _rereadable(given) as stream, writing(target, force) as out:
        # The input is hashed in each of two passes, to notice if it changes in between.
        start = stream.tell()
        first = hashlib.sha256()
        second = hashlib.sha256()
        # The header has no room for a Gram matrix, and the standard code is as good.
        layout = Layout(
            grassmann_code(code.form, code.m, code.q, code.grade),
            sum(map(len, _chunks(stream, first))),
        )
        stream.seek(start)
        content = Pieces(add_checksums(_chunks(stream, second)))
        codec = StripeCodec(layout)

        def payload() -> Iterator[Array]:
            for done, stripe in enumerate(layout.stripes(), 1):
                yield codec.encode(stripe, content.take(stripe.content))
                if progress:
                    progress(done, layout.count)

        polynomial = code.internal.field.polynomial
        header = Header(
            code.form, code.m, code.grade, code.q, polynomial, layout.length, first.digest()
        )
        records = [header.to_bytes()] * layout.copies
        write_framed(out, records, layout, payload())
        if content.take(1) or first.digest() != second.digest():
            raise InputError("the input changed while it was being encoded")
    return FileReport(code, layout.length, layout.size)


@shows_progress("Decoding")
def decode_file(
    source: File,
    target: File,
    *,
    force: bool = False,
    partial: bool = False,
    seed: int | None = 0,
    time_limit: float | None = None,
    progress: Progress | None = None,
) -> FileReport:
    """Restore the content of a container, and check it against its SHA-256.

    Args:
        source: A path or a binary stream to read.
        target: One to write.
        force: Replace an existing file.
        partial: Write the best guess even if the content cannot be restored.
        seed: Makes the search repeatable.
        time_limit: The most seconds of work for one word, as in `GrassmannCode.decode`.
        progress: Called with (done, total).

    Returns:
        A report with `code`, `content_bytes`, `container_bytes`, `corrected_symbols`,
        `missing_bytes` (cut off the container) and `trailing_bytes` (after its end).

    Raises:
        InputError: The source is no container, or the target exists.
        RecoveryError: The damage is too great; it lists the bad byte ranges.

    Examples:
        >>> import polargrass as pg
        >>> import io
        >>> container, restored = io.BytesIO(), io.BytesIO()
        >>> report = pg.encode_file(io.BytesIO(b"data"), container, pg.line_code("hermitian", 4, 2))
        >>> report = pg.decode_file(io.BytesIO(container.getvalue()), restored)
        >>> restored.getvalue(), report.corrected_symbols
        (b'data', 0)
    """
    search = kernel_seed(seed), optional_seconds(time_limit)
    check_target(target, force, source)
    with reading(source) as stream:
        reader = FramedReader(stream)
        layout = reader.layout
        digest = hashlib.sha256()
        codec = StripeCodec(layout)
        checker = BlockChecker(layout.length)
        corrected = 0
        missing = layout.payload_size
        with writing(target, force, withhold=not partial) as out:
            for done, stripe in enumerate(layout.stripes(), 1):
                if not (payload := reader.payload.take(stripe.payload)):
                    break
                checked, errors = codec.decode(stripe, payload, *search)
                content = checker.content_of(checked)
                digest.update(content)
                out.write(content)
                corrected += errors
                missing -= len(payload)
                if progress:
                    progress(done, layout.count)
            whole = digest.digest() == reader.header.sha256 and checker.complete
            failure = None if whole else _failure(checker.finish(), layout.length, missing)
            if failure and not partial:
                raise failure
        if failure:
            raise failure
        trailing = sum(iter(lambda: len(reader.payload.take(_CHUNK)), 0))
    return FileReport(layout.code, layout.length, layout.size, corrected, missing, trailing)


def _failure(ranges: tuple[tuple[int, int], ...], length: int, missing: int) -> RecoveryError:
    ranges = ranges or ((0, length),)
    listed = ", ".join(
        f"{start}-{stop - 1}" for start, stop in ranges[:_RANGES_IN_A_MESSAGE] if stop
    )
    if len(ranges) > _RANGES_IN_A_MESSAGE:
        listed += f" and {len(ranges) - _RANGES_IN_A_MESSAGE} more ranges"
    cut = f" (the container lacks its last {missing} bytes of payload)" if missing else ""
    return RecoveryError(
        f"the content could not be restored{cut}; of its {length} bytes, the bad byte ranges are "
        f"{listed or 'none, yet the hash differs'}",
        ranges,
        advice="bad_ranges lists all" if len(ranges) > _RANGES_IN_A_MESSAGE else "",
    )
