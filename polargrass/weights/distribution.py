"""The exact weight distribution of a code: from its plugin's formulas, or by the transform."""

import polargrass.weights.macwilliams as macwilliams
from polargrass.base.limits import require_weights_in_reach
from polargrass.base.tasks import Progress
from polargrass.encoding.handle import CodeHandle, PolarHandle
from polargrass.weights.moments import check_moments
from polargrass.weights.work import Work
from polargrass.weights.workers import Workers


def distribution_of(
    code: CodeHandle,
    seconds: float,
    workers: Workers | None = None,
    progress: Progress | None = None,
) -> dict[int, int]:
    """{weight: count} in increasing order; `LimitError` if its estimate is above `seconds`."""
    work = Work(code.order, code.k, seconds, progress)
    offered = None
    if isinstance(code, PolarHandle):
        offered = code.frame.provider.ask("weight_distribution", grade=code.grade, work=work)
    if offered is not None:
        weights = {weight: offered[weight] for weight in sorted(offered) if offered[weight]}
        check_moments(weights, code.n, code.k, code.order)
        work.finish()
        return weights
    if 2 * code.k > code.n and not isinstance(code, PolarHandle):
        return _from_the_dual(code, seconds, progress)
    require_weights_in_reach(code.order, code.k, seconds)
    from polargrass.weights import transform  # loads numpy

    weights = transform.weight_distribution(code.standard.encoder, seconds, workers, progress)
    check_moments(weights, code.n, code.k, code.order, code.repeats)
    return weights


def _from_the_dual(code: CodeHandle, seconds: float, progress: Progress | None) -> dict[int, int]:
    """A code of high rate has a small dual."""
    from polargrass.encoding.matrix_code import dual_of  # loads numpy

    weights = {0: 1}
    if code.n > code.k:
        require_weights_in_reach(code.order, code.n - code.k, seconds)
        weights = distribution_of(dual_of(code), seconds, None, progress)
    return macwilliams.transform(weights, code.n, code.order, code.n)
