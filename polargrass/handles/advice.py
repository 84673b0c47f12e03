"""Refusals that name the calls which still work for the code at hand."""

import math
from collections.abc import Callable

from polargrass.base import limits
from polargrass.base.wording import brief
from polargrass.form.paired import PairedForm
from polargrass.handles.base import CodeHandle
from polargrass.handles.polar import PolarHandle
from polargrass.ranking.plugin_counters import beyond_ranking, counter_for

_MOST_SCORED_BITS = 33  # maximum likelihood scores about 2³³ messages within the default time


def _ranks(code: PolarHandle) -> bool:
    counter = counter_for(code.frame.provider, code.grade, None)
    return not (
        limits.beyond_arithmetic(code.order) or beyond_ranking(code.form, code.grade, counter)
    )


def _encodes(code: PolarHandle) -> bool:
    return _ranks(code) and not limits.beyond_minors(code.form.m, code.grade)


def _solves(code: PolarHandle) -> bool:
    """Without the plugin's word for k, finding it is itself a system in all the minors."""
    k = code.frame.provider.ask("dimension", grade=code.grade) or math.comb(code.form.m, code.grade)
    return _encodes(code) and not limits.beyond_solving(k)


def _decodes(code: PolarHandle) -> bool:
    return _solves(code) and limits.can_decode_whole(code.n)


def _votes(code: PolarHandle) -> bool:
    return _ranks(code) and not code.is_top_grade


def _weighs(code: PolarHandle) -> bool:
    has_types = code.grade <= 2 and code.frame.provider.hooks.polargrass_word_type.get_hookimpls()
    return _encodes(code) and bool(has_types or not limits.beyond_weighing(code.n, code.grade == 2))


def _bounds(code: PolarHandle) -> bool:
    return isinstance(code.form, PairedForm)


# For each public call: how advice puts it, and whether it works for a Grassmann code.
_CALLS: dict[str, tuple[str, Callable[[PolarHandle], bool]]] = {
    "symbols": ("symbols(message, positions)", _encodes),
    "encode": ("a window encode(message, start, stop)", _encodes),
    "decode": ("decode(word) with the decoder 'auto'", _decodes),
    "decode_local": ("decode_local(read)", _solves),
    "correct_symbol": ("correct_symbol(read, position)", _votes),
    "detect": ("detect(word) to check a word", lambda code: False),  # light checks serve better
    "parity_checks": ("parity_checks(count) for light checks", _ranks),
    "rank_many": (
        "subspaces.rank_many(subspaces.unrank_many(positions) @ T) for single positions",
        _ranks,
    ),
    "weight": ("weight(message) for single words", _weighs),
    "distance_bounds": ("distance_bounds() for d", _bounds),
}
# A code without geometry holds its matrix, so these always work for it.
_WITHOUT_GEOMETRY = ("symbols", "encode", "detect", "weight", "distance_bounds")


def instead(code: CodeHandle, *calls: str) -> str:
    """Advice for a refusal: the named public calls, as far as they work for this code."""
    if isinstance(code, PolarHandle):
        working = [_CALLS[call][0] for call in calls if _CALLS[call][1](code)]
    else:
        working = [_CALLS[call][0] for call in calls if call in _WITHOUT_GEOMETRY]
    if not working:
        return "the code's parameters are still available"
    return "use " + ", or ".join(filter(None, [", ".join(working[:-1]), working[-1]]))


def decoders_for(code: CodeHandle) -> list[str]:
    """The core's decoders that suit a code, as far as its sizes tell without building anything."""
    polar = code if isinstance(code, PolarHandle) else None
    if polar and not _decodes(polar):
        return ["auto"] if _solves(polar) else []  # for `decode_local`
    is_held = not limits.beyond_holding(code.n, code.k)
    suits = {
        "auto": True,
        "information-sets": is_held,
        "ml": is_held and code.k * math.log2(code.order) <= _MOST_SCORED_BITS,
        "planes": polar and _votes(polar),
        "stars": is_held and polar and polar.grade > 1,
    }
    return [name for name in suits if suits[name]]


def refuse(code: CodeHandle, cause: str | None, *calls: str) -> None:
    """Raise `LimitError` if there is a cause, and advise the named calls that work."""
    limits.refuse(cause, lambda: instead(code, *calls))


def require_solvable(code: CodeHandle) -> None:
    """Refuse to solve for a message if k is too large. Encoders and decoders trust this check."""
    refuse(code, limits.beyond_solving(code.k), "symbols", "correct_symbol")


def require_room(code: CodeHandle, rows: int, columns: int, what: str) -> None:
    """Refuse an array of symbols that would not fit in memory."""
    limits.require_memory(
        rows * columns * code.field.dtype.itemsize,
        f"{what}, {brief(rows)} × {brief(columns)} symbols,",
        lambda: instead(code, "symbols", "encode", "decode_local"),
    )
