"""One word's weight from a few ranks. docs/line-weights.md has the formula."""

from polargrass.plugin import Array, Form, Kernel, WordType, linear
from polargrass_symplectic.weights import SymplecticSpaces


def point_type(form: Form, functional: Array) -> WordType:
    rank = int(functional.any())
    return WordType(rank * form.q ** (form.m - 1), [Kernel("f", form.m - rank)])


def line_type(form: Form, omega: Array) -> WordType:
    field, m, q = form.field, form.m, form.q
    t = field.matmul(form.matrix, omega.T).T  # W·B⁻¹, since B⁻¹ is the transpose of B
    kernels = [Kernel("W − μB", len(basis)) for basis in linear.eigenspaces(field, t).values()]
    drop = q**m - 1 - sum(q**kernel.dimension - 1 for kernel in kernels)
    return WordType(SymplecticSpaces(q).line_weight(m, q, drop), kernels)
