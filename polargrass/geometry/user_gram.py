"""Reads a user's Gram matrix, and says what it is if it is not what was asked for."""

import math
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import numpy as np

from polargrass import registry
from polargrass.base.wording import quoted
from polargrass.errors import InputError, PolarGrassError
from polargrass.fields import Array, linear
from polargrass.fields.boundary import as_array, read_elements
from polargrass.fields.foreign import as_numbers
from polargrass.form import witt
from polargrass.form.abstract import Form
from polargrass.form.frame import Frame
from polargrass.form.paired import PairedForm
from polargrass.form.provider import Provider


def frame_of(form: str, m: int | None, q: int, gram: Any) -> Frame:
    """The frame of a user's matrix. If it is of another type, the error says of which."""
    shape = as_array(as_numbers(gram, None, "gram"), "gram").shape
    if len(shape) != 2 or shape[0] != shape[1] or m not in (None, shape[0]):
        size = "square" if m is None else f"{quoted(m)} × {quoted(m)}"
        raise InputError(f"gram must be a {size} matrix, and its shape is {shape}")
    provider = registry.current().provider(form, shape[0], q)
    standard = provider.form
    if not isinstance(standard, PairedForm):
        raise InputError(f"the form type {standard.name!r} takes no Gram matrix")
    if isinstance(gram, np.ndarray) and gram.dtype.kind == "f" and np.isin(gram, (0, 1)).all():
        gram = gram.astype(int)  # as np.eye gives it
    matrix = read_elements(gram, standard.field, "gram").copy()
    try:
        return _frame(provider, standard, matrix)
    except InputError as error:
        is_wrong_type = isinstance(error, witt.WrongTypeError)
        problem = f"the matrix is not {standard.name}: {error}" if is_wrong_type else error.cause
        raise InputError(problem, advice=_what_it_is(standard, matrix)) from None


def _what_it_is(standard: PairedForm, matrix: Array) -> str:
    """Advice on a matrix that is not of the type asked for; empty if we cannot tell."""
    field = standard.field
    others = sorted(_frames_for(matrix, field.order), key=lambda frame: frame.form.q != standard.q)
    if others:
        return f"it is {others[0].form.name} with q = {others[0].form.q}"
    is_symmetric = np.array_equal(matrix, matrix.T) and matrix.diagonal().any()
    if (
        field.characteristic == 2
        and is_symmetric
        and len(linear.echelon(field, matrix)) == len(matrix)
    ):
        return (
            "a symmetric product that is not alternating, such as the dot product, is none of our "
            'forms in characteristic 2; the manual has a way round, under "Self-orthogonal codes"'
        )
    return ""


def _frame(provider: Provider, standard: PairedForm, matrix: Array) -> Frame:
    if standard.quadratic and np.tril(matrix, -1).any():
        matrix = _folded(standard, matrix)
    return Frame(provider, matrix, witt.standard_basis(standard, matrix))


def _folded(standard: PairedForm, matrix: Array) -> Array:
    """The upper-triangular coefficients of x·M·xᵀ, unless M is plainly meant as something else."""
    field = standard.field
    if np.array_equal(field.neg_each(matrix), matrix.T):
        raise witt.WrongTypeError(
            "it is symmetric, and for q even a polar form does not fix its quadric; give the "
            "quadric's coefficients as a triangular matrix"
            if field.characteristic == 2
            else "it is alternating"
        )
    conjugate = field.power_each(matrix, math.isqrt(field.order))
    if field.degree % 2 == 0 and np.array_equal(conjugate, matrix.T) and (matrix != matrix.T).any():
        raise witt.WrongTypeError("it equals its conjugate transpose")
    folded: Array = np.triu(field.add_each(matrix, matrix.T), 1) + np.diag(matrix.diagonal())
    return folded


def twin_of(form: Form) -> Frame | None:
    """The same form under another installed type, whose plugin may know more about it."""
    kind = form.quadratic, form.conjugation
    frames = _frames_for(form.matrix, form.order)
    for frame in frames:
        other = frame.form
        if other.name != form.name and (other.quadratic, other.conjugation) == kind:
            return frame
    return None


def _frames_for(matrix: Array, order: int) -> Iterator[Frame]:
    """The installed form types that the matrix defines."""
    for name in registry.forms():
        for q in {order, round(order**0.5)}:
            with suppress(PolarGrassError):
                provider = registry.current().provider(name, len(matrix), q)
                if isinstance(form := provider.form, PairedForm) and form.order == order:
                    yield _frame(provider, form, matrix)
