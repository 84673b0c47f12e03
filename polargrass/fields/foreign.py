"""Arrays and fields of other systems: galois's and Sage's are checked, and the rest refused."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from typing import Any

from polargrass.base.lazy import np
from polargrass.base.wording import quoted
from polargrass.errors import InputError
from polargrass.fields.field import Field, OtherField

MAX_DEPTH = 8  # of nested lists that are looked into; a list may hold itself


def is_galois(kind: type) -> bool:
    galois = sys.modules.get("galois")
    return galois is not None and issubclass(kind, getattr(galois, "FieldArray", ()))


def is_sage(value: object) -> bool:
    """Whether it is one of Sage's objects. Its sequences, such as a basis, count as plain lists."""
    return type(value).__module__.startswith("sage.") and not isinstance(value, list | tuple)


def require_same_field(kind: Any, field: Field, what: str) -> None:
    """Refuse a galois class or a ring of Sage's unless it has our order and polynomial."""
    if is_sage(kind):
        is_field = kind.is_field() and kind.is_finite()
        name = str(kind)
        same = is_field and kind.cardinality() == field.order
    else:
        name = f"GF({kind.order})"
        same = kind.order == field.order
    if not same:
        raise InputError(f"{what} is over {name}, and has to be over {field}")
    if field.degree == 1 or kind is vars(field).get("galois"):
        return
    polynomial = kind.modulus() if is_sage(kind) else kind.irreducible_poly
    p = field.characteristic
    number = sum(int(c) * p**i for i, c in enumerate(polynomial)) if is_sage(kind) else polynomial
    if int(number) != field.polynomial:
        whose = "the code's" if isinstance(field, OtherField) else "the Conway"
        raise InputError(
            f"{what} uses the polynomial {polynomial} for {field}, and has to use "
            f"{whose} polynomial {field.galois.irreducible_poly}"
        )


def as_numbers(value: Any, field: Field | None, what: str) -> Any:
    """`value` with Sage's objects as our numbers. numpy forgets fields, so this comes first.

    Beside Sage's field elements an integer is taken modulo p, as it is in Sage. Without a
    field, only the shape of the result is right.
    """
    if field and "sage" in sys.modules and _holds_sage_elements(value):
        value = _modulo_p(value, field.characteristic)
    return _as_numbers(value, field, what, 0)


def _members(value: Any, depth: int) -> Sequence[Any]:
    """The items of a list, a tuple or an array of objects; none for anything else."""
    is_objects = isinstance(value, np.ndarray) and value.dtype == object and value.ndim
    is_nested = is_objects or isinstance(value, list | tuple)
    return list(value) if is_nested and depth < MAX_DEPTH else ()


def _holds_sage_elements(value: Any, depth: int = 0) -> bool:
    if is_sage(value):
        return hasattr(ring := _ring_of(value), "is_finite") and bool(ring.is_finite())
    return any(_holds_sage_elements(item, depth + 1) for item in _members(value, depth))


def _modulo_p(value: Any, p: int, depth: int = 0) -> Any:
    if isinstance(value, int) or (is_sage(value) and str(_ring_of(value)) == "Integer Ring"):
        return value % p
    return [_modulo_p(item, p, depth + 1) for item in _members(value, depth)] or value


def _ring_of(value: Any) -> Any:
    """The ring of a Sage element, or of the entries of a Sage vector, matrix or subspace."""
    if any(hasattr(value, name) for name in ("nrows", "dot_product", "basis_matrix")):
        return value.base_ring()
    parent = value.parent() if hasattr(value, "parent") else None
    return None if isinstance(parent, type) else parent  # that of a field or a code is its class


def _as_numbers(value: Any, field: Field | None, what: str, depth: int) -> Any:
    if is_sage(value):
        return _from_sage(value, field, what)
    if isinstance(value, np.ndarray) and is_galois(type(value)):
        if field:
            require_same_field(type(value), field, what)
        return value
    if isinstance(value, np.ndarray):
        value = value.tolist() if value.dtype == object and value.ndim else value
    elif hasattr(value, "modulus") or isinstance(getattr(value, "mod", None), int):
        raise InputError(
            f"{what} holds {quoted(value)} of another library", advice="give plain integers"
        )
    if isinstance(value, list | tuple) and depth < MAX_DEPTH and set(map(type, value)) != {int}:
        return [_as_numbers(item, field, what, depth + 1) for item in value]
    return value


def _from_sage(value: Any, field: Field | None, what: str) -> Any:
    value = value.basis_matrix() if hasattr(value, "basis_matrix") else value  # a subspace
    is_matrix, is_vector = hasattr(value, "nrows"), hasattr(value, "dot_product")
    if not hasattr(value, "parent"):
        raise InputError(f"{what} must be a vector or a matrix, not {quoted(value)}")
    ring = _ring_of(value)
    entries = value.list() if is_matrix or is_vector else [value]
    if field is None:
        numbers = [0] * len(entries)
    elif str(ring) in ("Integer Ring", "Rational Field") and all(x == int(x) for x in entries):
        numbers = list(map(int, entries))
    elif not hasattr(ring, "is_field"):
        raise InputError(f"{what} holds {quoted(value)}, which is no element of {field}")
    else:
        require_same_field(ring, field, what)
        numbers = [int(x if field.degree == 1 else x.to_integer()) for x in entries]
    if is_matrix:
        return np.array(numbers, object).reshape(value.nrows(), value.ncols())
    return numbers if is_vector else numbers[0]
