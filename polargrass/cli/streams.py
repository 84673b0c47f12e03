"""Standard input and output, and the progress bar."""

from __future__ import annotations

import json
import os
import re
import sys
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

import polargrass as pg
from polargrass.base.lazy import np
from polargrass.base.text_files import decode_text
from polargrass.base.wording import located, quoted
from polargrass.cli import faults
from polargrass.errors import InputError

if TYPE_CHECKING:
    from polargrass.base.files import File
    from polargrass.base.tasks import Progress
    from polargrass.fields import Array, Field
    from polargrass.notation.table import Table

_LIKE_A_PATH = r"[^\s,;\[(]*(/[^\s,;]*|\.[A-Za-z]\w{1,4})"  # data/word or word.txt


def source(name: str) -> File:
    return sys.stdin.buffer if name == "-" else name


def target(name: str, binary: bool = False) -> File:
    if name == "-" and binary and sys.stdout.isatty():
        raise InputError(
            "this output is binary, and standard output is a terminal", advice="use -o FILE"
        )
    return sys.stdout.buffer if name == "-" else name


def print_json(value: object, beside_data: bool = False) -> None:
    """To standard output, unless data go there."""
    print(json.dumps(value), file=sys.stderr if beside_data else sys.stdout)


def print_table(rows: list[Mapping[str, object]], format: str, as_json: bool) -> None:
    from polargrass.studies.tables import format_table

    sys.stdout.write(format_table(rows, "json" if as_json else format))


def pasted_inputs(arguments: list[str] | None) -> Iterator[tuple[str, str | bytes]]:
    """(a prefix for messages, the content) of each argument: a file, - or the text itself."""
    if not arguments and sys.stdin.isatty():
        raise InputError("give the input as an argument, as a file or on standard input")
    for argument in arguments or ["-"]:
        argument = argument[1:] if argument.startswith(" -") else argument  # see `_shielded`
        if argument == "-":
            yield "", sys.stdin.buffer.read()
        elif os.path.exists(argument) and not argument.isdecimal():  # noqa: PTH110 (Path raises on long text)
            yield f"{argument}: ", Path(argument).read_bytes()
        elif re.fullmatch(_LIKE_A_PATH, argument):
            raise InputError(f"there is no file {quoted(argument)}")
        else:
            yield "", argument


def pasted_tables(
    arguments: list[str] | None, field: Field, width: int, what: str, erasures: bool = False
) -> Iterator[Table]:
    """The rows in each argument, which must have `width` entries."""
    for prefix, content in pasted_inputs(_joined(arguments)):
        with _reading(prefix):
            table = _table_in(content, field, width, what, erasures)
        yield table


def pasted_messages(arguments: list[str] | None, code: pg.LinearCode) -> Array:
    """The messages in all arguments, each of which holds rows of symbols or alternating forms."""
    field = code.internal.field
    found = []
    for prefix, content in pasted_inputs(_joined(arguments)):
        with _reading(prefix):
            found.append(_messages_in(content, code))
    return field.contiguous(np.vstack(found))


def _messages_in(content: str | bytes, code: pg.LinearCode) -> Array:
    from polargrass.handles.straightening import message_of_minors
    from polargrass.notation import npy
    from polargrass.notation.forms import forms_in, read_form

    field = code.internal.field
    is_binary = isinstance(content, bytes) and content.startswith(npy.MAGIC)
    forms = [] if is_binary else forms_in(decode_text(content))
    if not forms:
        return _table_in(content, field, code.k, "a message", erasures=False).entries
    handle = with_forms(code).internal  # `parse_form` would load galois
    terms = (read_form(form, field, handle.form.m, handle.grade) for form in forms)
    return np.array([message_of_minors(handle, each) for each in terms])


def with_forms(code: pg.LinearCode) -> pg.GrassmannCode:
    """The same code, unless its words are no alternating forms."""
    if not isinstance(code, pg.GrassmannCode):
        raise InputError(
            f"the words of {code.name} are no forms, since it is no Grassmann code",
            advice="a message is a row of symbols here",
        )
    return code


def _joined(arguments: list[str] | None) -> list[str] | None:
    """A row or a sum that was typed without quotes, as one argument."""
    if not arguments or len(arguments) == 1:
        return arguments
    is_a_row = all(re.fullmatch(r" -\d+|\d+|\?", argument) for argument in arguments)
    is_a_sum = {"+", "-"}.issuperset(arguments[1::2]) and all(
        re.search(r"x\d+[∧^*]|[·*]x\d|^x\d+$", term) for term in arguments[::2]
    )
    return [" ".join(arguments)] if is_a_row or is_a_sum else arguments


@contextmanager
def _reading(prefix: str) -> Iterator[None]:
    """Put the name of the input in front of its errors and warnings."""
    try:
        with warnings.catch_warnings(record=True, action="always") as notes:
            yield
    except InputError as error:
        raise InputError(f"{prefix}{error.cause}", advice=error.advice) from None
    for note in notes:
        faults.say(f"warning: {prefix}{note.message}")


def _table_in(content: str | bytes, field: Field, width: int, what: str, erasures: bool) -> Table:
    from polargrass.notation import read_table

    table = read_table(content, field, erasures)
    if table.entries.shape == (width, 1) and not table.heights:  # a vector saved as a column
        table = table._replace(entries=table.entries.T)
    if table.entries.shape[1] != width:
        raise InputError(
            f"wrong shape: {what} has {quoted(width)} entries, and these rows have "
            f"{table.entries.shape[1]}"
        )
    return table


def space_for(form: str, m: int, q: int, gram: str | None) -> pg.PolarSpace:
    """The standard space, or with --gram the user's."""
    space = pg.polar_space(form, m, q)
    if gram is None:
        return space
    try:
        (table,) = pasted_tables([gram], space.internal.form.field, m, "a row")
        return pg.polar_space(form, m, q, gram=table.entries)
    except InputError as error:
        raise located("--gram", error) from None


@contextmanager
def progress_bar(description: str, quiet: bool = False) -> Iterator[Progress | None]:
    """A bar on standard error, if that is a terminal."""
    if quiet or not sys.stderr.isatty():
        yield None
        return
    from rich.console import Console
    from rich.progress import Progress as Bar

    with Bar(console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task(description, total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total)
