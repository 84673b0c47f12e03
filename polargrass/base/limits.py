"""The limits that docs/limits.md states, and the refusal of arrays that would not fit."""

import math

from polargrass.base import resources
from polargrass.base.wording import brief
from polargrass.errors import LimitError

MAX_DIMENSION = 2000
MAX_Q = 2**32  # for sizes and parameters, which need no arithmetic in the field
MAX_SIZE_BITS = 2**21
MAX_FIELD_ORDER = 2**16
MAX_COLUMN_WORK = 2**22  # Q^grade · m · grade², for counters asked about every column
MAX_COORDINATES = 2**22  # binomial(m, grade)
MAX_SOLVED_DIMENSION = 2500  # k, where a k × k system has to be solved
MAX_GENERATOR_ENTRIES = 2**28  # n · k, for decoders and containers, which hold G
MAX_EXPORTED_ENTRIES = 2**36
MAX_STUDY_SECONDS = 600.0  # the estimate above which a weight computation is refused


def memory_budget() -> int:
    """Half of the memory that this job may use, in bytes."""
    return resources.memory() // 2


def require_memory(size: int, what: str, instead: str) -> None:
    """Refuse `what`, of `size` bytes, unless it fits; `instead` names the way that works."""
    if size > memory_budget():
        raise LimitError(
            f"{what} would take {brief(size >> 20)} MiB, and the limit here is "
            f"{memory_budget() >> 20} MiB (half of the memory); {instead}"
        )


def require_solvable(unknowns: int) -> None:
    if unknowns > MAX_SOLVED_DIMENSION:
        raise LimitError(
            f"this solves a linear system in {unknowns} unknowns, beyond the limit of "
            f"{MAX_SOLVED_DIMENSION}; symbols and correct_symbol still work"
        )


def require_weights_in_reach(
    order: int, k: int, seconds: float, digits: float, at_least: bool = False
) -> None:
    """Refuse a weight distribution whose estimate, of 10^digits seconds, is above `seconds`."""
    if digits > min(15, math.log10(seconds)):
        cost = f"{10**digits:.2g}" if digits < 15 else f"1e+{math.floor(digits)}"
        raise LimitError(
            f"the weight distribution of {brief(order)}^{brief(k)} codewords is out of reach: its "
            f"estimated cost is {'at least' if at_least else 'about'} {cost} seconds on one core, "
            f"above the limit of {seconds:g}; raise time_limit (--time-limit), or use "
            "weight(message) for single words"
        )
