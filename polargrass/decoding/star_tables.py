"""The stars of a code: for each subspace S of one dimension less, the positions that contain it.

On a star a codeword is the linear functional f = ω(S, ·). Each position gets the coordinates x of
its column of G in the star's span, so that its symbol is exactly f·x. Where those stars have no
redundancy, S has two dimensions less.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from polargrass.base import costs
from polargrass.compiled.elimination import absorb
from polargrass.compiled.jit import kernel
from polargrass.compiled.layout import ORDER, Array
from polargrass.dual import macwilliams
from polargrass.fields import Field, linear
from polargrass.fourier.characters import characters_of
from polargrass.fourier.transform import LANES, planes_for
from polargrass.handles.encoders.minor_encoder import MinorEncoder
from polargrass.handles.matrix import MatrixHandle
from polargrass.ranking.pair_counter import count_subspaces
from polargrass.weights.distribution import distribution_of

_MAX_INCIDENCES = 2**24
_MAX_BLOCK = 2**23
_DEAREST_SWEEP = costs.SECOND


class Stars(NamedTuple):
    """In a fixed random order, so that neighbours in the list are unrelated."""

    positions: Array  # (star, place)
    slots: Array  # the same shape: the coordinates x, as digits in base Q
    spanning: Array  # (star, i): positions that span the star
    spanning_slots: Array
    offsets: Array  # (slot, multiplier): where the term lies in a block for the transform
    traces: Array  # (symbol, multiplier)
    spurious: int
    p: int
    block_size: int
    through: int  # the stars through each position
    centre: int  # the dimension of S

    @property
    def nanoseconds(self) -> float:
        """A rough cost of transforming every star once."""
        count, size = self.positions.shape
        terms = size * self.traces.shape[1]
        return float(count * costs.star(self.p, len(self.offsets), self.block_size, terms))

    @property
    def sweep_nanoseconds(self) -> float:
        """And of one sweep of belief propagation."""
        return costs.sweep(self.nanoseconds, self.positions.size, *self.traces.shape)


def stars_of(encoder: MinorEncoder) -> Stars | None:
    """None where the stars are too many or too large, differ in shape, or have no redundancy."""
    for centre in range(encoder.grade - 1, max(0, encoder.grade - 3), -1):
        if (found := _around(encoder, centre)) is None:
            return None
        positions, dimension = found
        if dimension < positions.shape[1]:
            return _with_coordinates(encoder, positions, dimension, centre)
    return None


def residues_of(encoder: MinorEncoder, stars: Stars) -> Stars | None:
    """The stars of a centre with one dimension less, if a sweep over them is affordable."""
    found = _around(encoder, stars.centre - 1)
    residues = found and _with_coordinates(encoder, *found, stars.centre - 1)
    return residues if residues and residues.sweep_nanoseconds <= _DEAREST_SWEEP else None


def error_rate_borne(field: Field, stars: Stars) -> float:
    """About where belief propagation between the stars stops.

    A check of weight w turns a bias ε into ε^(w−1), and information goes with the square. So c such
    checks on each position keep up with the channel while c·ε^(2w−2) ≥ ε².
    """
    size, dimension = stars.positions.shape[1], stars.spanning.shape[1]
    columns = linear.vectors_of(field, stars.slots[0].astype(np.int64), dimension)
    weights = distribution_of(MatrixHandle(field, field.contiguous(columns.T)), math.inf)
    dual = macwilliams.transform(weights, size, field.order, dimension + 1)
    weight = list(dual)[1]
    checks = stars.through * dual[weight] * weight / size / (field.order - 1)
    return float((1 - checks ** (-1 / max(1, 2 * weight - 4))) * (1 - 1 / field.order))


def _around(encoder: MinorEncoder, centre: int) -> tuple[Array, int] | None:
    """The positions of each star, and the dimension that they span."""
    through = count_subspaces(encoder.field.order, encoder.grade, centre)
    if encoder.n * through > _MAX_INCIDENCES or (positions := _group(encoder, centre)) is None:
        return None
    return positions, len(linear.independent_rows(encoder.field, encoder.columns, positions[0]))


def _group(encoder: MinorEncoder, centre: int) -> Array | None:
    """The positions through each subspace of dimension `centre`, if all have equally many."""
    field, n, rng = encoder.field, encoder.n, np.random.default_rng(0)
    rows = field.contiguous(encoder.ranker.window(0, n).transpose(0, 2, 1))
    # An echelon matrix times an echelon basis is an echelon basis, which a 64-bit hash then names.
    weights = rng.integers(2**64, size=(centre, encoder.form.m), dtype=np.uint64)
    keys = np.concatenate(
        [
            field.matmul(rows, inner.T).reshape(n, -1) @ weights.ravel()
            for inner in linear.all_subspaces(field, encoder.grade, centre)
        ]
    )
    by_star = np.argsort(keys, kind="stable")
    starts = np.flatnonzero(np.diff(keys[by_star])) + 1
    if np.ptp(np.diff(starts, prepend=0, append=len(keys))):
        return None
    return (by_star.reshape(len(starts) + 1, -1) % n).astype(np.int32)


def _with_coordinates(
    encoder: MinorEncoder, positions: Array, dimension: int, centre: int
) -> Stars | None:
    field: Field = encoder.field
    order, p, characters = field.order, field.characteristic, characters_of(field)
    block_size = order**dimension * planes_for(p) * LANES
    if max(block_size, order**dimension * len(characters.multipliers)) > _MAX_BLOCK:
        return None
    slots, places = np.empty_like(positions), np.empty((len(positions), dimension), np.int32)
    if not _coordinatise(field.tables, encoder.columns, positions, slots, places):
        return None
    coordinates = linear.all_vectors(field, dimension)
    scaled = field.mul_each(coordinates[:, None, :], characters.multipliers[:, None])
    offsets = characters.dual[scaled] @ order ** np.arange(dimension) * planes_for(p) * LANES
    traces = characters.trace[field.mul_each(np.arange(order)[:, None], characters.multipliers)]
    return Stars(
        positions,
        slots,
        np.take_along_axis(positions, places, 1),
        np.take_along_axis(slots, places, 1),
        offsets.astype(np.int32),
        traces.astype(np.int32),
        characters.spurious,
        p,
        block_size,
        count_subspaces(order, encoder.grade, centre),
        centre,
    )


@kernel
def _coordinatise(
    field: Array, columns: Array, positions: Array, slots: Array, spanning: Array
) -> bool:
    k, dimension = columns.shape[1], spanning.shape[1]
    system, pivots = np.zeros((k + 1, k + 1), np.uint16), np.empty(dimension, np.int64)
    for star in range(len(positions)):
        rank = 0
        for place in range(positions.shape[1]):
            if rank < dimension and absorb(field, system, columns, positions[star, place], 0):
                spanning[star, rank] = place
                rank += 1
        if rank < dimension:
            return False
        for column in range(k):
            if system[column, column]:
                rank -= 1
                pivots[rank], system[column] = column, 0
        for place in range(positions.shape[1]):
            slot = 0
            for pivot in pivots:
                slot = slot * field[ORDER] + columns[positions[star, place], pivot]
            slots[star, place] = slot
    return True
