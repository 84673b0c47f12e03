"""One field element, as an integer or in the notation of GAP, GUAVA, Sage, Magma or galois."""

from __future__ import annotations

import re
from decimal import Decimal

from polargrass.errors import InputError
from polargrass.fields import Field

_GENERATOR = r"(?:Z\( ?\d+ ?(?:[\^,] ?\d+ ?)?\)|alpha|α|z\d*|[awω]|[$FK]\.1)"
_POWER = rf"{_GENERATOR}(?: ?(?:\^|\*\*) ?-?\d+)?"
_TERM = rf"(?:(?:\d+(?: ?\* ?)?)?{_POWER}|\d+)"
# In "a + 1 2*a" a sign binds only with a space on both sides or on neither.
_SUM = rf"{_TERM}(?:(?:[+-]| +[+-] +){_TERM})*+"
_NUMBER = r"[+-]?\d+(?:\.\d*)?(?:[eE][+-]?\d+)?"
_END = r"(?![^\s,;\[\](){}\"'|#\ufeff\u200b])"

PATTERN = rf"(?:{_SUM}{_END}|{_NUMBER}{_END}|\.{_END}|\?{_END}|null{_END})"
ERASED = -1

_PARTS = re.compile(
    rf"([+-]?) *(?:(\d+)?(?: ?\* ?)?({_GENERATOR})(?: ?(?:\^|\*\*) ?(-?\d+))?|(\d+))"
)
_MAX_DIGITS = 18


def small_integer(digits: str) -> int:
    if len(digits) > _MAX_DIGITS:
        raise InputError(f"a number of {len(digits)} digits is too large")
    return int(digits)


def order_in(text: str) -> int:
    """The order that "9", "3^2" or GAP's "3,2" stands for; 0 if it is beyond any field of ours."""
    base, exponent, *_ = (*map(small_integer, re.findall(r"\d+", text)), 1)
    return int(base**exponent) if exponent <= 16 else 0


def is_symbolic(token: str) -> bool:
    return token != "null" and re.search(_GENERATOR, token) is not None


class ElementReader:
    """`z_order` is the order of the field whose generator GAP's Display calls z."""

    def __init__(self, field: Field, z_order: int) -> None:
        self._field, self._z_order = field, z_order

    def read(self, token: str) -> int:
        if token in ("?", "null"):
            return ERASED
        if token == ".":
            return 0
        if token.startswith('"'):  # a spreadsheet's cell with a comma in it
            if not re.fullmatch(r'"\d+,00?"', token):
                raise InputError("the comma may mark decimals or thousands; write a plain integer")
            token = token[1 : token.index(",")]
        return self._polynomial(token) if is_symbolic(token) else self._integer(token)

    def _integer(self, token: str) -> int:
        field = self._field
        if not re.fullmatch(_NUMBER, token):
            raise InputError("arithmetic is not evaluated; write the element itself")
        if len(token) > 40 or re.search(r"[eE][+-]?\d{3}", token):
            raise InputError("the number is too large")
        if re.fullmatch(r"0\d+", token):
            raise InputError("digits after a leading 0 are ambiguous; separate the symbols")
        if field.order > 1000 and re.fullmatch(r"[1-9]\d?\.000", token):
            raise InputError("the point may mark decimals or thousands; write a plain integer")
        number = Decimal(token)
        if number != number.to_integral_value():
            raise InputError("it is not an integer")
        if not 0 <= number < field.order:
            raise InputError(
                f"it is out of range: the elements of {field} are 0 to {field.order - 1}"
            )
        return int(number)

    def _polynomial(self, token: str) -> int:
        field, total = self._field, 0
        for sign, factor, generator, exponent, constant in _PARTS.findall(token):
            term = small_integer(factor or constant or "1")
            if term >= field.characteristic:
                raise InputError(f"a coefficient must be below {field.characteristic}")
            if generator:
                power = field.power(self._generator(generator), small_integer(exponent or "1"))
                term = field.mul(term, power)
            total = field.add(total, field.neg(term) if sign == "-" else term)
        return total

    def _generator(self, name: str) -> int:
        """Conway polynomials are compatible: a subfield's generator is a power of the field's."""
        field = self._field
        if name.startswith("Z"):
            order = order_in(name)
        elif field.degree == 1:
            raise InputError(f"{field} is a prime field, which has no generator {name}")
        elif name.startswith("z"):
            order = order_in(f"{field.characteristic}^{name[1:]}") if name[1:] else self._z_order
        else:
            order = field.order
        degrees = [d for d in range(1, field.degree + 1) if field.degree % d == 0]
        if order not in [field.characteristic**degree for degree in degrees]:
            raise InputError(f"it does not lie in {field}")
        return field.power(field.primitive_element, (field.order - 1) // (order - 1))
