"""Cells and headings that are mathematics: plain text, which knows how LaTeX writes it."""

from __future__ import annotations

import re
from collections.abc import Sequence

from polargrass.fields import Field


class Formula(str):
    """Text that a LaTeX table shows as `latex`. A user's own text is never one."""

    latex: str

    def __new__(cls, text: str, latex: str = "") -> Formula:
        formula = super().__new__(cls, text)
        formula.latex = latex
        return formula


# The headings of our own columns, where they are not just the key with spaces.
HEADINGS = {
    **{symbol: Formula(symbol, f"${symbol}$") for symbol in ("m", "q", "n", "k", "d", "r", "d_r")},
    "d_source": Formula("source of d", "source of $d$"),
    "rate": Formula("rate", "rate $k/n$"),
    "relative_distance": Formula("relative distance", "$d/n$"),
    "griesmer_gap": "Griesmer gap",
    "lightest_words": Formula("lightest words", "$A_d$"),
    "dual_distance": Formula("dual distance", r"$d^\perp$"),
    "self_orthogonal": "self-orthogonal",
    "hermitian_self_orthogonal": "Hermitian self-orthogonal",
}


_NUMBER = r"-?[\d.]+(?:e[+-]\d+)?"  # -3 or 2.5e-07


def is_range(text: str) -> bool:
    """Whether a text stands in for a number: a range like 72–192, or a dash for none."""
    return re.fullmatch(f"–|{_NUMBER}–{_NUMBER}", text) is not None


def latex_number(text: str) -> str | None:
    """A printed number in LaTeX, with powers of ten and true minus signs; None for other text."""
    if not re.fullmatch(_NUMBER, text):
        return None
    digits, _, exponent = text.partition("e")
    if exponent:
        return rf"${digits} \cdot 10^{{{int(exponent)}}}$"
    return f"${text}$" if text.startswith("-") else text


def alternating_form(
    field: Field, message: Sequence[int], minors: Sequence[Sequence[int]]
) -> Formula:
    """A message as a sum like x1∧x2 + a^2·x3∧x4. As in papers, the coordinates count from 1."""
    from polargrass.notation.writing import as_latex, as_power  # loads numpy

    plain, latex = [], []
    for coefficient, columns in zip(message, minors, strict=True):
        if coefficient:
            plain.append("∧".join(f"x{c + 1}" for c in columns))
            latex.append(r" \wedge ".join(f"x_{{{c + 1}}}" for c in columns))
        if coefficient > 1:
            latex[-1] = rf"{as_latex(field, coefficient)}\,{latex[-1]}"
            plain[-1] = f"{as_power(field, coefficient)}·{plain[-1]}"
    return Formula(" + ".join(plain), f"${' + '.join(latex)}$")
