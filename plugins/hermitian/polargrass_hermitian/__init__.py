"""The Hermitian form type, over GF(q²), for m odd and even."""

from collections.abc import Callable
from math import comb
from typing import Any

from polargrass.plugin import Array, Counter, Derived, Form, PrefixCounter, WordType, Work, hookimpl
from polargrass_hermitian import distances, unencoding, weights
from polargrass_hermitian.form import HermitianCounter, HermitianForm
from polargrass_hermitian.paper import PaperCounts


@hookimpl
def polargrass_forms() -> list[str]:
    return ["hermitian"]


@hookimpl
def polargrass_default_code() -> tuple[str, int, int]:
    return "hermitian", 4, 2


@hookimpl
def polargrass_form(name: str, m: int, q: int) -> HermitianForm:
    return HermitianForm(name, m, q)


@hookimpl
def polargrass_counters(form: HermitianForm, grade: int) -> dict[str, Counter]:
    counters: dict[str, Counter] = {"closed-form": HermitianCounter(form, grade)}
    if grade <= 2:
        paper = PaperCounts(form)
        counters["paper"] = PrefixCounter(paper.count_points if grade == 1 else paper.count_lines)
    return counters


@hookimpl
def polargrass_dimension(form: HermitianForm, grade: int) -> int:
    """Each exterior power is irreducible under the unitary group, so the image spans it."""
    return comb(form.m, grade)


@hookimpl
def polargrass_minimum_distance(form: HermitianForm, grade: int) -> int | None:
    return distances.minimum_distance(form.m, form.q, grade)


@hookimpl
def polargrass_distance_bound(form: HermitianForm, grade: int, residue_distance: int) -> int | None:
    if distances.minimum_distance(form.m, form.q, grade):
        return None
    return distances.lower_bound(form.m, form.q, grade, residue_distance)


@hookimpl
def polargrass_lightest_word(form: HermitianForm, grade: int) -> dict[tuple[int, ...], int] | None:
    return distances.lightest_word(form.m, grade)


@hookimpl
def polargrass_information_set(form: HermitianForm, grade: int) -> list[list[list[int]]] | None:
    return unencoding.information_lines(form) if grade == 2 else None


@hookimpl
def polargrass_weight_distribution(
    form: HermitianForm, grade: int, work: Work
) -> dict[int, int] | None:
    if grade > 2:
        return None
    return (
        weights.point_weights(form.m, form.q)
        if grade == 1
        else weights.line_weights(form.m, form.q, work)
    )


@hookimpl
def polargrass_word_type(form: HermitianForm, grade: int, omega: Array) -> WordType:
    from polargrass_hermitian import word_types  # loads numpy

    return (word_types.point_type if grade == 1 else word_types.line_type)(form, omega)


@hookimpl(trylast=True)  # a user's plugin may have had this name first
def polargrass_derivations(code: Any, form: Form) -> dict[str, Callable[[], Derived]]:
    if not isinstance(form, HermitianForm) or form.m != 2 * code.grade:
        return {}

    def subfield() -> Derived:
        """Extending the scalars keeps d, and every isometry acts on the words over GF(q) too."""
        import numpy as np

        from polargrass_hermitian.subfield import subfield_matrix

        matrix = subfield_matrix(form, code.minors, np.asarray(code.G))
        return Derived(matrix, keeps=(), d=code.d, field=form.q)

    return {"subfield": subfield}
