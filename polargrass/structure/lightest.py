"""The lightest word that is known, and with it both bounds of the minimum distance."""

from __future__ import annotations

from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple

from polargrass.base.limits import MAX_GENERATOR_ENTRIES
from polargrass.base.wording import brief
from polargrass.encoding.handle import CodeHandle, PolarHandle
from polargrass.errors import LimitError
from polargrass.structure.coordinate_words import coordinate_words
from polargrass.weights.distance import proven_distance

_SEARCHED_ENTRIES = 2**23  # n·k, up to which a search may improve on the best single minor
_MAX_INVERSION_WORK = 2**25  # grade³ · the bits of n
_PATIENCE_FOR_D = 30


class LightWord(NamedTuple):
    """A form in the standard coordinates: a coefficient for the minor on each set of columns.

    Without geometry, each key is (a row of G,).
    """

    weight: int
    terms: Mapping[tuple[int, ...], int]


def distance_bounds(code: CodeHandle) -> tuple[int, int]:
    if known := code.theorem:
        return known, known
    upper = lightest(code.standard).weight
    return proven_distance(code).value, upper


@lru_cache(64)
def lightest(code: CodeHandle) -> LightWord:
    """The plugin's word, or the best single minor, or what a search finds."""
    if not isinstance(code, PolarHandle):
        floor = proven_distance(code)
        return _searched(code, floor.value, 1 if floor.source == "bound" else _PATIENCE_FOR_D)
    provider, known = code.frame.provider, code.theorem
    if known and (offered := provider.ask("lightest_word", grade=code.grade)) is not None:
        return LightWord(known, offered)
    if code.grade**3 * code.n.bit_length() > _MAX_INVERSION_WORK:
        raise LimitError(f"bounds of d are out of reach at grade {code.grade} in a code so long")
    minors = sorted(coordinate_words(provider, code.grade))
    best = LightWord(minors[0][0], {minors[0][1]: 1}) if minors else None
    floor = proven_distance(code)
    must_search = best is None or floor.source != "bound"
    room = MAX_GENERATOR_ENTRIES if must_search else _SEARCHED_ENTRIES
    if (best is None or best.weight > floor.value) and code.n * code.k <= room:
        found = _searched(code, floor.value, 1 if floor.source == "bound" else _PATIENCE_FOR_D)
        best = found if best is None or found.weight < best.weight else best
    if best is None or (known and best.weight != known):
        raise LimitError(
            f"no lightest word is found among {brief(code.n)} positions; the plugin of "
            f"{code.form.name!r} can give one through the hook polargrass_lightest_word"
        )
    return best


def _searched(code: CodeHandle, goal: int, patience: int) -> LightWord:
    from polargrass.structure.descent import descend, reduce_rows  # loads numpy

    weight, message = descend(code.encoder, goal, patience)
    if weight > goal and not isinstance(code, PolarHandle):
        weight, message = min(
            (weight, message), reduce_rows(code.encoder, goal, patience), key=lambda x: x[0]
        )
    names = (
        code.encoder.column_sets.tolist()
        if isinstance(code, PolarHandle)
        else [[row] for row in range(code.k)]
    )
    terms = zip(names, message.tolist(), strict=True)
    return LightWord(weight, {tuple(columns): c for columns, c in terms if c})
