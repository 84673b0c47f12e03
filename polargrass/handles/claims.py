"""A d that a plugin states is not proven here, so each word that turns up is held against it."""

from polargrass.base.wording import brief
from polargrass.errors import PluginError
from polargrass.handles.base import CodeHandle


def check_weight(code: CodeHandle, weight: int, bound: int = 1) -> None:
    """Raise `PluginError` if a non-zero codeword is lighter than a stated d or bound allows.

    `bound` is a further one that rests on what the plugin states.
    """
    stated = max(code.stated_distance or 0, code.stated_bound, bound)
    if 0 < weight < stated:
        relation = "=" if stated == code.stated_distance else "≥"
        raise PluginError(
            f"{code.claimant} claims d {relation} {brief(stated)}, but the code has a word of "
            f"weight {brief(weight)}"
        )


def check_distance(code: CodeHandle, d: int) -> None:
    """Raise `PluginError` unless a stated d equals the true one, and a bound is below it."""
    if (stated := code.stated_distance) and stated != d:
        raise PluginError(
            f"{code.claimant} claims d = {brief(stated)}, but the code has d = {brief(d)}"
        )
    check_weight(code, d)
