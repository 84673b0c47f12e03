"""The form type `skew-hermitian`, over GF(q²): a whole plugin in three hooks.

A skew-Hermitian form is a multiple of a Hermitian one, so its codes have the same parameters.
"""

from polargrass.plugin import Counter, Gram, GramType, PairCounter, PairedForm, hookimpl


class SkewHermitianForm(PairedForm):
    """c·x₁^q·y₁ with c^q = −c if m is odd, then xᵢ^q·yᵢ₊₁ − xᵢ₊₁^q·yᵢ on each pair."""

    sign = -1

    @property
    def order(self) -> int:
        return self.q**2

    @property
    def conjugation(self) -> int:
        return self.q

    def head_terms(self) -> list[tuple[int, int, int]]:
        c = next(c for c in range(1, self.order) if self.conjugate[c] == self.field.neg(c))
        return [(0, 0, c)] if self.head else []


class SkewHermitianCounter(PairCounter):
    @property
    def e(self) -> int:
        """A hyperbolic pair spans q + 1 isotropic points."""
        return self.form.q

    def count_grams(self, rows: int) -> int:
        """Each diagonal entry has q values, and each one above it q²."""
        return int(self.form.q ** (rows * rows))

    def classify(self, gram: Gram) -> GramType:
        """The rank alone fixes the type."""
        rank = gram.rank()
        return GramType(radical=len(gram) - rank, witt_index=rank // 2, anisotropic=rank % 2)


@hookimpl
def polargrass_forms() -> list[str]:
    return ["skew-hermitian"]


@hookimpl
def polargrass_form(name: str, m: int, q: int) -> SkewHermitianForm:
    return SkewHermitianForm(name, m, q)


@hookimpl
def polargrass_counters(form: SkewHermitianForm, grade: int) -> dict[str, Counter]:
    return {"closed-form": SkewHermitianCounter(form, grade)}
