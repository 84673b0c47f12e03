"""The lightest word that is known, and with it both bounds of the minimum distance."""

from __future__ import annotations

import math
from functools import lru_cache

from polargrass.base.limits import MAX_GENERATOR_ENTRIES
from polargrass.base.wording import brief
from polargrass.distance.constructions import LightWord, constructed, require_boundable
from polargrass.distance.known import QUICK_SECONDS, proven_distance
from polargrass.errors import LimitError
from polargrass.fields import Array
from polargrass.handles import claims
from polargrass.handles.polar import CodeHandle, PolarHandle
from polargrass.weights.distribution import distribution_of, has_small_dual
from polargrass.weights.work import PlannedWork

_SEARCHED_ENTRIES = 2**23  # n·k, up to which a search may improve on the constructions
_PATIENCE_FOR_D = 30


def distance_bounds(code: CodeHandle, seconds: float = QUICK_SECONDS) -> tuple[int, int]:
    """(d, d) if a theorem or a computation of so many seconds gives d, else two proven bounds."""
    if isinstance(code, PolarHandle) and not code.theorem:
        require_boundable(code)
    lower = proven_distance(code, seconds)
    if lower.source != "bound":
        return lower.value, lower.value
    return lower.value, lightest(code.standard, seconds).weight


def check_claim(code: CodeHandle) -> None:
    """Hold a stated d against all words if they are quickly counted, and else against a search."""
    try:
        distribution_of(code, QUICK_SECONDS)
    except LimitError:
        claims.check_weight(code, searched(code, (code.theorem or 1) - 1, patience=1).weight)


@lru_cache(64)
def lightest(code: CodeHandle, seconds: float = QUICK_SECONDS) -> LightWord:
    """A constructed word, or what a search finds, or else the one by which d was computed."""
    best = constructed(code) if isinstance(code, PolarHandle) else None
    floor = proven_distance(code, seconds)
    if best and best.weight == floor.value:
        return best
    if floor.source == "computed" and not has_small_dual(code):
        from polargrass.weights.counting.transform import word_of_weight  # loads numpy

        work = PlannedWork(code.order, code.k, math.inf, None)
        return _as_terms(code, floor.value, word_of_weight(code, floor.value, work))
    exact = floor.source != "bound"
    if code.n * code.k <= (MAX_GENERATOR_ENTRIES if exact or not best else _SEARCHED_ENTRIES):
        found = searched(code, floor.value, _PATIENCE_FOR_D if exact else 1)
        best = found if best is None or found.weight < best.weight else best
    if best:
        claims.check_weight(code, best.weight)
    if isinstance(code, PolarHandle) and (not best or code.theorem not in (None, best.weight)):
        raise LimitError(
            f"no lightest word is found among {brief(code.n)} positions; the plugin of "
            f"{code.form.name!r} can give one through the hook polargrass_lightest_word"
        )
    assert best is not None
    return best


def searched(code: CodeHandle, goal: int, patience: int) -> LightWord:
    from polargrass.distance.search import descend, reduce_checks, reduce_rows  # loads numpy

    best = descend(code.encoder, goal, patience if isinstance(code, PolarHandle) else 1)
    if best[0] > goal and code.n > code.k and has_small_dual(code):
        best = min(best, reduce_checks(code, goal, patience), key=lambda found: found[0])
    elif best[0] > goal and not isinstance(code, PolarHandle):
        best = min(best, reduce_rows(code.encoder, goal, patience), key=lambda found: found[0])
    return _as_terms(code, *best)


def _as_terms(code: CodeHandle, weight: int, message: Array) -> LightWord:
    keys = [[row] for row in range(code.k)]
    if isinstance(code, PolarHandle):
        keys = code.encoder.column_sets.tolist()
    terms = zip(keys, message.tolist(), strict=True)
    return LightWord(weight, {tuple(key): c for key, c in terms if c})
