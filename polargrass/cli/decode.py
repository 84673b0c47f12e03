from typing import Annotated

import attrs
import typer

import polargrass as pg
from polargrass.cli import faults, options, streams


def decode(
    source: options.Input,
    output: options.Output,
    partial: Annotated[
        bool, typer.Option("--partial", help="Keep the best guess if some bytes are lost.")
    ] = False,
    seed: options.Seed = 0,
    time_limit: options.WordSeconds = None,
    force: options.Force = False,
    as_json: options.Json = False,
) -> None:
    """Restore a file from a container, and check its hash.

    If that fails, it names the bad byte ranges, exits with 1 and writes nothing without --partial.

    Example:
      polargrass decode notes.pg -o restored.txt
    """
    try:
        with streams.progress_bar("decoding") as progress:
            report = pg.decode_file(
                streams.source(source),
                streams.target(output),
                force=force,
                partial=partial,
                seed=seed,
                time_limit=time_limit,
                progress=progress,
            )
    except pg.RecoveryError as error:
        if as_json:
            streams.print_json({"restored": False, "bad_ranges": error.bad_ranges}, output == "-")
        raise
    if as_json:
        counts = attrs.asdict(report, filter=attrs.filters.exclude("code"))
        streams.print_json({"restored": True, **counts}, beside_data=output == "-")
    else:
        cut = f", with {report.missing_bytes} bytes cut off" if report.missing_bytes else ""
        faults.say(
            f"restored {report.content_bytes} bytes from {report.corrected_symbols} symbol "
            f"errors{cut}; the SHA-256 matches"
        )
    if report.trailing_bytes:
        faults.say(f"warning: {report.trailing_bytes} bytes after the container's end were ignored")
