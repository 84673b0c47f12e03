"""Automorphisms as *actions*: the k × k matrices A that take each message m to m @ A."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np

from polargrass.errors import PluginError
from polargrass.fields import Array, Field, linear
from polargrass.form.isometries import standard_generators
from polargrass.form.provider import Provider
from polargrass.handles.base import CodeHandle
from polargrass.handles.encoders.encoder import Encoder
from polargrass.handles.local_geometry import joined
from polargrass.handles.matrix import MatrixHandle
from polargrass.handles.polar import PolarHandle
from polargrass.symmetry import groups


def checked_generators(provider: Provider, quiet: bool = True) -> list[Array]:
    """Generators of the isometries in the standard coordinates; none if the plugin knows none."""
    form = provider.form
    generators = groups.distinct(standard_generators(provider, quiet) or [])
    if not all(np.array_equal(form.restricted(g), form.matrix) for g in generators):
        raise PluginError(f"the plugin of {form.name!r} offers a matrix that is no isometry")
    return generators


def elements_keeping(
    field: Field, generators: list[Array], subspaces: Sequence[Array], rng: np.random.Generator
) -> list[Array]:
    """Random elements of a group of matrices that keep each of some subspaces."""
    elements = groups.shuffled(field, generators, rng)
    for subspace in subspaces:
        elements = groups.fixing(field, elements, linear.echelon(field, subspace), rng)
    return elements


def actions_of(code: CodeHandle, rng: np.random.Generator, at_a_point: bool = False) -> list[Array]:
    """Random automorphisms, and the scalars. With `at_a_point` they all keep `first_point`."""
    field = code.field
    if isinstance(code, MatrixHandle):
        actions = groups.shuffled(field, groups.distinct(code.actions), rng)
    else:
        assert isinstance(code, PolarHandle)
        action = action_finder(code, rng)
        kept = [first_point(code)] if at_a_point else []
        isometries = elements_keeping(field, checked_generators(code.frame.provider), kept, rng)
        actions = [action(isometry) for isometry in isometries]
    return groups.distinct([*actions, groups.scalar(field, code.k)])


def action_finder(code: PolarHandle, rng: np.random.Generator) -> Callable[[Array], Array]:
    """The function from a similitude to its action, which it solves for on an information set."""
    field, encoder = code.field, code.encoder
    positions = linear.independent_rows(field, encoder.columns, rng.permutation(code.n))
    bases = encoder.ranker.bases(positions)
    to_message = linear.inverse(field, encoder.columns[positions].T)
    return lambda matrix: field.matmul(
        encoder.coordinates(field.matmul(bases, matrix)).T, to_message
    )


def first_point(code: PolarHandle) -> Array:
    """A point of the subspace at position 0."""
    point: Array = code.encoder.ranker.basis(0)[-1:]
    return point


def through_first_point(code: PolarHandle) -> Array:
    """The positions of the subspaces that contain `first_point`."""
    found = []
    point = first_point(code)
    for first, bases in code.encoder.ranker.windows(0, code.n):
        ranks = linear.reduce_each(code.field, code.field.contiguous(joined(bases, point)))
        found.append(first + np.flatnonzero(ranks == code.grade))
    return np.concatenate(found)


def action_of(encoder: Encoder, permutation: Array, multipliers: Array) -> Array | None:
    """The A with multipliers * (m @ G)[permutation] = m @ A @ G; None if there is none."""
    moved = encoder.field.mul_each(encoder.generator[:, permutation], multipliers)
    action = encoder.unencode(moved)
    return action if np.array_equal(encoder.encode(action), moved) else None
