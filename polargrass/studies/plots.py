"""Figures of exact results: parameters and weights."""

from __future__ import annotations

import math
import warnings
from collections import Counter
from collections.abc import Iterable, Mapping
from itertools import pairwise
from typing import TYPE_CHECKING, Any

import numpy as np

from polargrass.base.wording import brief
from polargrass.errors import InputError
from polargrass.studies.comparison import CodeSummary, naming
from polargrass.studies.figures import (
    GREY,
    MARKERS,
    Target,
    as_label,
    finish,
    legend,
    new_figure,
)

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_MOST_STEMS = 60
_POINTS_AN_INCH = 72
_MARK = 5  # points
_RANGE: dict[str, Any] = {"mfc": "white", "capsize": 4, "elinewidth": 0.9}
_NUMBER: dict[str, Any] = {
    "textcoords": "offset points",
    "ha": "center",
    "va": "center",
    "fontsize": "x-small",
}
_AROUND = ((9, 5), (-9, 5), (9, -6), (-9, -6), (11, 0), (-11, 0), (0, 10), (0, -11))  # in points
_ROOM = 8  # points; a number that is so far from all else is easy to read
_MOST_MOVED_NUMBERS = 200  # more find no room anyway
_ALONG = 40  # places on a stretch of line that numbers keep away from
_MARGIN = 0.02  # of an axis
_FEW_DECADES = 6  # on a longer axis, ticks between the powers of ten would run together

Place = tuple[float, float]  # (the relative distance, log₁₀ of the rate)


def plot_comparison(
    summaries: Iterable[CodeSummary],
    path: Target = None,
    *,
    title: str | None = None,
    force: bool = False,
) -> Figure:
    """Draw rate against relative distance, with a line for each family of codes.

    Args:
        summaries: From `compare`. A d that is only bounded is drawn as its range.
        path: A PNG, SVG or PDF file to write; by default none.
        title: Plain text above the figure.
        force: Replace an existing file.

    Returns:
        The matplotlib figure.

    Raises:
        InputError: There is nothing to plot, the file exists, or matplotlib is missing.

    Examples:
        >>> import polargrass as pg
        >>> figure = pg.studies.plot_comparison(pg.studies.compare("hermitian:4-9:2"))
        >>> figure.axes[0].get_ylabel()
        'rate k / n'
    """
    families: dict[str, list[CodeSummary]] = {}
    for summary in summaries:
        if summary.d or summary.bounds:
            families.setdefault(_family_of(summary), []).append(summary)
        else:
            warnings.warn(f"{summary.label} is left out: its d has no known bounds", stacklevel=2)
    if not families:
        raise InputError("none of these codes has a known minimum distance to plot")
    figure, (panel,) = new_figure(path, force)
    entries = []
    covering = Counter(_place_of(summary) for family in families.values() for summary in family)
    for number, (name, family) in enumerate(families.items()):
        family.sort(key=lambda summary: summary.code.n)
        style = {"marker": MARKERS[number % len(MARKERS)], "color": f"C{number % 10}"}
        entries.append(_draw_family(panel, name, family, style, covering))
    if any(summary.d is None for family in families.values() for summary in family):
        look: dict[str, Any] = {"fmt": "o", "ms": _MARK, "color": GREY, **_RANGE}
        nowhere = math.nan
        entries.append(
            panel.errorbar(nowhere, nowhere, xerr=0, label="the range of an open d", **look)
        )
    xlabel = "relative distance d / n" + " (numbers give m)" * bool(panel.texts)
    panel.set(xlabel=xlabel, ylabel="rate k / n")
    _powers_of_ten(panel, highest=0)
    legend(panel, entries)
    if len(panel.texts) <= _MOST_MOVED_NUMBERS:
        _move_numbers_apart(panel)
    return finish(figure, path, title, force)


def _ends_of(summary: CodeSummary) -> list[float]:
    """The least and the greatest relative distance that a code may have."""
    bounds = (summary.d, summary.d) if summary.d else summary.bounds or ()
    return [end / summary.code.n for end in bounds]


def _place_of(summary: CodeSummary) -> Place:
    """The rate is a difference of logarithms, since it can be below the smallest float."""
    return sum(_ends_of(summary)) / 2, math.log10(summary.code.k) - math.log10(summary.code.n)


def _draw_family(
    panel: Axes,
    name: str,
    family: list[CodeSummary],
    style: dict[str, Any],
    covering: Counter[Place],
) -> Any:
    """Draw some codes with a line through them, and give their entry of the legend.

    `covering` counts the codes still to be drawn in each place. A mark under others is larger.
    """
    places = list(map(_place_of, family))
    joined = "-" if len(family) > 1 else "none"
    (line,) = panel.plot(
        *zip(*places, strict=True), markevery=[], ls=joined, lw=0.8, label=as_label(name), **style
    )
    for summary, place in zip(family, places, strict=True):
        covering[place] -= 1
        size = _MARK * (1 + covering[place])
        if summary.d:
            panel.plot(*place, ms=size, **style)
        else:
            half_width = _ends_of(summary)[1] - place[0]
            panel.errorbar(place[0], place[1], xerr=half_width, ms=size, **_RANGE, **style)
        if m := naming(summary.code)["m"]:
            panel.annotate(str(m), place, _AROUND[0], color=style["color"], **_NUMBER)
    line.set_markersize(_MARK)
    return line


def _move_numbers_apart(panel: Axes) -> None:
    """Put each number on the side of its mark that is farthest from lines, marks and numbers."""
    figure: Any = panel.figure
    figure.draw_without_rendering()

    def in_points(places: Any) -> Any:
        return panel.transData.transform(places) * _POINTS_AN_INCH / figure.dpi

    paths = [in_points(line.get_xydata()) for line in panel.lines]
    taken = [corner for path in paths for corner in path]
    taken += [x for path in paths for a, b in pairwise(path) for x in np.linspace(a, b, _ALONG)]
    numbers: list[Any] = list(panel.texts)
    for number in numbers:
        places = in_points(number.xy) + np.array(_AROUND)
        room = np.linalg.norm(places[:, None] - np.array(taken), axis=2).min(axis=1)
        best = int(np.minimum(room, _ROOM).argmax())
        number.xyann = _AROUND[best]
        taken.append(places[best])


def _family_of(summary: CodeSummary) -> str:
    """The legend's name for the codes that differ only in m. A matrix is a family of its own."""
    form, _, _, grade = naming(summary.code).values()
    name = f"{form}, GF({summary.code.internal.order})"
    return name if grade in (None, 2) else f"{name}, grade {grade}"


def _powers_of_ten(panel: Axes, highest: float = math.inf) -> None:
    """Label an axis of decimal logarithms as a logarithmic one, from one whole power to another.

    It ends at the power `highest`, or just above if the data come so near to that.
    """
    from matplotlib.ticker import MaxNLocator

    low, high = panel.get_ylim()
    if high - low < _FEW_DECADES:
        low, high = math.floor(low), math.ceil(high)
        between = [
            power + math.log10(digit) for power in range(low, high) for digit in range(2, 10)
        ]
        panel.set_yticks([tick for tick in between if tick < highest], minor=True)
    panel.set_ylim(low, min(high, highest + _MARGIN * (high - low)))
    panel.yaxis.set_major_locator(MaxNLocator(integer=True))
    panel.yaxis.set_major_formatter("$10^{{{x:g}}}$")


def plot_weights(
    distribution: Mapping[int, int],
    path: Target = None,
    *,
    title: str | None = None,
    force: bool = False,
) -> Figure:
    """Draw the number of codewords of each non-zero weight.

    The weights of a long code crowd around the commonest one, far beyond what a float can tell
    apart. They are then placed by their distance from it, on a logarithmic scale to either side.

    Args:
        distribution: {weight: count}, as from `weight_distribution`.
        path: A PNG, SVG or PDF file to write; by default none.
        title: Plain text above the figure.
        force: Replace an existing file.

    Returns:
        The matplotlib figure.

    Raises:
        InputError: There is nothing to plot, the file exists, or matplotlib is missing.

    Examples:
        >>> import polargrass as pg
        >>> weights = pg.line_code("hermitian", 5, 2).weight_distribution()
        >>> pg.studies.plot_weights(weights).axes[0].get_xlabel()
        'weight'
    """
    if not (weights := [weight for weight in distribution if weight]):
        raise InputError("the distribution has no non-zero weight to plot")
    heights = [math.log10(distribution[weight]) for weight in weights]
    figure, (panel,) = new_figure(path, force)
    if len(weights) <= _MOST_STEMS and max(weights) < 10**12:
        panel.stem(weights, heights, basefmt=" ")
        panel.ticklabel_format(axis="x", style="plain", useOffset=False)
        panel.set_xlabel("weight")
    else:
        _scatter_around_mode(panel, weights, heights, max(weights, key=distribution.__getitem__))
    panel.set_ylabel("codewords")
    panel.set_ylim(bottom=0)
    _powers_of_ten(panel)
    return finish(figure, path, title, force)


def _scatter_around_mode(panel: Axes, weights: list[int], heights: list[float], mode: int) -> None:
    """Place each weight by the signed logarithm of its distance from the commonest, `mode`."""
    from matplotlib.ticker import MaxNLocator

    distances = [abs(weight - mode) for weight in weights]
    inner = math.floor(math.log10(min(filter(None, distances), default=1))) - 1
    places = [
        (math.log10(distance) - inner) * (1 if weight > mode else -1) if distance else 0.0
        for weight, distance in zip(weights, distances, strict=True)
    ]
    panel.plot(places, heights, ".", ms=3, rasterized=len(weights) > 5000)
    panel.xaxis.set_major_locator(MaxNLocator(integer=True))
    panel.xaxis.set_major_formatter(
        lambda x, _: f"${'-' if x < 0 else ''}10^{{{abs(x) + inner:.0f}}}$" if x else "0"
    )
    panel.set_xlabel(f"weight less the commonest weight, {brief(mode)}")
