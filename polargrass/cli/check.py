from polargrass.cli import options, streams
from polargrass.errors import PluginError


def check(form: options.FormName, as_json: options.Json = False) -> None:
    """Compare a plugin's answers with brute force on small spaces.

    It checks ψ on every prefix, the round trips, the dimension and any claimed distance.

    Example:
      polargrass check FORM
    """
    from polargrass import testing

    problems: dict[str, str | None] = {}
    for case in testing.cases(form):
        try:
            testing.check(case)
            problems[str(case)] = None
        except testing.ConformanceError as error:
            problems[str(case)] = str(error)
        if not as_json:
            print(
                f"FAILED {problems[str(case)]}" if problems[str(case)] else f"ok     {case}",
                flush=True,
            )
    if as_json:
        streams.print_json(
            [{"case": case, "problem": problem} for case, problem in problems.items()]
        )
    if failed := sum(map(bool, problems.values())):
        raise PluginError(f"{form} fails {failed} of {len(problems)} cases")
