from typing import Annotated

import typer

from polargrass.cli import executors, faults, options, streams


def compare(
    specs: options.Specs = None,
    form: options.MaybeForm = None,
    m: options.MaybeM = None,
    q: options.MaybeQ = None,
    grade: options.Grade = 2,
    format: options.TableFormat = "table",
    weights: Annotated[
        bool, typer.Option("--weights", help="Add a column of the weights.")
    ] = False,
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

    The Griesmer gap is n less the Griesmer bound. --plot draws rate against relative distance.

    Example:
      polargrass compare FORM:4-9:2,3 --format latex
    """
    from polargrass.studies import comparison, plots, tables

    tables.check_format(format)
    if plot:
        plots.check_figure_target(plot, force)
    codes = options.named_codes(specs, form, m, q, grade)
    with executors.executor_for(workers, scheduler) as pool:
        found = comparison.compare(codes, weights=weights, time_limit=time_limit, executor=pool)
    rows = [summary.row() for summary in found]
    for row, summary in zip(rows, found, strict=True) if weights else ():
        listed = ", ".join(f"{w}: {count}" for w, count in (summary.weights or {}).items() if w)
        row["weights"] = summary.weights if as_json or format == "json" else listed or None
    streams.print_table(list(rows), format, as_json)
    if unknown := [summary.label for summary in found if summary.d is None]:
        faults.say(f"d is out of reach within --time-limit for {', '.join(unknown)}")
    if plot:
        plots.plot_comparison(found, plot, force=force)
