"""The symplectic form type, over GF(q), for m even."""

from collections.abc import Iterable
from math import comb

from polargrass.plugin import (
    Array,
    Counter,
    Gram,
    GramType,
    InputError,
    PairCounter,
    PairedForm,
    WordType,
    Work,
    hookimpl,
)
from polargrass_symplectic import weights


class SymplecticForm(PairedForm):
    """xᵢ·yᵢ₊₁ − xᵢ₊₁·yᵢ on each pair."""

    sign = -1


class SymplecticCounter(PairCounter):
    @property
    def e(self) -> int:
        return self.form.q

    def count_grams(self, rows: int) -> int:
        """Alternating matrices."""
        return int(self.form.q ** comb(rows, 2))

    def classify(self, gram: Gram) -> GramType:
        """Alternating forms of equal rank are isometric."""
        rank = gram.rank()
        return GramType(len(gram) - rank, rank // 2, 0)


@hookimpl
def polargrass_forms() -> list[str]:
    return ["symplectic"]


@hookimpl
def polargrass_form(name: str, m: int, q: int) -> SymplecticForm:
    if m % 2:
        raise InputError(f"a symplectic form needs m even, not {m}")
    return SymplecticForm(name, m, q)


@hookimpl
def polargrass_counters(form: SymplecticForm, grade: int) -> dict[str, Counter]:
    return {"closed-form": SymplecticCounter(form, grade)}


@hookimpl
def polargrass_dimension(form: SymplecticForm, grade: int) -> int:
    """The image spans the Weyl module, whose dimension is the same over every field."""
    return comb(form.m, grade) - (comb(form.m, grade - 2) if grade >= 2 else 0)


@hookimpl
def polargrass_coordinates(form: SymplecticForm, grade: int) -> Iterable[tuple[int, ...]]:
    return form.ballot_coordinates(grade)


@hookimpl
def polargrass_minimum_distance(form: SymplecticForm, grade: int) -> int:
    """The weight of the minor on as many whole pairs as fit; docs/distances.md has the proof."""
    q = form.q
    spare = form.witt_index - grade
    d = int(q ** (grade * (form.m - grade) - comb(grade, 2)))
    for i in range(1, grade // 2 + 1):
        d -= d // q ** (2 * (spare + i))
    return d


@hookimpl
def polargrass_weight_distribution(
    form: SymplecticForm, grade: int, work: Work
) -> dict[int, int] | None:
    if grade > 2:
        return None
    return (
        weights.point_weights(form.m, form.q)
        if grade == 1
        else weights.line_weights(form.m, form.q, work)
    )


@hookimpl
def polargrass_word_type(form: SymplecticForm, grade: int, omega: Array) -> WordType:
    from polargrass_symplectic import word_types  # loads numpy

    return (word_types.point_type if grade == 1 else word_types.line_type)(form, omega)
