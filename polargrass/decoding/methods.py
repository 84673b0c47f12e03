"""The core's decoders as data: what each needs and promises. `pipeline` has their stages."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from polargrass.decoding import information_sets, likelihood, planes
from polargrass.decoding.job import DEFAULT_BUDGET
from polargrass.decoding.prepared import Prepared, prepared_for
from polargrass.encoding.handle import CodeHandle, PolarHandle
from polargrass.errors import InputError, LimitError
from polargrass.weights.distance import proven_distance

_ALWAYS_SEARCHED = 64  # k


def _half_the_distance(code: Prepared) -> int:
    return (code.distance - 1) // 2


class Method(NamedTuple):
    guaranteed: Callable[[Prepared], bool]  # to reach the radius on every pattern, in default time
    radius: Callable[[Prepared], int] = _half_the_distance
    require_fit: Callable[[CodeHandle], None] = lambda code: None  # asked when it is built
    require_reach: Callable[[Prepared, float | None], None] = lambda code, limit: None  # when run
    needs_generator: bool = True
    samples_huge_words: bool = False
    seeks_nearest: bool = True  # it looks for a nearer codeword before it settles for a candidate
    takes_soft_input: bool = False


def _by_draws(code: Prepared) -> bool:
    return code.holds_generator and information_sets.affords_guarantee(code)


def _by_likelihood_or_draws(code: Prepared) -> bool:
    return (code.holds_generator and likelihood.is_cheapest(code, None)) or _by_draws(code)


def _require_searchable(code: Prepared, time_limit: float | None) -> None:
    """Without geometry, a search of so many dimensions would pass for a poor code."""
    if code.has_geometry or code.k <= _ALWAYS_SEARCHED:
        return
    unknown = code.distance < 3 and proven_distance(code.handle).source == "bound"
    if unknown or not _by_draws(code):
        raise LimitError(
            f"with k = {code.k} and no geometry, our search cannot decode up to half the distance; "
            "use the code's own decoder, such as the method decode of a galois code"
        )


def _require_stars(code: CodeHandle) -> None:
    prepared = prepared_for(code)
    prepared.require_generator("the decoder 'stars'")
    if prepared.stars is None:
        raise InputError(
            "the decoder 'stars' needs a Grassmann code of grade 2 or more whose stars have "
            "redundancy and are small enough to transform; use 'auto'"
        )


def _require_planes(code: CodeHandle) -> None:
    if not isinstance(code, PolarHandle):
        raise InputError("the decoder 'planes' needs the geometry of a Grassmann code; use 'auto'")
    planes.require_planes(code.form, code.grade)


METHODS = {
    "auto": Method(
        _by_likelihood_or_draws,
        require_reach=_require_searchable,
        needs_generator=False,
        samples_huge_words=True,
        takes_soft_input=True,
    ),
    "information-sets": Method(_by_draws, require_reach=_require_searchable, seeks_nearest=False),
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
