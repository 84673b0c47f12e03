"""The ways into a classification. What is hopeless is refused before anything is built."""

from collections.abc import Mapping
from contextlib import suppress

from polargrass.automorphisms.group_size import group_bits
from polargrass.base import costs
from polargrass.base.tasks import Progress
from polargrass.classes.word_class import WordClass
from polargrass.errors import LimitError
from polargrass.handles.base import CodeHandle
from polargrass.weights.distribution import (
    cost_of_orbits,
    least_weight_in,
    meter_for,
    require_hope,
)


def classes_within(code: CodeHandle, seconds: float, progress: Progress | None) -> list[WordClass]:
    """The classes of a code's words; `LimitError` if they need more time or memory."""
    meter = meter_for(code, "classification", seconds, progress)
    # Similitudes may double the group by which the weights are counted.
    least = cost_of_orbits(code.order, code.k, group_bits(code) + 1, costs.locating(0))
    require_hope(code, meter, least)
    meter.require(costs.chain(code.k))
    from polargrass.classes.classification import classify  # loads numpy

    return classify(code, meter)


def is_minimal_code(
    code: CodeHandle, weights: Mapping[int, int] | None, seconds: float
) -> bool | None:
    """Whether all words are minimal; None if that is out of reach.

    The heaviest weight often settles it. If not, one word of each class is tested. The classes
    of any subgroup will do for that, so the group need not be known.
    """
    from polargrass.classes.minimal import is_light_enough, is_too_heavy  # loads numpy

    if not weights:
        return None
    if is_light_enough(max(weights), least_weight_in(weights), code.order):
        return True
    if is_too_heavy(max(weights), code.n, code.k):
        return False
    with suppress(LimitError):
        return all(one.minimal for one in classes_within(code, seconds, None))
    return None
