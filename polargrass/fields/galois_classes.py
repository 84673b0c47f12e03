"""Builds galois's field classes, and guards every call that makes galois compute.

galois compiles each operation from module globals, without a lock. Two threads can so give one
field the arithmetic of another, for the rest of the process. It also runs parallel loops, which
abort under some of numba's threading layers if two threads enter them, or in a forked child.
"""

from __future__ import annotations

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, NamedTuple

from polargrass.base.forks import hold_over_fork

if TYPE_CHECKING:
    from galois import FieldArray

galois_lock = hold_over_fork(threading.RLock(), depth=1)
_IN_PYTHON = "python-calculate"


@contextmanager
def galois_on_one_thread() -> Iterator[None]:
    """Hold `galois_lock`, and keep galois's parallel loops on the calling thread.

    They are too short to gain from more, and on a busy machine they take a hundred times as long.
    """
    import numba

    with galois_lock:
        threads = numba.get_num_threads()
        numba.set_num_threads(1)
        try:
            yield
        finally:
            numba.set_num_threads(threads)


class FieldRecipe(NamedTuple):
    """The numbers that fix a galois class. Without the last two it has the Conway polynomial."""

    characteristic: int
    degree: int
    polynomial: int | None = None
    primitive_element: int | None = None

    @classmethod
    def of(cls, kind: type[FieldArray]) -> FieldRecipe:
        if kind.degree == 1:
            return cls(kind.order, 1)
        numbers = int(kind.irreducible_poly), int(kind.primitive_element)
        return cls(kind.characteristic, kind.degree, *numbers)

    def build(self) -> type[FieldArray]:
        """The class. galois checks a new one in Python, which is sooner and starts no threads."""
        import galois

        p = self.characteristic
        with galois_lock:
            modes = {kind: kind.ufunc_mode for kind in galois.FieldArray.__subclasses__()}
            prime_field = galois.GF(p, compile=_IN_PYTHON)
            kind: type[FieldArray] = galois.GF(
                p**self.degree,
                irreducible_poly=self.polynomial,
                primitive_element=self.primitive_element,
                compile=_IN_PYTHON,
            )
            for touched in {prime_field, kind}:
                touched.compile(modes.get(touched, "auto"))
        return kind
