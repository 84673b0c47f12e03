"""Upper bounds of the order of a group, in bits. They show when counting by orbits is hopeless."""

import math

from polargrass.form.paired import PairedForm
from polargrass.form.provider import Provider
from polargrass.handles.base import CodeHandle
from polargrass.handles.polar import PolarHandle
from polargrass.ranking.plugin_counters import count_all, points_apart

_LARGEST_COUNTED_M = 40  # beyond it the counts would be slow, and all matrices serve as the bound


def group_bits(code: CodeHandle) -> float:
    """At least log₂ of the order of the group by which a code's weights are counted.

    That is the stabiliser of a point for a Grassmann code, else its known automorphisms; and in
    both cases the scalars.
    """
    scalars = math.log2(code.order - 1)
    if isinstance(code, PolarHandle):
        provider = code.frame.provider
        return isometry_bits(provider) + scalars - math.log2(count_all(provider, 1))
    from polargrass.handles.matrix import MatrixHandle  # loads numpy

    assert isinstance(code, MatrixHandle)
    return code.action_bits + scalars


def isometry_bits(provider: Provider) -> float:
    """At least log₂ of the number of isometries of a form.

    By Witt's theorem a hyperbolic pair can go to any other, and its stabiliser is the group of the
    residue.
    """
    form = provider.form
    if not isinstance(form, PairedForm) or form.m > _LARGEST_COUNTED_M:
        return form.m**2 * math.log2(form.order)
    pairs = (form.order - 1) * count_all(provider, 1) * points_apart(provider)
    residue = provider.residue()
    rest = isometry_bits(residue) if residue else form.head * math.log2(form.q + 1)
    return math.log2(pairs) + rest
