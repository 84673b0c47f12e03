"""All use of numba's private parts. `compiler` imports this only for versions that were tested.

The section `overrides` of the benchmarks shows what each one saves.
"""

from __future__ import annotations

import hashlib
import inspect
import pickle
import sys
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import numba
import numpy as np
from numba.core import caching, codegen, compiler, serialize
from numba.core.runtime import rtsys

from polargrass.base.files import writing
from polargrass.compiled import notice

IMPORTED = inspect.currentframe().f_code  # type: ignore[union-attr]

_RELIED_ON = {
    codegen.JITCPUCodegen: "set_env",
    codegen.JITCodeLibrary: "codegen get_pointer_to_function _ensure_finalized "
    "_optimize_final_module _finalize_final_module",
    compiler.Compiler: "compile_extra",
    caching.FunctionCache: "cache_path load_overload _load_overload save_overload",
    type(rtsys): "initialize",
    numba.core.cpu.CPUTargetOptions: "no_cpython_wrapper no_cfunc_wrapper",
}


def is_as_tested() -> bool:
    return all(hasattr(kind, name) for kind, names in _RELIED_ON.items() for name in names.split())


def kernel(function: Callable[..., Any], stamp: str, options: dict[str, Any]) -> Any:
    dispatcher = numba.njit(**_FOR_KERNELS, **options)(function)
    try:
        dispatcher._cache = _Cache(function, stamp)  # noqa: SLF001
    except (RuntimeError, OSError):  # no directory can be written
        notice.cannot_keep()
    return dispatcher


def callee_options() -> dict[str, Any]:
    """For a function that only kernels call."""
    return {**_FOR_KERNELS, **_FOR_CALLEES}


class _Entries:
    """Each entry is one file that is named by its key and carries a checksum.

    numba's own cache has an index file, which stops every later run once it is cut short, and
    which processes that start together can fill with each other's entries.
    """

    def __init__(self, folder: str, function: Callable[..., Any], stamp: str) -> None:
        self._folder, self._stamp = Path(folder), stamp
        self._name = f"{Path(function.__code__.co_filename).stem}.{function.__name__}"

    def _path(self, key: Any) -> Path:
        """The key holds the argument types and the processor, so machines can share a disk."""
        built_by = sys.implementation.cache_tag, numba.__version__, np.__version__
        digest = hashlib.sha256(repr((key[:2], built_by)).encode()).hexdigest()
        return self._folder / f"{self._name}.{digest[:16]}.kernel"

    def _seal(self, key: Any, payload: bytes) -> bytes:
        fields = [getattr(kind, "fields", ()) for kind in key[0]]  # a type's name leaves them out
        return hashlib.sha256(f"{self._stamp}{fields}".encode() + payload).digest()

    def load(self, key: Any) -> Any:
        data = self._path(key).read_bytes()
        return pickle.loads(data[32:]) if data[:32] == self._seal(key, data[32:]) else None

    def save(self, key: Any, compiled: Any) -> None:
        payload = serialize.dumps(compiled)
        with writing(self._path(key), force=True) as out:
            out.write(self._seal(key, payload) + payload)

    def flush(self) -> None:
        """Entries are replaced when they are stale, so there is nothing to clear."""


class _Cache(caching.FunctionCache):  # type: ignore[misc]
    def __init__(self, function: Callable[..., Any], stamp: str) -> None:
        super().__init__(function)
        self._cache_file = _Entries(self.cache_path, function, stamp)

    def load_overload(self, signature: Any, context: Any) -> Any:
        with suppress(Exception):  # whatever is wrong with an entry, compiling mends it
            # numba's own method first imports all that compiling needs, which a hit never uses.
            rtsys.initialize(context)
            return self._load_overload(signature, context)
        return None

    def save_overload(self, signature: Any, result: Any) -> None:
        try:
            super().save_overload(signature, result)
        except Exception:
            notice.cannot_keep()


class _LinkOnly(compiler.Compiler):  # type: ignore[misc]
    """Stops at LLVM's IR. numba would make machine code here, and again inside each caller."""

    def compile_extra(self, function: Any) -> Any:
        self.state.library = _Library(self.state.targetctx.codegen(), function.__qualname__)
        return super().compile_extra(function)


class _Library(codegen.JITCodeLibrary):  # type: ignore[misc]
    @property
    def codegen(self) -> Any:
        return _WithoutEnvironments(super().codegen)

    def get_pointer_to_function(self, name: str) -> int:
        self._ensure_finalized()
        return 0

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True


class _WithoutEnvironments:
    """An environment is a global variable of the machine code, of which there is none."""

    def __init__(self, inner: Any) -> None:
        self._inner = inner

    def __getattr__(self, name: str) -> Any:
        return getattr(self._inner, name)

    def set_env(self, name: str, environment: Any) -> None:
        pass


_FOR_KERNELS = {"no_cfunc_wrapper": True}
_FOR_CALLEES = {"no_cpython_wrapper": True, "pipeline_class": _LinkOnly}
