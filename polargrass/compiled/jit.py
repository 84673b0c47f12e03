"""The decorators that turn a function into a compiled kernel. numba loads when one first runs."""

from __future__ import annotations

from collections.abc import Callable
from functools import update_wrapper
from typing import Any, TypeVar, cast

F = TypeVar("F", bound=Callable[..., Any])

# Loading numba and one cached kernel takes as long as about so many steps in the interpreter.
_PLAIN_STEPS = 100_000
_STEPS_A_CALL = 20  # what a call costs beside its loops


class Deferred:
    """Stands in a kernel's globals for something of numba's, which `build` gives when needed.

    That is how kernels can name one another before numba is loaded. `origin` gives the Python code
    behind it, to which cache entries belong.
    """

    def __init__(self, build: Callable[[], Any], origin: Callable[[], object]) -> None:
        self._build = build
        self.origin = origin
        self._built: Any = None

    @property
    def compiled(self) -> Any:
        if self._built is None:
            self._built = self._build()
        return self._built

    def __call__(self, *arguments: Any) -> Any:
        return (self._built or self.compiled)(*arguments)


class _Kernel(Deferred):
    """Python calls it as it is, and other kernels call its `deferred`."""

    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(lambda: _compiler().CompiledKernel(function, Deferred), lambda: function)
        self.deferred = _callee(function, inline=False)
        update_wrapper(self, function)


class _SmallKernel(_Kernel):
    """Runs as plain Python until that has cost about as much as starting the compiler would."""

    def __init__(self, function: Callable[..., Any], steps: Callable[..., int]) -> None:
        super().__init__(function)
        self._function = function
        self._steps = steps
        self._spent = 0

    def __call__(self, *arguments: Any) -> Any:
        if self._built is None and (spent := self._spent + self._steps(*arguments)) < _PLAIN_STEPS:
            self._spent = spent + _STEPS_A_CALL
            return self._function(*arguments)
        return super().__call__(*arguments)


def _callee(function: Callable[..., Any], inline: bool) -> Deferred:
    return Deferred(lambda: _compiler().callee(function, Deferred, inline), lambda: function)


def _compiler() -> Any:
    from polargrass.compiled import compiler

    return compiler


def kernel(function: F) -> F:
    """Compile on first use, cache on disk, and run without the interpreter lock."""
    return cast(F, _Kernel(function))


def small_kernel(steps: Callable[..., int]) -> Callable[[F], F]:
    """A kernel that is also right as plain Python. `steps(*arguments)` counts its operations."""

    def decorate(function: F) -> F:
        return cast(F, _SmallKernel(function, steps))

    return decorate


def inline(function: F) -> F:
    """Compile into the kernels that call it. It can neither allocate an array nor return one.

    In the interpreter it is the function itself.
    """
    function.deferred = _callee(function, inline=True)  # type: ignore[attr-defined]
    return function
