import math
import re
from typing import TYPE_CHECKING, Annotated

import attrs
import typer

from polargrass.base.wording import unknown
from polargrass.cli import executors, faults, options, streams
from polargrass.distance.gilbert_varshamov import gilbert_varshamov_distance

if TYPE_CHECKING:
    from polargrass.studies.comparison import CodeSummary


_PLAIN_COLUMNS = (
    *("form", "m", "q", "grade", "n", "k", "d", "d_source"),
    *("rate", "relative_distance", "griesmer_gap", "d_lower", "d_upper"),
)


def _read_columns(text: str, properties: list[str]) -> list[str]:
    """The names in --columns, which may be written as a table's headings are: `Griesmer gap`."""
    known = [*_PLAIN_COLUMNS, *properties, "weights"]
    names = [re.sub(r"[\s-]+", "_", name.strip().lower()) for name in text.split(",")]
    if wrong := [name for name in names if name not in known]:
        raise unknown("column", wrong[0], known)
    return names


def _row(
    summary: "CodeSummary", weights: bool, format: str, columns: list[str]
) -> dict[str, object]:
    for_programs = format in ("csv", "json")
    row = summary.row(ranges=not for_programs)
    if summary.properties and not for_programs:
        row |= _for_readers(summary)
    if weights:
        listed = ", ".join(f"{w}: {count}" for w, count in (summary.weights or {}).items() if w)
        row["weights"] = summary.weights if format == "json" else listed or None
    if for_programs or columns:
        row["d_lower"], row["d_upper"] = summary.bounds or (None, None)
    if summary.properties and for_programs:  # last, so that scripts find the others in their places
        row["minimal"] = row.pop("minimal")
    if summary.properties:
        row["gv_distance"] = row.pop("gv_distance")
    elif "gv_distance" in columns:  # alone, it needs none of the slow properties
        code = summary.code
        row["gv_distance"] = gilbert_varshamov_distance(code.internal.order, code.n, code.k)
    return {name: row[name] for name in columns} or row


def _for_readers(summary: "CodeSummary") -> dict[str, object]:
    """Yes and no; and a dash for what does not exist, since ? means unknown."""
    found = summary.properties or {}
    order = summary.code.internal.order
    shown: dict[str, object] = {
        name: "yes" if value else "no" for name, value in found.items() if isinstance(value, bool)
    }
    if math.isqrt(order) ** 2 != order:
        shown["hermitian_self_orthogonal"] = "–"
    absent = ("second_weight", "dual_distance") if summary.weights else ()
    return shown | {name: "–" for name in absent if found[name] is None}


def compare(
    specs: options.Specs = None,
    form: options.MaybeForm = None,
    m: options.MaybeM = None,
    q: options.MaybeQ = None,
    grade: options.MaybeGrade = None,
    derived: options.Derived = None,
    format: options.TableFormat = "table",
    weights: Annotated[
        bool, typer.Option("--weights", help="Add a column of the weights.")
    ] = False,
    properties: Annotated[
        bool, typer.Option("--properties", help="Add the further properties that papers state.")
    ] = False,
    columns: Annotated[
        str | None, typer.Option(metavar="A,B", help="Only these columns, by their names in CSV.")
    ] = None,
    plot: options.Plot = None,
    time_limit: Annotated[
        float, typer.Option(help="Compute a d that no theorem gives if it takes at most this long.")
    ] = 20.0,
    workers: options.Workers = None,
    scheduler: options.Scheduler = None,
    force: options.Force = False,
    as_json: options.Json = False,
) -> None:
    """Tabulate codes' parameters side by side.

    The Griesmer gap is n less the Griesmer bound. An unknown d is shown as a proven range.
    --properties adds the number of lightest words, the second weight, the dual distance, the
    divisor of the weights, self-orthogonality, whether the code is minimal, and the distance of the
    Gilbert–Varshamov bound. --plot draws rate against relative distance.

    Example:
      polargrass compare FORM:4-9:2,3 --columns m,q,n,k,d --format latex
    """
    from polargrass.studies import comparison, figures, plots, tables
    from polargrass.studies.properties import Properties
    from polargrass.studies.specs import parse_codes

    tables.check_format(format)
    options.note_json(as_json, format)
    options.note_unused("--force", force and not plot, "without --plot")
    further = list(attrs.fields_dict(Properties))
    chosen = [] if columns is None else _read_columns(columns, further)
    if chosen:  # they say what to compute
        has_weights = "weights" in chosen
        has_further = any(name in further for name in chosen)
        options.note_unused("--weights", weights and not has_weights, "with these columns")
        options.note_unused("--properties", properties and not has_further, "with these columns")
        weights = has_weights
        properties = any(name in further and name != "gv_distance" for name in chosen)
    if plot:
        figures.check_figure_target(plot, force)
    codes = options.named_codes(specs, form, m, q, grade, derived)
    found: list[comparison.CodeSummary] = []
    try:
        with executors.executor_for(workers, scheduler) as pool:
            for code in parse_codes(codes):
                found += comparison.compare(
                    code,
                    weights=weights,
                    properties=properties,
                    time_limit=time_limit,
                    executor=pool,
                )
    finally:  # what is done stays, if workers fail
        if found:
            format = "json" if as_json else format
            rows = [_row(summary, weights, format, chosen) for summary in found]
            streams.print_table(list(rows), format, as_json)
    if open_ones := [summary.label for summary in found if summary.d is None]:
        faults.say(f"d is out of reach within --time-limit for {', '.join(open_ones)}")
    if plot:
        plots.plot_comparison(found, plot, force=force)
