"""A chain of subcodes to lift orbits through, with a group of automorphisms that keeps it."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from polargrass.fields import Array, linear
from polargrass.handles.base import CodeHandle
from polargrass.symmetry import chains, groups

LARGEST_LAYER = 2**24  # vectors; a search takes about a second and 200 MB

# Where only scalars are left, a top layer is searched just to spare the multiples of its vectors.
# The words that are 0 on it spare nothing, so it should have about this many vectors.
_SCALARS_LAYER = 2**6
_SCALARS_LAYER_SHARE = 4  # it has at most about k/4 entries, to leave large subcodes to transform


class KeptChain(NamedTuple):
    """A chain, and generators of a group that keeps it, as actions in the chain's basis."""

    chain: chains.Chain
    generators: list[Array]
    fixed_positions: int  # how many positions the given group had to be cut down to fix


def kept_chain(
    code: CodeHandle,
    actions: list[Array],
    rng: np.random.Generator,
    first_largest: float | None = None,
    through: Array | None = None,
) -> KeptChain:
    """Find a chain whose layers are small enough to search, for the group or for a subgroup.

    While a layer is too large, the group is cut down to the stabiliser of one more position.
    `first_largest` is a stricter bound on the layers for the whole group, and `through` the echelon
    basis of a subcode that the chain is to have.
    """
    field = code.field
    scalars = groups.distinct([groups.scalar(field, code.k)])
    largest = min(LARGEST_LAYER, first_largest or LARGEST_LAYER)
    fixed = 0
    while moving := [action for action in actions if not groups.is_scalar(action)]:
        chain = chains.chain_of(field, moving, rng, through)
        if field.order ** max(chain.layers) <= largest and len(chain.layers) > 1:
            generators = chains.in_basis(field, actions, chain.basis)
            if not chains.is_kept(chain.layers, generators):
                raise AssertionError("the group does not keep the chain, so counts would be wrong")
            return KeptChain(chain, generators, fixed)
        actions = _fixing_a_position(code, moving, chain, rng) + scalars
        largest = LARGEST_LAYER
        fixed += 1
    return KeptChain(_chain_for_scalars(code), scalars, fixed)


def _fixing_a_position(
    code: CodeHandle, actions: list[Array], chain: chains.Chain, rng: np.random.Generator
) -> list[Array]:
    """Random elements of the stabiliser of a position that the group moves; [] if it moves none.

    It takes one on which a large subcode of the chain vanishes, since that has a short orbit.
    """
    field = code.field
    depths = code.k - linear.pivots(code.encoder.encode(chain.basis[::-1]).T)
    on_columns = [field.contiguous(action.T) for action in actions]
    columns = (code.encoder.columns[at, None] for at in np.argsort(depths, kind="stable"))
    moved = next((c for c in columns if len(chains.spin(field, on_columns, c)) > 1), None)
    fixing = [] if moved is None else groups.fixing(field, on_columns, moved, rng)
    return [field.contiguous(element.T) for element in fixing]


def _chain_for_scalars(code: CodeHandle) -> chains.Chain:
    """Scalars keep every subcode, so this is a short top layer above all the rest."""
    top = min(1, code.k - 1)
    while top + 1 < code.k // _SCALARS_LAYER_SHARE and code.order ** (top + 1) <= _SCALARS_LAYER:
        top += 1
    layers = [top, code.k - top] if top else [code.k]
    return chains.Chain(np.eye(code.k, dtype=code.field.dtype), layers)
