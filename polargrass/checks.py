"""Checks of scalar arguments, and the wording of numbers and names in messages."""

import math
import numbers
import operator
import re
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

from polargrass.errors import IndexRangeError, InputError

# Names go into file headers, CSV cells and figures, where these characters are always plain text.
NAME = re.compile(r"[a-z][a-z0-9_-]{0,31}")


def integer(value: Any, name: str, least: int | None = None) -> int:
    """Return `value` as a Python int, whatever integer type it has."""
    try:
        if isinstance(value, bool):
            raise TypeError
        number = operator.index(value)
    except TypeError:
        raise InputError(f"{name} must be an integer, not {quoted(value)}") from None
    if least is not None and number < least:
        raise InputError(f"{name} must be at least {least}, not {brief(number)}")
    return int(number)


def index_below(value: Any, size: int, name: str = "index") -> int:
    """Return `value` as a Python int in range(size)."""
    index = integer(value, name)
    if not 0 <= index < size:
        raise IndexRangeError(f"{name} {brief(index)} is out of range: 0 to {brief(size - 1)}")
    return index


def window(start: Any, stop: Any, size: int) -> tuple[int, int]:
    """Return the ends of a stretch of range(size); a `stop` of None is `size`."""
    start, stop = integer(start, "start"), size if stop is None else integer(stop, "stop")
    if not 0 <= start <= stop <= size:
        raise IndexRangeError(
            f"the window from {brief(start)} to {brief(stop)} is out of range: it must have "
            f"0 ≤ start ≤ stop ≤ {brief(size)}"
        )
    return start, stop


def probability(value: Any, name: str) -> float:
    """Return `value` as a float from 0 to 1."""
    if not isinstance(value, numbers.Real) or not 0 <= float(value) <= 1:
        raise InputError(f"{name} must be a number from 0 to 1, not {quoted(value)}")
    return float(value)


def optional_seed(value: Any) -> int | None:
    """Return a seed for numpy's generators; None asks for fresh randomness."""
    return None if value is None else integer(value, "seed", 0)


def optional_seconds(value: Any, name: str = "time_limit") -> float | None:
    """Return a positive number of seconds, or None."""
    if value is None:
        return None
    if not isinstance(value, numbers.Real) or not float(value) > 0:
        raise InputError(f"{name} must be a positive number of seconds, not {quoted(value)}")
    return float(value)


def unknown(kind: str, name: object, known: Iterable[str]) -> InputError:
    """The error for a name that is not among the known ones."""
    return InputError(f"unknown {kind} {quoted(name)}; the known ones are {', '.join(known)}")


def brief(number: int) -> str:
    """An integer for a message: whole if short, else like 1.23e456."""
    if abs(number) < 10**24:
        return str(number)
    exponent, fraction = divmod(math.log10(abs(number)), 1)
    return f"{'-' if number < 0 else ''}{10**fraction:.2f}e{exponent:.0f}"


def quoted(value: object) -> str:
    """A user's value for a message, on one short line."""
    text = brief(value) if type(value) is int else " ".join(repr(value).split())
    return text if len(text) <= 40 else text[:37] + "..."


@contextmanager
def any_number_of_digits() -> Iterator[None]:
    """Lift Python's limit of 4,300 digits between int and str."""
    limit = sys.get_int_max_str_digits()
    sys.set_int_max_str_digits(0)
    try:
        yield
    finally:
        sys.set_int_max_str_digits(limit)
