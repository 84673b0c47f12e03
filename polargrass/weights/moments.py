"""The first three power moments, which every weight distribution must pass."""

from collections.abc import Mapping

from polargrass.errors import PluginError
from polargrass.handles.base import Repeats

_NO_REPEATS = Repeats()


def check_moments(
    distribution: Mapping[int, int], n: int, k: int, order: int, repeats: Repeats = _NO_REPEATS
) -> None:
    """Raise `PluginError` unless Σ count·weightⁱ is right for i = 0, 1 and 2 (Pless's identities).

    Over all messages, a position whose column is not 0 is non-zero with probability 1 − 1/Q, and
    two positions are independent unless their columns are proportional.
    """
    words = order**k
    nonzero = order - 1
    live = n - repeats.zero_columns
    alike = live + 2 * repeats.proportional_pairs
    squares = alike * nonzero * order + (live * live - alike) * nonzero**2
    for power, share in enumerate((order**2, live * nonzero * order, squares)):
        moment = sum(count * weight**power for weight, count in distribution.items())
        if moment * order**2 != words * share or distribution.get(0) != 1:
            raise PluginError(
                f"the weight distribution fails power moment {power}: the plugin's counter, "
                "dimension, isometries or weights are wrong (`polargrass check` tells which)"
            )
