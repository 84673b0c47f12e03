"""numba's cache of compiled kernels, made safe: a damaged or unwritable cache costs only time.

numba loads machine code from its files unchecked, so one wrong byte can crash the process. Each
entry therefore gets a *seal*, a third file with the SHA-256 of numba's two. An entry whose seal
does not match is deleted, and compiled again.
"""

from __future__ import annotations

import hashlib
import os
import sys
from contextlib import suppress
from functools import cache
from pathlib import Path
from types import FunctionType
from typing import Any

import llvmlite.binding
import numba
import numpy as np

from polargrass.base.files import writing
from polargrass.compiled import notice
from polargrass.compiled.fingerprint import digest_of

_KEY_DIGITS = 20


def load_or_compile(
    function: FunctionType, signature: tuple[Any, ...], fingerprint: str, options: dict[str, Any]
) -> Any:
    """A dispatcher with just this signature. It renames `function`, as numba names files so."""
    key = _key(signature, fingerprint)
    function.__qualname__ += f"_{key}"
    dispatcher = None
    try:
        dispatcher = numba.njit(cache=True, **options)(function)  # RuntimeError: no folder for it
        entry = _Entry(Path(dispatcher.stats.cache_path), key)
        if not entry.is_sealed():
            entry.delete()
        try:
            dispatcher.compile(signature)
            if dispatcher.stats.cache_misses:
                entry.seal()
        except OSError:
            entry.delete()
            raise
    except (RuntimeError, OSError):
        notice.cannot_keep()
        if dispatcher is None or not dispatcher.signatures:
            dispatcher = numba.njit(**options)(function)
            dispatcher.compile(signature)
    return dispatcher


def _key(signature: tuple[Any, ...], fingerprint: str) -> str:
    """Names an entry. It includes the processor, so that different machines can share a disk."""
    fields = tuple(getattr(kind, "fields", ()) for kind in signature)  # a type's name omits them
    settings = numba.config.CPU_NAME, numba.config.CPU_FEATURES, repr(numba.config.OPT)
    versions = numba.__version__, np.__version__, sys.implementation.cache_tag
    parts = fingerprint, repr(signature), fields, settings, versions, _processor()
    return digest_of(parts)[:_KEY_DIGITS]


@cache
def _processor() -> str:
    with suppress(RuntimeError):  # LLVM cannot list the features of every processor
        return str(llvmlite.binding.get_host_cpu_features().flatten())
    return str(llvmlite.binding.get_host_cpu_name())


class _Entry:
    """numba's index file and data file for one key, and their seal."""

    def __init__(self, folder: Path, key: str) -> None:
        self._folder, self._key, self._seal = folder, key, folder / f"{key}.seal"

    def _files(self) -> list[Path]:
        names = (name for name in os.listdir(self._folder) if self._key in name)  # noqa: PTH208
        return [self._folder / name for name in sorted(names) if name.endswith((".nbi", ".nbc"))]

    def _checksum(self) -> bytes:
        digests = (hashlib.sha256(file.read_bytes()).digest() for file in self._files())
        return hashlib.sha256(b"".join(digests)).digest()

    def is_sealed(self) -> bool:
        with suppress(OSError):
            return self._seal.read_bytes() == self._checksum()
        return False

    def seal(self) -> None:
        with writing(self._seal, force=True) as out:
            out.write(self._checksum())

    def delete(self) -> None:
        for file in (self._seal, *self._files()):
            file.unlink(missing_ok=True)
