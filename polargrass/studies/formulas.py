"""Cells and headings that are mathematics: plain text, which knows how LaTeX writes it."""

from __future__ import annotations

import re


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
    "gv_distance": Formula("GV distance", r"$d_{\mathrm{GV}}$"),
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
