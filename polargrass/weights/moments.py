"""The first three power moments, which every weight distribution must pass."""

from collections.abc import Mapping

from polargrass.errors import PluginError


def check_moments(
    distribution: Mapping[int, int], n: int, k: int, order: int, repeats: tuple[int, int] = (0, 0)
) -> None:
    """`repeats` counts the zero columns, and the pairs of proportional ones.

    Over all messages, any other position is non-zero with probability 1 − 1/Q, and any other two
    are independent.
    """
    words, nonzero, live = order**k, order - 1, n - repeats[0]
    alike = live + 2 * repeats[1]
    squares = alike * nonzero * order + (live * live - alike) * nonzero**2
    for power, share in enumerate((order**2, live * nonzero * order, squares)):
        moment = sum(count * weight**power for weight, count in distribution.items())
        if moment * order**2 != words * share or distribution.get(0) != 1:
            raise PluginError(
                f"the weight distribution fails power moment {power}: the plugin's counter, "
                "dimension, isometries or weights are wrong (`polargrass check` tells which)"
            )
