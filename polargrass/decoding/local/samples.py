"""Decodes a huge word from random positions alone: as its short path, and as its last resort."""

from __future__ import annotations

import math

import numpy as np

from polargrass.base import costs
from polargrass.decoding import erasures, significance
from polargrass.decoding.local.probe import Probe
from polargrass.decoding.stages import information_sets
from polargrass.fields import linear

_LEAST_POSITIONS, _POSITIONS_A_DIMENSION = 4000, 40
_SEARCH, _SEARCH_OVER_READS = 5 * costs.SECOND, 10  # at most, and at most times the reading
_SAFETY_SYMBOLS = 8


def spare_symbols(order: int) -> int:
    """How many symbols beyond k cannot all fit a wrong message by chance."""
    return _SAFETY_SYMBOLS + math.ceil(-math.log(significance.FALSE_ALARM, order))


def sample_size(k: int) -> int:
    """The positions of a sample that is a good code of dimension k by itself."""
    return max(_LEAST_POSITIONS, _POSITIONS_A_DIMENSION * k)


def short_path(probe: Probe) -> None:
    """Solve on k positions. That settles a word with no errors but erasures."""
    encoder, field = probe.code.encoder, probe.code.field
    positions = probe.positions(min(probe.reads, encoder.k + spare_symbols(field.order)))
    if probe.word is not None:
        positions = erasures.spanning_positions(encoder, probe.word, positions, probe.rng)
    symbols = probe.read(positions)
    rows = encoder.columns_at(positions[symbols >= 0])
    symbols = symbols[symbols >= 0]
    message, rank = linear.solve(field, rows, symbols)
    probe.offer(
        message, rank == encoder.k and np.array_equal(field.matmul(message, rows.T), symbols)
    )
    probe.done |= probe.word is not None and rank < encoder.k  # no search can tell more


def by_information_sets(probe: Probe) -> None:
    """Search the code punctured to random positions."""
    encoder, field = probe.code.encoder, probe.code.field
    nanoseconds = min(_SEARCH, _SEARCH_OVER_READS * probe.reads * costs.READ)
    positions = probe.positions(min(probe.reads, sample_size(encoder.k)))
    if len(positions) > encoder.k:
        symbols = probe.read(positions)
        columns = encoder.columns_at(positions)
        each = costs.elimination(encoder.k) + costs.candidate(len(positions), encoder.k, 1)
        draws = 1 + int(nanoseconds / each)
        message, errors = information_sets.decode_small(
            field, columns, symbols, draws, probe.seed()
        )
        kept = int(np.count_nonzero(symbols >= 0))
        probe.offer(
            message, errors <= significance.most_likely_errors(field.order, encoder.k, kept)
        )
