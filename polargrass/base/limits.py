"""The limits that docs/limits.md states, and the refusal of arrays that would not fit."""

import math
from collections.abc import Callable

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
MAX_WEIGHED_SYMBOLS = 2**31  # n, where one word's weight is counted symbol by symbol
MAX_BOUNDING_WORK = 2**25  # grade³ · log₂ n, for bounds of d
MAX_EXPORTED_ENTRIES = 2**36
MAX_STUDY_SECONDS = 600.0  # the estimate above which a weight computation is refused
_HOPELESS_DIGITS = 9  # of seconds: 30 years

Advice = str | Callable[[], str]  # a function, if it takes work to find


def memory_budget() -> int:
    """Half of the memory that this job may use, in bytes."""
    return resources.memory() // 2


def _refusal(problem: str, instead: Advice) -> LimitError:
    advice = instead if isinstance(instead, str) else instead()
    return LimitError(f"{problem}; {advice}" if advice else problem)


def require_memory(size: int, what: str, instead: Advice = "") -> None:
    """Refuse `what`, of `size` bytes, unless it fits; `instead` names the way that works."""
    if size > memory_budget():
        raise _refusal(
            f"{what} would take {brief(size >> 20)} MiB, and the limit here is "
            f"{memory_budget() >> 20} MiB (half of the memory)",
            instead,
        )


def require_solvable(unknowns: int, instead: Advice = "") -> None:
    if unknowns > MAX_SOLVED_DIMENSION:
        raise _refusal(
            f"this solves a linear system in {unknowns} unknowns, beyond the limit of "
            f"{MAX_SOLVED_DIMENSION}",
            instead,
        )


def require_weights_in_reach(
    order: int, k: int, seconds: float, digits: float, at_least: bool = False
) -> None:
    """Refuse a weight distribution whose estimate, of 10^digits seconds, is above `seconds`."""
    if digits > min(15, math.log10(seconds)):
        cost = f"{10**digits:.2g}" if digits < 15 else f"1e+{math.floor(digits)}"
        more_time = "; raise time_limit (--time-limit)" if digits < _HOPELESS_DIGITS else ""
        raise LimitError(
            f"the weight distribution of {brief(order)}^{brief(k)} codewords is out of reach: its "
            f"estimated cost is {'at least' if at_least else 'about'} {cost} seconds on one core, "
            f"above the limit of {seconds:g}{more_time}"
        )
