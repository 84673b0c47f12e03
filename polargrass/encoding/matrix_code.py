"""Where pickles of version 1 look for the handle of a `LinearCode`."""

from collections.abc import Callable

from polargrass.fields import Array, Field
from polargrass.handles import matrix


def MatrixHandle(  # noqa: N802 (it was a class)
    field: Field,
    rows: Array,
    distance: int | None,
    bound: int,
    find_actions: Callable[[], list[Array]],
    group_key: object,
    action_bits: float,
) -> matrix.MatrixHandle:
    """Today's handle, from the arguments in the order in which they were stored."""
    return matrix.MatrixHandle(
        field,
        rows,
        matrix.Statement(distance, bound),
        find_actions=find_actions,
        group_key=group_key,
        action_bits=action_bits,
    )
