"""One word's weight from a few ranks. docs/line-weights.md has the formula."""

from collections.abc import Iterator
from functools import reduce

import numpy as np

from polargrass.plugin import Array, GramType, Kernel, Space, WordType, linear
from polargrass_orthogonal.form import QuadraticForm, type_of_rank
from polargrass_orthogonal.weights import QuadraticSpaces, class_of, delta_term


def _type_on(form: QuadraticForm, basis: Array) -> GramType:
    """As the counter's `classify`, but by whole matrices, since a kernel can be large."""
    field = form.field
    coefficients = form.restricted(basis)
    polar = field.add_each(coefficients, coefficients.T)
    part = np.ix_(*[linear.independent_rows(field, polar)] * 2)
    rank = len(polar[part])
    if form.q % 2:
        determinant = int(linear.characteristic_polynomial(field, polar[part])[0])
        discriminant = field.neg(determinant) if rank // 2 % 2 else determinant
        return type_of_rank(len(basis), rank, field.power(discriminant, (form.q - 1) // 2) == 1)
    if form.values(field.matmul(linear.left_kernel(field, polar), basis)).any():
        return type_of_rank(len(basis), rank + 1, True)
    arf = rank // 4 % 2
    if rank:  # the second coefficient of A·(A + Aᵀ)⁻¹, plus C(rank/2, 2)
        ratio = field.matmul(coefficients[part], linear.inverse(field, polar[part]))
        arf ^= int(linear.characteristic_polynomial(field, ratio)[-3])
    trace = reduce(field.add, (field.power(arf, 2**i) for i in range(field.degree)))
    return type_of_rank(len(basis), rank, trace == 0)


def _kernel(form: QuadraticForm, name: str, basis: Array) -> Kernel:
    return Kernel(name, len(basis), _type_on(form, basis) if len(basis) else GramType(0, 0, 0))


def _singular(q: int, kind: GramType | None) -> int:
    assert kind is not None
    part = Space(2 * kind.witt_index + kind.anisotropic, -1 if kind.anisotropic == 2 else 1)
    return int(q**kind.radical * QuadraticSpaces(q).singular_vectors(part))


def point_type(form: QuadraticForm, functional: Array) -> WordType:
    kernel = _kernel(form, "f", linear.left_kernel(form.field, functional[:, None]))
    everywhere = QuadraticSpaces(form.q).singular_vectors(class_of(form))
    return WordType((everywhere - _singular(form.q, kernel.type)) // (form.q - 1), [kernel])


def line_type(form: QuadraticForm, omega: Array) -> WordType:
    field = form.field
    m = form.m
    q = form.q
    spaces = QuadraticSpaces(q)
    kernels = []
    typical = spaces.kappa(1, 1)
    if q % 2 == 0 and m % 2:
        typical = q
        found = list(_kernels_with_nucleus(form, omega))
    else:
        t = field.matmul(linear.inverse(field, form.polar_matrix), omega.T).T
        found = (
            [linear.left_kernel(field, t)] if q % 2 else list(linear.eigenspaces(field, t).values())
        )
    drop = spaces.kappa(q**m, spaces.singular_vectors(class_of(form))) - typical
    for basis in found:
        kernel = _kernel(form, "W" if q % 2 else "W − μB", basis)
        excess = spaces.kappa(q ** len(basis), _singular(q, kernel.type)) - typical
        kernels += [kernel] if excess or len(basis) > 1 else []
        drop -= excess
    for delta, basis in linear.eigenspaces(field, field.matmul(t, t)).items() if q % 2 else ():
        if delta:
            square = field.power(delta, (q - 1) // 2) == 1
            kernels.append(
                Kernel(f"T² − δ, δ a {'square' if square else 'non-square'}", len(basis))
            )
            drop -= delta_term(q, m, square, len(basis) // 2) - delta_term(q, m, square, 0)
    return WordType(spaces.line_weight(m, q**3, drop), kernels)


def _kernels_with_nucleus(form: QuadraticForm, omega: Array) -> Iterator[Array]:
    """ker(W − μB) for m odd and q even, at every μ where it may be more than a non-singular point.

    Off the first coordinate B is invertible, and gives T with characteristic polynomial χ. Where
    χ(μ) ≠ 0 the kernel is spanned by χ(μ)·e₀ + Σ cᵢ(μ)·y·Tⁱ, where y = e₀·W·B⁻¹ and cᵢ are the
    steps of Horner's rule for χ. These vectors are perpendicular, so their values add.
    """
    field, inverse = form.field, form.polar_matrix[1:, 1:]  # it is its own inverse
    t = field.matmul(inverse, omega[1:, 1:]).T
    orbit = np.zeros((form.m - 1, form.m), field.dtype)
    orbit[0, 1:] = field.matmul(omega[0, 1:], inverse)
    for i in range(1, len(orbit)):
        orbit[i, 1:] = field.matmul(orbit[i - 1, 1:], t)
    elements = np.arange(form.q)
    step = np.ones(form.q, field.dtype)
    value = np.zeros(form.q, field.dtype)
    polynomial = linear.characteristic_polynomial(field, t)
    for coefficient, own in zip(polynomial[-2::-1], form.values(orbit)[::-1], strict=True):
        value = value ^ field.mul_each(field.power_each(step, 2), own)
        step = field.mul_each(step, elements) ^ coefficient
    for mu in np.flatnonzero((step == 0) | (value == field.power_each(step, 2))).tolist():
        yield linear.left_kernel(field, omega ^ field.mul_each(mu, form.polar_matrix))
