"""Asks a plugin for the counter of a form and a grade."""

import math
from functools import lru_cache

from polargrass.base.arguments import integer
from polargrass.base.limits import (
    KEPT_CODES,
    MAX_COLUMN_WORK,
    MAX_ENTRY_WORK,
    MAX_SIZE_BITS,
    refuse,
)
from polargrass.base.wording import brief, unknown
from polargrass.enumeration import Counter
from polargrass.errors import InputError, PluginError
from polargrass.form.abstract import Form
from polargrass.form.provider import Provider
from polargrass.ranking.pair_counter import counts_by_gram


def check_grade(provider: Provider, grade: int) -> int:
    """Return `grade` as an int if the space has subspaces of that dimension."""
    form = provider.form
    grade = integer(grade, "grade", 1)
    if grade > form.witt_index:
        kind = {1: "points", 2: "lines"}.get(grade, "subspaces of that grade")
        raise InputError(
            f"m = {form.m} is too small: the {form.name} space has Witt index "
            f"{form.witt_index}, and so no {kind}"
        )
    if _index_bits(form, grade) > MAX_SIZE_BITS:
        refuse(
            "grade·(m − grade)·log₂Q, about the number of bits in an index, is beyond the limit "
            f"of {MAX_SIZE_BITS}",
            "lower the grade, m or q",
        )
    return grade


@lru_cache(KEPT_CODES)
def counter_for(provider: Provider, grade: int, name: str | None) -> Counter:
    """The counter of this name, or the plugin's first."""
    counters: dict[str, Counter] = dict(provider.ask("counters", grade=grade) or {})
    if not counters:
        raise PluginError(f"the plugin of {provider.form.name!r} has no counter for grade {grade}")
    if name is not None and name not in counters:
        raise unknown(f"counter for grade {grade}:", name, counters)
    name = name or next(iter(counters))
    if lacking := [x for x in ("start", "step", "count") if not hasattr(counters[name], x)]:
        raise PluginError(f"the counter {name!r} of {provider.form.name!r} lacks {lacking[0]}()")
    return counters[name]


def count_all(provider: Provider, grade: int, name: str | None = None) -> int:
    """The number of subspaces: ψ of the empty prefix."""
    counter = counter_for(provider, grade, name)
    return int(counter.count(counter.start()))


def beyond_ranking(form: Form, grade: int, counter: Counter) -> str | None:
    """Why the subspaces cannot be ranked, if they cannot."""
    what = f"ranking at grade {grade} over GF({form.order}) with m = {form.m}"
    if counts_by_gram(counter):
        work = form.m * grade * (grade**2 + form.order + math.ceil(_index_bits(form, grade)))
        if work <= MAX_ENTRY_WORK:
            return None
        return (
            f"{what} is too long: m·grade·(grade² + Q + the bits of an index) is {brief(work)}, "
            f"beyond the limit of {MAX_ENTRY_WORK}"
        )
    work = form.order**grade * form.m * grade**2
    if work <= MAX_COLUMN_WORK:
        return None
    return (
        f"{what} asks the counter about {brief(form.order**grade)} columns a position: "
        f"Q^grade·m·grade² is {brief(work)}, beyond the limit of {MAX_COLUMN_WORK}"
    )


def _index_bits(form: Form, grade: int) -> float:
    """An upper estimate: about the bits of the number of all subspaces, isotropic or not."""
    return grade * (form.m - grade) * math.log2(form.order)


def points_apart(provider: Provider) -> int:
    """In a paired form, the points that are not perpendicular to a given one."""
    inner = provider.residue()
    return count_all(provider, 1) - 1 - (provider.form.order * count_all(inner, 1) if inner else 0)
