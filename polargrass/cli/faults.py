"""Turns every fault into one line on standard error and an exit code."""

from __future__ import annotations

import functools
import io
import os
import re
import signal
import sys
import traceback
import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor
from contextlib import contextmanager, suppress
from types import FrameType
from typing import Any

import typer

from polargrass import registry
from polargrass.errors import LimitError, PluginError, PolarGrassError, RecoveryError

UNRECOVERED = 1
BAD_INPUT = 2

# The library's advice is written for Python. These are the same words on the command line.
_SPELLINGS = {
    "time_limit": "--time-limit",
    "lower up_to": "lower --generalized",
    "start and stop": "--start and --stop",
    "force=True": "--force",
    "textbook=True": "--textbook",
    "skip_overlaps=True": "--skip-overlaps",
    "bad_ranges": "--json",
    "weight(message)": "`polargrass word weight`",
    "distance_bounds()": "`polargrass info`",
}

# typer exports this class only through its subclass.
UsageError: Any = next(c for c in typer.BadParameter.__mro__ if c.__name__ == "UsageError")


class _TerminatedError(KeyboardInterrupt):
    pass


def say(message: object) -> None:
    with suppress(OSError):
        line = "".join(c if c.isprintable() else " " for c in str(message))
        print(f"polargrass: {line}", file=sys.stderr)


def report_usage(error: Any) -> int:
    command = error.ctx.command_path if error.ctx else "polargrass"
    say(f"{error.format_message()} (see `{command} --help`)")
    return BAD_INPUT


@contextmanager
def plain_messages() -> Iterator[None]:
    """Print each warning as one line."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", DeprecationWarning)  # those are for our libraries' authors
        warnings.showwarning = _warn
        yield


def _warn(message: object, *_: object, **__: object) -> None:
    cause, semicolon, advice = str(message).partition("; ")
    say(f"warning: {cause}{semicolon}{_for_the_shell(advice)}")


def stop_on_termination() -> None:
    """Let `kill` unwind like Ctrl-C, so that unfinished files are removed."""

    def stop(number: int, frame: FrameType | None) -> None:
        raise _TerminatedError

    signal.signal(signal.SIGTERM, stop)


def write_any_sign() -> None:
    """Write files and pipes in UTF-8 on every system. A terminal escapes the signs it lacks."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            encoding = stream.encoding if stream.isatty() else "utf-8"
            stream.reconfigure(encoding=encoding, errors="backslashreplace")


def _for_the_shell(advice: str) -> str:
    """Advice in the spelling of the commands."""
    for python, shell in _SPELLINGS.items():
        advice = re.sub(rf"(?<!\S){re.escape(python)}(?![^\s,;])", shell, advice)
    return advice


def _explain(error: BaseException) -> tuple[str, int]:
    """The message and the exit code for any exception."""
    if isinstance(error, KeyboardInterrupt):
        number = signal.SIGTERM if isinstance(error, _TerminatedError) else signal.SIGINT
        return "interrupted; earlier files are as they were", 128 + number
    if isinstance(error, BrokenPipeError):
        return "the pipe was closed before all output was written", BAD_INPUT
    if isinstance(error, OSError):
        place = (
            f"{os.fsdecode(error.filename)}: " if isinstance(error.filename, str | bytes) else ""
        )
        return f"{place}{error.strerror or error}", BAD_INPUT
    if isinstance(error, MemoryError):
        return "out of memory", BAD_INPUT
    if isinstance(error, BrokenExecutor):
        return "a worker process died; a simulation resumes from its CSV", BAD_INPUT
    is_a_bug = not isinstance(error, PolarGrassError) or isinstance(error, PluginError)
    if is_a_bug and os.environ.get("POLARGRASS_TRACEBACK"):
        traceback.print_exception(error)
    if isinstance(error, PolarGrassError):
        advice = _for_the_shell(error.advice)
        if isinstance(error, LimitError) and re.search(r"\w\(\w", advice):  # no command does that
            advice += " (calls are in Python)"
        message = "; ".join(filter(None, [error.cause, advice]))
        return message, UNRECOVERED if isinstance(error, RecoveryError) else BAD_INPUT
    cause = registry.current().blame(error) or f"unexpected {type(error).__name__}: {error}"
    return f"{cause[:300]} (POLARGRASS_TRACEBACK=1 shows where)", BAD_INPUT


def _drop_unwritable_output() -> None:
    """Discard output that cannot be written. Python would try again at exit, and complain."""
    try:
        sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def report(error: BaseException) -> int:
    """Say what went wrong, and return the exit code."""
    message, code = _explain(error)
    _drop_unwritable_output()
    say(message)
    return code


def guarded(command: Callable[..., None]) -> Callable[..., None]:
    """The same command, which reports any fault and exits with its code."""

    @functools.wraps(command)
    def run(**options: Any) -> None:
        try:
            command(**options)
            sys.stdout.flush()
        except (Exception, SystemExit, KeyboardInterrupt) as error:
            raise typer.Exit(report(error)) from None

    return run
