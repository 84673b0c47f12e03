"""The core's decoders as data: what each promises. `reach` has their limits."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from polargrass.decoding.prepared import Prepared
from polargrass.decoding.reach import DEFAULT_BUDGET
from polargrass.decoding.stages import algebraic, information_sets, likelihood, planes, searchable


def _half_the_distance(code: Prepared) -> int:
    return (code.distance - 1) // 2


class Method(NamedTuple):
    """What one of the core's decoders promises."""

    guaranteed: Callable[[Prepared], bool]  # to reach the radius on every pattern, in default time
    radius: Callable[[Prepared], int] = _half_the_distance
    refuses_errors: Callable[[Prepared], bool] = lambda code: False  # it then mends erasures only
    seeks_nearest: bool = True  # it looks for a nearer codeword before it settles for a candidate
    takes_soft_input: bool = False


def _by_draws(code: Prepared) -> bool:
    """Whether random information sets guarantee the radius."""
    return code.holds_generator and information_sets.affords_guarantee(code)


def _by_any_stage(code: Prepared) -> bool:
    """Whether maximum likelihood, information sets or the code's algebra guarantee the radius."""
    by_likelihood = code.holds_generator and likelihood.is_cheapest(code, None)
    return by_likelihood or _by_draws(code) or algebraic.reaches_the_radius(code)


METHODS = {
    "auto": Method(
        _by_any_stage,
        refuses_errors=searchable.is_beyond_auto,
        takes_soft_input=True,
    ),
    "information-sets": Method(
        _by_draws, refuses_errors=searchable.is_beyond_sets, seeks_nearest=False
    ),
    "ml": Method(
        lambda code: code.holds_generator and code.exhaustive_cost <= DEFAULT_BUDGET,
        takes_soft_input=True,
    ),
    "planes": Method(
        lambda code: planes.is_homogeneous(code.polar.form),
        lambda code: planes.radius(code.polar),
        seeks_nearest=False,
    ),
    "stars": Method(_by_draws),
}
