"""What must hold across `fork`: no lock is inherited while held, and OpenMP is left alone.

The package imports this first of all, so that it sees every fork.
"""

import os
import sys
import threading
from contextlib import AbstractContextManager, ExitStack, suppress

_held_over_fork: dict[int, AbstractContextManager[object]] = {}
_forking = threading.local()
_openmp_inherited = False


def hold_over_fork(
    lock: AbstractContextManager[object], depth: int
) -> AbstractContextManager[object]:
    """Make `fork` wait for a reentrant lock, so that no child inherits it from a thread it lacks.

    A thread that holds it may go on to take only locks of greater `depth`.
    """
    return _held_over_fork.setdefault(depth, lock)


def openmp_is_unusable() -> bool:
    """Whether this process was forked after numba had started OpenMP.

    GNU OpenMP then ends the process at its first parallel loop, and galois has such loops.
    """
    return _openmp_inherited


def _before_fork() -> None:
    _forking.held = ExitStack()
    for _, lock in sorted(_held_over_fork.items()):
        _forking.held.enter_context(lock)


def _in_parent() -> None:
    _forking.held.close()


def _in_child() -> None:
    global _openmp_inherited
    _forking.held.close()
    with suppress(KeyError, AttributeError, ValueError):  # numba or its threads have not started
        _openmp_inherited = sys.modules["numba"].threading_layer() == "omp"


if hasattr(os, "register_at_fork"):
    os.register_at_fork(before=_before_fork, after_in_parent=_in_parent, after_in_child=_in_child)
