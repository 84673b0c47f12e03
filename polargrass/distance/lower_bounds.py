"""Proven lower bounds of d. docs/derivations.md has the proofs."""

from __future__ import annotations

import math
from fractions import Fraction

from polargrass.base.lazy import np
from polargrass.base.limits import beyond_holding
from polargrass.handles.base import CodeHandle
from polargrass.handles.polar import PolarHandle
from polargrass.ranking.counts import count_subspaces
from polargrass.ranking.plugin_counters import count_all

# Each set costs about k³ steps, and the packing stops at either of these.
_MOST_SETS = 20_000
_PACKING_STEPS = 2**31
_POSITIONS_A_DIMENSION = 64  # a set is sought among so many times k unused positions


def mixing_bound(code: PolarHandle, n: int, residue_distance: int) -> int:
    """A lower bound of d from one of the residue's code, by the expander mixing lemma.

    Through each point a word is zero or a word of the residue's code. The walk from a subspace to
    a point of it and on to another subspace mixes too fast for a small support to be so clustered.
    `n` is the code's length.
    """
    points = count_all(code.frame.provider, 1)
    if_nowhere_zero = residue_distance * Fraction(points, _points_on(code, code.grade))
    rate = mixing_rate(code)
    return max(1, math.ceil((if_nowhere_zero - rate * n) / (1 - rate)))


def mixing_rate(code: PolarHandle) -> Fraction:
    """λ: the second eigenvalue of the walk from a subspace, by a point, to another."""
    assert code.residue is not None
    lines_on_point = count_all(code.residue.frame.provider, 1)
    # Of the subspaces through a point, this share holds a given line through it.
    on_a_line = Fraction(_points_on(code, code.grade - 1), lines_on_point)
    collinearity = code.order ** (code.form.witt_index - 1) - 1  # that graph's second eigenvalue
    rate: Fraction = (1 + on_a_line * collinearity) / _points_on(code, code.grade)
    return rate


def _points_on(code: PolarHandle, dimension: int) -> int:
    """The points of a subspace of this dimension."""
    return count_subspaces(code.order, dimension, 1)


def disjoint_information_sets(code: CodeHandle) -> int:
    """How many disjoint information sets a greedy packing finds.

    That bounds d from below, since a non-zero codeword is non-zero somewhere on each.
    """
    from polargrass.fields import linear  # loads numpy

    if beyond_holding(code.n, code.k):
        return 1
    k = code.k
    columns = code.encoder.columns
    unused = np.random.default_rng(0).permutation(code.n)
    most = min(_MOST_SETS, 1 + _PACKING_STEPS // k**3)
    for found in range(most):
        candidates = unused[: _POSITIONS_A_DIMENSION * k]
        chosen = linear.independent_rows(code.field, columns, candidates)
        if len(chosen) < k:
            return max(1, found)
        spare = candidates[~np.isin(candidates, chosen)]
        unused = unused[k:]
        unused[: len(spare)] = spare
    return most
