"""The lightest word that is known, whose weight is the upper bound of d."""

from __future__ import annotations

import math

from polargrass.base.limits import MAX_GENERATOR_ENTRIES, refuse
from polargrass.base.meter import Meter
from polargrass.base.wording import brief
from polargrass.distance.constructions import LightWord, constructed
from polargrass.distance.known import QUICK_SECONDS, proven_distance
from polargrass.fields import Array
from polargrass.handles import claims
from polargrass.handles.base import CodeHandle
from polargrass.handles.memo import remembered
from polargrass.handles.polar import PolarHandle
from polargrass.weights.distribution import has_small_dual

_SEARCHED_ENTRIES = 2**23  # n·k, up to which a search may improve on the constructions
_PATIENCE_FOR_D = 30  # so much longer is the search for a weight that is known to occur


@remembered
def lightest(code: CodeHandle, seconds: float = QUICK_SECONDS) -> LightWord:
    """The first of these that reaches the lower bound of d, or else the lightest of them.

    1. A constructed word.
    2. If d was computed within `seconds`, a word from that computation.
    3. What a search finds.
    """
    best = constructed(code.frame.provider, code.grade) if isinstance(code, PolarHandle) else None
    lower = proven_distance(code, seconds)
    if best and best.weight == lower.value:
        return best
    if lower.source == "computed" and not has_small_dual(code):
        from polargrass.weights.counting.transform import word_of_weight  # loads numpy

        unlimited = Meter("a lightest word", math.inf)
        return _as_terms(code, lower.value, word_of_weight(code, lower.value, unlimited))
    is_exact = lower.source != "bound"
    if code.n * code.k <= (MAX_GENERATOR_ENTRIES if is_exact or not best else _SEARCHED_ENTRIES):
        found = searched(code, lower.value, _PATIENCE_FOR_D if is_exact else 1)
        best = found if best is None or found.weight < best.weight else best
    if best:
        claims.check_weight(code, best.weight)
    is_missing = best is None or code.stated_distance not in (None, best.weight)
    if isinstance(code, PolarHandle) and is_missing:
        refuse(
            f"no lightest word is found among {brief(code.n)} positions",
            f"the plugin of {code.form.name!r} can give one through the hook "
            "polargrass_lightest_word",
        )
    assert best is not None
    return best


def searched(code: CodeHandle, goal: int, patience: int) -> LightWord:
    """The lightest word that searches find. They stop at `goal`; `patience` multiplies the work."""
    from polargrass.distance import search  # loads numpy

    if isinstance(code, PolarHandle):  # its light words have sparse messages
        return _as_terms(code, *search.descend(code.encoder, goal, patience))
    best = search.descend(code.encoder, goal)
    if best.weight > goal:
        by_checks = code.n > code.k and has_small_dual(code)
        lee_brickell = search.lee_brickell_on_checks if by_checks else search.lee_brickell
        found = lee_brickell(code.encoder, goal, patience)
        best = found if found.weight < best.weight else best
    return _as_terms(code, *best)


def _as_terms(code: CodeHandle, weight: int, message: Array) -> LightWord:
    keys = [[row] for row in range(code.k)]
    if isinstance(code, PolarHandle):
        keys = code.encoder.column_sets.tolist()
    terms = zip(keys, message.tolist(), strict=True)
    return LightWord(weight, {tuple(key): c for key, c in terms if c})
