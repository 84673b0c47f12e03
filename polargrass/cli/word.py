from typing import Annotated, Any

import attrs
import typer

import polargrass as pg
from polargrass.base.lazy import np
from polargrass.cli import faults, options, streams
from polargrass.handles import advice

_AS_FORMS = "form"
MessageNotation = Annotated[
    str,
    typer.Option(
        "--format", help="text, csv, json, gap, sage, magma, latex, npy, or form for x1∧x2 + …."
    ),
]


def _print_messages(code: "pg.LinearCode", name: str, messages: Any, notation: str) -> None:
    if notation == _AS_FORMS:
        print(*map(streams.with_forms(code).format_form, messages), sep="\n")
    else:
        _print_rows(code, name, messages, notation)


def _print_rows(code: "pg.LinearCode", name: str, rows: Any, notation: str) -> None:
    from polargrass.base import files
    from polargrass.formats import export

    with files.writing(streams.target("-", binary=notation == "npy"), force=False) as out:
        export.write_matrix(
            out, notation, code.internal.field, name, rows.shape, np.asarray(rows)[:, None]
        )


def encode(
    form: options.MaybeForm = None,
    m: options.MaybeM = None,
    q: options.MaybeQ = None,
    messages: options.CodeAndPasted = None,
    grade: options.MaybeGrade = None,
    derived: options.Derived = None,
    name: options.Code = None,
    notation: options.Notation = "text",
    as_json: options.Json = False,
) -> None:
    """Print the codeword of each message, one a row.

    A message is a row of symbols, or an alternating form such as "x1^x2 + a*x3^x4".

    Example:
      polargrass word encode --form FORM -m 4 -q 2 "1 0 2 3 0 1"
    """
    spec, messages = options.leading_code(messages, form or name)
    code = options.one_code(form, m, q, grade, derived, name, spec)
    options.note_json(as_json, notation)
    rows = streams.pasted_messages(messages, code)
    advice.require_room(code.internal, len(rows), code.n, "the result")
    words = code.internal.encoder.encode(rows)  # a plain array, which spares loading galois
    if as_json:
        streams.print_json({"words": words.tolist()})
    else:
        _print_rows(code, "words", words, notation)


def weight(
    form: options.MaybeForm = None,
    m: options.MaybeM = None,
    q: options.MaybeQ = None,
    messages: options.CodeAndPasted = None,
    grade: options.MaybeGrade = None,
    derived: options.Derived = None,
    name: options.Code = None,
    as_json: options.Json = False,
) -> None:
    """Print the weight of each message's codeword, and the kernels that fix it.

    A message is a row of symbols, or an alternating form such as "x1^x2 + a*x3^x4". For points
    and lines it never builds the codeword, so its length does not matter.

    Example:
      polargrass word weight FORM:4:2 "1 0 2 3 0 1"
    """
    spec, messages = options.leading_code(messages, form or name)
    code = options.one_code(form, m, q, grade, derived, name, spec)
    reports = [_weighed(code, row) for row in streams.pasted_messages(messages, code)]
    if as_json:
        streams.print_json([attrs.asdict(found, value_serializer=_named) for found in reports])
    else:
        print(
            *(f"{found.weight}\t{found}" if found.kernels else found.weight for found in reports),
            sep="\n",
        )


def lightest(
    spec: options.CodeArgument = None,
    form: options.MaybeForm = None,
    m: options.MaybeM = None,
    q: options.MaybeQ = None,
    grade: options.MaybeGrade = None,
    derived: options.Derived = None,
    name: options.Code = None,
    seed: Annotated[int | None, typer.Option(help="Another word of the same weight.")] = None,
    notation: MessageNotation = "text",
    as_json: options.Json = False,
) -> None:
    """Print the message of the lightest codeword that is known.

    Its weight and type go to standard error. `word encode` turns it into the codeword.

    Example:
      polargrass word lightest FORM:7:2:3 --format form
    """
    code = options.one_code(form, m, q, grade, derived, name, spec)
    options.note_json(as_json, notation)
    message = code.internal.field.contiguous(code.lightest_word(seed))
    lower, upper = code.distance_bounds()
    found = _type_of(code, message)
    weight = upper if isinstance(code, pg.GrassmannCode) else code.weight(message.tolist())
    if as_json:
        kernels = attrs.asdict(found, value_serializer=_named)["kernels"] if found else []
        report = {"weight": weight, "distance_bounds": [lower, upper], "kernels": kernels}
        streams.print_json({"message": message.tolist(), **report})
    else:
        _print_messages(code, "message", message[None], notation)
        verdict = "which is d" if lower == weight else f"and d is at least {lower}"
        faults.say(f"weight {weight}, {verdict}" + (f"; {found}" if found else ""))


def _type_of(code: "pg.LinearCode", message: Any) -> "pg.WordType | None":
    from polargrass.weights.single import type_of

    if not isinstance(code, pg.GrassmannCode):
        return None
    return type_of(code.internal, code.internal.field.contiguous(message))


def _weighed(code: "pg.LinearCode", message: Any) -> "pg.WordType":
    return _type_of(code, message) or pg.WordType(code.weight(message), ())


def _named(_: object, __: object, value: Any) -> Any:
    """For `attrs.asdict`: a named tuple keeps the names of its fields in JSON."""
    return value._asdict() if hasattr(value, "_asdict") else value


def decode(
    form: options.MaybeForm = None,
    m: options.MaybeM = None,
    q: options.MaybeQ = None,
    words: options.CodeAndPasted = None,
    grade: options.MaybeGrade = None,
    derived: options.Derived = None,
    name: options.Code = None,
    decoder: Annotated[
        str, typer.Option(help="auto, ml, stars, information-sets or planes.")
    ] = "auto",
    seed: options.Seed = 0,
    time_limit: options.WordSeconds = None,
    notation: MessageNotation = "text",
    as_json: options.Json = False,
) -> None:
    """Print the message of each received word; ? marks an erasure.

    Each word's status goes to standard error. If one has failed, its row is only a guess, and
    the exit code is 1.

    Example:
      polargrass word decode --form FORM -m 4 -q 2 received.txt
    """
    spec, words = options.leading_code(words, form or name)
    code = options.one_code(form, m, q, grade, derived, name, spec)
    options.note_json(as_json, notation)
    tables = streams.pasted_tables(words, code.internal.field, code.n, "a word", erasures=True)
    received = np.vstack([table.entries for table in tables])
    result = code.decode(np.maximum(received, 0), received < 0, decoder, seed, time_limit)
    errors = np.asarray(result.errors).tolist()
    statuses = np.asarray(result.status).tolist()
    if as_json:
        streams.print_json(
            {"messages": result.message.tolist(), "errors": errors, "status": statuses}
        )
    else:
        _print_messages(code, "messages", result.message, notation)
        for number, (count, status) in enumerate(zip(errors, statuses, strict=True), 1):
            faults.say(f"word {number}: {status}, {count} error{'s' * (count != 1)}")
    if failed := statuses.count(pg.Status.FAILED):
        raise pg.RecoveryError(f"{failed} of {len(statuses)} words could not be decoded")
