"""The algebra of a BCH or Reed–Solomon code from galois: its distance, and its own decoder."""

from __future__ import annotations

import warnings
from contextlib import suppress
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from polargrass.base.forks import openmp_is_unusable
from polargrass.base.limits import KEPT_CODES, refuse
from polargrass.errors import InputError
from polargrass.fields import Array
from polargrass.fields.galois_classes import FieldRecipe, galois_lock, galois_on_one_thread


class Algebra(NamedTuple):
    """The arguments that rebuild galois's object, since that itself is not fit for a pickle.

    The codewords are the polynomials with the roots α^c, …, α^(c + distance − 2).
    """

    kind: str  # the name of galois's class
    n: int
    distance: int  # the design distance, which the BCH bound proves
    field: FieldRecipe
    root_field: FieldRecipe
    alpha: int
    c: int

    def decode(self, words: Array) -> tuple[Array, Array]:
        """(codewords, whether each was found), by the Berlekamp–Massey algorithm.

        A negative symbol is an erasure. It finds every codeword with 2·errors + erasures below the
        design distance.
        """
        with galois_on_one_thread():
            code = _galois_code(self, openmp_is_unusable())
        codewords = np.zeros(words.shape, code.field.dtypes[0])
        found = np.zeros(len(words), bool)
        for which, word in enumerate(words):
            received = code.field(np.maximum(word, 0))
            # Beyond the radius, galois raises if it corrects a BCH word into the larger field.
            with galois_on_one_thread(), suppress(ValueError):
                codewords[which], errors = code.decode(
                    received, erasures=word < 0, output="codeword", errors=True
                )
                found[which] = errors >= 0
        return codewords, found


def algebra_of(code: Any) -> Algebra:
    """Read a `galois.BCH` or `galois.ReedSolomon`, and check that the BCH bound holds for it."""
    kind = "BCH" if hasattr(code, "extension_field") else "ReedSolomon"
    with galois_lock:
        order = len(np.unique(code.alpha ** np.arange(code.n)))
    if code.d > 2 and order < code.n:
        raise InputError(
            f"galois's {kind}({code.n}, {code.k}) claims d = {code.d}, but its alpha has order "
            f"{order} and not {code.n}, so the code has words of weight 2",
            advice="choose another alpha, or pass its .G to take the code as it is",
        )
    fields = FieldRecipe.of(code.field), FieldRecipe.of(type(code.alpha))
    return Algebra(kind, int(code.n), int(code.d), *fields, int(code.alpha), int(code.c))


@lru_cache(KEPT_CODES)
def _galois_code(algebra: Algebra, in_python: bool) -> Any:
    import galois

    field, root_field = algebra.field.build(), algebra.root_field.build()
    if in_python:
        problem = "galois's compiled decoder cannot run in a forked process"
        advice = "start the workers by 'spawn' or 'forkserver'"
        # In Python, it holds the larger field's elements in the integer type of the symbols.
        if root_field.order - 1 > np.iinfo(field.dtypes[0]).max:
            cause = f"{problem}, and in Python it cannot compute in GF({root_field.order})"
            refuse(cause, advice)
        warnings.warn(
            f"{problem}, so it runs in Python, about 100 times slower; {advice}", stacklevel=2
        )
        for kind in (field.prime_subfield, field, root_field):
            kind.compile("python-calculate")
    extension = {"extension_field": root_field} if algebra.kind == "BCH" else {}
    return getattr(galois, algebra.kind)(
        algebra.n, d=algebra.distance, field=field, alpha=algebra.alpha, c=algebra.c, **extension
    )
