"""The one place that says what is known of a code's minimum distance."""

from __future__ import annotations

import math
from contextlib import suppress
from fractions import Fraction
from functools import lru_cache
from typing import Literal, NamedTuple

import polargrass.handles.claims as claims
from polargrass.base.lazy import np
from polargrass.base.limits import MAX_GENERATOR_ENTRIES
from polargrass.base.tasks import Progress
from polargrass.distance.constructions import constructed
from polargrass.errors import LimitError
from polargrass.handles.polar import CodeHandle, PolarHandle
from polargrass.ranking.pair_counter import count_subspaces
from polargrass.ranking.plugin_counters import count_all
from polargrass.weights.distribution import advising, distribution_of, require_hope
from polargrass.weights.work import PlannedWork
from polargrass.weights.workers import Workers

QUICK_SECONDS = 3.0  # the estimate up to which d is computed without being asked for
_MAX_DISJOINT_SETS, _PACKING_WORK = 20_000, 2**31


class Distance(NamedTuple):
    value: int
    source: Literal["theorem", "computed", "bound"]


def exact_distance(
    code: CodeHandle,
    seconds: float,
    workers: Workers | None = None,
    weights: dict[int, int] | None = None,
    progress: Progress | None = None,
) -> Distance:
    """d from a theorem, or from the `weights`, or else computed if that is within `seconds`."""
    if known := code.theorem:
        claims.check_minors(code)
        return Distance(known, "theorem")
    if weights is None and isinstance(code, PolarHandle) and code.grade > 2 and code.residue:
        work = PlannedWork(code.order, code.k, seconds, progress)
        with advising(code):
            least = _from_light_residues(code.standard, seconds, work, workers)
        work.finish()
        claims.check_distance(code, least)
        return Distance(least, "computed")
    weights = weights or distribution_of(code, seconds, workers, progress)
    return Distance(list(weights)[1], "computed")


def _from_light_residues(
    code: PolarHandle, seconds: float, work: PlannedWork, workers: Workers | None
) -> int:
    """d alone. Few cosets can hold a word that is lighter than the one we construct.

    By the proof of `residue_bound`, a word of relative weight δ has a point on whose star its share
    is above 0 and at most δ + λ(1 − δ).
    """
    residue, known = code.residue, constructed(code)
    assert residue is not None
    assert known is not None
    share = Fraction(known.weight - 1, code.n)
    most = math.floor(residue.n * (share + _mixing(code, residue) * (1 - share)))
    if proven_distance(residue).value > most:
        return known.weight
    residue_bits = residue.k * math.log2(code.order)
    require_hope(code, work, residue_bits)
    light = sum(n for weight, n in distribution_of(residue, seconds).items() if 0 < weight <= most)
    if not light:
        return known.weight
    require_hope(code, work, residue_bits - math.log2(light))
    from polargrass.weights.counting.transform import least_weight  # loads numpy

    return min(known.weight, least_weight(code, most, work, workers))


@lru_cache(64)
def proven_distance(code: CodeHandle, seconds: float = QUICK_SECONDS) -> Distance:
    """d where that is quick, or else a lower bound. It never depends on what was asked before."""
    if code != code.standard:
        return proven_distance(code.standard, seconds)
    with suppress(LimitError):
        return exact_distance(code, seconds)
    bound = max(code.stated_bound, residue_bound(code) if isinstance(code, PolarHandle) else 1)
    if bound < code.n // code.k:
        bound = max(bound, disjoint_information_sets(code))
    return Distance(bound, "bound")


def residue_bound(code: PolarHandle) -> int:
    """A lower bound of d from the code of one grade less; docs/derivations.md proves it.

    Through each point a word is zero or a word of the residue's code. The walk from a subspace to
    a point of it and on to another subspace mixes too fast for a small support to be so clustered.
    """
    if (residue := code.residue) is None:
        return 1
    inside, mixing = Fraction(proven_distance(residue).value, residue.n), _mixing(code, residue)
    return math.ceil(code.n * (inside - mixing) / (1 - mixing)) if inside > mixing else 1


def _mixing(code: PolarHandle, residue: PolarHandle) -> Fraction:
    """λ, the second eigenvalue of that walk."""
    order, on_point = code.order, residue.n
    on_line = (
        on_point * count_subspaces(order, code.grade - 1, 1) // count_all(residue.frame.provider, 1)
    )
    neighbours = order ** (code.form.witt_index - 1) - 1  # the second eigenvalue of collinearity
    return Fraction(
        on_point + on_line * neighbours, on_point * count_subspaces(order, code.grade, 1)
    )


def disjoint_information_sets(code: CodeHandle) -> int:
    """A non-zero codeword is non-zero somewhere on each information set."""
    from polargrass.fields import linear  # loads numpy

    if code.n * code.k > MAX_GENERATOR_ENTRIES:
        return 1
    k, rows = code.k, code.encoder.columns
    unused = np.random.default_rng(0).permutation(code.n)
    most = min(_MAX_DISJOINT_SETS, 1 + _PACKING_WORK // k**3)
    for found in range(most):
        head = unused[: 64 * k]
        chosen = linear.independent_rows(code.field, rows, head)
        if len(chosen) < k:
            return max(1, found)
        spare = head[~np.isin(head, chosen)]
        unused = unused[k:]
        unused[: len(spare)] = spare
    return most
