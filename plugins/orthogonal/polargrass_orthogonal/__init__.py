"""The parabolic, hyperbolic and elliptic quadrics, over GF(q), in every characteristic."""

from collections.abc import Callable, Iterable
from math import comb
from typing import Any

from polargrass.plugin import Array, Counter, Derived, Form, InputError, WordType, Work, hookimpl
from polargrass_orthogonal import distances, weights
from polargrass_orthogonal.form import EllipticForm, QuadraticForm, QuadricCounter


@hookimpl
def polargrass_forms() -> list[str]:
    return ["parabolic", "hyperbolic", "elliptic"]


@hookimpl
def polargrass_aliases() -> list[str]:
    return ["orthogonal"]


@hookimpl
def polargrass_form(name: str, m: int, q: int) -> QuadraticForm:
    if name in ("orthogonal", "parabolic"):
        if m % 2 == 0:
            raise InputError(f"m = {m} is even, so the quadric is 'hyperbolic' or 'elliptic'")
        return QuadraticForm("parabolic", m, q)
    if m % 2:
        raise InputError(f"{name} quadrics need m even; for m = {m} the form is 'parabolic'")
    return (EllipticForm if name == "elliptic" else QuadraticForm)(name, m, q)


@hookimpl
def polargrass_counters(form: QuadraticForm, grade: int) -> dict[str, Counter]:
    return {"closed-form": QuadricCounter(form, grade)}


@hookimpl
def polargrass_dimension(form: QuadraticForm, grade: int) -> int:
    """For q even the polar form is alternating, and imposes the symplectic relations."""
    relations = comb(form.m, grade - 2) if grade >= 2 and form.q % 2 == 0 else 0
    return comb(form.m, grade) - relations


@hookimpl
def polargrass_coordinates(form: QuadraticForm, grade: int) -> Iterable[tuple[int, ...]]:
    return form.ballot_coordinates(grade)


@hookimpl
def polargrass_minimum_distance(form: QuadraticForm, grade: int) -> int | None:
    return distances.minimum_distance(form.head, form.witt_index, form.q, grade)


@hookimpl
def polargrass_distance_bound(form: QuadraticForm, grade: int, residue_distance: int) -> int | None:
    if distances.minimum_distance(form.head, form.witt_index, form.q, grade):
        return None
    return distances.lower_bound(form.head, form.witt_index, form.q, grade, residue_distance)


@hookimpl
def polargrass_lightest_word(form: QuadraticForm, grade: int) -> dict[tuple[int, ...], int] | None:
    return distances.lightest_word(form.head, form.witt_index, form.q, grade)


@hookimpl
def polargrass_weight_distribution(
    form: QuadraticForm, grade: int, work: Work
) -> dict[int, int] | None:
    if grade > 2:
        return None
    return weights.point_weights(form) if grade == 1 else weights.line_weights(form, work)


@hookimpl
def polargrass_word_type(form: QuadraticForm, grade: int, omega: Array) -> WordType:
    from polargrass_orthogonal import word_types  # loads numpy

    return (word_types.point_type if grade == 1 else word_types.line_type)(form, omega)


@hookimpl
def polargrass_derivations(code: Any, form: Form) -> dict[str, Callable[[], Derived]]:
    def spin() -> Derived:
        import numpy as np

        from polargrass_orthogonal.spin import spin_code

        return spin_code(form.field, np.asarray(code.subspaces.unrank_many(range(code.n))))

    return {"spin": spin} if form.name == "parabolic" and code.grade == form.witt_index else {}
