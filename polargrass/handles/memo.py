"""Remembers small results about codes, without keeping the codes and their matrices alive."""

from collections.abc import Callable, Hashable
from functools import lru_cache, wraps
from typing import Any, TypeVar, cast

from polargrass.handles.base import CodeHandle

F = TypeVar("F", bound=Callable[..., Any])

_REMEMBERED_RESULTS = 64


def remembered(function: F) -> F:
    """Like `lru_cache` for a function of a handle, but keyed by the handle's `identity`."""

    @lru_cache(_REMEMBERED_RESULTS)
    def slot_for(*key: Hashable) -> list[Any]:
        return []

    @wraps(function)
    def look_up(code: CodeHandle, *arguments: Hashable) -> Any:
        slot = slot_for(code.identity, *arguments)
        if not slot:
            slot.append(function(code, *arguments))
        return slot[0]

    return cast(F, look_up)
