import polargrass as pg
from polargrass.base.limits import MAX_STUDY_SECONDS
from polargrass.cli import faults, options, streams
from polargrass.fields import Field

_MOST_TERMS = 8  # a longer sum is no easier to read than the message


def classes(
    spec: options.CodeArgument = None,
    form: options.MaybeForm = None,
    m: options.MaybeM = None,
    q: options.MaybeQ = None,
    grade: options.MaybeGrade = None,
    derived: options.Derived = None,
    name: options.Code = None,
    format: options.TableFormat = "table",
    time_limit: options.StudySeconds = MAX_STUDY_SECONDS,
    as_json: options.Json = False,
) -> None:
    """List the classes of a code's non-zero words.

    A class is an orbit under a group, which goes to standard error: for a Grassmann code, the
    similitudes of the space and the scalars. The stabiliser is that of a word's span, in the
    similitudes modulo scalars. A short representative is printed as an alternating form in the
    coordinates x1 to xM, and any other as its message.

    Example:
      polargrass classes FORM:6:2:3
    """
    from polargrass.automorphisms.whole_group import group_name
    from polargrass.studies import comparison, tables

    code = options.one_code(form, m, q, grade, derived, name, spec)
    tables.check_format(format)
    options.note_json(as_json, format)
    with streams.progress_bar("classes") as bar:
        found = code.word_classes(time_limit=time_limit, progress=bar)
    format = "json" if as_json else format
    minors = code.minors if isinstance(code, pg.GrassmannCode) else None
    rows = [_row(one, code.internal.field, minors, format) for one in found]
    group = group_name(code.internal)
    if format == "json":
        facts = {**comparison.naming(code), "n": code.n, "k": code.k}
        streams.print_json({**facts, "classes": rows, "group": group})
    else:
        streams.print_table(list(rows), format, False)
        faults.say(f"the group of these classes is {group}")


def _row(
    one: "pg.WordClass", field: Field, minors: list[tuple[int, ...]] | None, format: str
) -> dict[str, object]:
    """Programs get the message and the form in columns of their own, and readers the shorter."""
    from polargrass.notation.forms import write_form, write_latex_form
    from polargrass.studies.formulas import Formula

    message = one.message.tolist()
    is_short = len(message) - message.count(0) <= _MOST_TERMS
    form = None
    if minors and is_short:
        latex = write_latex_form(field, message, minors)
        form = Formula(write_form(field, message, minors), f"${latex}$")
    entries = " ".join(map(str, message))
    row: dict[str, object] = {"weight": one.weight, "count": one.count}
    if format in ("csv", "json"):
        shown = message if format == "json" else entries
        further = {"minimal": one.minimal, "form": form, "message": shown}
        return {**row, "stabiliser": one.stabiliser, **further}
    if one.stabiliser:
        row["stabiliser"] = one.stabiliser
    return {**row, "minimal": "yes" if one.minimal else "no", "representative": form or entries}
