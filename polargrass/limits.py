"""The limits that docs/limits.md states, and the refusal of arrays that would not fit."""

import os
from contextlib import suppress
from functools import cache
from pathlib import Path

from polargrass.checks import brief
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


@cache
def memory_budget() -> int:
    """Half of the memory of the machine, or of its container, in bytes."""
    total = 8 * 2**30  # where the system does not tell
    with suppress(AttributeError, ValueError, OSError):
        total = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")
    with suppress(OSError, ValueError):
        total = min(total, int(Path("/sys/fs/cgroup/memory.max").read_text()))
    return total // 2


def require_memory(size: int, what: str, instead: str) -> None:
    """Refuse `what`, of `size` bytes, unless it fits; `instead` names the way that works."""
    if size > memory_budget():
        raise LimitError(
            f"{what} would take {brief(size >> 20)} MiB, and the limit here is "
            f"{memory_budget() >> 20} MiB (half of the memory); {instead}"
        )
