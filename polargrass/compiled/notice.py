"""Tells a person at a terminal or in a notebook why the first use takes a while."""

from __future__ import annotations

import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from numba.core import event

from polargrass.base.notebook import in_notebook

_PATIENCE = 1.0  # seconds of compiling, added up, before anything is said
_NEW_SPELL = 30.0  # seconds without compiling, after which it is said again


class _Watcher(event.Listener):  # type: ignore[misc]
    """numba compiles under one lock, so these calls come one at a time."""

    def __init__(self) -> None:
        self.ours: set[Any] = set()
        self.kept = True
        self._depth = 0
        self._started = 0.0
        self._ended = 0.0
        self._spent = 0.0
        self._said = False
        self._timer: threading.Timer | None = None

    def on_start(self, happening: Any) -> None:
        if happening.data["dispatcher"].py_func not in self.ours:
            return
        self._depth += 1
        if self._depth > 1:
            return
        self._started = time.monotonic()
        if self._started - self._ended > _NEW_SPELL:
            self._spent = 0.0
            self._said = False
        if not self._said and _has_audience():
            self._timer = threading.Timer(_PATIENCE - self._spent, self._say)
            self._timer.start()

    def on_end(self, happening: Any) -> None:
        if happening.data["dispatcher"].py_func not in self.ours:
            return
        self._depth -= 1
        if not self._depth:
            self._ended = time.monotonic()
            self._spent += self._ended - self._started
            if self._timer:
                self._timer.cancel()

    def _say(self) -> None:
        self._said = True
        when = "this happens once" if self.kept else "no cache can be written; set NUMBA_CACHE_DIR"
        with suppress(OSError, ValueError):
            print(f"polargrass: compiling kernels for this machine ({when})", file=sys.stderr)


def _has_audience() -> bool:
    with suppress(AttributeError, ValueError):
        return in_notebook() or sys.stderr.isatty()
    return False


_watcher = _Watcher()
event.register("numba:compile", _watcher)


def watch(function: Callable[..., Any]) -> None:
    _watcher.ours.add(function)


def cannot_keep() -> None:
    _watcher.kept = False
