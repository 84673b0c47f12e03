"""Splits a code into a fibre and a small quotient on which isometries act.

Write the space as U ⊥ U′. Isometries of U and of U′ keep the number of a minor's columns that lie
in U. The minors wholly in U, and perhaps those wholly in U′, make the quotient, and the others
span the fibre. Cosets of the fibre in one orbit have the same weights.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import reduce
from math import comb
from typing import NamedTuple

import numpy as np

from polargrass.encoding import plucker
from polargrass.encoding.encoder import Encoder
from polargrass.encoding.minor_encoder import MinorEncoder
from polargrass.errors import PluginError
from polargrass.fields import Array, linear
from polargrass.form.abstract import Form

_GENERATORS, _WORD_LENGTH = 3, 24


class Split(NamedTuple):
    """U is spanned by the first `inside` rows of `adapted_basis`; 0 means no use of isometries."""

    inside: int
    both_sides: bool

    def quotient_dimension(self, m: int, grade: int) -> int:
        return comb(self.inside, grade) + self.both_sides * comb(m - self.inside, grade)


PLAIN = Split(0, False)


def adapted_basis(form: Form, inside: int) -> Array | None:
    """A basis whose first `inside` rows are perpendicular to the others, if one is at hand."""
    field, basis = form.field, np.eye(form.m, dtype=form.field.dtype)
    if form.polar_matrix[inside - 1, inside]:  # cut through a pair
        pair = basis[inside - 1 : inside + 1]
        candidates = field.add_each(
            pair[0], field.mul_each(np.arange(form.order)[:256, None], pair[1])
        )
        proper = candidates[form.products(candidates, candidates).diagonal() != 0]
        if not len(proper):
            return None
        other = field.matmul(linear.null_space(field, form.products(proper[:1], pair)), pair)
        pair[:] = proper[0], other[0]
    products = form.products(basis, basis)
    return None if products[:inside, inside:].any() or products[inside:, :inside].any() else basis


def possible_splits(encoder: Encoder) -> Iterator[Split]:
    yield PLAIN
    if not isinstance(encoder, MinorEncoder):
        return
    form = encoder.form
    if encoder.provider.ask("isometries", basis=np.eye(form.m, dtype=form.field.dtype)) is not None:
        for inside in range(encoder.grade, form.m):
            if adapted_basis(form, inside) is not None:
                yield Split(inside, False)
                if form.m - inside >= encoder.grade:
                    yield Split(inside, True)


class SplitCode(NamedTuple):
    """The rows of `change @ G` are a basis of the fibre, and then of the quotient."""

    change: Array
    fibre_dimension: int
    actions: list[Array]  # on the quotient


def split_code(encoder: Encoder, split: Split) -> SplitCode:
    field, k = encoder.field, encoder.k
    if split == PLAIN or not isinstance(encoder, MinorEncoder):  # only the scalars act
        small = 1 + sum(field.order**i <= 2**6 for i in range(2, k // 4))
        return SplitCode(np.eye(k, dtype=field.dtype), k - small, [_scalar(encoder, small)])
    form = encoder.form
    basis = adapted_basis(form, split.inside)
    assert basis is not None
    column_sets = plucker.all_column_sets(form.m, encoder.grade)
    inside = (column_sets < split.inside).sum(axis=1)
    in_quotient = (inside == encoder.grade) | (split.both_sides & (inside == 0))
    positions, to_message = encoder.information
    probes = encoder.ranker.bases(positions)
    to_adapted = linear.inverse(field, basis)

    def messages_of_minors(change: Array) -> Array:
        """The message of the word that lists one minor of X @ change for all subspaces X."""
        symbols = plucker.minors(field, field.matmul(probes, change), column_sets)
        return field.matmul(symbols.T, to_message)

    messages = messages_of_minors(to_adapted)
    chosen = linear.independent_rows(field, messages, np.argsort(in_quotient, kind="stable"))
    fibre = int((~in_quotient[chosen]).sum())
    if fibre == k:  # the quotient's minors depend on the others
        return split_code(encoder, PLAIN)
    to_split = linear.inverse(field, messages[chosen])
    actions = [_scalar(encoder, k - fibre)]
    for isometry in _random_isometries(encoder, basis, split.inside):
        action = field.matmul(
            messages_of_minors(field.matmul(isometry, to_adapted))[chosen], to_split
        )
        if action[:fibre, fibre:].any():
            raise PluginError(f"an isometry of {form.name!r} does not keep the given subspace")
        actions.append(action[fibre:, fibre:])
    return SplitCode(messages[chosen], fibre, actions)


def _scalar(encoder: Encoder, size: int) -> Array:
    return np.diag(np.full(size, encoder.field.primitive_element, encoder.field.dtype))


def _random_isometries(encoder: MinorEncoder, basis: Array, inside: int) -> Iterator[Array]:
    """A few long products of the plugin's generators, which as a rule generate the same group."""
    form, rng = encoder.form, np.random.default_rng(0)
    generators = [
        np.asarray(isometry)
        for part in (basis[:inside], basis[inside:])
        for isometry in encoder.provider.ask("isometries", basis=part) or ()
    ]
    if not all(np.array_equal(form.restricted(g), form.matrix) for g in generators):
        raise PluginError(f"the plugin of {form.name!r} offers a matrix that is no isometry")
    for extra in range(_GENERATORS if generators else 0):
        picks = rng.integers(len(generators), size=_WORD_LENGTH + extra)
        yield reduce(form.field.matmul, (generators[pick] for pick in picks))
