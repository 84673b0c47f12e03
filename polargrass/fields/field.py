"""GF(Q) as lookup tables on the integers 0 to Q − 1, numbered as galois numbers them."""

from __future__ import annotations

import math
from functools import cache
from typing import TYPE_CHECKING, Any

import polargrass.fields.conway as conway
from polargrass.base.lazy import cached_property, np
from polargrass.base.limits import beyond_arithmetic, refuse
from polargrass.base.wording import brief
from polargrass.compiled import layout
from polargrass.compiled.layout import Array
from polargrass.errors import InputError
from polargrass.fields.galois_classes import FieldRecipe, galois_lock

if TYPE_CHECKING:
    from galois import FieldArray


def prime_power(number: int, name: str = "q") -> tuple[int, int]:
    """Return (p, e) with number = p^e."""
    if number >= 2:
        p = next((d for d in range(2, math.isqrt(number) + 1) if number % d == 0), number)
        exponent = round(math.log(number, p))
        if p**exponent == number:
            return p, exponent
    raise InputError(f"{name} must be a prime power, and {brief(number)} is not")


@cache
def field_of_order(order: int) -> Field:
    """The one `Field` of this order."""
    refuse(beyond_arithmetic(order), "sizes and code parameters are still available")
    return Field(order)


class Field:
    """Arithmetic in GF(Q) with the Conway polynomial.

    galois takes microseconds for one scalar operation, so it is only the type of results. Methods
    named `*_each` work element by element on integer arrays, with broadcasting.

    >>> field = field_of_order(4)
    >>> field.mul(2, 2), field.add(2, 3), field.inv(2)
    (3, 1, 3)
    """

    def __init__(self, order: int) -> None:
        self.order = order
        self.characteristic, self.degree = prime_power(order, "the order of a field")
        self.dtype = np.dtype(np.uint8 if order <= layout.SMALL_ORDER else np.uint16)

    def __reduce__(self) -> tuple[Any, ...]:
        return field_with_polynomial, (self.order, self.polynomial, self.primitive_element)

    def __repr__(self) -> str:
        return f"GF({self.order})"

    @cached_property
    def galois(self) -> type[FieldArray]:
        """The galois class of the same field."""
        return FieldRecipe(self.characteristic, self.degree).build()

    @cached_property
    def polynomial(self) -> int:
        """The field's polynomial, with its coefficients as the digits in base p."""
        return conway.polynomial_of(self.order)

    @property
    def spelt_polynomial(self) -> str:
        """The field's polynomial as a text, such as "x^2 + 2x + 2"."""
        terms = []
        for power in range(self.degree, -1, -1):
            if digit := self.polynomial // self.characteristic**power % self.characteristic:
                coefficient = str(digit) if digit > 1 or not power else ""
                terms.append(coefficient + ("", "x", f"x^{power}")[min(power, 2)])
        return " + ".join(terms)

    @cached_property
    def tables(self) -> Array:
        """The field as kernels take it: logarithms, powers and Zech logarithms, as in `layout`."""
        order, p = self.order, self.characteristic
        elements = np.arange(order)
        powers = self._primitive_powers()
        logs = np.full(order, 2 * (order - 1))
        logs[powers] = elements[:-1]
        digits = self.digits(elements)
        parts = {
            layout.ORDER: np.array([order, p, self.degree]),
            layout.LOG: logs,
            layout.EXP: np.tile(powers, 2),
            layout.NEGATIVE: self.from_digits(-digits % p),
            layout.ZECH: np.tile(logs[powers - powers % p + (powers + 1) % p], 2),
        }
        if order <= layout.SMALL_ORDER:
            parts[layout.SUM] = self.from_digits((digits[:, None] + digits) % p).ravel()
        tables = np.zeros(layout.LENGTH, np.int32)
        for start, values in parts.items():
            tables[start : start + len(values)] = values
        return tables

    def _times_primitive(self) -> Array:
        """Each element times the primitive element."""
        p = self.characteristic
        elements = np.arange(self.order)
        if self.degree == 1:
            return elements * conway.least_primitive_root(p) % p
        # The root of a Conway polynomial is primitive.
        digits, shifted = self.digits(elements), self.digits(elements * p)
        return self.from_digits(
            (shifted - digits[:, -1:] * self.digits(np.array(self.polynomial))) % p
        )

    def _primitive_powers(self) -> Array:
        successor = self._times_primitive().tolist()
        powers = [1]
        for _ in range(self.order - 2):
            powers.append(successor[powers[-1]])
        return np.array(powers)

    def digits(self, elements: Array) -> Array:
        """The coordinates over the prime field on a new last axis, constant term first."""
        p = self.characteristic
        digits: Array = elements[..., None] // p ** np.arange(self.degree) % p
        return digits

    def from_digits(self, digits: Array) -> Array:
        """The inverse of `digits`."""
        elements: Array = digits @ self.characteristic ** np.arange(self.degree)
        return elements

    @cached_property
    def _log(self) -> list[int]:
        return self._listed(layout.LOG, 1)

    @cached_property
    def _exp(self) -> list[int]:
        return self._listed(layout.EXP, 4)

    @cached_property
    def _zech(self) -> list[int]:
        return self._listed(layout.ZECH, 2)

    @cached_property
    def _negative(self) -> list[int]:
        return self._listed(layout.NEGATIVE, 1)

    def _listed(self, start: int, periods: int) -> list[int]:
        values: list[int] = self.tables[start : start + periods * self.order].tolist()
        return values

    @property
    def primitive_element(self) -> int:
        """The root of the Conway polynomial, which generates the non-zero elements."""
        return self._exp[1]

    def add(self, a: int, b: int) -> int:
        """a + b."""
        if self.characteristic == 2:
            return a ^ b
        if not a or not b:
            return a or b
        log = self._log
        return self._exp[log[a] + self._zech[self.order - 1 + log[b] - log[a]]]

    def neg(self, a: int) -> int:
        """−a."""
        return self._negative[a]

    def sub(self, a: int, b: int) -> int:
        """a − b."""
        return self.add(a, self._negative[b])

    def mul(self, a: int, b: int) -> int:
        """a·b."""
        return self._exp[self._log[a] + self._log[b]]

    def inv(self, a: int) -> int:
        """1/a; `ZeroDivisionError` for 0."""
        if not a:
            raise ZeroDivisionError("0 has no inverse")
        return self._exp[self.order - 1 - self._log[a]]

    def div(self, a: int, b: int) -> int:
        """a/b."""
        return self.mul(a, self.inv(b))

    def power(self, a: int, exponent: int) -> int:
        """a to any integer power."""
        return self._exp[self._log[a] * exponent % (self.order - 1)] if a else int(exponent == 0)

    def add_each(self, a: Any, b: Any) -> Array:
        """a + b, element by element."""
        if self.characteristic == 2:
            return np.asarray(np.bitwise_xor(a, b), self.dtype)
        if self.order <= layout.SMALL_ORDER:
            return self._read(layout.SUM, np.asarray(a, np.intp) * self.order + b)
        total = self.digits(np.asarray(a)) + self.digits(np.asarray(b))
        return np.asarray(self.from_digits(total % self.characteristic), self.dtype)

    def neg_each(self, a: Any) -> Array:
        """−a, element by element."""
        return self._read(layout.NEGATIVE, a)

    def sub_each(self, a: Any, b: Any) -> Array:
        """a − b, element by element."""
        return self.add_each(a, self.neg_each(b))

    def mul_each(self, a: Any, b: Any) -> Array:
        """a·b, element by element."""
        logs = self.tables[layout.LOG :]
        return self._read(layout.EXP, logs[a] + logs[b])

    def power_each(self, a: Any, exponent: int) -> Array:
        """Each element to a non-zero power; 0 stays 0, also under a negative power."""
        logs = self.tables[layout.LOG :][a].astype(np.int64)
        powers = self._read(layout.EXP, logs * exponent % (self.order - 1))
        return np.where(np.asarray(a) == 0, self.dtype.type(0), powers)

    def _read(self, start: int, indices: Any) -> Array:
        return np.asarray(self.tables[start:][indices], self.dtype)

    def matmul(self, left: Any, right: Any) -> Array:
        """left @ right, for a vector or a stack of rows on the left and a matrix on the right."""
        from polargrass.compiled.elimination import multiply

        left, right = self.contiguous(left), self.contiguous(right)
        out = np.empty((*left.shape[:-1], right.shape[1]), self.dtype)
        count = math.prod(left.shape[:-1])
        rows = left.reshape(count, len(right))
        multiply(self.tables, rows, right, out.reshape(count, right.shape[1]))
        return out

    def contiguous(self, elements: Any) -> Array:
        """Trusted elements in the one array layout that kernels are compiled for."""
        array = np.ascontiguousarray(elements, self.dtype)
        return array if array.flags.writeable else array.copy()


class OtherField(Field):
    """A galois field with another polynomial than Conway's, or another primitive element."""

    def __init__(self, kind: type[FieldArray]) -> None:
        super().__init__(kind.order)
        self.galois = kind
        if self.degree > 1:  # a prime field's elements do not depend on one
            self.polynomial = int(kind.irreducible_poly)

    def _times_primitive(self) -> Array:
        with galois_lock:
            return np.array(self.galois.elements * self.galois.primitive_element, np.int64)

    @cached_property
    def to_conway(self) -> Array:
        """An isomorphism, as the number of each element in the field of the Conway polynomial."""
        ours = field_of_order(self.order)
        elements = np.arange(self.order)

        def horner(coefficients: Array, x: Any, total: Any) -> Any:
            for coefficient in coefficients[::-1]:
                total = ours.add_each(ours.mul_each(total, x), coefficient)
            return total

        root = (horner(self.digits(np.array(self.polynomial)), elements, 1) == 0).argmax()
        images: Array = horner(self.digits(elements).T, root, 0)
        return images


@cache
def field_of_class(kind: type[FieldArray]) -> Field:
    """The `Field` that numbers the elements as a galois class does, and gives results in it."""
    ours = field_of_order(kind.order)
    theirs = int(kind.irreducible_poly), int(kind.primitive_element)
    return ours if theirs == (ours.polynomial, ours.primitive_element) else OtherField(kind)


def field_with_polynomial(order: int, polynomial: int, primitive_element: int) -> Field:
    """The `Field` with any polynomial. galois is loaded only if that is not our standard field."""
    ours = field_of_order(order)
    if (polynomial, primitive_element) == (ours.polynomial, ours.primitive_element):
        return ours
    modulus = polynomial if ours.degree > 1 else None
    kind: Any = FieldRecipe(*prime_power(order), modulus, primitive_element).build()
    return field_of_class(kind)


_other_field = field_with_polynomial  # as pickles of version 1 name it
