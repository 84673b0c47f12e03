"""The minimum distance of the dual code."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress

from polargrass.dual import macwilliams
from polargrass.handles.base import CodeHandle
from polargrass.handles.polar import PolarHandle

_USUALLY_ENOUGH = 6  # weights of the dual that are tried first, since k + 1 can be slow


def dual_distance(code: CodeHandle, weights: Mapping[int, int] | None) -> int | None:
    """None if the code's `weights` are not given, and no check of weight 3 is known.

    In a Grassmann code no two columns are proportional, so such a check settles it.
    """
    if any(code.repeats):
        return 1 if code.repeats.zero_columns else 2
    if isinstance(code, PolarHandle) and not code.is_top_grade:
        return 3
    if weights:
        for last in (_USUALLY_ENOUGH, code.k + 1):  # the latter is the Singleton bound
            dual = macwilliams.transform(weights, code.n, code.order, min(last, code.n))
            if len(dual) > 1:
                return list(dual)[1]
        return None
    if not isinstance(code, PolarHandle):
        return None
    from polargrass.dual.light_checks import check_weight  # loads numpy

    with suppress(ValueError):  # beyond a limit, or no light check
        return 3 if check_weight(code) == 3 else None
    return None
