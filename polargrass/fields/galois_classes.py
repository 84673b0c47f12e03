"""Builds galois's field classes without starting numba's threads.

galois checks a new field by compiled parallel loops. That takes a second, and it starts numba's
threading layer, after which forked children die if that is GNU OpenMP.
"""

from __future__ import annotations

import threading
from typing import TYPE_CHECKING, NamedTuple

from polargrass.base.forks import hold_over_fork

if TYPE_CHECKING:
    from galois import FieldArray

# Two threads could otherwise get two classes for one field.
_building = hold_over_fork(threading.RLock(), depth=1)
_IN_PYTHON = "python-calculate"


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
        """The class. While galois checks a new one, it and its prime field compute in Python."""
        import galois

        p = self.characteristic
        with _building:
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
