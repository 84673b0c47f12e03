"""The figure of a simulation: word error rate against noise."""

from __future__ import annotations

import warnings
from collections.abc import Iterable
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from polargrass.code import LinearCode
from polargrass.errors import InputError, PolarGrassError
from polargrass.studies.channels import CHANNELS, Channel
from polargrass.studies.figures import MARKERS, Target, as_label, finish, key, legend, new_figure
from polargrass.studies.specs import Codes, parse_codes
from polargrass.studies.tally import (
    OWN_REVISION_UNIT,
    Tally,
    added,
    by_message,
    hint_at_textbook,
    labels_of,
)

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

BOUND_SECONDS = 20.0
_CURVE_MARKERS = MARKERS.replace("v", "")  # that one marks an upper bound
_BOUND_POINTS = 400
_MOST_FULL_GUIDES = 2  # codes; with more, their guide lines are short strokes above the curves
_STRIP = 0.09  # the share of a panel's height that those strokes take
_HEADROOM = 0.03  # the share that is free above the rate 1 in any case
_HIGHEST_BOTTOM = 0.1  # so that the axis spans a power of ten
_APART = 5.5  # points between the marks of curves that have the same upper bound
_NO_ERRORS: dict[str, Any] = {"marker": "v", "ls": "none", "mfc": "white", "ms": 5}
_RADIUS: dict[str, Any] = {"ls": ":", "lw": 1.4}
_LIMIT: dict[str, Any] = {"ls": "--", "lw": 1.1}
_UNION_BOUND: dict[str, Any] = {"ls": "-.", "lw": 0.9}

Curves = dict[tuple[str, str], dict[float, Tally]]  # {(code, decoder): {noise: its tally}}


def plot_error_rates(
    tallies: Iterable[Tally],
    path: Target = None,
    *,
    title: str | None = None,
    force: bool = False,
    textbook: bool = False,
    union_bound: bool = False,
    time_limit: float = BOUND_SECONDS,
    codes: Codes = (),
) -> Figure:
    """Draw word error rate against noise, with 95% intervals and one panel for each channel.

    Each code's t, and its capacity or Shannon limit, are marked. Runs with different seeds are
    pooled, and different revisions of a decoder never.

    Args:
        tallies: From `simulate` or `read_results`.
        path: A PNG, SVG or PDF file to write; by default none.
        title: Plain text above the figure.
        force: Replace an existing file.
        textbook: Count only wrong messages, and not a failure whose guess was right.
        union_bound: Add that bound of the best decoder, where the channel has one.
        time_limit: The most estimated seconds for the weights behind each such bound.
        codes: Those among the tallies' codes that their names do not lead to, for their bounds.

    Returns:
        The matplotlib figure.

    Raises:
        InputError: There is nothing to plot, the file exists, or matplotlib is missing.

    Examples:
        >>> import polargrass as pg
        >>> tallies = pg.studies.simulate("hermitian:4:2", [0.2, 0.3], max_words=50)
        >>> pg.studies.plot_error_rates(tallies, union_bound=True).axes[0].get_yscale()
        'log'
    """
    counted = _textbook_tallies(list(tallies)) if textbook else list(tallies)
    hint_at_textbook(counted)
    channels = _curves_by_channel(counted)
    if not channels:
        raise InputError("there are no results to plot")
    figure, axes = new_figure(path, force, len(channels))
    given = parse_codes(codes) if codes and union_bound else []
    for panel, (name, curves) in zip(axes, channels.items(), strict=True):
        channel = CHANNELS[name]
        examples = {code: next(iter(curve.values())) for (code, _), curve in curves.items()}
        colours = {code: f"C{i % 10}" for i, code in enumerate(examples)}
        coloured = [(tally, colours[code]) for code, tally in examples.items()]
        entries = _draw_curves(panel, curves, colours)
        entries += _mark_limits(panel, channel, coloured)
        rate = "word error rate (message ≠ sent)" if textbook else "word error rate"
        panel.set(yscale="log", xlabel=channel.axis, ylabel=rate)
        if union_bound and channel.union_bound:
            entries += _draw_union_bounds(panel, channel, coloured, given, time_limit)
        elif union_bound:
            warnings.warn(f"no union bound is drawn for the channel {name}", stacklevel=2)
        _end_above_one(panel, has_strip=len(coloured) > _MOST_FULL_GUIDES)
        legend(panel, entries)
    return finish(figure, path, title, force)


def _curves_by_channel(tallies: list[Tally]) -> dict[str, Curves]:
    """The curves of each channel, with labels as names. Tallies of one setting are added up."""
    channels: dict[str, Curves] = {}
    for tally, label in zip(tallies, labels_of(tallies), strict=True):
        decoder = tally.decoder + (f", {tally.time_limit:g} s" if tally.time_limit else "")
        if _needs_revision(tally, tallies):
            decoder += f", revision {tally.revision}"
        curve = channels.setdefault(tally.channel, {}).setdefault((label, decoder), {})
        curve[tally.noise] = added(curve[tally.noise], tally) if tally.noise in curve else tally
    return channels


def _needs_revision(tally: Tally, tallies: list[Tally]) -> bool:
    """Whether its decoder appears in another release, or in another revision for the same code."""
    return any(
        other.decoder == tally.decoder
        and other.revision != tally.revision
        and (other.label == tally.label or (other.revision - tally.revision) % OWN_REVISION_UNIT)
        for other in tallies
    )


def _textbook_tallies(tallies: list[Tally]) -> list[Tally]:
    """Count only wrong messages as errors. Tallies without a count of right guesses are dropped."""
    known = [tally for tally in tallies if tally.right_guesses is not None or not tally.failures]
    if len(known) < len(tallies):
        problem = "results of format version 1 do not say which failures had the right guess"
        if not any(tally.right_guesses is not None for tally in tallies):
            raise InputError(problem, advice="simulate again, or plot without textbook=True")
        known = [tally for tally in known if tally.right_guesses is not None]
        warnings.warn(f"{problem}, and are left out", stacklevel=3)
    return [by_message(tally) for tally in known]


def _draw_curves(panel: Axes, curves: Curves, colours: dict[str, str]) -> list[Any]:
    """Draw the measured rates, and give their entries of the legend.

    A marker stands for a decoder, or for a code if all have one decoder, so that grey print works.
    """
    decoders = list(dict.fromkeys(decoder for _, decoder in curves))
    entries = []
    for number, ((code, decoder), curve) in enumerate(curves.items()):
        style = decoders.index(decoder) if len(decoders) > 1 else number
        seen = [curve[noise] for noise in sorted(curve) if curve[noise].errors]
        levels = [point.noise for point in seen]
        entries += panel.plot(
            levels,
            [point.word_error_rate for point in seen],
            marker=_CURVE_MARKERS[style % len(_CURVE_MARKERS)],
            color=colours[code],
            mfc="white" if style % 2 else colours[code],
            ms=4.5,
            lw=1.4,
            label=as_label(f"{code}, {decoder}"),
        )
        lows, highs = ([point.interval()[end] for point in seen] for end in (0, 1))
        panel.vlines(levels, lows, highs, colours[code], lw=1)
    if _draw_runs_without_errors(panel, curves, colours):
        entries.append(key(panel, "no errors: upper bound", **_NO_ERRORS))
    return entries


def _draw_runs_without_errors(panel: Axes, curves: Curves, colours: dict[str, str]) -> bool:
    """Mark the top of each such interval, since a logarithmic axis has no 0. Say if there are any.

    No line joins them, which would look like an error floor. Marks in one place are stacked
    upwards, so each is still an upper bound.
    """
    from matplotlib.transforms import offset_copy

    stacks: dict[tuple[float, float], list[str]] = {}
    for (code, _), curve in curves.items():
        for point in curve.values():
            if not point.errors:
                stacks.setdefault((point.noise, point.interval()[1]), []).append(colours[code])
    for place, stack in stacks.items():
        for height, colour in enumerate(stack):
            (mark,) = panel.plot(*place, color=colour, **_NO_ERRORS)
            figure: Any = panel.figure
            mark.set_transform(
                offset_copy(panel.transData, figure, y=height * _APART, units="points")
            )
    return bool(stacks)


def _mark_limits(panel: Axes, channel: Channel, codes: list[tuple[Tally, str]]) -> list[Any]:
    """Draw each code's radius and the limit of its rate, and give their entries of the legend."""
    bottom = 0 if len(codes) <= _MOST_FULL_GUIDES else 1 - _STRIP
    for code, colour in codes:
        if channel.radius:
            radius = (code.distance - 1) // channel.radius.per_symbol
            panel.axvline(radius / code.n, bottom, color=colour, **_RADIUS)
        limit = channel.capacity_limit(code.field_order, code.k / code.n)
        panel.axvline(limit, bottom, color=colour, **_LIMIT)
    entries = [key(panel, channel.radius.name, **_RADIUS)] if channel.radius else []
    return [*entries, key(panel, channel.limit_name, **_LIMIT)]


def _end_above_one(panel: Axes, has_strip: bool) -> None:
    """End the axis just above the rate 1, with room for short guide lines and no ticks there."""
    bottom = min(panel.get_ylim()[0], _HIGHEST_BOTTOM)
    share = _HEADROOM + _STRIP * has_strip
    panel.set_ylim(bottom, bottom ** (-share / (1 - share)))
    for minor in (False, True):
        ticks = panel.get_yticks(minor=minor)
        panel.set_yticks(ticks[(bottom <= ticks) & (ticks <= 1)], minor=minor)


def _code_of(tally: Tally, given: list[LinearCode]) -> LinearCode:
    """The code of a tally: one of the `given` ones, or the one that its name leads to."""

    def fitting(codes: list[LinearCode]) -> list[LinearCode]:
        return [code for code in codes if getattr(code.internal, "digest", "") == tally.digest]

    found = fitting(given) if tally.digest else []
    if not found and ":" in tally.label:
        found = fitting(parse_codes(tally.label))
    if not found:
        raise InputError("its matrix is not at hand", advice="in Python, pass the code in codes")
    return found[0]


def _draw_union_bounds(
    panel: Axes,
    channel: Channel,
    codes: list[tuple[Tally, str]],
    given: list[LinearCode],
    seconds: float,
) -> list[Any]:
    """Draw each code's bound where it is below 1, and give their one entry of the legend."""
    assert channel.union_bound is not None
    left, right = panel.get_xlim()
    bottom = panel.get_ylim()[0] / 10
    least, greatest = channel.levels
    levels = np.linspace(max(left, least), min(right, greatest), _BOUND_POINTS)
    lines = []
    for tally, colour in codes:
        try:
            code = _code_of(tally, given)
            weights = code.weight_distribution(time_limit=seconds)
        except (PolarGrassError, OSError) as error:
            warnings.warn(f"{tally.label} has no union bound: {error}", stacklevel=3)
            continue
        bound_at = partial(channel.union_bound, weights, code.internal.field, code.k / code.n)
        bounds = np.array([bound_at(level) for level in levels.tolist()])
        is_shown = np.convolve(bounds < 1, [1, 1, 1], "same") > 0  # with the step that reaches 1
        label = as_label(f"{tally.label}, union bound")
        lines += panel.plot(
            levels[is_shown], bounds[is_shown], color=colour, label=label, **_UNION_BOUND
        )
    panel.set(xlim=(left, right), ylim=(bottom, None))
    return [key(panel, "union bound", **_UNION_BOUND)] if lines else []
