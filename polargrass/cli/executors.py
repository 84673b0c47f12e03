"""The executor that --workers or --scheduler asks for."""

from __future__ import annotations

import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import contextmanager

from polargrass.base.resources import cores
from polargrass.errors import InputError

_MOST_ON_WINDOWS = 61  # a pool there can wait on no more


def _start_worker(share: int) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the main process reports Ctrl-C
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    os.environ["POLARGRASS_THREADS"] = str(share)
    threading.Thread(target=_leave_with_parent, daemon=True).start()


def _leave_with_parent() -> None:
    """End this worker when the main process ends. If that was killed, it would wait for ever."""
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


@contextmanager
def executor_for(workers: int | None, scheduler: str | None) -> Iterator[Executor | None]:
    if workers and scheduler:
        raise InputError("give --workers or --scheduler, not both")
    if scheduler:
        from polargrass.cli.cluster import connected

        with connected(scheduler) as executor:
            yield executor
    elif workers:
        from concurrent.futures import ProcessPoolExecutor

        if sys.platform == "win32":
            workers = min(workers, _MOST_ON_WINDOWS)
        share = max(1, cores() // workers)
        with ProcessPoolExecutor(workers, initializer=_start_worker, initargs=(share,)) as pool:
            yield pool
    else:
        yield None
