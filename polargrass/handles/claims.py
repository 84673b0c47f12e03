"""A d that a plugin states is not proven here, so each word that turns up is held against it."""

from functools import lru_cache

from polargrass.base.wording import brief
from polargrass.distance.constructions import coordinate_words
from polargrass.errors import PluginError
from polargrass.handles.polar import CodeHandle, PolarHandle

_LARGEST_CHECKED_M = 40  # beyond it, the weights of the minors would slow a small command down


def check_weight(code: CodeHandle, weight: int) -> None:
    """Raise `PluginError` if a non-zero codeword is lighter than a stated d or bound allows."""
    stated = max(code.theorem or 0, code.stated_bound)
    if 0 < weight < stated:
        relation = "=" if stated == code.theorem else "≥"
        raise PluginError(
            f"{code.claimant} claims d {relation} {brief(stated)}, but the code has a word of "
            f"weight {brief(weight)}"
        )


def check_distance(code: CodeHandle, d: int) -> None:
    """The same for the true minimum distance, which a stated one has to equal."""
    if (stated := code.theorem) and stated != d:
        raise PluginError(
            f"{code.claimant} claims d = {brief(stated)}, but the code has d = {brief(d)}"
        )
    check_weight(code, d)


@lru_cache(64)
def check_minors(code: CodeHandle) -> None:
    """Hold a claim against the single minors, whose weights a formula gives without any list."""
    if isinstance(code, PolarHandle) and code.form.m <= _LARGEST_CHECKED_M:
        for weight, _ in coordinate_words(code.frame.provider, code.grade):
            check_weight(code, weight)
