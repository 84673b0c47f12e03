"""Hands kernels to numba. Importing this loads numba, which takes a few tenths of a second."""

from __future__ import annotations

import inspect
import os
import pickle
import threading
from collections.abc import Callable
from contextlib import suppress
from importlib import import_module
from types import FunctionType
from typing import Any

import numba
from numba.core import event

from polargrass.base.forks import hold_over_fork
from polargrass.compiled import notice
from polargrass.compiled.fingerprint import digest_of
from polargrass.errors import LimitError

TESTED_VERSIONS = ("0.61", "0.68")  # of numba; any other gets plain `njit`

_IMPORTED = inspect.currentframe().f_code  # type: ignore[union-attr]
_OPTIONS = {"nogil": True, "error_model": "numpy"}


def _private_parts() -> Any:
    tested = ".".join(numba.__version__.split(".")[:2]) in TESTED_VERSIONS
    if tested and not os.environ.get("POLARGRASS_PLAIN_NUMBA"):
        with suppress(ImportError, AttributeError):
            module = import_module("polargrass.compiled.numba_private")
            return module if module.is_as_tested() else None
    return None


private = _private_parts()


class _ForkGuard(event.Listener):  # type: ignore[misc]
    """Makes `fork` wait while any thread is in numba's compiler."""

    def __init__(self) -> None:
        self._lock = threading.RLock()
        hold_over_fork(self._lock, depth=2)

    def on_start(self, happening: Any) -> None:
        self._lock.acquire()

    def on_end(self, happening: Any) -> None:
        with suppress(RuntimeError):  # this thread went in before we listened
            self._lock.release()


event.register("numba:compiler_lock", _ForkGuard())


def _resolved(function: Callable[..., Any], deferred: type[Any]) -> FunctionType:
    """A copy whose globals have numba's objects in place of the stand-ins that it names."""
    if numba.config.DISABLE_JIT:
        raise LimitError("this work needs compiled kernels, and NUMBA_DISABLE_JIT is set; unset it")
    names = dict(function.__globals__)
    for name in function.__code__.co_names:
        if isinstance(found := getattr(names.get(name), "deferred", names.get(name)), deferred):
            names[name] = found.compiled
    return FunctionType(function.__code__, names, function.__name__, function.__defaults__)


def kernel(function: Callable[..., Any], deferred: type[Any]) -> Any:
    copy = _resolved(function, deferred)
    notice.watch(copy)
    stamp = digest_of((function, _IMPORTED, private and private.IMPORTED))
    return private.kernel(copy, stamp, _OPTIONS) if private else _PlainKernel(copy, stamp)


def callee(function: Callable[..., Any], deferred: type[Any], inline: bool) -> Any:
    """The function as other kernels call it."""
    options = private.callee_options() if private else {}
    build = numba.njit(forceinline=inline, error_model="numpy", **options)
    return build(_resolved(function, deferred))


class _PlainKernel:
    """Plain `njit` with numba's own cache, which a damaged file or a full disk makes raise."""

    def __init__(self, function: FunctionType, stamp: str) -> None:
        self._function, self._stamp = function, stamp
        self._dispatchers: dict[tuple[object, ...], Any] = {}

    def __call__(self, *arguments: Any) -> Any:
        key = tuple(map(_kind, arguments))
        if key not in self._dispatchers:
            self._dispatchers[key] = self._compile(tuple(map(numba.typeof, arguments)))
        return self._dispatchers[key](*arguments)

    def _compile(self, types: tuple[Any, ...]) -> Any:
        """numba names its files after the function, so each code and signature gets its own."""
        source, fields = self._function, tuple(getattr(kind, "fields", ()) for kind in types)
        function = FunctionType(source.__code__, source.__globals__, argdefs=source.__defaults__)
        function.__qualname__ += "_" + digest_of((self._stamp, repr(types), fields))[:16]
        notice.watch(function)
        try:
            dispatcher = numba.njit(cache=True, **_OPTIONS)(function)
            dispatcher.compile(types)
        except (RuntimeError, OSError, EOFError, ValueError, pickle.UnpicklingError):
            notice.cannot_keep()
            return numba.njit(**_OPTIONS)(function)
        return dispatcher


def _kind(value: Any) -> object:
    """What decides a signature as a rule; `typeof` would take longer than many kernels do."""
    if isinstance(value, tuple):
        return type(value), *map(_kind, value)
    return getattr(value, "dtype", type(value)), getattr(value, "ndim", 0)
