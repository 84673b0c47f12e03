"""Which of the core's decoders take a code. The decoders and `info` make the same checks.

They rest on the sizes of a code, so that `info` builds nothing and loads no numpy.
"""

import math

from polargrass.base import costs
from polargrass.base.limits import beyond_holding, memory_budget, refuse
from polargrass.base.meter import HOPELESS
from polargrass.base.wording import brief
from polargrass.errors import InputError
from polargrass.fields import prime_power
from polargrass.fourier.shape import LANES, planes_for, shape_of
from polargrass.handles import advice
from polargrass.handles.base import CodeHandle
from polargrass.handles.memo import remembered
from polargrass.handles.polar import PolarHandle
from polargrass.ranking.counts import count_subspaces

DECODERS = ("auto", "information-sets", "ml", "planes", "stars")
DEFAULT_BUDGET = 10 * costs.SECOND
_LONGEST_LIMIT = 10**6  # seconds; it keeps the number of draws within an int64
_MOST_LISTED_SYMBOLS, _LISTING_OVERHEAD = 2**26, 100_000  # for maximum likelihood by a list
_MAX_INCIDENCES = 2**24  # pairs of a star and one of its positions
_MAX_BLOCK = 2**23  # entries in the transform of sixteen stars


def budget_for(time_limit: float | None) -> float:
    """The nanoseconds of estimated work for one word."""
    return DEFAULT_BUDGET if time_limit is None else min(time_limit, _LONGEST_LIMIT) * costs.SECOND


def require_fit(code: CodeHandle, decoder: str) -> None:
    """Refuse to build a decoder for a code that lacks the geometry which it works on."""
    if decoder == "planes":
        _require_voters(code)
    if decoder == "stars":
        _require_generator(code, "the decoder 'stars'")
        require_stars(_may_have_stars(code))


def require_stars(are_usable: bool) -> None:
    """Refuse the decoder `stars` unless the code's stars are usable."""
    if not are_usable:
        raise InputError(
            "the decoder 'stars' needs a Grassmann code of grade 2 or more whose stars have "
            "redundancy and are small enough to transform",
            advice="use 'auto'",
        )


def require_reach(code: CodeHandle, decoder: str, time_limit: float | None, soft: bool) -> None:
    """Refuse to run a decoder on a code that is too large for it."""
    if soft:
        _require_generator(code, "decode_soft")
    if decoder == "ml":
        _require_time_to_score(code, time_limit, soft)
    if decoder not in ("auto", "planes"):
        _require_generator(code, f"the decoder {decoder!r}")
    advice.require_solvable(code)


@remembered
def scoring_cost(code: CodeHandle) -> float:
    """About the nanoseconds for maximum likelihood on one hard word."""
    # A message's number has to fit an int64, and a score an int32.
    if code.k > 62 / math.log2(code.order) or code.n * code.order >= 2**31:
        return math.inf
    shape = shape_of(code.order, code.n, code.k)
    return shape.nanoseconds if 2 * shape.memory < memory_budget() else math.inf


@remembered
def soft_scoring_costs(code: CodeHandle) -> tuple[float, float]:
    """The nanoseconds of maximum likelihood on a soft word: (by transform, by list)."""
    if math.isinf(hard := scoring_cost(code)):
        return math.inf, math.inf
    words = code.order**code.k
    weighing = costs.weighing(shape_of(code.order, code.n, code.k).terms, code.order)
    fits = words * code.n <= _MOST_LISTED_SYMBOLS
    listing = _LISTING_OVERHEAD + costs.scoring_directly(words, code.n) if fits else math.inf
    return hard + weighing, listing


def star_centres(grade: int) -> range:
    """The dimensions of a centre to try, until its stars have redundancy."""
    return range(grade - 1, max(0, grade - 3), -1)


def can_list_stars(order: int, n: int, grade: int, centre: int) -> bool:
    """Whether the positions of all stars fit a table, for a centre of this dimension."""
    return n * count_subspaces(order, grade, centre) <= _MAX_INCIDENCES


def can_transform_stars(order: int, dimension: int) -> bool:
    """Whether the transform of a star of this dimension fits, and its table of multipliers."""
    p, _ = prime_power(order)
    functionals: int = order**dimension
    multipliers = (order - 1) // (p - 1)
    return functionals * max(planes_for(p) * LANES, multipliers) <= _MAX_BLOCK


def tells_its_stars(code: PolarHandle) -> bool:
    """Whether the form tells the size of the code on a star. Else only building the stars does."""
    return _on_a_star(code, 1) is not None


def _on_a_star(code: PolarHandle, centre: int) -> tuple[int, int] | None:
    """n and k of the code on a star: that of a residue, or of all subspaces if the form is 0."""
    if not any(True for _ in code.form.terms()):
        m, grade = code.form.m - centre, code.grade - centre
        return count_subspaces(code.order, m, grade), math.comb(m, grade)
    star: PolarHandle | None = code
    for _ in range(centre):
        star = star and star.residue
    return (star.n, star.k) if star else None


def _may_have_stars(code: CodeHandle) -> bool:
    """Whether the sizes allow stars that have redundancy and can be transformed."""
    if not isinstance(code, PolarHandle):
        return False
    for centre in star_centres(code.grade):
        if not can_list_stars(code.order, code.n, code.grade, centre):
            return False
        if (sizes := _on_a_star(code, centre)) is None:
            return True
        n, k = sizes
        if k < n:
            return can_transform_stars(code.order, k)
    return False


def _require_generator(code: CodeHandle, work: str) -> None:
    refuse(beyond_holding(code.n, code.k, work), advice.instead(code, "decode", "decode_local"))


def _require_voters(code: CodeHandle) -> None:
    """Refuse a code of the top grade, in which no larger subspaces can vote."""
    if not isinstance(code, PolarHandle):
        raise InputError(
            "the decoder 'planes' needs the geometry of a Grassmann code", advice="use 'auto'"
        )
    if code.is_top_grade:
        form = code.form
        voters = {1: "lines", 2: "planes"}.get(code.grade, f"subspaces of grade {code.grade + 1}")
        raise InputError(
            f"the {form.name} space with m = {form.m} has Witt index {form.witt_index} and so no "
            f"{voters} to vote",
            advice="use decode with the decoder 'auto'",
        )


def _require_time_to_score(code: CodeHandle, time_limit: float | None, soft: bool) -> None:
    """Refuse if scoring all messages of one word is estimated to take longer than the limit."""
    cost = (min(soft_scoring_costs(code)) if soft else scoring_cost(code)) / costs.SECOND
    limit = time_limit or DEFAULT_BUDGET / costs.SECOND
    if cost > limit or math.isinf(cost):
        price = "is out of reach" if math.isinf(cost) else f"takes about {cost:.2g} s a word"
        more_time = "raise time_limit" if cost * costs.SECOND <= HOPELESS else ""
        if more_time:
            price += f", above the time limit of {limit:g} s"
        messages = f"{code.order}^{brief(code.k)} messages"
        refuse(f"scoring all {messages} {price}", more_time, "use the decoder 'auto'")
