"""How numbers, values and names are written in messages."""

import math
from collections.abc import Iterable
from decimal import Decimal

from polargrass.errors import InputError


def unknown(kind: str, name: object, known: Iterable[str]) -> InputError:
    """The error for a name that is not among the known ones."""
    return InputError(
        f"unknown {kind} {quoted(name)}", advice=f"the known ones are {', '.join(known)}"
    )


def brief(number: int) -> str:
    """An integer for a message: whole if short, else like 1.23e456."""
    if abs(number) < 10**24:
        return str(number)
    exponent, fraction = divmod(math.log10(abs(number)), 1)
    lead, carry = f"{10**fraction:.2e}".split("e")  # 9.999 rounds to the next power
    return f"{'-' if number < 0 else ''}{lead}e{int(exponent) + int(carry)}"


def quoted(value: object) -> str:
    """A user's value for a message, on one short line."""
    text = brief(value) if type(value) is int else " ".join(repr(value).split())
    return text if len(text) <= 40 else text[:37] + "..."


def digits(number: int) -> str:
    """All digits of an integer. `str` stops at 4,300, by a limit that every thread shares."""
    return str(number) if number.bit_length() < 2000 else f"{Decimal(number):f}"


def located(place: object, error: InputError) -> InputError:
    """The same error with a place, such as the name of a file, in front of its cause."""
    return InputError(f"{place}: {error.cause}", advice=error.advice)
