"""Pickles of version 2. They name only `polargrass._unpickle`, and hold only built-in types.

So any inner module can move without breaking them. Version 1 named these, which have to stay:
`code.linear.code_of`, `code.grassmann.GrassmannCode`, `geometry.space.polar_space`,
`fields.field.field_of_order` and `_other_field`, and `encoding.matrix_code.MatrixHandle`.
"""

from __future__ import annotations

from typing import Any

from polargrass.code.grassmann import GrassmannCode
from polargrass.code.linear import LinearCode, code_of
from polargrass.errors import InputError
from polargrass.geometry.space import polar_space


def restore(kind: str, parts: dict[str, Any]) -> object:
    """Build the object whose `__reduce__` gave this kind and these parts."""
    if kind == "space":
        return polar_space(**parts)
    if kind == "grassmann code":
        return GrassmannCode(**parts)
    if kind == "matrix code":
        return _matrix_code(**parts)
    raise InputError(f"the pickle holds an unknown {kind!r}", advice="upgrade polargrass")


def _matrix_code(name: str, **parts: Any) -> LinearCode:
    from polargrass.handles.matrix import from_plain_parts  # loads numpy

    return code_of(from_plain_parts(**parts), name)
