"""Turns a `LightWord` into a message, in any coordinates and after a random automorphism."""

import warnings
from collections.abc import Mapping

import numpy as np

from polargrass.errors import PluginWarning
from polargrass.fields import Array
from polargrass.form.isometries import standard_generators, why_no_isometries
from polargrass.handles.base import CodeHandle
from polargrass.handles.encoders import plucker
from polargrass.handles.matrix import MatrixHandle
from polargrass.handles.polar import PolarHandle
from polargrass.handles.straightening import on_kept_minors

# A random walk in the generators: its steps mix the coordinates well, unless that is too much work.
_STEPS_A_COORDINATE = 60
_LEAST_STEPS = 40
_WALK_WORK = 2**30

Terms = Mapping[tuple[int, ...], int]


def message_of(code: PolarHandle, terms: Terms, seed: int | None) -> Array:
    """The message of a sum of minors. A seed gives a random multiple of a random image of it."""
    field = code.field
    m = code.form.m
    coefficients = field.contiguous(list(terms.values()))
    # A minor is the exterior product of some coordinate functionals: (term, factor, m).
    functionals = np.eye(m, dtype=field.dtype)[np.array(list(terms))]
    if seed is not None:
        rng = np.random.default_rng(seed)
        coefficients = field.mul_each(coefficients, rng.integers(1, field.order))
        functionals = _after_random_isometry(code, functionals, rng)
    if not code.frame.is_standard:
        functionals = field.matmul(functionals, code.frame.inverse.T)
    column_sets = plucker.all_column_sets(m, code.grade)
    on_all = field.matmul(coefficients, plucker.minors(field, functionals, column_sets))
    return on_kept_minors(code, column_sets, on_all)


def _after_random_isometry(
    code: PolarHandle, functionals: Array, rng: np.random.Generator
) -> Array:
    field = code.field
    m = code.form.m
    if cause := why_no_isometries(code.frame.provider):
        warnings.warn(f"the seed only scales the word, as {cause}", PluginWarning, stacklevel=5)
    if generators := standard_generators(code.frame.provider, quiet=True):
        transposed = [field.contiguous(matrix.T) for matrix in generators]
        steps = min(_STEPS_A_COORDINATE * m, _WALK_WORK // (functionals.size * m))
        for which in rng.integers(len(generators), size=max(steps, _LEAST_STEPS)):
            functionals = field.matmul(functionals, transposed[which])
    return functionals


def plain_message(code: CodeHandle, terms: Terms, seed: int | None) -> Array:
    """The message of a sum of rows of G. A seed gives a random multiple of a random image."""
    assert isinstance(code, MatrixHandle)
    field = code.field
    message = np.zeros(code.k, field.dtype)
    message[[row for (row,) in terms]] = list(terms.values())
    if seed is not None:
        rng = np.random.default_rng(seed)
        message = field.mul_each(message, rng.integers(1, field.order))
        for which in rng.integers(len(code.actions), size=_LEAST_STEPS) if code.actions else ():
            message = field.matmul(message, code.actions[which])
    return message
