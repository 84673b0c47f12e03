"""How spaces and codes show themselves in a notebook."""

from html import escape

from polargrass.base.wording import brief
from polargrass.form.abstract import Form


class Summarised:
    """Shows the facts of `_summary` as a small table."""

    def _summary(self) -> dict[str, object]:
        raise NotImplementedError

    def _repr_html_(self) -> str:
        rows = "".join(
            f"<tr><th>{escape(name)}</th><td>{escape(_cell(value))}</td></tr>"
            for name, value in self._summary().items()
        )
        return f"<table>{rows}</table>"


def summary_of(form: Form) -> dict[str, object]:
    field = f"GF({form.order})"
    return {"form": form.name, "m": form.m, "field": field, "Witt index": form.witt_index}


def _cell(value: object) -> str:
    return "unknown" if value is None else brief(value) if isinstance(value, int) else str(value)
