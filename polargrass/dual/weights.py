"""The weights of the dual code from those of the code, within a limit of time and with progress."""

from collections.abc import Callable

from polargrass.base.limits import require_memory
from polargrass.base.meter import Meter
from polargrass.base.tasks import Progress, part_of
from polargrass.base.wording import brief
from polargrass.dual import macwilliams
from polargrass.handles.base import CodeHandle

_INSTEAD = "ask for the first terms with up_to"
_FEWEST_WEIGHTS = 2  # every code has 0 and d


def dual_distribution(
    code: CodeHandle,
    own_weights: Callable[[Progress | None], dict[int, int]],
    up_to: int | None,
    seconds: float,
    progress: Progress | None = None,
) -> dict[int, int]:
    """{weight: count} of the dual code. `own_weights(progress)` gives those of the code itself.

    That is the first half of the progress, and the MacWilliams transform is the second.
    """
    last = code.n if up_to is None else min(up_to, code.n)
    if code.n == code.k or (last < 3 and not any(code.repeats)):
        return {0: 1}
    meter = Meter(
        f"a list of {brief(last)} weights of the dual", seconds, part_of(progress, 1, 2), _INSTEAD
    )
    meter.require(_cost_within_memory(code, last, _FEWEST_WEIGHTS))
    weights = own_weights(part_of(progress, 0, 2))
    meter.expect(cost := _cost_within_memory(code, last, len(weights)))
    dual = macwilliams.transform(
        weights, code.n, code.order, last, lambda: meter.advance(cost / (last + 1))
    )
    meter.finish()
    return dual


def _cost_within_memory(code: CodeHandle, last: int, weights: int) -> int:
    """The nanoseconds of the transform; `LimitError` if its numbers would not fit in memory."""
    numbers = last + 4 * weights  # the results, and the terms of the recurrence
    size = numbers * macwilliams.most_bits(code, last) // 16  # bytes, at half the length on average
    require_memory(size, f"{brief(last)} counts", _INSTEAD)
    return macwilliams.estimate(code, last, weights)
