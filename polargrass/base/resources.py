"""The cores and the memory that this job may use, which can be far less than the machine has."""

import math
import os
import sys
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path, PurePosixPath

_ROOT = Path("/")


def _groups(controller: str) -> Iterator[Path]:
    """This process's control group and those above it, in versions 1 and 2.

    Slurm sets its limits on a parent of the process's group. psutil, loky and Dask read only the
    root, so this is done by hand.
    """
    mounts = _ROOT / "sys/fs/cgroup"
    with suppress(OSError, ValueError):
        for line in (_ROOT / "proc/self/cgroup").read_text().splitlines():
            _, controllers, path = line.split(":", 2)
            if not controllers or controller in controllers.split(","):
                group = PurePosixPath(path.lstrip("/"))
                for mount in {controllers, controller} if controllers else ("", "unified"):
                    yield from (mounts / mount / part for part in (group, *group.parents))


def _numbers(*files: Path) -> list[int]:
    """The numbers in some files; none if one is missing or sets no limit."""
    with suppress(OSError, ValueError):
        numbers = [int(word) for file in files for word in file.read_text().split()]
        return numbers if all(number > 0 for number in numbers) else []
    return []


@cache
def memory() -> int:
    """In bytes: the least of the machine's memory, the control groups' limits and `ulimit -v`."""
    import psutil

    limits = [int(psutil.virtual_memory().total)]
    for group in _groups("memory"):
        for name in ("memory.max", "memory.high", "memory.limit_in_bytes"):
            limits += _numbers(group / name)
    if sys.platform != "win32":
        import resource

        limits += [size for size in resource.getrlimit(resource.RLIMIT_AS)[:1] if size > 0]
    return min(limits)


@cache
def _allowed_cores() -> int:
    limits = [
        len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    ]
    for group in _groups("cpu"):
        old = group / "cpu.cfs_quota_us", group / "cpu.cfs_period_us"
        if len(quota := _numbers(group / "cpu.max") or _numbers(*old)) == 2:
            limits.append(math.ceil(quota[0] / quota[1]))
    return min(limits)


def _in_dask_task() -> bool:
    with suppress(KeyError, AttributeError, ValueError):
        return bool(sys.modules["distributed"].get_worker())
    return False


def cores() -> int:
    """The threads to use: POLARGRASS_THREADS, or else what affinity and CPU quotas allow.

    A Dask worker runs one task on each core of its share, so a task there takes one.
    """
    setting = os.environ.get("POLARGRASS_THREADS", "")
    if setting.isdecimal() and int(setting) > 0:
        return int(setting)
    return 1 if _in_dask_task() else _allowed_cores()


if hasattr(os, "register_at_fork"):  # a pool may pin its workers
    os.register_at_fork(after_in_child=_allowed_cores.cache_clear)
