"""Reads the arguments of `LinearCode`."""

from __future__ import annotations

import sys
from collections.abc import Iterable
from typing import Any, cast

import attrs
import numpy as np

from polargrass.automorphisms.actions import action_of
from polargrass.base.wording import quoted
from polargrass.errors import InputError
from polargrass.fields import Array, Field, foreign
from polargrass.fields.boundary import read_elements, read_field, read_indices
from polargrass.fields.field import field_of_class
from polargrass.handles.algebra import algebra_of
from polargrass.handles.matrix import MatrixHandle, Statement, matrix_handle, with_given_actions

_LONGEST_NAME = 4096


def read_code(given: Any, name: Any, automorphisms: Any) -> tuple[MatrixHandle, str]:
    """The handle and the name of the code that a user describes."""
    is_a_code_of_sage = foreign.is_sage(given) and hasattr(given, "generator_matrix")
    matrix = given.generator_matrix() if is_a_code_of_sage else getattr(given, "G", given)
    field, matrix = _read_matrix(matrix)
    code = matrix_handle(field, matrix)
    kind = ""
    galois = sys.modules.get("galois")
    if galois and isinstance(given, galois.BCH | galois.ReedSolomon):
        algebra = algebra_of(given)
        meets_singleton = algebra.distance == code.n - code.k + 1
        distance = algebra.distance if meets_singleton else None
        stated = Statement(distance, algebra.distance, f"galois's {algebra.kind}")
        code = attrs.evolve(code, stated=stated, algebra=algebra)
        kind = type(given).__name__
    code = with_given_actions(code, read_automorphisms(code, automorphisms))
    if name is None:
        name = f"{kind}({code.n}, {code.k})" if kind else f"[{code.n}, {code.k}] code"
    if not (
        isinstance(name, str) and name.isprintable() and 0 < len(name.strip()) <= _LONGEST_NAME
    ):
        raise InputError(f"name must be one line of text, not {quoted(name)}")
    return code, name.strip()


def _read_matrix(matrix: Any) -> tuple[Field, Array]:
    if foreign.is_galois(type(matrix)):
        field = field_of_class(cast(Any, type(matrix)))
    elif foreign.is_sage(matrix) and hasattr(matrix, "nrows"):
        if not ((ring := matrix.base_ring()).is_finite() and ring.is_field()):
            raise InputError(
                f"G is over {ring}, which is no finite field", advice="pass G.change_ring(GF(Q))"
            )
        field = read_field(ring)
    else:
        raise InputError(
            "G must tell its field: pass galois.GF(Q)(matrix), pg.parse_matrix(text, Q), or an "
            f"object with such a .G, not {quoted(matrix)}"
        )
    entries = read_elements(matrix, field, "G")
    if entries.ndim != 2 or not entries.size:
        raise InputError(f"G must have rows and columns, and its shape is {entries.shape}")
    return field, entries


def _as_pair(given: Any, n: int, what: str) -> list[Any]:
    """[permutation, multipliers]. A bare permutation multiplies by 1."""
    parts = list(given) if isinstance(given, Iterable) else []
    if parts and not any(hasattr(part, "__len__") for part in parts):
        return [parts, np.ones(n, int)]
    if len(parts) != 2:
        raise InputError(f"{what} must be a permutation, or a pair (permutation, multipliers)")
    return parts


def read_automorphisms(code: MatrixHandle, automorphisms: Any) -> list[Array]:
    """Check permutations or (permutation, multipliers) pairs, and give their actions."""
    if not isinstance(automorphisms, Iterable):
        raise InputError("automorphisms must be a list of permutations or of pairs")
    actions = []
    for number, given in enumerate(automorphisms):
        what = f"automorphisms[{number}]"
        pair = _as_pair(given, code.n, what)
        permutation = read_indices(pair[0], code.n, f"in {what}, position")
        multipliers = read_elements(pair[1], code.field, what)
        if permutation.shape != (code.n,) or len(np.unique(permutation)) < code.n:
            raise InputError(f"{what} must list each of the {code.n} positions once")
        if multipliers.shape != (code.n,) or not multipliers.all():
            raise InputError(f"{what} must have {code.n} non-zero multipliers")
        if (action := action_of(code.encoder, permutation, multipliers)) is None:
            raise InputError(f"{what} takes a codeword out of the code, so it is no automorphism")
        actions.append(action)
    return actions
