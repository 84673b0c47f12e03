"""The limits that docs/limits.md states, and `refuse`, which makes every `LimitError`.

Each `beyond_*` gives the cause of a refusal, or None within its limit. The code that enforces a
limit and the code that advises what else works both ask it, so they cannot drift apart.
"""

import math
from collections.abc import Callable

from polargrass.base import resources
from polargrass.base.wording import brief
from polargrass.errors import LimitError

MAX_DIMENSION = 2000
MAX_Q = 2**32  # for sizes and parameters, which need no arithmetic in the field
MAX_SIZE_BITS = 2**21
MAX_FIELD_ORDER = 2**16
MAX_ENTRY_WORK = 2**31  # m · grade · (grade² + Q + bits of an index), for a `PairCounter`
MAX_COLUMN_WORK = 2**22  # Q^grade · m · grade², for counters asked about every column
MAX_COORDINATES = 2**22  # binomial(m, grade)
MAX_SOLVED_DIMENSION = 2500  # k, where a k × k system has to be solved
MAX_GENERATOR_ENTRIES = 2**28  # n · k, for decoders and containers, which hold G
MAX_WEIGHED_SYMBOLS = 2**31  # n, where one word's weight is counted symbol by symbol
MAX_WEIGHED_LINES = 2**38  # the same for a line code, which encodes far quicker
MAX_FRAGMENTS = 2**30  # orbits of a subgroup, which are joined into the classes of codewords
MAX_EXPORTED_ENTRIES = 2**36
MAX_STUDY_SECONDS = 600.0  # the estimate above which a weight computation is refused

KEPT_CODES = 8  # the latest so many codes keep their tables, for an equal code that is built anew
_BYTES_A_DECODED_SYMBOL = 32  # with the copies and masks that decoding makes

Advice = str | Callable[[], str]  # a function, if it takes work to find


def refuse(cause: str | None, *advice: Advice) -> None:
    """Raise `LimitError` if there is a cause. Each piece of advice is another way out."""
    if cause:
        texts = (way if isinstance(way, str) else way() for way in advice)
        raise LimitError(cause, advice=", or ".join(filter(None, texts)))


def memory_budget() -> int:
    """Half of the memory that this job may use, in bytes."""
    return resources.memory() // 2


def require_memory(size: int, what: str, *advice: Advice) -> None:
    """Refuse `what`, of `size` bytes, unless it fits."""
    if size > memory_budget():
        refuse(
            f"{what} would take {brief(size >> 20)} MiB, and the limit here is "
            f"{memory_budget() >> 20} MiB (half of the memory)",
            *advice,
        )


def can_decode_whole(n: int) -> bool:
    """Whether a word of n symbols fits in memory with all that decoding makes of it."""
    return n <= memory_budget() // _BYTES_A_DECODED_SYMBOL


def beyond_arithmetic(order: int) -> str | None:
    if order <= MAX_FIELD_ORDER:
        return None
    return f"GF({brief(order)}) is beyond the limit of {MAX_FIELD_ORDER} elements for arithmetic"


def beyond_minors(m: int, grade: int) -> str | None:
    if (minors := math.comb(m, grade)) <= MAX_COORDINATES:
        return None
    return (
        f"a subspace has {brief(minors)} Plücker coordinates, beyond the limit of {MAX_COORDINATES}"
    )


def beyond_solving(unknowns: int) -> str | None:
    if unknowns <= MAX_SOLVED_DIMENSION:
        return None
    return (
        f"this solves a linear system in {unknowns} unknowns, beyond the limit of "
        f"{MAX_SOLVED_DIMENSION}"
    )


def beyond_holding(n: int, k: int, work: str = "this") -> str | None:
    """The limit on `work` that holds the whole generator matrix."""
    if n * k <= MAX_GENERATOR_ENTRIES:
        return None
    return (
        f"{work} holds G, and n·k = {brief(n * k)} is beyond the limit of {MAX_GENERATOR_ENTRIES}"
    )


def beyond_matrix(n: int, k: int) -> str | None:
    """The limit on a code without geometry, which is a matrix to hold and to solve with."""
    if not (beyond_holding(n, k) or beyond_solving(k)):
        return None
    return (
        f"a code without geometry holds its {brief(k)} × {brief(n)} matrix, and the limits are "
        f"{MAX_SOLVED_DIMENSION} rows and {MAX_GENERATOR_ENTRIES} entries"
    )


def beyond_weighing(n: int, of_lines: bool) -> str | None:
    """The limit on counting one word's weight symbol by symbol."""
    if n <= (MAX_WEIGHED_LINES if of_lines else MAX_WEIGHED_SYMBOLS):
        return None
    return f"the weight of a word of {brief(n)} symbols is out of reach, except by a sample"
