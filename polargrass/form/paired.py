"""Forms made of a short anisotropic head and hyperbolic pairs of adjacent coordinates."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import ClassVar, TypeGuard

from polargrass.base.lazy import cached_property, np
from polargrass.fields import Array
from polargrass.form.abstract import Form


class PairedForm(Form):
    """A head of at most two coordinates, then xᵢ^σ·yᵢ₊₁ + sign·xᵢ₊₁^σ·yᵢ on each pair.

    For a quadratic form each pair gives xᵢ·xᵢ₊₁.
    """

    sign: ClassVar[int] = 1

    @property
    def head(self) -> int:
        """How many coordinates come before the pairs."""
        return self.m % 2

    def head_terms(self) -> Sequence[tuple[int, int, int]]:
        """The terms on the head, which has no isotropic vector."""
        return [(0, 0, 1)] if self.head else []

    @property
    def witt_index(self) -> int:
        return (self.m - self.head) // 2

    def terms(self) -> Iterator[tuple[int, int, int]]:
        yield from self.head_terms()
        for i in range(self.head, self.m, 2):
            yield i, i + 1, 1
            if not self.quadratic:
                yield i + 1, i, self.swapped[1]

    @cached_property
    def conjugate(self) -> list[int]:
        """a^σ for each element a."""
        values: list[int] = self.field.power_each(np.arange(self.order), self.conjugation).tolist()
        return values

    @cached_property
    def swapped(self) -> list[int]:
        """product(y, x), for each value of product(x, y)."""
        return self.conjugate if self.sign == 1 else [self.field.neg(a) for a in self.conjugate]

    @cached_property
    def cross(self) -> list[int]:
        """value(x + y) − value(x) − value(y), for each value of product(x, y)."""
        if self.quadratic:
            return list(range(self.order))
        return [self.field.add(a, b) for a, b in enumerate(self.swapped)]

    @cached_property
    def column_coefficients(self) -> tuple[list[int], list[int]]:
        """For each coordinate, its coefficient with itself and with the coordinate before."""
        own, link = [0] * self.m, [0] * (self.m + 1)
        for i, j, coefficient in self.terms():
            if i <= j:
                (own if i == j else link)[j] = coefficient
        return own, link

    def reflections(self, basis: Array) -> Iterator[Array]:
        """Isometries x ↦ x + s·product(v, x)·v, for a fixed choice of v in the span of `basis`."""
        field = self.field
        rng = np.random.default_rng(0)
        mixes = rng.integers(self.order, size=(8 * len(basis) + 8, len(basis)))
        for vector in field.matmul(mixes, basis):
            if len(scales := reflection_scales(self, vector)):
                yield reflection(self, vector, rng.choice(scales))


def obeys_witts_theorem(form: PairedForm) -> bool:
    """Whether every isometry between subspaces extends to the whole space.

    That asks for the head's values to be traces. They are, except for a symmetric bilinear form
    in characteristic 2, whose head is then 0 on every isotropic vector.
    """
    return form.quadratic or form.conjugation > 1 or form.q % 2 == 1 or not form.head


def has_known_group(form: Form) -> TypeGuard[PairedForm]:
    """Whether the core can derive the form's isometries, and count them."""
    return isinstance(form, PairedForm) and obeys_witts_theorem(form)


def has_outer_similitudes(form: PairedForm) -> bool:
    """Whether some similitude is no scalar multiple of an isometry.

    Scalars multiply a form by norms or squares. That leaves out a factor only for q odd and no
    conjugation, and a non-square factor needs an even m.
    """
    return form.conjugation == 1 and form.q % 2 == 1 and form.m % 2 == 0


def reflection_scales(form: PairedForm, vector: Array) -> Array:
    """The non-zero s for which `reflection` is an isometry."""
    field = form.field
    scales = np.arange(1, form.order)
    squares = field.mul_each(field.power_each(scales, form.conjugation + 1), form.values(vector))
    fitting: Array = scales[field.add_each(form.cross[1:], squares) == 0]
    return fitting


def reflection(form: PairedForm, vector: Array, scale: int) -> Array:
    """The matrix of x ↦ x + scale·product(vector, x)·vector."""
    field = form.field
    change = field.mul_each(form.functionals(vector)[:, None], field.mul_each(scale, vector))
    return field.add_each(np.eye(form.m, dtype=field.dtype), change)
