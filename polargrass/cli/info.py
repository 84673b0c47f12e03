from contextlib import suppress

import polargrass as pg
from polargrass import registry
from polargrass.cli import faults, options, streams
from polargrass.decoding import reach
from polargrass.handles import advice
from polargrass.handles.base import CodeHandle
from polargrass.handles.polar import PolarHandle


def _relatives(code: "pg.LinearCode") -> list[str]:
    """Every plugin is asked about every code, so a faulty one must not hide the parameters."""
    if not isinstance(code, pg.GrassmannCode) or not advice.works(code.internal, "derived"):
        return []
    try:
        return code.derivations()
    except Exception as error:
        faults.say(f"warning: no relatives are listed: {registry.current().blame(error) or error}")
        return []


def _corrects_errors(code: "pg.LinearCode", name: str) -> bool:
    """Whether a decoder passes its own checks. It is built only where the sizes cannot tell."""
    handle = code.internal
    if not advice.works(handle, "decode"):
        return name == "auto" and advice.works(handle, "decode_local")
    try:
        if name in reach.DECODERS:
            reach.require_fit(handle, name)
            reach.require_reach(handle, name, None, soft=False)
            if _sizes_tell_all(handle, name):
                return True
        decoder = code.decoder(name)
        if hasattr(decoder, "require_errors_in_reach"):  # ours has it, under any plugin's name
            decoder.require_errors_in_reach()
    except (pg.InputError, pg.LimitError):
        return False
    except pg.PluginError as error:
        faults.say(f"warning: a decoder is not listed: {error}")
        return False
    return True


def _sizes_tell_all(code: CodeHandle, decoder: str) -> bool:
    """Whether one of the core's decoders makes no further check once it is built."""
    return isinstance(code, PolarHandle) and (decoder != "stars" or reach.tells_its_stars(code))


def info(
    spec: options.CodeArgument = None,
    form: options.MaybeForm = None,
    m: options.MaybeM = None,
    q: options.MaybeQ = None,
    grade: options.MaybeGrade = None,
    derived: options.Derived = None,
    name: options.Code = None,
    as_json: options.Json = False,
) -> None:
    """Show a code's parameters, and the relatives and decoders that work for it.

    Where no theorem gives d, it shows a proven range; `weights` may find the exact value.
    A relative is named CODE/NAME.

    Example:
      polargrass info --form FORM -m 6 -q 2
      polargrass info FORM:6:2:3/affine
    """
    from polargrass.studies.comparison import naming

    code = options.one_code(form, m, q, grade, derived, name, spec)
    facts = {key: value for key, value in naming(code).items() if value is not None}
    facts["field_order"] = code.internal.order
    if isinstance(code, pg.GrassmannCode):
        facts["witt_index"] = code.space.witt_index
    facts |= {
        "n": code.n,
        "k": code.k,
        "d": code.d,
        "t": code.t,
    }
    bounds = None
    with suppress(pg.LimitError):
        bounds = code.distance_bounds()
    decoders = sorted({*reach.DECODERS, *registry.current().decoders()})
    names = {
        "relatives": _relatives(code),
        "decoders": [name for name in decoders if _corrects_errors(code, name)],
    }
    if as_json:
        streams.print_json({**facts, "distance_bounds": bounds, **names})
    else:
        if bounds:
            facts["d"] = "–".join(map(str, dict.fromkeys(bounds)))
            facts["t"] = "–".join(map(str, dict.fromkeys((end - 1) // 2 for end in bounds)))
        facts |= {key: ", ".join(listed) for key, listed in names.items() if listed}
        for key, value in facts.items():
            print(f"{key.replace('_', ' '):<12}{'unknown' if value is None else value}")
