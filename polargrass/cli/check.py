from polargrass.cli import options, streams
from polargrass.errors import PluginError


def check(form: options.FormName, as_json: options.Json = False) -> None:
    """Compare a plugin's answers with brute force on small spaces.

    It checks ψ on every prefix, the round trips, the dimension, any claimed distance or
    weights, and the codes that plugins derive from the form's.

    Example:
      polargrass check FORM
    """
    from polargrass import testing

    reports = []
    for case in testing.cases(form):
        problem, unchecked = None, []
        try:
            unchecked = testing.check(case)
        except testing.ConformanceError as error:
            problem = str(error)
        reports.append({"case": str(case), "problem": problem, "not_checked": unchecked})
        if not as_json:
            aside = f" (not checked, too costly: {', '.join(unchecked)})" if unchecked else ""
            print(f"FAILED {problem}" if problem else f"ok     {case}{aside}", flush=True)
    if as_json:
        streams.print_json(reports)
    if failed := sum(bool(report["problem"]) for report in reports):
        raise PluginError(f"{form} fails {failed} of {len(reports)} cases")
