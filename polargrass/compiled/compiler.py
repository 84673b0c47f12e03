"""Hands kernels to numba. Importing this loads numba, which takes a few tenths of a second."""

from __future__ import annotations

import gc
import inspect
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from types import FunctionType
from typing import Any

import numba
from numba.core import event
from numba.extending import register_jitable

from polargrass.base.forks import hold_over_fork
from polargrass.base.limits import refuse
from polargrass.compiled import disk_cache, notice
from polargrass.compiled.fingerprint import digest_of

_THIS_MODULE = inspect.currentframe().f_code  # type: ignore[union-attr]
_OPTIONS = {"nogil": True, "error_model": "numpy"}

# One thread at a time checks and writes cache files.
_loading = hold_over_fork(threading.RLock(), depth=2)


class _ForkGuard(event.Listener):  # type: ignore[misc]
    """Makes `fork` wait while any thread is in numba's compiler."""

    def __init__(self) -> None:
        self._lock = threading.RLock()
        hold_over_fork(self._lock, depth=3)

    def on_start(self, happening: Any) -> None:
        self._lock.acquire()

    def on_end(self, happening: Any) -> None:
        with suppress(RuntimeError):  # this thread went in before we listened
            self._lock.release()


event.register("numba:compiler_lock", _ForkGuard())


def _resolved(function: Callable[..., Any], deferred: type[Any]) -> FunctionType:
    """A copy whose globals have numba's objects in place of the stand-ins of type `deferred`."""
    if numba.config.DISABLE_JIT:
        refuse("this work needs compiled kernels, and NUMBA_DISABLE_JIT is set", "unset it")
    names = dict(function.__globals__)
    for name in function.__code__.co_names:
        if isinstance(found := getattr(names.get(name), "deferred", names.get(name)), deferred):
            names[name] = found.compiled
    return FunctionType(function.__code__, names, function.__name__, function.__defaults__)


def callee(function: Callable[..., Any], deferred: type[Any], inline: bool) -> Any:
    """The function as other kernels call it. It is compiled into them, and has no cache entry.

    An inlined one counts no references to its arrays, which would double the time of a short
    encoding. `_nrt=False` is the option that `register_jitable` documents for that.
    """
    register = register_jitable(forceinline=inline, _nrt=not inline, error_model="numpy")
    return register(_resolved(function, deferred))


class CompiledKernel:
    """The function as Python calls it: one numba dispatcher for each signature that occurs.

    numba would list all signatures in one index file. Processes that start together can fill that
    with each other's entries, so each signature gets files of its own.
    """

    def __init__(self, function: Callable[..., Any], deferred: type[Any]) -> None:
        self._function = _resolved(function, deferred)
        self._fingerprint = digest_of((function, _THIS_MODULE))
        self.dispatchers: dict[tuple[Any, ...], Any] = {}  # by numba's types of the arguments
        self._last_used: dict[tuple[type, ...], Any] = {}  # by their Python types

    def __call__(self, *arguments: Any) -> Any:
        """Asking numba for the types takes longer than many kernels do, so it guesses first."""
        python_types = tuple(map(type, arguments))
        if guess := self._last_used.get(python_types):
            try:
                return guess(*arguments)
            except TypeError:  # some array has another dtype or layout, and nothing has run
                pass
        signature = tuple(map(numba.typeof, arguments))
        with _loading:
            if signature not in self.dispatchers:
                self.dispatchers[signature] = self._dispatcher_for(signature)
        self._last_used[python_types] = dispatcher = self.dispatchers[signature]
        return dispatcher(*arguments)

    def _dispatcher_for(self, signature: tuple[Any, ...]) -> Any:
        source = self._function
        function = FunctionType(source.__code__, source.__globals__, argdefs=source.__defaults__)
        notice.watch(function)
        with _collector_paused():
            return disk_cache.load_or_compile(function, signature, self._fingerprint, _OPTIONS)


@contextmanager
def _collector_paused() -> Iterator[None]:
    """numba makes millions of objects that stay. Searching them for cycles adds a tenth."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()
