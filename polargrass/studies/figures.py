"""What all figures share. They use matplotlib (the `plot` extra), and need no screen."""

from __future__ import annotations

import os
from pathlib import Path
from typing import TYPE_CHECKING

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
MARKERS = "osD^vP*X"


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
    if title:
        figure.suptitle(title, parse_math=False)
    if path is not None:
        kind = Path(path).suffix[1:].lower()
        with writing(path, force) as out:
            figure.savefig(out, format=kind, dpi=130, metadata=_METADATA[kind])
    return figure


def as_label(text: str) -> str:
    """matplotlib would read $…$ as a formula, and hide a label that starts with an underscore."""
    return " " * text.startswith("_") + text.replace("$", r"\$")


def legend(panel: Axes) -> None:
    panel.legend(loc="upper left", bbox_to_anchor=(1.01, 1), frameon=False, fontsize="small")
