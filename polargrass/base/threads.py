"""Spread a kernel over the cores.

numba's own `parallel=True` is not used: by its threading layer it either aborts when two threads
call it or hangs in a forked child. Kernels release the interpreter lock, so plain threads do.
"""

import os
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from functools import cache

from polargrass.base.resources import cores

_WORTH_A_THREAD = 200_000  # nanoseconds
_PIECE = 100_000_000  # nanoseconds; Ctrl-C is seen between pieces
_inside = threading.local()


@cache
def _pool(threads: int) -> ThreadPoolExecutor:
    return ThreadPoolExecutor(threads, "polargrass")


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_pool.cache_clear)


def spread(work: Callable[[int, int], object], count: int, nanoseconds_each: float) -> None:
    """Call `work(start, stop)` on pieces of range(count), on all cores if that pays."""
    total = count * nanoseconds_each
    if total < _WORTH_A_THREAD or count < 2:
        work(0, count)
        return
    threads = 1 if getattr(_inside, "busy", False) else cores()
    pieces = min(count, max(2 * threads, int(total / _PIECE)))
    queue = iter(range(pieces))
    abandoned = threading.Event()

    def drain() -> None:
        """Take pieces until none is left. Work that they spread in turn stays on this thread."""
        was_busy, _inside.busy = getattr(_inside, "busy", False), True
        try:
            for piece in queue:
                if not abandoned.is_set():
                    work(count * piece // pieces, count * (piece + 1) // pieces)
        except BaseException:
            abandoned.set()
            raise
        finally:
            _inside.busy = was_busy

    helpers = [_pool(threads).submit(drain) for _ in range(threads - 1)]
    try:
        drain()
    finally:
        started = [helper for helper in helpers if not helper.cancel()]
        wait(started)
    for helper in started:
        helper.result()
