"""Automorphisms as *actions*: the k × k matrices A that take each message m to m @ A."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from polargrass.errors import PluginError
from polargrass.fields import Array, linear
from polargrass.form.isometries import standard_generators
from polargrass.form.provider import Provider
from polargrass.handles.base import CodeHandle
from polargrass.handles.encoders.encoder import Encoder
from polargrass.handles.local_geometry import joined
from polargrass.handles.matrix import MatrixHandle
from polargrass.handles.polar import PolarHandle
from polargrass.symmetry import groups


def isometries_keeping(
    provider: Provider, subspaces: Sequence[Array], rng: np.random.Generator
) -> list[Array]:
    """Random isometries that keep each of some subspaces; none if the plugin knows of none."""
    form, field = provider.form, provider.form.field
    generators = groups.distinct(standard_generators(provider, quiet=True) or [])
    if not all(np.array_equal(form.restricted(g), form.matrix) for g in generators):
        raise PluginError(f"the plugin of {form.name!r} offers a matrix that is no isometry")
    generators = groups.shuffled(field, generators, rng)
    for subspace in subspaces:
        generators = groups.fixing(field, generators, linear.echelon(field, subspace), rng)
    return generators


def actions_of(code: CodeHandle, rng: np.random.Generator, at_a_point: bool = False) -> list[Array]:
    """Random automorphisms, and the scalars. With `at_a_point` they all keep `first_point`."""
    field = code.field
    if isinstance(code, MatrixHandle):
        actions = groups.shuffled(field, groups.distinct(code.actions), rng)
    else:
        assert isinstance(code, PolarHandle)
        # A linear map is known by its values on an information set.
        encoder, kept = code.encoder, [first_point(code)] if at_a_point else []
        positions = linear.independent_rows(field, encoder.columns, rng.permutation(code.n))
        bases = encoder.ranker.bases(positions)
        to_message = linear.inverse(field, encoder.columns[positions].T)
        actions = [
            field.matmul(encoder.coordinates(field.matmul(bases, isometry)).T, to_message)
            for isometry in isometries_keeping(code.frame.provider, kept, rng)
        ]
    return groups.distinct([*actions, groups.scalar(field, code.k)])


def first_point(code: PolarHandle) -> Array:
    """A point of the subspace at position 0."""
    point: Array = code.encoder.ranker.basis(0)[-1:]
    return point


def through_first_point(code: PolarHandle) -> Array:
    """The positions of the subspaces that contain `first_point`."""
    found, point = [], first_point(code)
    for first, bases in code.encoder.ranker.windows(0, code.n):
        ranks = linear.reduce_each(code.field, code.field.contiguous(joined(bases, point)))
        found.append(first + np.flatnonzero(ranks == code.grade))
    return np.concatenate(found)


def action_of(encoder: Encoder, permutation: Array, multipliers: Array) -> Array | None:
    """The A with multipliers * (m @ G)[permutation] = m @ A @ G; None if there is none."""
    moved = encoder.field.mul_each(encoder.generator[:, permutation], multipliers)
    action = encoder.unencode(moved)
    return action if np.array_equal(encoder.encode(action), moved) else None
