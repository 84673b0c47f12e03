"""The weights of the dual code, within a limit of time and with progress."""

from polargrass.base import costs
from polargrass.base.limits import require_memory
from polargrass.base.tasks import Progress
from polargrass.base.wording import brief
from polargrass.dual import macwilliams
from polargrass.errors import LimitError
from polargrass.handles.polar import CodeHandle
from polargrass.weights.distribution import distribution_of
from polargrass.weights.workers import Workers

_INSTEAD = "ask for the first terms with up_to"
_HALF = 500  # steps of progress, for the code's own weights and again for the transform


def dual_distribution(
    code: CodeHandle,
    up_to: int | None,
    seconds: float,
    workers: Workers | None = None,
    progress: Progress | None = None,
) -> dict[int, int]:
    last, report = code.n if up_to is None else min(up_to, code.n), progress or max
    if code.n == code.k or (last < 3 and code.repeats == (0, 0)):
        return {0: 1}
    _require_in_reach(code, last, 2, seconds)
    weights = distribution_of(
        code, seconds, workers, lambda done, total: report(_HALF * done // total, 2 * _HALF)
    )
    _require_in_reach(code, last, len(weights), seconds)
    steps = (_HALF + _HALF * done // (last + 1) for done in range(1, last + 2))
    return macwilliams.transform(
        weights, code.n, code.order, last, lambda: report(next(steps), 2 * _HALF)
    )


def _require_in_reach(code: CodeHandle, last: int, weights: int, limit: float) -> None:
    size = (last + 4 * weights) * macwilliams.most_bits(code, last) // 16
    require_memory(size, f"{brief(last)} counts", _INSTEAD)
    if (nanoseconds := macwilliams.estimate(code, last, weights)) > limit * costs.SECOND:
        raise LimitError(
            f"{brief(last)} weights of the dual would take at least an estimated "
            f"{brief(-(-nanoseconds // costs.SECOND))} seconds, above the limit of {limit:g}; "
            f"{_INSTEAD}, or raise time_limit"
        )
