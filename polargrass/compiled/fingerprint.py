"""A digest of a kernel as it was imported, with all that it calls and reads.

Files are never looked at: they may have changed since the import.
"""

from __future__ import annotations

import hashlib
from collections.abc import Iterator
from functools import cache
from types import CodeType, FunctionType, ModuleType
from typing import Any


@cache
def fingerprint(function: FunctionType) -> str:
    """A digest of a function's bytecode, and of every global that it names, recursively."""
    names = list(_names(function.__code__))
    used = [(name, function.__globals__[name]) for name in names if name in function.__globals__]
    # numba also freezes the constants that a kernel reads from one of our modules.
    ours = [m for _, m in used if isinstance(m, ModuleType) and m.__name__.startswith("polargrass")]
    used += [
        (name, vars(module)[name]) for module in ours for name in names if name in vars(module)
    ]
    return digest_of((function.__code__, function.__defaults__, tuple(used)))


def digest_of(value: object) -> str:
    return hashlib.sha256(_spelt(value).encode()).hexdigest()


def _names(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _names(constant)


def _spelt(value: Any) -> str:
    """A text that differs whenever the value could compile differently."""
    if isinstance(value, CodeType):
        parts = value.co_code, value.co_argcount, value.co_names, value.co_consts
        return _spelt((*parts, value.co_exceptiontable))
    if isinstance(value, FunctionType):
        return fingerprint(value)
    if isinstance(value, ModuleType):
        return value.__name__
    if isinstance(value, type):
        return f"{value.__name__}{getattr(value, '_fields', '')}"
    if isinstance(value, tuple | frozenset):
        members = list(map(_spelt, value))
        return f"({', '.join(members if isinstance(value, tuple) else sorted(members))})"
    if hasattr(value, "origin"):  # a stand-in from `jit`
        return _spelt(value.origin())
    if hasattr(value, "dtype") and hasattr(value, "tolist"):  # a numpy scalar or array
        return f"{value.dtype}{value.shape}{value.tolist()!r}"
    return repr(value)
