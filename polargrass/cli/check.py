from typing import TYPE_CHECKING, Annotated

import typer

import polargrass as pg
from polargrass.cli import options, streams
from polargrass.errors import PluginError

if TYPE_CHECKING:
    from polargrass.testing.checks import Report


def _line(case: str, report: "Report") -> str:
    built = f" (derived: {', '.join(report.derived)})" if report.derived else ""
    left = f" (not checked, too costly: {', '.join(report.unchecked)})" if report.unchecked else ""
    return f"ok     {case}{built}{left}"


def check(
    name: Annotated[str, typer.Argument(metavar="FORM|CODE", autocompletion=options.complete_form)],
    as_json: options.Json = False,
) -> None:
    """Compare a plugin's answers with brute force, on small spaces or on the codes that you name.

    It checks ψ on every prefix, the round trips, the dimension, any claimed distance or
    weights, and the codes that plugins derive from the form's.

    Example:
      polargrass check FORM
      polargrass check FORM:4:2:2
    """
    from polargrass.testing import checks

    if ":" in name:
        codes = pg.studies.parse_codes(name)
    else:
        codes = [pg.grassmann_code(*case) for case in pg.testing.cases(name)]
    rows = []
    for code in codes:
        case = checks.case_name(code)
        problem = None
        report = checks.Report([], [])
        try:
            report = checks.examine(code)
        except checks.ConformanceError as error:
            problem = str(error)
        rows.append(
            {
                "case": case,
                "problem": problem,
                "not_checked": report.unchecked,
                "derived": report.derived,
            }
        )
        if not as_json:
            print(f"FAILED {problem}" if problem else _line(case, report), flush=True)
    if as_json:
        streams.print_json(rows)
    if failed := sum(bool(row["problem"]) for row in rows):
        raise PluginError(f"{name} fails {failed} of {len(rows)} cases")
