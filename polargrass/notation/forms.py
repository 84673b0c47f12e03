"""A word as an alternating form, such as x1∧x2∧x5 + a^2·x1∧x4∧x6.

As in papers, the coordinates of the text count from 1. The columns of a minor count from 0.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import combinations

from polargrass.base.text_files import COMMENT_SIGN, error_at
from polargrass.base.wording import quoted
from polargrass.errors import InputError
from polargrass.fields import Field
from polargrass.notation import elements
from polargrass.notation.paste import Paste, Stretch, blanked
from polargrass.notation.writing import as_latex, as_power

Minor = tuple[int, ...]

_COORDINATE = r"x_?(?:\d+|\{\d+\})"  # x3, x_3 or x_{3}
_SIGN = "[-+−]"
# The kinds of token, in the order in which they are tried.
_KINDS = {
    "space": r"\s+",
    "coordinate": _COORDINATE,
    "sign": _SIGN,
    "times": r"[∧^*·]",
    "coefficient": rf"{elements.POWER}|\d+|\((?:[^()x]|\([^()]*\))*\)",  # a^2, 2 or (a + 1)
    "other": r"\w+|.",
}
_TOKEN = re.compile("|".join(f"(?P<{kind}>{pattern})" for kind, pattern in _KINDS.items()))


def write_form(field: Field, message: Sequence[int], minors: Sequence[Minor]) -> str:
    """The sum of the minors with the message's entries as their coefficients."""
    terms = []
    for coefficient, columns in _terms(message, minors):
        product = "∧".join(f"x{column + 1}" for column in columns)
        terms.append(product if coefficient == 1 else f"{as_power(field, coefficient)}·{product}")
    return " + ".join(terms) or "0"


def write_latex_form(field: Field, message: Sequence[int], minors: Sequence[Minor]) -> str:
    """`write_form` for LaTeX's mathematics."""
    terms = []
    for coefficient, columns in _terms(message, minors):
        product = r" \wedge ".join(f"x_{{{column + 1}}}" for column in columns)
        terms.append(product if coefficient == 1 else rf"{as_latex(field, coefficient)}\,{product}")
    return " + ".join(terms) or "0"


def _terms(message: Sequence[int], minors: Sequence[Minor]) -> Iterator[tuple[int, Minor]]:
    return (term for term in zip(message, minors, strict=True) if term[0])


def forms_in(text: str) -> list[str]:
    """The forms in a text that has one on each line; none if it looks like a matrix instead.

    A line that begins with + or follows a sign goes on with the form above. Each form keeps its
    line and column in the text, so that an error can give them.
    """
    text = re.sub(rf"{COMMENT_SIGN}.*", lambda comment: blanked(comment[0]), text)
    lines = [line.strip() for line in text.split("\n") if line.strip() not in ("", "0")]
    is_a_row = re.search(r"[=,;\[]|(?<![\w^])\d+[ \t]+\d", text)  # perhaps with the name x1
    if is_a_row or not lines or not all(re.search(_COORDINATE, line) for line in lines):
        return []
    found = re.finditer(rf"(?m)^.*\S(?:(?:(?<={_SIGN})\s+|\s+(?=\+)).*\S)*", text)
    return ["\n" * text.count("\n", 0, form.start()) + form[0] for form in found]


def read_form(text: str, field: Field, m: int, grade: int) -> dict[Minor, int]:
    """The coefficient of each minor in a sum of products of coordinates and field elements."""
    if text.strip() == "0":
        return {}
    terms: dict[Minor, int] = {}
    reader = _TermReader(text, field, m, grade)
    for is_negated, factors in _products_in(text):
        columns, coefficient = reader.read(factors)
        total = terms.get(columns, 0)
        terms[columns] = (field.sub if is_negated else field.add)(total, coefficient)
    return terms


def _products_in(text: str) -> Iterator[tuple[bool, list[re.Match[str]]]]:
    """Each term of a sum: whether it is negated, and the tokens of its factors."""
    is_negated = False
    factors: list[re.Match[str]] = []
    previous = "start"
    for token in _TOKEN.finditer(text):
        kind = token.lastgroup or ""
        if kind == "space":
            continue
        if problem := _misplaced(kind, previous):
            raise error_at(text, token.start(), f"cannot read {quoted(token[0])}: {problem}")
        if kind == "sign":
            if factors:
                yield is_negated, factors
                is_negated = False
                factors = []
            is_negated ^= token[0] != "+"
        elif kind != "times":
            factors.append(token)
        previous = kind
    if previous not in ("coordinate", "coefficient"):
        raise error_at(text, len(text.rstrip()), "the form ends where a factor is expected")
    yield is_negated, factors


def _misplaced(kind: str, previous: str) -> str | None:
    """Why a token cannot follow another, if it cannot. A coefficient needs no sign of a product."""
    follows_a_factor = previous in ("coordinate", "coefficient")
    if kind == "other":
        return "a form is a sum of products such as a^2*x1^x2, and nothing is multiplied out"
    if (kind == "times" and not follows_a_factor) or (kind, previous) == ("sign", "times"):
        return "a factor is missing before it"
    if follows_a_factor and kind in ("coefficient", previous):
        return "write ∧, ^ or * between two factors, and + between two terms"
    return None


class _TermReader:
    """Reads the terms of one text."""

    def __init__(self, text: str, field: Field, m: int, grade: int) -> None:
        self._text = text
        self._field = field
        self._m = m
        self._grade = grade
        self._elements = elements.ElementReader(Paste(text, field))
        tokens = (token for token in _TOKEN.finditer(text) if token.lastgroup == "coefficient")
        self._is_symbolic = any(elements.is_symbolic(token[0]) for token in tokens)

    def read(self, factors: list[re.Match[str]]) -> tuple[Minor, int]:
        """The increasing columns of a product, and its coefficient once they are in that order."""
        columns: list[int] = []
        coefficient = 1
        for factor in factors:
            try:
                if factor.lastgroup == "coordinate":
                    columns.append(self._column(factor[0], columns))
                else:
                    coefficient = self._field.mul(coefficient, self._element(factor))
            except InputError as error:
                problem = f"cannot read {quoted(factor[0])}: {error}"
                raise error_at(self._text, factor.start(), problem) from None
        if len(columns) != self._grade:
            problem = f"a term needs {self._grade} coordinates, and this one has {len(columns)}"
            raise error_at(self._text, factors[0].start(), problem)
        swaps = sum(a > b for a, b in combinations(columns, 2))
        return tuple(sorted(columns)), self._field.neg(coefficient) if swaps % 2 else coefficient

    def _column(self, coordinate: str, earlier: list[int]) -> int:
        column = elements.small_integer(coordinate.strip("x_{}")) - 1
        if not 0 <= column < self._m:
            raise InputError(f"the coordinates are x1 to x{self._m}")
        if column in earlier:
            raise InputError("it stands twice in one term, which would make that 0")
        return column

    def _element(self, factor: re.Match[str]) -> int:
        text = factor[0][1:-1].strip() if factor[0].startswith("(") else factor[0]
        if self._text.endswith(("^", "^ "), 0, factor.start()):
            raise InputError("only a generator such as a has powers; write * before a coefficient")
        if not re.fullmatch(elements.pattern(()), text):
            raise InputError("it is not an element in any notation read here")
        value = self._elements.read(text, factor.start(), Stretch(0, 0))
        if value == elements.ERASED:
            raise InputError("a form has no erasures")
        if self._is_symbolic:
            elements.require_unambiguous(self._field, text, value)
        return value
