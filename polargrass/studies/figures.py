"""What all figures share. They use matplotlib (the `plot` extra), and need no screen."""

from __future__ import annotations

import os
from pathlib import Path
from typing import TYPE_CHECKING, Any

from polargrass.base.files import check_target, writing
from polargrass.base.wording import unknown
from polargrass.errors import InputError

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

Target = str | os.PathLike[str] | None

# Without a date in them, the same figure gives the same file.
_METADATA: dict[str, dict[str, None]] = {
    "png": {},
    "svg": {"Date": None},
    "pdf": {"CreationDate": None},
}
# With a fixed salt, so does an SVG file. Journals refuse the default fonts of PDF, of Type 3.
_SAVING: Any = {"svg.hashsalt": "polargrass", "pdf.fonttype": 42}
_DOTS_AN_INCH = 200
GREY = "0.35"
MARKERS = "osD^vp<>h"


def check_figure_target(path: Target, force: bool) -> None:
    """Refuse before any long work if the figure could not be made."""
    try:
        import matplotlib  # noqa: F401
    except ImportError:
        raise InputError(
            "plots need matplotlib: install polargrass with the extra [plot]"
        ) from None
    if path is not None:
        if (kind := Path(path).suffix[1:].lower()) not in _METADATA:
            raise unknown("kind of picture", kind, _METADATA)
        check_target(path, force)


def new_figure(path: Target, force: bool, panels: int = 1) -> tuple[Figure, list[Axes]]:
    check_figure_target(path, force)
    from polargrass.studies.picture import Picture

    figure = Picture(figsize=(8, 4.4 * panels), layout="constrained")
    axes = [figure.add_subplot(panels, 1, i + 1) for i in range(panels)]
    for panel in axes:
        panel.grid(alpha=0.25)
        panel.spines[["top", "right"]].set_visible(False)
    return figure, axes


def finish(figure: Figure, path: Target, title: str | None, force: bool) -> Figure:
    from matplotlib import rc_context

    if title:
        figure.suptitle(title, parse_math=False)
    if path is not None:
        kind = Path(path).suffix[1:].lower()
        with writing(path, force) as out, rc_context(_SAVING):
            figure.savefig(out, format=kind, dpi=_DOTS_AN_INCH, metadata=_METADATA[kind])
    return figure


def as_label(text: str) -> str:
    """matplotlib would read $…$ as a formula, and hide a label that starts with an underscore."""
    return " " * text.startswith("_") + text.replace("$", r"\$")


def legend(panel: Axes, entries: list[Any]) -> None:
    """Name these artists, beside the panel."""
    panel.legend(
        handles=entries, loc="upper left", bbox_to_anchor=(1.01, 1), frameon=False, fontsize="small"
    )


def key(panel: Axes, label: str, **style: Any) -> Any:
    """A grey entry of the legend, for a kind of line or mark that each code has in its colour."""
    return panel.plot([], [], color=GREY, label=label, **style)[0]
