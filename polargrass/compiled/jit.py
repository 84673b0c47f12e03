"""The decorators that turn a function into a compiled kernel."""

import zlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba

F = TypeVar("F", bound=Callable[..., Any])

# numba notices edits to a kernel's own file only. A kernel may also call into this package, so
# the package's digest goes into the name under which it is cached.
_DIGEST = zlib.crc32(b"".join(p.read_bytes() for p in sorted(Path(__file__).parent.glob("*.py"))))


def kernel(function: F) -> F:
    """Compile on first use, cache on disk, and run without the interpreter lock."""
    function.__qualname__ += f"_{_DIGEST:08x}"
    options = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}
    try:
        return cast(F, numba.njit(cache=True, **options)(function))
    except RuntimeError:  # neither the install nor the user's cache directory is writable
        return cast(F, numba.njit(**options)(function))


def inline(function: F) -> F:
    """Compile into the kernels that call it. It cannot allocate, and counts no references."""
    options = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True, "_nrt": False}
    return cast(F, numba.njit(forceinline=True, error_model="numpy", **options)(function))
