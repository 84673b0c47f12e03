"""Runs independent tasks here or on any `concurrent.futures.Executor`."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import Executor, Future
from typing import TypeVar

from polargrass.base.resources import cores

T = TypeVar("T")

_MOST_AHEAD = 1024

Progress = Callable[[int, int], object]
"""Called with the work done so far and the whole of it."""


def results_in_order(
    tasks: Iterable[Callable[[], T]], executor: Executor | None, ahead: int | None = None
) -> Generator[T, None, None]:
    """The result of each task in turn. Closing the generator cancels those not yet started.

    At most `ahead` tasks are submitted before their turn. The number starts small and doubles,
    so a caller that stops early wastes little, and a long run fills a large cluster.
    """
    if executor is None:
        yield from (task() for task in tasks)
        return
    pending: deque[Future[T]] = deque()
    window = 2 * cores() if ahead is None else ahead
    try:
        for task in tasks:
            pending.append(executor.submit(task))
            if len(pending) >= window:
                yield pending.popleft().result()
                if ahead is None:
                    window = min(window + 1, _MOST_AHEAD)
        while pending:
            yield pending.popleft().result()
    finally:
        for future in pending:
            future.cancel()


def part_of(progress: Progress | None, which: int, parts: int) -> Progress | None:
    """Reports to one of so many equal parts of a progress bar, counted from 0."""
    if progress is None:
        return None
    return lambda done, total: progress((which * total + done) // parts, total)
