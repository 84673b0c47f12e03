from typing import Annotated

import typer

import polargrass as pg
from polargrass.base.limits import MAX_STUDY_SECONDS
from polargrass.base.wording import brief
from polargrass.cli import executors, options, streams


def weights(
    spec: options.CodeArgument = None,
    form: options.MaybeForm = None,
    m: options.MaybeM = None,
    q: options.MaybeQ = None,
    grade: options.MaybeGrade = None,
    derived: options.Derived = None,
    name: options.Code = None,
    format: options.TableFormat = "table",
    plot: options.Plot = None,
    generalized: Annotated[
        int | None, typer.Option(metavar="R", min=1, help="Give d_1 to d_R in place of the counts.")
    ] = None,
    time_limit: options.StudySeconds = MAX_STUDY_SECONDS,
    workers: options.Workers = None,
    scheduler: options.Scheduler = None,
    force: options.Force = False,
    as_json: options.Json = False,
) -> None:
    """Compute a code's exact weight distribution.

    With --generalized it finds the least support of a subcode of each dimension up to R.

    Example:
      polargrass weights --form FORM -m 6 -q 2 --plot weights.svg
    """
    from polargrass.studies import comparison, figures, tables
    from polargrass.weights.distribution import least_weight_in

    code = options.one_code(form, m, q, grade, derived, name, spec)
    tables.check_format(format)
    options.note_json(as_json, format)
    options.note_unused("--force", force and not plot, "without --plot")
    named = {**comparison.naming(code), "n": code.n, "k": code.k}
    if generalized:
        if plot or workers or scheduler:
            raise pg.InputError("--generalized runs here, and draws nothing")
        with streams.progress_bar("weights") as bar:
            found = code.generalized_weights(generalized, time_limit=time_limit, progress=bar)
        if as_json or format == "json":
            streams.print_json({**named, "generalized_weights": found})
        else:
            streams.print_table([{"r": r, "d_r": d} for r, d in enumerate(found, 1)], format, False)
        return
    if plot:
        figures.check_figure_target(plot, force)
    with executors.executor_for(workers, scheduler) as pool, streams.progress_bar("weights") as bar:
        counts = code.weight_distribution(time_limit=time_limit, executor=pool, progress=bar)
    d = least_weight_in(counts)
    if as_json or format == "json":
        streams.print_json({**named, "d": d, "weights": counts})
    else:
        streams.print_table([{"weight": w, "count": c} for w, c in counts.items()], format, False)
    if plot:
        title = f"{code.name}: [{brief(code.n)}, {code.k}, {brief(d)}]"
        pg.studies.plot_weights(counts, plot, title=title, force=force)
