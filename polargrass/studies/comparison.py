"""The parameters of codes side by side."""

from __future__ import annotations

from concurrent.futures import Executor
from contextlib import suppress
from fractions import Fraction
from typing import Any

import attrs

from polargrass.base.arguments import optional_seconds
from polargrass.base.limits import MAX_STUDY_SECONDS
from polargrass.base.meter import STEPS
from polargrass.base.notebook import shows_progress
from polargrass.base.ratios import ratio
from polargrass.base.tasks import Progress, part_of
from polargrass.base.wording import digits, quoted
from polargrass.code import GrassmannCode, LinearCode
from polargrass.code.linear import origin_of, workers_for
from polargrass.distance.bounds import knowledge_within
from polargrass.distance.griesmer import griesmer_length
from polargrass.errors import LimitError
from polargrass.studies.properties import properties_of
from polargrass.studies.specs import Codes, parse_codes
from polargrass.weights.distribution import distribution_of


def naming(code: LinearCode) -> dict[str, Any]:
    """form, m, q and grade. A derived code has those of its parent, and a matrix only its name."""
    parent, derivation = origin_of(code) or (code, "")
    if not isinstance(parent, GrassmannCode):
        return {"form": code.name, "m": None, "q": code.internal.order, "grade": None}
    form = f"{parent.form}/{derivation}" if derivation else parent.form
    return {"form": form, "m": parent.m, "q": parent.q, "grade": parent.grade}


@attrs.frozen
class CodeSummary:
    """One code's parameters, as `compare` finds them.

    Attributes:
        code: The code, a `GrassmannCode` or any other `LinearCode`.
        d: Its minimum distance; None if it is unknown.
        d_source: "theorem", "computed" or "unknown".
        weights: Its weight distribution, if that was computed.
        bounds: The code's `distance_bounds()`; (d, d) if d is known, and None if out of reach.
        properties: With `properties=True`, the further columns of `row` by name.
    """

    code: Any
    d: int | None = attrs.field(repr=quoted)
    d_source: str
    weights: dict[int, int] | None = attrs.field(default=None, hash=False, repr=False)
    bounds: tuple[int, int] | None = attrs.field(default=None, eq=False, repr=False)
    properties: dict[str, int | bool | None] | None = attrs.field(
        default=None, hash=False, repr=False
    )

    @property
    def label(self) -> str:
        """The code's name; FORM:M:Q[:GRADE] for a Grassmann code."""
        return str(self.code.name)

    @property
    def rate(self) -> float:
        """k/n. Below the least float it computes as 0, and still prints rightly."""
        return ratio(Fraction(self.code.k, self.code.n))

    @property
    def relative_distance(self) -> float | None:
        """d/n."""
        return None if self.d is None else ratio(Fraction(self.d, self.code.n))

    @property
    def griesmer_gap(self) -> int | None:
        """By how much n exceeds the Griesmer bound."""
        order = self.code.internal.order
        return (
            None
            if self.d is None
            else int(self.code.n) - griesmer_length(order, self.code.k, self.d)
        )

    def row(self, *, ranges: bool = False) -> dict[str, object]:
        """The summary as a row for `format_table`.

        With `ranges`, which is meant for readers, an unknown d and d/n are texts like "72–192".
        """
        code = self.code
        row: dict[str, object] = {
            **naming(code),
            "n": code.n,
            "k": code.k,
            "d": self.d,
            "d_source": self.d_source,
            "rate": self.rate,
            "relative_distance": self.relative_distance,
            "griesmer_gap": self.griesmer_gap,
            **(self.properties or {}),
        }
        if ranges and row["m"] is None:
            row["m"] = row["grade"] = "–"
        if ranges and self.d is None and self.bounds:
            row["d"] = "–".join(map(digits, self.bounds))
            row["relative_distance"] = "–".join(
                f"{ratio(Fraction(end, code.n)):.4g}" for end in self.bounds
            )
        return row


@shows_progress("Comparing")
def compare(
    codes: Codes,
    *,
    weights: bool = False,
    properties: bool = False,
    time_limit: float = 20.0,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> list[CodeSummary]:
    """Find the parameters of codes, for a table or a figure.

    Args:
        codes: Code objects, or names like "hermitian:4-9:2,3" (see `parse_codes`).
        weights: Compute each weight distribution, and not only where d needs it.
        properties: Also find `lightest_words` (how many have weight d), `second_weight`,
            `dual_distance`, `divisor` (of all weights), `self_orthogonal`,
            `hermitian_self_orthogonal` (where Q is a square), `minimal` (whether all codewords
            are) and `gv_distance` (by the Gilbert–Varshamov bound). What is out of reach is None.
        time_limit: Compute a weight distribution only if its estimate is within so many seconds.
        executor: A `concurrent.futures.Executor` for those computations.
        progress: Called with (done, total) as the work goes on.

    Returns:
        A summary of each code, in order.

    Raises:
        InputError: A name cannot be read, or names no code.

    Examples:
        >>> from polargrass import studies
        >>> (found,) = studies.compare("hermitian:5:2", properties=True)
        >>> found.d, found.properties["second_weight"], found.properties["divisor"]
        (192, 216, 8)
    """
    seconds = optional_seconds(time_limit) or MAX_STUDY_SECONDS
    listed = parse_codes(codes)
    summaries = []
    for number, code in enumerate(listed):
        part = part_of(progress, number, len(listed))
        workers = workers_for(code, executor)
        found = None
        if weights or properties or code.d is None:
            with suppress(LimitError):
                found = distribution_of(code.internal, seconds, workers, part)
        further = attrs.asdict(properties_of(code.internal, found, seconds)) if properties else None
        known = knowledge_within(code.internal, seconds, workers, found)
        summaries.append(CodeSummary(code, known.d, known.source, found, known.bounds, further))
        if part:
            part(STEPS, STEPS)
    return summaries
