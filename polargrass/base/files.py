"""Opens inputs, and writes outputs so that a fault loses nothing."""

from __future__ import annotations

import codecs
import io
import os
import secrets
import shutil
import stat
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, Any, TypeAlias, cast

from polargrass.base.wording import quoted
from polargrass.errors import InputError

File: TypeAlias = str | os.PathLike[str] | IO[bytes]


class _Decoding(io.RawIOBase):
    """A binary stream that writes its UTF-8 into a text stream."""

    def __init__(self, text: Any) -> None:
        self._text = text
        self._decoder = codecs.getincrementaldecoder("utf-8")()

    def write(self, data: Any) -> int:
        self._text.write(self._decoder.decode(data))
        return len(data)

    def flush(self) -> None:
        if not self._text.closed:
            self._text.flush()


def _is_text(file: object) -> bool:
    """Whether a stream takes str. Wrappers such as tempfile's show that only by an encoding."""
    has_encoding = isinstance(getattr(file, "encoding", None), str) and hasattr(file, "flush")
    return has_encoding or isinstance(file, io.TextIOBase | codecs.StreamWriter)


def as_bytes(target: File | IO[str]) -> File:
    """A target for UTF-8 bytes, also if it is a text stream."""
    return cast(File, _Decoding(target) if _is_text(target) else target)


def _require_binary(file: object, role: str, method: str) -> None:
    if _is_text(file):
        raise InputError(
            f"the {role} is a text stream, and this is binary data",
            advice="open it with 'b' in the mode, or pass its .buffer or a path",
        )
    if not isinstance(file, str | os.PathLike) and not hasattr(file, method):
        raise InputError(f"the {role} must be a path or a binary stream, not {quoted(file)}")


@contextmanager
def reading(source: File) -> Iterator[IO[bytes]]:
    _require_binary(source, "input", "read")
    if isinstance(source, str | os.PathLike):
        with Path(source).open("rb") as stream:
            yield stream
    else:
        yield source


def read_some(stream: IO[bytes], size: int) -> bytes:
    """At most `size` bytes, by one system call: `read` would sit on a Ctrl-C until it had all."""
    part: bytes = getattr(stream, "read1", stream.read)(size)
    return part


def read_up_to(stream: IO[bytes], size: int) -> bytes:
    """`size` bytes, or all that is left; a pipe may hand over less at a time."""
    parts = []
    while size and (part := read_some(stream, size)):
        parts.append(part)
        size -= len(part)
    return b"".join(parts)


def _status(file: File | None) -> os.stat_result | None:
    with suppress(OSError, AttributeError, ValueError):
        if isinstance(file, str | os.PathLike):
            return Path(file).stat()
        return None if file is None else os.fstat(file.fileno())
    return None


def check_target(target: File, force: bool, source: File | None = None) -> None:
    """Refuse an output that would lose data or cannot be made. Call it before long work."""
    _require_binary(target, "output", "write")
    existing, origin = _status(target), _status(source)
    regular = existing is not None and stat.S_ISREG(existing.st_mode)
    if regular and existing and origin and os.path.samestat(existing, origin):
        raise InputError("the output is the same file as the input", advice="name another output")
    if not isinstance(target, str | os.PathLike):
        return
    if existing and stat.S_ISDIR(existing.st_mode):
        raise InputError(f"the output {os.fspath(target)!r} is a directory")
    if regular and not force:
        raise _exists(target)
    if not existing and not (folder := Path(os.path.realpath(target)).parent).is_dir():
        raise InputError(f"the output's directory {str(folder)!r} does not exist")


def _exists(target: str | os.PathLike[str]) -> InputError:
    return InputError(f"{os.fspath(target)!r} exists", advice="pass force=True to replace it")


@contextmanager
def writing(
    target: File, force: bool, source: File | None = None, withhold: bool = False
) -> Iterator[IO[bytes]]:
    """A stream whose content appears at `target` only if the block ends well.

    A pipe or a device is written as the block goes, or with `withhold` only at its end.
    """
    check_target(target, force, source)
    existing = _status(target)
    if not isinstance(target, str | os.PathLike):
        with _direct(target, withhold) as stream:
            yield stream
    elif existing and not stat.S_ISREG(existing.st_mode):
        with Path(target).open("wb") as device, _direct(device, withhold) as stream:
            yield stream
    else:
        with _replacing(target, force, existing) as stream:
            yield stream


@contextmanager
def _direct(stream: IO[bytes], withhold: bool) -> Iterator[IO[bytes]]:
    """Write to a stream that cannot be replaced; with `withhold`, by way of a temporary file."""
    if withhold:
        with tempfile.TemporaryFile() as held:
            yield held
            held.seek(0)
            shutil.copyfileobj(held, stream)
    else:
        yield stream
    stream.flush()


@contextmanager
def _replacing(
    target: str | os.PathLike[str], force: bool, existing: os.stat_result | None
) -> Iterator[IO[bytes]]:
    """Write a hidden draft beside a file, and rename it once it is whole."""
    path = Path(os.path.realpath(target))
    draft = path.with_name(f".{path.name[:40]}.{secrets.token_hex(4)}.part")
    try:
        with draft.open("xb") as stream:
            if existing:
                draft.chmod(stat.S_IMODE(existing.st_mode))
            yield stream
            if existing:  # the new content must be on the disk before the old is given up
                stream.flush()
                os.fsync(stream.fileno())
        if not force and path.exists():  # it appeared in the meantime
            raise _exists(target)
        draft.replace(path)
    except OSError as error:
        if error.filename in (None, str(draft)):
            error.filename = os.fspath(target)
        raise
    finally:
        with suppress(OSError):
            draft.unlink()
