"""The group whose orbits are the classes of codewords.

The weights can do with a few random automorphisms, since too small a group only costs them time.
The classes depend on the group, so they need all of it.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from polargrass.automorphisms.actions import action_finder, checked_generators, first_point
from polargrass.automorphisms.group_size import projective_similitude_order
from polargrass.errors import InputError
from polargrass.fields import Array
from polargrass.form.isometries import (
    knows_all_isometries,
    outer_similitudes,
    paired_generators,
    why_no_isometries,
)
from polargrass.form.paired import has_known_group
from polargrass.handles.base import CodeHandle
from polargrass.handles.matrix import MatrixHandle
from polargrass.handles.polar import PolarHandle
from polargrass.ranking.plugin_counters import count_all
from polargrass.symmetry import groups


class WholeGroup(NamedTuple):
    """A group with a subgroup. Both lists hold actions on the messages, and include the scalars."""

    generators: list[Array]
    subgroup: list[Array]  # random elements of a subgroup to lift orbits with
    subgroup_index: int
    order: int | None  # modulo scalars; None unless the geometry tells it


def require_known_group(code: CodeHandle) -> None:
    """Refuse a code whose classes should be those under similitudes that nobody has given."""
    if isinstance(code, PolarHandle):
        cause = why_no_isometries(code.frame.provider)
    else:
        assert isinstance(code, MatrixHandle)
        cause = code.why_no_group
    if cause:
        raise InputError(
            f"the classes depend on a group that is unknown, as {cause}",
            advice="pg.LinearCode(code.G, automorphisms=…) has classes under a group of your own",
        )


def group_name(code: CodeHandle) -> str:
    """The group of `whole_group` in words, such as "the similitudes of the space, and scalars"."""
    if isinstance(code, MatrixHandle):
        name = code.whole_group.name
        return f"{name}, and the scalars" if name else "the scalars alone"
    assert isinstance(code, PolarHandle)
    provider = code.frame.provider
    if has_known_group(provider.form):
        return "the similitudes of the space, and the scalars"
    if knows_all_isometries(provider):
        return "the isometries of the space, and the scalars"
    return "the isometries that the plugin offers, and the scalars"


def whole_group(code: CodeHandle, rng: np.random.Generator) -> WholeGroup:
    """The similitudes, with the stabiliser of a point as the subgroup.

    A code without geometry has its known automorphisms as both the group and the subgroup. If
    the group is unknown, this is the scalars alone: see `require_known_group`.
    """
    field = code.field
    scalars = groups.distinct([groups.scalar(field, code.k)])
    if isinstance(code, MatrixHandle):
        given = groups.distinct(code.whole_group.generators)
        return WholeGroup(given + scalars, groups.shuffled(field, given, rng) + scalars, 1, None)
    assert isinstance(code, PolarHandle)
    frame = code.frame
    provider = frame.provider
    if has_known_group(form := provider.form):  # a plugin's own might give a smaller group
        standard = paired_generators(form) + outer_similitudes(form)
    else:
        standard = checked_generators(provider, quiet=False)
    similitudes = [frame.map_from_standard(matrix) for matrix in standard]
    at_a_point = groups.fixing(
        field, groups.shuffled(field, similitudes, rng), first_point(code), rng
    )
    action = action_finder(code, rng)
    return WholeGroup(
        groups.distinct([*map(action, similitudes), *scalars]),
        groups.distinct([*map(action, at_a_point), *scalars]),
        count_all(provider, 1),
        projective_similitude_order(provider),
    )
