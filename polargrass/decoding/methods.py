"""The core's decoders as data: what each needs and promises. `pipeline` has their stages."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from polargrass.decoding.job import DEFAULT_BUDGET
from polargrass.decoding.prepared import Prepared, prepared_for
from polargrass.decoding.stages import algebraic, information_sets, likelihood, planes, searchable
from polargrass.errors import InputError
from polargrass.handles.base import CodeHandle
from polargrass.handles.polar import PolarHandle


def _half_the_distance(code: Prepared) -> int:
    return (code.distance - 1) // 2


class Method(NamedTuple):
    """What one of the core's decoders needs and promises."""

    guaranteed: Callable[[Prepared], bool]  # to reach the radius on every pattern, in default time
    radius: Callable[[Prepared], int] = _half_the_distance
    require_fit: Callable[[CodeHandle], None] = lambda code: None  # asked when it is built
    # Asked when it runs, with the time limit and whether the input is soft.
    require_reach: Callable[[Prepared, float | None, bool], None] = lambda code, limit, soft: None
    refuses_errors: Callable[[Prepared], bool] = lambda code: False  # it then mends erasures only
    needs_generator: bool = True
    samples_huge_words: bool = False
    seeks_nearest: bool = True  # it looks for a nearer codeword before it settles for a candidate
    takes_soft_input: bool = False


def _by_draws(code: Prepared) -> bool:
    """Whether random information sets guarantee the radius."""
    return code.holds_generator and information_sets.affords_guarantee(code)


def _by_any_stage(code: Prepared) -> bool:
    """Whether maximum likelihood, information sets or the code's algebra guarantee the radius."""
    by_likelihood = code.holds_generator and likelihood.is_cheapest(code, None)
    return by_likelihood or _by_draws(code) or algebraic.reaches_the_radius(code)


def _require_stars(code: CodeHandle) -> None:
    prepared = prepared_for(code)
    prepared.require_generator("the decoder 'stars'")
    if prepared.stars is None:
        raise InputError(
            "the decoder 'stars' needs a Grassmann code of grade 2 or more whose stars have "
            "redundancy and are small enough to transform",
            advice="use 'auto'",
        )


def _require_planes(code: CodeHandle) -> None:
    if not isinstance(code, PolarHandle):
        raise InputError(
            "the decoder 'planes' needs the geometry of a Grassmann code", advice="use 'auto'"
        )
    planes.require_planes(code)


METHODS = {
    "auto": Method(
        _by_any_stage,
        refuses_errors=searchable.is_beyond_auto,
        needs_generator=False,
        samples_huge_words=True,
        takes_soft_input=True,
    ),
    "information-sets": Method(
        _by_draws, refuses_errors=searchable.is_beyond_sets, seeks_nearest=False
    ),
    "ml": Method(
        lambda code: code.holds_generator and code.exhaustive_cost <= DEFAULT_BUDGET,
        require_reach=likelihood.require_time,
        takes_soft_input=True,
    ),
    "planes": Method(
        lambda code: planes.is_homogeneous(code.polar.form),
        lambda code: planes.radius(code.polar),
        _require_planes,
        needs_generator=False,
        seeks_nearest=False,
    ),
    "stars": Method(_by_draws, require_fit=_require_stars),
}
