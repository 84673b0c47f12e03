"""Writes matrices in the notations of other systems, piece by piece."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from functools import cache
from typing import NamedTuple

import numpy as np

from polargrass.base.wording import unknown
from polargrass.compiled import layout
from polargrass.fields import Array, Field, field_of_order
from polargrass.fields.field import OtherField

_CELLS_A_LINE = 16


def _plain(field: Field, element: int) -> str:
    return str(element)


def _gap(field: Field, element: int) -> str:
    p = field.characteristic
    logarithm = int(field.tables[layout.LOG + element])
    if not element:
        return f"0*Z({p})"
    # As GAP prints it: in the smallest field that holds it.
    steps = {d: (field.order - 1) // (p**d - 1) for d in range(1, 17) if field.degree % d == 0}
    degree = next(d for d, step in steps.items() if logarithm % step == 0)
    power = logarithm // steps[degree]
    return (f"Z({p}^{degree})" if degree > 1 else f"Z({p})") + (f"^{power}" if power != 1 else "")


def _polynomial(field: Field, element: int) -> str:
    terms = []
    for power, digit in enumerate(field.digits(np.array(element)).tolist()):
        monomial = ["", "a", f"a^{power}"][min(power, 2)]
        if digit:
            terms.append(f"{digit}*{monomial}" if digit > 1 and power else monomial or str(digit))
    return " + ".join(reversed(terms)) or "0"


def as_power(field: Field, element: int, root: str = "a", exponent: str = "^{}") -> str:
    """An element of the prime field as an integer, and any other as a power of the field's root."""
    if element < field.characteristic:
        return str(element)
    power = field.tables[layout.LOG + element]
    return root + (exponent.format(power) if power > 1 else "")


def as_latex(field: Field, element: int) -> str:
    """An element in LaTeX, where the root is ω over GF(4) and α over any other field."""
    return as_power(field, element, r"\omega" if field.order == 4 else r"\alpha", "^{{{}}}")


class Notation(NamedTuple):
    """How one system writes. Each triple is the text (before, between, after) the items.

    `{name}`, `{order}` and COLUMNS are filled in.
    """

    element: Callable[[Field, int], str]
    row: tuple[str, str, str]
    matrix: tuple[str, str, str]
    stack: tuple[str, str, str]
    statement: tuple[str, str] = ("", "\n")
    extension_field: str = ""  # the line that defines the field
    prime_field: str = ""
    wraps: bool = False  # long rows are broken into lines
    comment: str = ""  # the sign that opens one; only notations with symbolic elements have it


_LIST = ("[", ",\n", "]")
NOTATIONS = {
    "text": Notation(_plain, ("", " ", ""), ("", "\n", ""), ("", "\n\n", "")),
    "csv": Notation(_plain, ("", ",", ""), ("", "\n", ""), ("", "\n", "")),
    "json": Notation(_plain, ("[", ", ", "]"), ("[", ",\n ", "]"), _LIST),
    "gap": Notation(
        _gap,
        ("[ ", ", ", " ]"),
        ("[ ", ",\n  ", " ]"),
        _LIST,
        ("{name} := ", ";;\n"),
        wraps=True,
        comment="#",
    ),
    "sage": Notation(
        _polynomial,
        ("[", ", ", "]"),
        ("matrix(F, [", ",\n  ", "])"),
        _LIST,
        ("{name} = ", "\n"),
        'F = GF({order}, name="a", modulus="conway"); a = F.gen()\n',
        "F = GF({order})\n",
        wraps=True,
        comment="#",
    ),
    "magma": Notation(
        _polynomial,
        ("[F | ", ", ", "]"),
        ("Matrix(F, [", ",\n  ", "])"),
        _LIST,
        ("{name} := ", ";\n"),
        "F<a> := GF({order});\n",
        "F := GF({order});\n",
        wraps=True,
        comment="//",
    ),
    "latex": Notation(
        as_latex,
        ("", " & ", ""),
        ("\\left(\\begin{array}{*{COLUMNS}{c}}\n", " \\\\\n", "\n\\end{array}\\right)"),
        ("", ",\n", ""),
        comment="%",
    ),
}


@cache
def _spellings(field: Field, element: Callable[[Field, int], str]) -> Array:
    return np.array([element(field, value) for value in range(field.order)], object)


def _joined(frame: tuple[str, str, str], items: Iterable[Iterable[str]]) -> Iterator[str]:
    yield frame[0]
    for number, item in enumerate(items):
        if number:
            yield frame[1]
        yield from item
    yield frame[2]


class Speller:
    """Writes in one notation. A row is an iterable of arrays, so it need not fit in memory."""

    def __init__(self, notation: str, field: Field, columns: int) -> None:
        if notation not in NOTATIONS:
            raise unknown("format", notation, [*NOTATIONS, "npy"])
        self._notation = NOTATIONS[notation]
        self._field = field
        before, *rest = self._notation.matrix
        self._frame = before.replace("COLUMNS", str(columns)), rest[0], rest[1]
        self._spellings = _spellings(field, self._notation.element)
        self._remark = ""
        if isinstance(field, OtherField) and self._notation.comment:
            # Other systems take a symbol for the root of the Conway polynomial.
            conway = field_of_order(field.order)
            self._spellings = _spellings(conway, self._notation.element)[field.to_conway]
            if field.polynomial != conway.polynomial:
                self._remark = (
                    f"{self._notation.comment} Elements refer to the Conway polynomial "
                    f"{conway.spelt_polynomial}. The code's own is {field.spelt_polynomial}, whose "
                    f"root is written {self._spellings[field.characteristic]}.\n"
                )

    def _row(self, pieces: Iterable[Array]) -> Iterator[str]:
        before, between, after = self._notation.row
        wraps = self._notation.wraps
        lines = (
            [between.join(cells[at : at + (_CELLS_A_LINE if wraps else len(cells))])]
            for cells in (self._spellings[piece].tolist() for piece in pieces)
            for at in range(0, len(cells), _CELLS_A_LINE if wraps else len(cells))
        )
        return _joined((before, ",\n    " if wraps else between, after), lines)

    def matrix(self, rows: Iterable[Iterable[Array]]) -> Iterator[str]:
        return _joined(self._frame, map(self._row, rows))

    def stack(self, matrices: Iterable[Array]) -> Iterator[str]:
        return _joined(self._notation.stack, (self.matrix(m[:, None]) for m in matrices))

    def statement(self, name: str, value: Iterable[str]) -> Iterator[str]:
        notation, field = self._notation, self._field
        opening = notation.prime_field if field.degree == 1 else notation.extension_field
        yield self._remark
        yield (opening + notation.statement[0]).format(name=name, order=field.order)
        yield from value
        yield notation.statement[1]
