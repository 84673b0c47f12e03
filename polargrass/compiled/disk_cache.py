"""numba's cache of compiled kernels, made safe: a damaged or unwritable cache costs only time.

numba loads machine code from its files unchecked, so one wrong byte can crash the process. Each
entry therefore gets a *seal*, a third file with the SHA-256 of numba's two. An entry whose seal
does not match is deleted, and compiled again.

That rests on two things which numba does not document: a dispatcher's `stats.cache_path`, and that
its files hold the function's name and end in .nbi and .nbc. If either changes, nothing is cached.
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
_SUFFIXES = (".nbi", ".nbc")
_UNKNOWN_FILES = b"numba wrote no files that we know"  # in place of a checksum
# The members of `numba.config` that change the machine code.
_SETTINGS = (
    "BOUNDSCHECK",
    "CPU_FEATURES",
    "CPU_NAME",
    "DEBUGINFO_DEFAULT",
    "DEBUG_NRT",
    "DISABLE_INTEL_SVML",
    "ENABLE_AVX",
    "LOOP_VECTORIZE",
    "OPT",
    "SLP_VECTORIZE",
)


def load_or_compile(
    function: FunctionType, signature: tuple[Any, ...], fingerprint: str, options: dict[str, Any]
) -> Any:
    """A dispatcher with just this signature. It renames `function`, as numba names files so."""
    key = _key(signature, fingerprint)
    function.__qualname__ += f"_{key}"
    entry = _entry_for(function, key)
    dispatcher = None
    if entry:
        try:
            was_sealed = entry.is_sealed()
            if not was_sealed:
                entry.delete()
            dispatcher = numba.njit([signature], cache=True, **options)(function)
            if not was_sealed:
                entry.seal()
            return dispatcher
        except OSError:
            with suppress(OSError):
                entry.delete()
    notice.cannot_keep()
    return dispatcher or numba.njit([signature], **options)(function)


def _entry_for(function: FunctionType, key: str) -> _Entry | None:
    """None if numba has no folder that it can write to, or we cannot tell its files."""
    try:
        entry = _Entry(Path(numba.njit(cache=True)(function).stats.cache_path), key)
    except (RuntimeError, AttributeError, TypeError):
        return None
    return None if entry.has_unknown_files() else entry


def _key(signature: tuple[Any, ...], fingerprint: str) -> str:
    """Names an entry. It includes the processor, so that different machines can share a disk."""
    fields = tuple(getattr(kind, "fields", ()) for kind in signature)  # a type's name omits them
    settings = tuple(repr(getattr(numba.config, name, None)) for name in _SETTINGS)
    versions = numba.__version__, np.__version__, sys.implementation.cache_tag
    parts = fingerprint, repr(signature), fields, settings, versions, _processor()
    return digest_of(parts)[:_KEY_DIGITS]


@cache
def _processor() -> tuple[str, str]:
    """Its name and its features. On ARM, the features alone tell few processors apart."""
    features = ""
    with suppress(RuntimeError):  # LLVM cannot list the features of every processor
        features = llvmlite.binding.get_host_cpu_features().flatten()
    return str(llvmlite.binding.get_host_cpu_name()), str(features)


class _Entry:
    """numba's index file and data file for one key, and their seal."""

    def __init__(self, folder: Path, key: str) -> None:
        self._folder = folder
        self._key = key
        self._seal = folder / f"{key}.seal"

    def _files(self) -> list[Path]:
        names = (name for name in os.listdir(self._folder) if self._key in name)  # noqa: PTH208
        return [self._folder / name for name in sorted(names) if name.endswith(_SUFFIXES)]

    def _checksum(self) -> bytes:
        files = self._files()
        if {file.suffix for file in files} != set(_SUFFIXES):
            return _UNKNOWN_FILES
        digests = (hashlib.sha256(file.read_bytes()).digest() for file in files)
        return hashlib.sha256(b"".join(digests)).digest()

    def _sealed_as(self) -> bytes | None:
        with suppress(OSError):
            return self._seal.read_bytes()
        return None

    def has_unknown_files(self) -> bool:
        """Whether an earlier process had numba write this entry, and then found no such files."""
        return self._sealed_as() == _UNKNOWN_FILES

    def is_sealed(self) -> bool:
        with suppress(OSError):
            return self._sealed_as() == self._checksum()
        return False

    def seal(self) -> None:
        with writing(self._seal, force=True) as out:
            out.write(self._checksum())

    def delete(self) -> None:
        for file in (self._seal, *self._files()):
            file.unlink(missing_ok=True)
