"""The `polargrass` command. Commands import what they need as they run, so that help is quick."""

from __future__ import annotations

import gc
import inspect
import re
import sys
from collections.abc import Callable
from itertools import pairwise
from typing import Annotated

import typer

import polargrass
from polargrass import registry
from polargrass.cli import (
    check,
    classes,
    compare,
    decode,
    encode,
    export,
    faults,
    forms,
    info,
    noise,
    plot,
    rank,
    simulate,
    unrank,
    weights,
    word,
)

_COMMANDS = (
    forms.forms,
    info.info,
    rank.rank,
    unrank.unrank,
    encode.encode,
    decode.decode,
    noise.noise,
    weights.weights,
    classes.classes,
    compare.compare,
    simulate.simulate,
    plot.plot,
    export.export,
    check.check,
)

_OBJECTS_BETWEEN_COLLECTIONS = 50_000  # imports make many, and leave no garbage

_HELP = """Polar Grassmann codes: enumerate, encode, decode and compare them.

Results go to standard output and messages to standard error. Exit codes: 0 done, 1 data could
not be recovered, 2 bad usage or input. Each command's --help has an example.
"""


def _print_version(asked: bool) -> None:
    if asked:
        print(f"polargrass {polargrass.__version__}")
        raise typer.Exit


def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print it.")
    ] = False,
) -> None:
    """Holds the options that come before a command."""


def _add(group: typer.Typer, command: Callable[..., None], form: str) -> None:
    """Register a command, with the example at the end of its docstring kept on its lines."""
    text, example = (inspect.getdoc(command) or "").split("\n\nExample:\n")
    group.command(
        help=text,
        short_help=text.splitlines()[0],
        epilog=f"\b\nExample:\n{example.replace('FORM', form)}",
    )(faults.guarded(command))


def build() -> typer.Typer:
    default = registry.current().default_code()
    app, words = (
        typer.Typer(
            help=text,
            rich_markup_mode=None,
            pretty_exceptions_enable=False,
            context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
        )
        for text in (_HELP, "Encode, decode, weigh or find single words, as text.")
    )
    app.callback(help=_HELP)(_options)
    app.add_typer(words, name="word")
    for group, commands in (
        (app, _COMMANDS),
        (words, (word.encode, word.decode, word.weight, word.lightest)),
    ):
        for command in commands:
            _add(group, command, default[0] if default else "FORM")
    return app


def _shielded(arguments: list[str]) -> list[str]:
    """Put a space before data that start with a minus sign, so that they are no unknown options."""
    takes_a_value = r"-[mqo]|--(?!json$|force$|$)[\w-]+"  # -m or --noise
    like_data = r"-(?:[\d.]|[^-mqo].*[\s,;(]|x\d|[^-mqo].*[·*]x\d)"  # -1, -.5, "-a, 1" or -x1^x2
    return [
        f" {word}"
        if re.match(like_data, word) and not re.fullmatch(takes_a_value, before)
        else word
        for before, word in pairwise(["", *arguments])
    ]


def run(arguments: list[str]) -> int:
    """Run a command line, and return its exit code."""
    with faults.plain_messages():
        try:
            code = build()(_shielded(arguments) or ["--help"], "polargrass", standalone_mode=False)
        except faults.UsageError as error:
            return faults.report_usage(error)
        except (Exception, KeyboardInterrupt) as error:  # before a command has started
            return faults.report(error)
        except SystemExit as error:  # completion ends so, and typer does at a closed pipe
            return faults.BAD_INPUT if error.code else 0
    return code if isinstance(code, int) else 0


def main() -> None:
    faults.stop_on_termination()
    faults.write_any_sign()
    sys.set_int_max_str_digits(0)  # the process is ours, and indices can be that long
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    code = run(sys.argv[1:])
    gc.freeze()  # spares the search for cycles among all that was imported
    sys.exit(code)
