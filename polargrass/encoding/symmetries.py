"""Groups of automorphisms, as matrices on the messages."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from polargrass.errors import PluginError
from polargrass.fields import Array, linear
from polargrass.form.isometries import standard_generators
from polargrass.form.provider import Provider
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
