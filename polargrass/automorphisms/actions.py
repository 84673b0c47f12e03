"""Groups of automorphisms, as matrices on the messages."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from polargrass.errors import PluginError
from polargrass.fields import Array, linear
from polargrass.form.isometries import standard_generators
from polargrass.form.provider import Provider
from polargrass.handles.local_geometry import joined
from polargrass.handles.matrix import MatrixHandle
from polargrass.handles.polar import CodeHandle, PolarHandle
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
    """Random automorphisms and the scalars; `at_a_point`, only those that keep `first_point`."""
    field = code.field
    if isinstance(code, MatrixHandle):
        actions = groups.shuffled(field, groups.distinct(code.actions), rng)
    else:
        assert isinstance(code, PolarHandle)
        encoder, kept = code.encoder, [first_point(code)] * at_a_point
        positions = linear.independent_rows(field, encoder.columns, rng.permutation(code.n))
        probes, back = (
            encoder.ranker.bases(positions),
            linear.inverse(field, encoder.columns[positions].T),
        )
        actions = [
            field.matmul(encoder.coordinates(field.matmul(probes, isometry)).T, back)
            for isometry in isometries_keeping(code.frame.provider, kept, rng)
        ]
    return groups.distinct([*actions, groups.scalar(field, code.k)])


def first_point(code: PolarHandle) -> Array:
    """A point of the subspace at position 0."""
    point: Array = code.encoder.ranker.basis(0)[-1:]
    return point


def through_first_point(code: PolarHandle) -> Array:
    """The positions of its star. Such a subspace is the same with that point as a further row."""
    found, point = [], first_point(code)
    for first, bases in code.encoder.ranker.windows(0, code.n):
        ranks = linear.reduce_each(code.field, code.field.contiguous(joined(bases, point)))
        found.append(first + np.flatnonzero(ranks == code.grade))
    return np.concatenate(found)
