import polargrass as pg
from polargrass import registry
from polargrass.cli import faults, options, streams


def encode(
    source: options.Input,
    output: options.Output,
    form: options.MaybeForm = None,
    m: options.MaybeM = None,
    q: options.MaybeQ = None,
    grade: options.Grade = 2,
    force: options.Force = False,
    as_json: options.Json = False,
) -> None:
    """Protect a file in a container.

    What --form, -m and -q leave out is taken from the default code, the shortest of the primary
    plugin. These codes have low rates, so the container is many times larger than the file.

    Example:
      polargrass encode notes.txt -o notes.pg --form FORM -m 5 -q 2
    """
    default = registry.current().default_code() or (None, None, None)
    form = form or default[0]
    m = default[1] if m is None else m
    q = default[2] if q is None else q
    if form is None or m is None or q is None:
        raise pg.InputError(
            "there is no default code among these plugins", advice="give --form, -m and -q"
        )
    code = pg.grassmann_code(form, m, q, grade)
    with streams.progress_bar("encoding") as progress:
        target = streams.target(output, binary=True)
        report = pg.encode_file(
            streams.source(source), target, code, force=force, progress=progress
        )
    sizes = {"content_bytes": report.content_bytes, "container_bytes": report.container_bytes}
    if as_json:
        named = {"form": code.form, "m": m, "q": q, "grade": grade, "expansion": code.n / code.k}
        streams.print_json(named | sizes, beside_data=output == "-")
    else:
        faults.say(
            f"{report.content_bytes} bytes became {report.container_bytes} with the {code.form} "
            f"[{code.n}, {code.k}] code (m = {m}, q = {q}), whose expansion is "
            f"{code.n / code.k:.1f}×"
        )
