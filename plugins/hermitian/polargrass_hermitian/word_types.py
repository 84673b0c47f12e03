"""One word's weight from a few ranks. docs/line-weights.md has the formula."""

from polargrass.plugin import Array, GramType, Kernel, Space, WordType, linear
from polargrass_hermitian.form import HermitianForm
from polargrass_hermitian.weights import HermitianSpaces, delta_term


def _measure(form: HermitianForm, name: str, basis: Array) -> tuple[Kernel, int]:
    """The kernel with this basis, and how many of its vectors are isotropic."""
    rank = len(linear.independent_rows(form.field, form.products(basis, basis)))
    kind = GramType(len(basis) - rank, *divmod(rank, 2))
    isotropic = form.order**kind.radical * HermitianSpaces(form.q).singular_vectors(Space(rank))
    return Kernel(name, len(basis), kind), isotropic


def point_type(form: HermitianForm, functional: Array) -> WordType:
    kernel, isotropic = _measure(form, "f", linear.left_kernel(form.field, functional[:, None]))
    everywhere = HermitianSpaces(form.q).singular_vectors(Space(form.m))
    return WordType((everywhere - isotropic) // (form.order - 1), [kernel])


def line_type(form: HermitianForm, omega: Array) -> WordType:
    field = form.field
    m = form.m
    q = form.q
    spaces = HermitianSpaces(q)
    kernel, isotropic = _measure(form, "W", linear.left_kernel(field, omega))
    whole = spaces.kappa(form.order**m, spaces.singular_vectors(Space(m)))
    drop = whole - spaces.kappa(form.order**kernel.dimension, isotropic)
    kernels = [kernel] if kernel.dimension else []
    t = field.matmul(form.matrix, omega.T).T  # W·B⁻¹, since B is symmetric and its own inverse
    for delta, basis in linear.eigenspaces(field, field.matmul(t, field.power_each(t, q))).items():
        if delta and form.conjugate[delta] == delta:
            kernels.append(Kernel("T·T̄ − δ", len(basis)))
            drop -= delta_term(q, len(basis)) - delta_term(q, 0)
    return WordType(spaces.line_weight(m, q**4, drop), kernels)
