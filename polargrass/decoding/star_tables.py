"""Lists the stars of a code, with the coordinates that make each a short code of its own.

A *star* is the set of positions whose subspaces contain a given subspace S, its *centre*. That
has one dimension less than the grade, or two less where such stars have no redundancy.

The columns of G on a star span a small space. Each position gets its coordinates x in that space,
so a codeword's symbol there is f·x, for one vector f on the whole star: the *functional*.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from polargrass.base import costs
from polargrass.compiled.arithmetic import widen
from polargrass.compiled.elimination import absorb, new_system
from polargrass.compiled.jit import kernel
from polargrass.compiled.layout import ORDER, Array
from polargrass.decoding import reach
from polargrass.dual import macwilliams
from polargrass.fields import Field, linear
from polargrass.fourier.characters import characters_of
from polargrass.fourier.shape import LANES, planes_for
from polargrass.handles.encoders.minor_encoder import MinorEncoder
from polargrass.handles.matrix import MatrixHandle
from polargrass.ranking.counts import count_subspaces
from polargrass.weights.distribution import distribution_of, least_weight_in

_DEAREST_SWEEP = costs.SECOND  # for wide stars; the default time limit has to allow several


class Stars(NamedTuple):
    """All stars of one shape, in the order of a hash, so that neighbours in it are unrelated.

    A *place* is a position's number within its star. A *slot* is a vector x as a number in base Q.
    `fourier.characters` explains the multipliers and their traces.
    """

    positions: Array  # (star, place)
    slots: Array  # (star, place): the position's coordinates
    spanning: Array  # (star, dimension): positions whose columns span the star
    spanning_slots: Array  # (star, dimension): their coordinates
    offsets: Array  # (slot, multiplier): where the term lies in a block for the transform
    traces: Array  # (symbol, multiplier): the trace of their product
    miss: int  # this and `unit` are those of `Characters`
    unit: int
    p: int  # the characteristic
    block_size: int  # the entries of one transform
    through: int  # the stars through each position
    centre: int  # the dimension of S

    @property
    def total(self) -> int:
        """How many stars there are."""
        return len(self.positions)

    @property
    def size(self) -> int:
        """The positions in one star."""
        return int(self.positions.shape[1])

    @property
    def dimension(self) -> int:
        """The dimension of the code on one star."""
        return int(self.spanning.shape[1])

    @property
    def nanoseconds(self) -> float:
        """A rough cost of transforming every star once."""
        terms = self.size * self.traces.shape[1]
        return float(self.total * costs.star(self.p, len(self.offsets), self.block_size, terms))

    @property
    def sweep_nanoseconds(self) -> float:
        """A rough cost of one sweep of belief propagation."""
        return costs.sweep(self.nanoseconds, self.positions.size, *self.traces.shape)


def stars_of(encoder: MinorEncoder) -> Stars | None:
    """The smallest stars that have redundancy.

    None where they are too many or too large to transform, or differ in shape.
    """
    for centre in reach.star_centres(encoder.grade):
        if (found := _positions_and_dimension(encoder, centre)) is None:
            return None
        positions, dimension = found
        if dimension < positions.shape[1]:
            return _with_coordinates(encoder, positions, dimension, centre)
    return None


def wide_stars_of(encoder: MinorEncoder, stars: Stars) -> Stars | None:
    """The stars of a centre with one dimension less, if a sweep over them is affordable."""
    found = _positions_and_dimension(encoder, stars.centre - 1)
    residues = found and _with_coordinates(encoder, *found, stars.centre - 1)
    return residues if residues and residues.sweep_nanoseconds <= _DEAREST_SWEEP else None


def error_rate_borne(field: Field, stars: Stars) -> float:
    """Roughly the highest symbol error rate that belief propagation between the stars corrects.

    A check of weight w turns a bias ε into ε^(w−1), and information goes with the square. So c such
    checks on each position keep up with the channel while c·ε^(2w−2) ≥ ε².
    """
    size, dimension = stars.size, stars.dimension
    columns = linear.vectors_of(field, stars.slots[0].astype(np.int64), dimension)
    weights = distribution_of(MatrixHandle(field, field.contiguous(columns.T)), math.inf)
    dual = macwilliams.transform(weights, size, field.order, dimension + 1)
    weight = least_weight_in(dual)
    checks = stars.through * dual[weight] * weight / size / (field.order - 1)
    return float((1 - checks ** (-1 / max(1, 2 * weight - 4))) * (1 - 1 / field.order))


def _positions_and_dimension(encoder: MinorEncoder, centre: int) -> tuple[Array, int] | None:
    """The positions of each star with a centre of this dimension, and the dimension they span."""
    if not reach.can_list_stars(encoder.field.order, encoder.n, encoder.grade, centre):
        return None
    if (positions := _positions_by_centre(encoder, centre)) is None:
        return None
    return positions, len(linear.independent_rows(encoder.field, encoder.columns, positions[0]))


def _positions_by_centre(encoder: MinorEncoder, centre: int) -> Array | None:
    """The positions through each subspace of dimension `centre`, if all have equally many."""
    field = encoder.field
    n = encoder.n
    rng = np.random.default_rng(0)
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
    """The tables of stars with these positions; None if too large, or if one spans less."""
    field = encoder.field
    order = field.order
    p = field.characteristic
    characters = characters_of(field)
    if not reach.can_transform_stars(order, dimension):
        return None
    slots = np.empty_like(positions)
    places = np.empty((len(positions), dimension), np.int32)
    if not _coordinatise(
        field.tables, new_system(encoder.k), encoder.columns, positions, slots, places
    ):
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
        characters.miss,
        characters.unit,
        p,
        order**dimension * planes_for(p) * LANES,
        count_subspaces(order, encoder.grade, centre),
        centre,
    )


@kernel
def _coordinatise(
    field: Array, system: Array, columns: Array, positions: Array, slots: Array, spanning: Array
) -> bool:
    """Fill in each position's slot, and each star's spanning places. False if one spans too little.

    A star's span has a basis in echelon form, so the entries of a column at the pivots of that
    basis can serve as its coordinates.
    """
    k = columns.shape[1]
    dimension = spanning.shape[1]
    pivots = np.empty(dimension, np.int64)
    for star in range(len(positions)):
        rank = 0
        for place in range(positions.shape[1]):
            position = widen(positions[star, place])  # as elsewhere, so `absorb` compiles once
            if rank < dimension and absorb(field, system, columns, position, 0):
                spanning[star, rank] = place
                rank += 1
        if rank < dimension:
            return False
        for column in range(k):
            if system[column, column]:
                rank -= 1
                pivots[rank] = column
                system[column] = 0
        for place in range(positions.shape[1]):
            slot = 0
            for pivot in pivots:
                slot = slot * field[ORDER] + columns[positions[star, place], pivot]
            slots[star, place] = slot
    return True
