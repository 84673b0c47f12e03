"""A figure that a notebook shows. Importing this needs matplotlib."""

import io

from matplotlib.figure import Figure


class Picture(Figure):
    """Jupyter learns to show a plain `Figure` only from pyplot, which we do not load."""

    def _repr_png_(self) -> bytes:
        self.savefig(drawn := io.BytesIO(), format="png", dpi=100)
        return drawn.getvalue()
