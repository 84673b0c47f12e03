"""A progress bar for long work in a Jupyter kernel, where the caller asked for no other."""

from __future__ import annotations

import functools
import sys
import time
from collections.abc import Callable
from importlib import import_module
from typing import Any, ParamSpec, TypeVar

P = ParamSpec("P")
T = TypeVar("T")

_PATIENCE, _BETWEEN_UPDATES = 1.0, 0.2  # seconds


def in_notebook() -> bool:
    shell = getattr(sys.modules.get("IPython"), "get_ipython", lambda: None)()
    return hasattr(shell, "kernel")


class _Bar:
    def __init__(self, description: str) -> None:
        self._description = description
        self._due = time.monotonic() + _PATIENCE
        self._shown: Any = None

    def __call__(self, done: int, total: int) -> None:
        if time.monotonic() < self._due:
            return
        self._due = time.monotonic() + _BETWEEN_UPDATES
        percent = 100 * done // max(1, total)
        text = f"{self._description}: {percent}%"
        html = f'<progress max="100" value="{percent}"></progress> {text}'
        bundle = {"text/plain": text, "text/html": html}
        if self._shown:
            self._shown.update(bundle, raw=True)
        else:
            display = import_module("IPython.display").display
            self._shown = display(bundle, raw=True, display_id=True)

    def clear(self) -> None:
        if self._shown:
            self._shown.update({"text/plain": ""}, raw=True)


def shows_progress(description: str) -> Callable[[Callable[P, T]], Callable[P, T]]:
    """Decorate a function with the keyword `progress`, so that it shows a bar in a notebook."""

    def decorate(function: Callable[P, T]) -> Callable[P, T]:
        @functools.wraps(function)
        def call(*arguments: P.args, **keywords: P.kwargs) -> T:
            if keywords.get("progress") is not None or not in_notebook():
                return function(*arguments, **keywords)
            keywords["progress"] = bar = _Bar(description)
            try:
                return function(*arguments, **keywords)
            finally:
                bar.clear()

        return call

    return decorate
