"""The exact weight distribution of a code: from its plugin's formulas, or by the transform."""

import math
from collections.abc import Iterator
from contextlib import contextmanager

import polargrass.dual.macwilliams as macwilliams
import polargrass.handles.claims as claims
from polargrass.base import costs
from polargrass.base.limits import require_memory
from polargrass.base.tasks import Progress
from polargrass.errors import LimitError, PluginError
from polargrass.handles.polar import CodeHandle, PolarHandle
from polargrass.ranking.plugin_counters import count_all
from polargrass.weights.moments import check_moments
from polargrass.weights.work import PlannedWork
from polargrass.weights.workers import Workers

_DUAL_WEIGHTS_CHECKED = 8
_OTHERWISE = "; otherwise "
# A transform has about Q terms for each position, so over a large field a short list beats it.
_LARGE_FIELD, _LISTING_OVER_A_LARGE_FIELD = 32, costs.SECOND // 5
_COPIES_OF_G = 16  # with tables and what makes them


def distribution_of(
    code: CodeHandle,
    seconds: float,
    workers: Workers | None = None,
    progress: Progress | None = None,
) -> dict[int, int]:
    """{weight: count} in increasing order; `LimitError` if its estimate is above `seconds`."""
    with advising(code):
        weights = _distribution(code, PlannedWork(code.order, code.k, seconds, progress), workers)
    claims.check_distance(code, list(weights)[1])
    return weights


@contextmanager
def advising(code: CodeHandle) -> Iterator[None]:
    """Add to a refusal what can be had in place of all weights."""
    try:
        yield
    except LimitError as error:
        cause = str(error).split(_OTHERWISE)[0]  # a residue's advice is not for this code
        raise LimitError(cause + _OTHERWISE + code.instead("weight", "distance_bounds")) from None


def _distribution(code: CodeHandle, work: PlannedWork, workers: Workers | None) -> dict[int, int]:
    offered = None
    if isinstance(code, PolarHandle):
        offered = code.frame.provider.ask("weight_distribution", grade=code.grade, work=work)
    if offered is not None:
        weights = {weight: offered[weight] for weight in sorted(offered) if offered[weight]}
        check_moments(weights, code.n, code.k, code.order)
    elif has_small_dual(code):
        weights = _from_the_dual(code, work)
    elif code.order > _LARGE_FIELD and is_tiny(code, _LISTING_OVER_A_LARGE_FIELD):
        from polargrass.weights.counting.listed import listed_distribution  # loads numpy

        weights = listed_distribution(code)
    else:
        weights = by_transform(code.standard, work, workers)
    work.finish()
    return weights


def is_tiny(code: CodeHandle, nanoseconds: int) -> bool:
    """Whether encoding one word of each set of multiples is estimated to take no longer."""
    if (code.k - 1) * math.log2(code.order) > math.log2(nanoseconds):
        return False
    return costs.scoring_directly(code.order ** (code.k - 1), code.n + code.k) <= nanoseconds


def has_small_dual(code: CodeHandle) -> bool:
    spared = (2 * code.k - code.n) * math.log2(code.order)
    return not isinstance(code, PolarHandle) and spared > min(code.group_bits, 16)


def require_hope(code: CodeHandle, work: PlannedWork, spared_bits: float = 0) -> None:
    """Refuse before anything is built. No orbit of words is larger than the group."""
    bits = min(code.k, 10**15) * math.log2(code.order) - code.group_bits - spared_bits
    work.at_least_digits(bits * math.log10(2) + math.log10(costs.LEAST_A_WORD))
    work.at_least(costs.listing(code.n, code.k))
    size = _COPIES_OF_G * code.n * code.k * code.field.dtype.itemsize
    require_memory(size, "the transform's copies of G")
    work.at_least(code.encoder.listing_nanoseconds)


def by_transform(
    code: CodeHandle,
    work: PlannedWork,
    workers: Workers | None = None,
    symmetric: bool | None = None,
) -> dict[int, int]:
    require_hope(code, work)
    from polargrass.weights.counting import transform  # loads numpy

    weights = transform.weight_distribution(code, work, workers, symmetric)
    check_moments(weights, code.n, code.k, code.order, code.repeats)
    check_dual(code, weights)
    return weights


def _from_the_dual(code: CodeHandle, work: PlannedWork) -> dict[int, int]:
    from polargrass.handles.matrix import dual_of  # loads numpy

    weights = {0: 1}
    if code.n > code.k:
        bits = (code.n - code.k) * math.log2(code.order) - math.log2(code.order - 1)
        work.at_least_digits(bits * math.log10(2) + math.log10(costs.LEAST_A_WORD))
        weights = by_transform(dual_of(code), work)
    work.at_least(macwilliams.estimate(code, code.n, len(weights)))
    return macwilliams.transform(weights, code.n, code.order, code.n)


def check_dual(code: CodeHandle, weights: dict[int, int]) -> None:
    """The dual's first weights must be whole numbers, and the geometry fixes that of weight 3."""
    try:
        dual = macwilliams.transform(
            weights, code.n, code.order, min(code.n, _DUAL_WEIGHTS_CHECKED)
        )
        if isinstance(code, PolarHandle) and _checks_of_three(code) not in (None, dual.get(3, 0)):
            raise ArithmeticError("the dual would have other words of weight 3 than the stars give")
    except ArithmeticError as error:
        raise PluginError(
            f"the weight distribution is impossible, as {error}: the plugin's counter or "
            "isometries are wrong (`polargrass check` tells which)"
        ) from None


def _checks_of_three(code: PolarHandle) -> int | None:
    """Three dependent subspaces lie in a pencil, and so in one star, which is a point code."""
    star: PolarHandle | None = code
    while star and star.grade > 1:
        star = star.residue
    if star is None or star is code:
        return None
    weights = _distribution(star, PlannedWork(star.order, star.k, math.inf, None), None)
    on_a_star = macwilliams.transform(weights, star.n, code.order, 3)
    return count_all(code.frame.provider, code.grade - 1) * on_a_star.get(3, 0)
