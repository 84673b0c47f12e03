"""Both bounds of d together, as users are told them."""

from __future__ import annotations

from contextlib import suppress
from typing import NamedTuple

from polargrass.distance.known import QUICK_SECONDS, exact_distance, proven_distance
from polargrass.distance.lightest import lightest, searched
from polargrass.errors import LimitError
from polargrass.handles import claims
from polargrass.handles.base import CodeHandle
from polargrass.weights.distribution import distribution_of
from polargrass.weights.workers import Workers


class Knowledge(NamedTuple):
    """All that could be found out about d within a time limit."""

    d: int | None
    source: str  # "theorem", "computed" or "unknown"
    bounds: tuple[int, int] | None  # None if even those are out of reach


def distance_bounds(code: CodeHandle, seconds: float = QUICK_SECONDS) -> tuple[int, int]:
    """(d, d) if a theorem or a computation of so many seconds gives d, else two proven bounds."""
    lower = proven_distance(code, seconds)
    if lower.source != "bound":
        return lower.value, lower.value
    return lower.value, lightest(code.standard, seconds).weight


def knowledge_within(
    code: CodeHandle, seconds: float, workers: Workers | None, weights: dict[int, int] | None
) -> Knowledge:
    """d if it is in reach or the `weights` are given, and else its bounds. It refuses nothing."""
    with suppress(LimitError):
        d, source = exact_distance(code, seconds, workers, weights)
        return Knowledge(d, source, (d, d))
    with suppress(LimitError):
        lower, upper = distance_bounds(code, min(seconds, QUICK_SECONDS))
        if lower == upper:
            return Knowledge(lower, "computed", (lower, upper))
        return Knowledge(None, "unknown", (lower, upper))
    return Knowledge(None, "unknown", None)


def check_claim(code: CodeHandle) -> None:
    """Hold a stated d against all words if they are quickly counted, and else against a search."""
    try:
        distribution_of(code, QUICK_SECONDS)
    except LimitError:
        lighter = (code.stated_distance or 1) - 1
        claims.check_weight(code, searched(code, goal=lighter, patience=1).weight)
