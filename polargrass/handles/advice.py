"""Which public calls work for a code, as its sizes tell. Refusals and `info` offer just those."""

import math
from collections.abc import Callable

from polargrass.base import limits
from polargrass.base.wording import brief
from polargrass.form.paired import PairedForm
from polargrass.handles.base import CodeHandle
from polargrass.handles.polar import PolarHandle
from polargrass.ranking.plugin_counters import beyond_ranking, counter_for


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


def _derives(code: PolarHandle) -> bool:
    return _solves(code) and not limits.beyond_matrix(code.n, code.k)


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
    "derived": ("derived(name)", _derives),
    "distance_bounds": ("distance_bounds() for d", _bounds),
}
# A code without geometry holds its matrix, so these always work for it.
_WITHOUT_GEOMETRY = (
    "symbols",
    "encode",
    "decode",
    "decode_local",
    "detect",
    "weight",
    "distance_bounds",
)


def works(code: CodeHandle, call: str) -> bool:
    """Whether a public call is within the limits for this code."""
    return _CALLS[call][1](code) if isinstance(code, PolarHandle) else call in _WITHOUT_GEOMETRY


def instead(code: CodeHandle, *calls: str) -> Callable[[], str]:
    """Advice for `limits.refuse`: the named public calls, as far as they work for this code."""

    def advice() -> str:
        working = [_CALLS[call][0] for call in calls if works(code, call)]
        if not working:
            return "make do with the code's parameters"
        return "use " + ", or ".join(filter(None, [", ".join(working[:-1]), working[-1]]))

    return advice


def require_solvable(code: CodeHandle) -> None:
    """Refuse to solve for a message if k is too large. Encoders and decoders trust this check."""
    limits.refuse(limits.beyond_solving(code.k), instead(code, "symbols", "correct_symbol"))


def require_room(code: CodeHandle, rows: int, columns: int, what: str) -> None:
    """Refuse an array of symbols that would not fit in memory."""
    limits.require_memory(
        rows * columns * code.field.dtype.itemsize,
        f"{what}, {brief(rows)} × {brief(columns)} symbols,",
        instead(code, "symbols", "encode", "decode_local"),
    )
