from typing import Annotated

import typer

from polargrass.cli import faults, options, streams
from polargrass.errors import InputError


def noise(
    source: options.Input,
    output: options.Output,
    rate: Annotated[
        float | None, typer.Option(help="The share of payload symbols to change.")
    ] = None,
    burst: Annotated[int, typer.Option(metavar="BYTES", help="Overwrite a run this long.")] = 0,
    at: Annotated[
        int | None, typer.Option(help="Where the burst starts; by default anywhere.")
    ] = None,
    seed: options.Seed = None,
    force: options.Force = False,
    as_json: options.Json = False,
) -> None:
    """Damage a copy of a container.

    Example:
      polargrass noise notes.pg -o damaged.pg --rate 0.3 --seed 1
    """
    from polargrass.formats.container.noise import damage_file

    if not burst and (rate is None or at is not None):
        raise InputError("say what damage to do: --rate, or --burst with or without --at, or both")
    with streams.progress_bar("damaging") as progress:
        files = streams.source(source), streams.target(output, binary=True)
        report = damage_file(*files, rate or 0.0, burst, at, seed, force, progress)
    if as_json:
        streams.print_json(report, beside_data=output == "-")
    else:
        run = f" and overwrote {burst} bytes from byte {report['burst_start']}" if burst else ""
        faults.say(f"changed {report['symbol_errors']} symbols{run}")
