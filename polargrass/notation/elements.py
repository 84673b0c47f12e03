"""One field element, as an integer or in the notation of a computer algebra system or of LaTeX."""

from __future__ import annotations

import re
from collections.abc import Iterable
from decimal import Decimal
from functools import lru_cache

from polargrass.base.lazy import cached_property
from polargrass.errors import InputError
from polargrass.fields import Field
from polargrass.notation.paste import Integers, Paste, Stretch

# a, w, α or \omega
_LETTER = r"\\?alpha|\\?omega|[awαω]"
# \bar{w}, \overline\omega, wbar or ā
_BARRED = (
    rf"\\(?:bar|overline) ?(?:\{{(?:{_LETTER})\}}|{_LETTER})|"
    rf"(?:{_LETTER})(?:[\u0304\u0305]|_?bar)|[āᾱ]"
)
# A generator that needs no declaration: those two, or Z(3^2), z2, z_{2}, F.1 or $.1
_DEFAULT = rf"Z\( ?\d+ ?(?:[\^,] ?\d+ ?)?\)|{_BARRED}|{_LETTER}|z(?:_\{{\d+\}}|_?\d*)|[$FKk]\.1"
# ^2, **2, ^{-1} or ²
_EXPONENT = r" ?(?:\^|\*\*) ?(?:-?\d+|\{-?\d+\})|[⁰¹²³⁴⁵⁶⁷⁸⁹]+"
_NUMBER = r"[+-]?\d+(?:\.\d*)?(?:[eE][+-]?\d+)?"  # -1, 2.0 or 1e0
# What may follow an element: a space, a separator, a bracket, a quote, a comment or the end.
_END = r"(?![^\s,;\[\](){}\"'|#\ufeff\u200b])"
_ERASURES = ("?", "null", "nan", "NaN", "NAN", "None", "--")
_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹", "0123456789", "^*{} ")
_MAX_DIGITS = 18
_MAX_NAMES = 64
_MAX_DEFINITIONS = 8

ERASED = -1
POWER = rf"(?:{_DEFAULT})(?:{_EXPONENT})?"  # of a generator that needs no declaration


def _generator(names: Iterable[str]) -> str:
    """The pattern of a generator: one of the declared `names`, or a default one."""
    declared = sorted(list(names)[:_MAX_NAMES], key=len, reverse=True)
    return "(?:" + "".join(rf"{name}(?![\w(\u0304\u0305])|" for name in declared) + _DEFAULT + ")"


def pattern(names: Iterable[str]) -> str:
    """The pattern of any element, such as 2*a^2 + 1, where the text has declared these names."""
    power = rf"(?:\d+(?: ?\* ?)?)?{_generator(names)}(?:{_EXPONENT})?"
    term = rf"(?:{power}|\d+)"
    # In "a + 1 2*a" a sign binds only with a space on both sides or on neither.
    total = rf"(?:-{power}|{term})(?:(?:[+-]| +[+-] +){term})*+"
    return (
        "(?:"
        + "|".join(f"{p}{_END}" for p in (total, _NUMBER, r"\.", *map(re.escape, _ERASURES)))
        + ")"
    )


def is_default_name(name: str) -> bool:
    return re.fullmatch(_DEFAULT, name) is not None


def small_integer(digits: str) -> int:
    if len(digits) > _MAX_DIGITS:
        raise InputError(f"a number of {len(digits)} digits is too large")
    return int(digits)


def order_in(text: str) -> int:
    """The order that "9", "3^2" or GAP's "3,2" stands for; 0 if it is beyond any field of ours."""
    base, exponent, *_ = (*map(small_integer, re.findall(r"\d+", text)), 1)
    return int(base**exponent) if exponent <= 16 else 0


def subfields(field: Field) -> list[int]:
    """The orders of all subfields."""
    return [field.characteristic**d for d in range(1, field.degree + 1) if field.degree % d == 0]


@lru_cache(2**12)
def is_symbolic(token: str) -> bool:
    """Whether an element has a letter, apart from the e of 1e0 and from words for an erasure."""
    return (
        token not in _ERASURES and re.search(r"[^\W\d]|\$", re.sub(_NUMBER, "", token)) is not None
    )


def require_unambiguous(field: Field, token: str, value: int) -> None:
    """In a text with symbolic elements, refuse a bare integer that lies beyond the prime field."""
    if not is_symbolic(token) and value >= field.characteristic:
        raise InputError("beside symbolic elements it may be a residue or an element's number")


class ElementReader:
    """Reads the elements of one text, with the names that it declares."""

    def __init__(self, paste: Paste) -> None:
        self._field: Field = paste.field
        self._names = {
            name: sorted(meanings, key=lambda m: m[0]) for name, meanings in paste.names.items()
        }
        # One term of a sum, such as - 2*a^3: (sign, factor, generator, exponent, or a constant).
        self._parts = re.compile(
            rf"([+-]?) *(?:(\d+)?(?: ?\* ?)?({_generator(paste.names)})({_EXPONENT})?|(\d+))"
        )

    def read(self, token: str, offset: int, around: Stretch) -> int:
        """The number of an element, or ERASED. `around` is what its constructor says."""
        if token in _ERASURES:
            return ERASED
        value = self._unscaled(token, offset, around.integers)
        if around.subfield and not is_symbolic(token):
            value = self._embedded(value, around.subfield)
        if around.factor:
            value = self._field.mul(
                value, self._polynomial(around.factor, offset, Integers.MODULO_P)
            )
        return value

    def _unscaled(self, token: str, offset: int, integers: Integers) -> int:
        if token == ".":
            return 0
        if integers is Integers.CHARACTER:
            return self._in_range(int(token, 36))
        if token.startswith('"'):  # a spreadsheet's cell with a comma in it
            if not re.fullmatch(r'"\d+,00?"', token):
                raise InputError(
                    "the comma may mark decimals or thousands", advice="write a plain integer"
                )
            token = token[1 : token.index(",")]
        if is_symbolic(token):
            return self._polynomial(token, offset, integers)
        number = self._integer(token)
        p = self._field.characteristic
        if integers is Integers.MODULO_P:
            return number % p
        if integers is Integers.PRIME and not 0 <= number < (p if self._field.degree == 1 else 2):
            raise InputError("the text does not say which field this integer is meant for")
        return (
            self._sorted[self._in_range(number)]
            if integers is Integers.SORTED
            else self._in_range(number)
        )

    def _embedded(self, number: int, order: int) -> int:
        """The element that has this number in the subfield of this order."""
        field = self._field
        value = 0
        if number >= order:
            raise InputError(
                f"it is out of range: the elements of GF({order}) are 0 to {order - 1}"
            )
        root = field.power(field.primitive_element, (field.order - 1) // (order - 1))
        for place in reversed(range(field.degree)):
            digit = number // field.characteristic**place % field.characteristic
            value = field.add(field.mul(value, root), digit)
        return value

    def _in_range(self, number: int) -> int:
        field = self._field
        if number < 0:  # some mean an element by −1, and some an erasure
            raise InputError(
                "it is out of range, as any negative number; write "
                f"{number % field.characteristic} for that element, or ? for an erasure"
            )
        if number >= field.order:
            raise InputError(
                f"it is out of range: the elements of {field} are 0 to {field.order - 1}"
            )
        return number

    @cached_property
    def _sorted(self) -> list[int]:
        """The elements as GAP sorts them: by their least field, and then by logarithm."""
        field = self._field
        steps = [(field.order - 1) // (order - 1) for order in subfields(field)]
        powers = dict.fromkeys(power for step in steps for power in range(0, field.order - 1, step))
        return [0, *(field.power(field.primitive_element, power) for power in powers)]

    def _integer(self, token: str) -> int:
        if not re.fullmatch(_NUMBER, token):
            raise InputError("arithmetic is not evaluated", advice="write the element itself")
        if len(token) > 40 or re.search(r"[eE][+-]?\d{3}", token):
            raise InputError("the number is too large")
        if re.fullmatch(r"0\d+", token):
            raise InputError(
                "digits after a leading 0 are ambiguous", advice="separate the symbols"
            )
        if self._field.order > 1000 and re.fullmatch(r"[1-9]\d?\.000", token):
            raise InputError(
                "the point may mark decimals or thousands", advice="write a plain integer"
            )
        number = Decimal(token)
        if number != number.to_integral_value():
            raise InputError("it is not an integer")
        return int(number)

    def _polynomial(self, token: str, offset: int, integers: Integers, depth: int = 0) -> int:
        """The value of a sum of terms. `depth` counts the names that were defined by others."""
        field = self._field
        total = 0
        for sign, factor, generator, exponent, constant in self._parts.findall(token):
            term = small_integer(factor or constant or "1")
            if term >= field.characteristic and integers is not Integers.MODULO_P:
                raise InputError(f"a coefficient must be below {field.characteristic}")
            term %= field.characteristic
            if generator:
                power = small_integer(exponent.translate(_SUPERSCRIPTS) or "1")
                term = field.mul(term, field.power(self._named(generator, offset, depth), power))
            total = field.add(total, field.neg(term) if sign == "-" else term)
        return total

    def _named(self, name: str, offset: int, depth: int) -> int:
        """The element that a name stands for at an offset.

        Conway polynomials are compatible, so a subfield's generator is a power of the field's.
        """
        field = self._field
        if earlier := [meaning for meaning in self._names.get(name, ()) if meaning[0] <= offset]:
            start, element = earlier[-1]
            if element is None or depth > _MAX_DEFINITIONS:
                raise InputError(f"the text gives {name} a meaning that is not evaluated here")
            return self._polynomial(element, start - 1, Integers.MODULO_P, depth + 1)
        if not is_default_name(name):
            raise InputError(f"{name} is used before the text says what it is")
        if re.fullmatch(_BARRED, name):
            if field.order != 4:
                raise InputError(
                    "a bar is read only as the conjugate in GF(4)", advice="write a power"
                )
            return 3
        if name.startswith("Z"):
            order = order_in(name)
        elif field.degree == 1:
            raise InputError(f"{field} is a prime field, which has no generator {name}")
        elif name.startswith("z") and name != "z":
            order = order_in(f"{field.characteristic}^{name}")
        else:
            order = field.order
        if order not in subfields(field):
            raise InputError(f"it does not lie in {field}")
        return field.power(field.primitive_element, (field.order - 1) // (order - 1))
