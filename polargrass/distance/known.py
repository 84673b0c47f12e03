"""The one place that decides d: it is stated, or computed, or only bounded from below."""

from __future__ import annotations

import math
from contextlib import suppress
from fractions import Fraction
from typing import Literal, NamedTuple

from polargrass.automorphisms.group_size import group_bits
from polargrass.base.meter import Meter
from polargrass.base.tasks import Progress
from polargrass.base.wording import brief
from polargrass.distance.constructions import constructed, single_minors
from polargrass.distance.lower_bounds import disjoint_information_sets, mixing_bound, mixing_rate
from polargrass.errors import LimitError
from polargrass.handles import claims
from polargrass.handles.advice import instead
from polargrass.handles.base import CodeHandle
from polargrass.handles.memo import remembered
from polargrass.handles.polar import PolarHandle
from polargrass.ranking.counts import count_subspaces
from polargrass.ranking.plugin_counters import count_all
from polargrass.weights.distribution import (
    cost_of_orbits,
    least_weight_in,
    require_hope,
    weights_within,
)
from polargrass.weights.workers import Workers

QUICK_SECONDS = 3.0  # the estimate up to which d is computed without being asked for
_LARGEST_CHECKED_M = 40  # beyond it, the weights of the minors would slow a small command down
_HIGHEST_COMPUTED_GRADE = 6  # of a residue; above it k is over 1000, and no count is quick


class Distance(NamedTuple):
    """d itself, or for the source "bound" a proven lower bound of it."""

    value: int
    source: Literal["theorem", "computed", "bound"]


def exact_distance(
    code: CodeHandle,
    seconds: float,
    workers: Workers | None = None,
    weights: dict[int, int] | None = None,
    progress: Progress | None = None,
) -> Distance:
    """d as stated, or from given `weights`, or computed; `LimitError` if that takes too long."""
    if stated := code.stated_distance:
        _check_against_minors(code)
        return Distance(stated, "theorem")
    if weights is not None:
        return Distance(least_weight_in(weights), "computed")
    meter = Meter("the minimum distance", seconds, progress, instead(code, "distance_bounds"))
    if isinstance(code, PolarHandle) and code.grade > 2 and code.residue:
        least = _from_light_stars(code.standard, meter, workers)
        meter.finish()
    else:
        least = least_weight_in(weights_within(code, meter, workers))
    claims.check_distance(code, least)
    return Distance(least, "computed")


@remembered
def proven_distance(code: CodeHandle, seconds: float = QUICK_SECONDS) -> Distance:
    """d where that is quick, or else a lower bound. It never depends on what was asked before."""
    if code != code.standard:
        return proven_distance(code.standard, seconds)
    with suppress(LimitError):
        return exact_distance(code, seconds)
    bound = _through_residues(code) if isinstance(code, PolarHandle) else code.stated_bound
    if parent := code.punctured_from:  # a word loses at most the positions that were removed
        bound = max(bound, proven_distance(parent, seconds).value - (parent.n - code.n))
    if bound < code.n // code.k:  # there cannot be more disjoint information sets than this
        bound = max(bound, disjoint_information_sets(code))
    return Distance(bound, "bound")


@remembered
def _through_residues(code: PolarHandle) -> int:
    """A lower bound of d, carried up one grade at a time from a residue that is known or small.

    At each grade it is the larger of the plugin's bound and the expander mixing bound.
    """
    chain = [code]
    residue = code.residue
    while residue and residue.grade > _HIGHEST_COMPUTED_GRADE and not residue.stated_distance:
        chain.append(residue)
        residue = residue.residue
    if residue is None:
        return code.stated_bound
    bound = proven_distance(residue).value
    n = residue.n
    for larger in reversed(chain):
        # From the residue's length, which is far quicker than counting each grade afresh.
        n = n * count_all(larger.frame.provider, 1) // count_subspaces(code.order, larger.grade, 1)
        bound = max(larger.bound_given(bound), mixing_bound(larger, n, bound))
    if word := constructed(code.frame.provider, code.grade):
        claims.check_weight(code, word.weight, bound)
    return bound


def _from_light_stars(code: PolarHandle, meter: Meter, workers: Workers | None) -> int:
    """Compute d alone, by looking only for words that are lighter than a constructed one.

    By the proof of `mixing_bound`, a word of relative weight δ has a point through which its
    relative weight is above 0 and at most δ + λ(1 − δ). All points are alike, so it is enough to
    count the cosets that are so light through one point.
    """
    residue = code.residue
    to_beat = constructed(code.frame.provider, code.grade)
    assert residue is not None
    assert to_beat is not None
    if (bound := _through_residues(code)) == to_beat.weight:
        return to_beat.weight
    meter.task += f", which lies from {brief(bound)} to {brief(to_beat.weight)},"
    a_coset = code.k - residue.k  # the dimension of the words that vanish on a star
    require_hope(code, meter, cost_of_orbits(code.order, a_coset, group_bits(code)))
    share = Fraction(to_beat.weight - 1, code.n)
    most = math.floor(residue.n * (share + mixing_rate(code) * (1 - share)))
    counts = weights_within(residue, meter.aside())
    if not (light := sum(count for weight, count in counts.items() if 0 < weight <= most)):
        return to_beat.weight
    searched = a_coset + math.log(light, code.order)
    meter.require(cost_of_orbits(code.order, searched, group_bits(code)))
    from polargrass.weights.counting.transform import least_weight  # loads numpy

    return min(to_beat.weight, least_weight(code, most, meter, workers))


@remembered
def _check_against_minors(code: CodeHandle) -> None:
    """Hold a stated d against the single minors, whose weights a formula gives without any list."""
    if isinstance(code, PolarHandle) and code.form.m <= _LARGEST_CHECKED_M:
        for weight, _ in single_minors(code.frame.provider, code.grade):
            claims.check_weight(code, weight)
