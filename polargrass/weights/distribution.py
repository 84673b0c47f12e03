"""The exact weight distribution of a code. `weights_within` chooses among the four ways to it."""

import math
from collections.abc import Mapping
from fractions import Fraction

from polargrass.automorphisms.group_size import group_bits
from polargrass.base import costs
from polargrass.base.limits import require_memory
from polargrass.base.meter import HOPELESS, Meter
from polargrass.base.tasks import Progress
from polargrass.dual import macwilliams
from polargrass.errors import PluginError
from polargrass.handles import advice, claims
from polargrass.handles.base import CodeHandle
from polargrass.handles.polar import PolarHandle
from polargrass.ranking.plugin_counters import count_all
from polargrass.weights.moments import check_moments
from polargrass.weights.work import task_of, work_on
from polargrass.weights.workers import Workers

_DUAL_WEIGHTS_CHECKED = 8
# A transform has about Q terms for each position, so over a large field a short list beats it.
_LARGE_FIELD, _LISTING_OVER_A_LARGE_FIELD = 32, costs.SECOND // 5
_COPIES_OF_G = 16  # that a transform holds, with its tables and what makes them
# The order of a user's group is only bounded from above, so it is trusted to spare no more bits.
_MOST_BITS_SPARED_BY_A_GROUP = 16
_MOST_BITS_OF_A_COST = 2**24  # a larger lower bound would be slow to write down
_LARGEST_K = 10**15  # a larger one would not fit a float, and is as hopeless


def distribution_of(
    code: CodeHandle,
    seconds: float,
    workers: Workers | None = None,
    progress: Progress | None = None,
) -> dict[int, int]:
    """{weight: count} in increasing order; `LimitError` if its estimate is above `seconds`."""
    meter = meter_for(code, "weight distribution", seconds, progress)
    weights = weights_within(code, meter, workers)
    claims.check_distance(code, least_weight_in(weights))
    return weights


def least_weight_in(distribution: Mapping[int, int]) -> int:
    """The least weight other than 0 in a distribution that is in increasing order."""
    return list(distribution)[1]


def meter_for(
    code: CodeHandle, what: str, seconds: float, progress: Progress | None = None
) -> Meter:
    """The meter of some work on all the words of a code. It advises what needs only a few."""
    instead = advice.instead(code, "weight", "distance_bounds")
    return Meter(task_of(what, code.order, code.k), seconds, progress, instead)


def weights_within(
    code: CodeHandle, meter: Meter, workers: Workers | None = None
) -> dict[int, int]:
    """The weight distribution on a given meter, which may be that of a larger task."""
    offered = None
    if isinstance(code, PolarHandle):
        offered = code.frame.provider.ask(
            "weight_distribution", grade=code.grade, work=work_on(meter)
        )
    if offered is not None:
        weights = {weight: offered[weight] for weight in sorted(offered) if offered[weight]}
        check_moments(weights, code.n, code.k, code.order)
    elif has_small_dual(code):
        weights = _from_the_dual(code, meter)
    elif code.order > _LARGE_FIELD and is_tiny(code, _LISTING_OVER_A_LARGE_FIELD):
        from polargrass.weights.counting.listed import listed_distribution  # loads numpy

        weights = listed_distribution(code)
    else:
        weights = by_transform(code.standard, meter, workers)
    meter.finish()
    return weights


def is_tiny(code: CodeHandle, nanoseconds: int) -> bool:
    """Whether encoding one word of each set of multiples is estimated to take no longer."""
    if min(code.k - 1, _LARGEST_K) * math.log2(code.order) > math.log2(nanoseconds):
        return False
    return costs.scoring_directly(code.order ** (code.k - 1), code.n + code.k) <= nanoseconds


def has_small_dual(code: CodeHandle) -> bool:
    """Whether the dual has so many fewer words that this outweighs the code's automorphisms."""
    if isinstance(code, PolarHandle):
        return False
    spared = (2 * code.k - code.n) * math.log2(code.order)
    return spared > min(group_bits(code), _MOST_BITS_SPARED_BY_A_GROUP)


def require_hope(code: CodeHandle, meter: Meter, least_cost: float) -> None:
    """Refuse a count before anything is built, given a lower bound of its cost.

    Memory is checked before time, so that more time is advised only where it can help.
    """
    if least_cost > HOPELESS:
        meter.require(least_cost)
    size = _COPIES_OF_G * code.n * code.k * code.field.dtype.itemsize
    require_memory(size, "the transform's copies of G", meter.instead)
    meter.require(max(least_cost, costs.listing(code.n, code.k)))
    meter.require(code.encoder.listing_nanoseconds)


def cost_of_orbits(
    order: int, k: float, group_bits: float, each: float = costs.LEAST_A_WORD
) -> float:
    """A lower bound of the cost of all orbits of words, since none is larger than the group."""
    bits = min(min(k, _LARGEST_K) * math.log2(order) - group_bits, _MOST_BITS_OF_A_COST)
    return int(Fraction(each * 2 ** (bits % 1)) * 2 ** math.floor(bits))  # it may exceed a float


def by_transform(
    code: CodeHandle,
    meter: Meter,
    workers: Workers | None = None,
    symmetric: bool | None = None,
) -> dict[int, int]:
    """Count the weights by Fourier transforms, and check the result.

    `symmetric` says whether to use the automorphisms; by default, if that pays.
    """
    require_hope(code, meter, cost_of_orbits(code.order, code.k, group_bits(code)))
    from polargrass.weights.counting import transform  # loads numpy

    weights = transform.weight_distribution(code, meter, workers, symmetric)
    check_moments(weights, code.n, code.k, code.order, code.repeats)
    check_dual(code, weights)
    return weights


def _from_the_dual(code: CodeHandle, meter: Meter) -> dict[int, int]:
    """Count the dual's weights, and apply the MacWilliams transform."""
    from polargrass.handles.matrix import dual_of  # loads numpy

    weights = {0: 1}
    if code.n > code.k:
        meter.require(cost_of_orbits(code.order, code.n - code.k, math.log2(code.order - 1)))
        weights = by_transform(dual_of(code), meter)
    meter.require(macwilliams.estimate(code, code.n, len(weights)))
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
    """How many words of weight 3 the dual has; None if the geometry does not tell.

    Three subspaces with dependent columns lie in a pencil, and so in just one star. On a star the
    code is a point code, whose weights are quick to find.
    """
    star: PolarHandle | None = code
    while star and star.grade > 1:
        star = star.residue
    if star is None or star is code:
        return None
    weights = weights_within(star, Meter("the weights on a star", math.inf))
    on_a_star = macwilliams.transform(weights, star.n, code.order, 3)
    return count_all(code.frame.provider, code.grade - 1) * on_a_star.get(3, 0)
