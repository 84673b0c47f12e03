"""The orders of groups, and upper bounds that show when counting by orbits is hopeless."""

import math

from polargrass.form.paired import PairedForm, has_known_group, has_outer_similitudes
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
    """At least log₂ of the number of isometries of a form."""
    form = provider.form
    if not has_known_group(form) or form.m > _LARGEST_COUNTED_M:
        return form.m**2 * math.log2(form.order)
    return math.log2(_isometry_order(provider, form))


def projective_similitude_order(provider: Provider) -> int | None:
    """The number of similitudes modulo scalars; None unless the core knows the group."""
    if not has_known_group(form := provider.form):
        return None
    modulo_scalars = _isometry_order(provider, form) // _scalar_isometries(form)
    return modulo_scalars * (2 if has_outer_similitudes(form) else 1)


def _isometry_order(provider: Provider, form: PairedForm) -> int:
    """The number of isometries of a form that has an isotropic vector.

    By Witt's theorem a hyperbolic pair can go to any other, and its stabiliser is the group of the
    residue. The group of the head is trivial, cyclic or dihedral.
    """
    pairs = (form.order - 1) * count_all(provider, 1) * points_apart(provider)
    if residue := provider.residue():
        return pairs * _isometry_order(residue, form)
    return pairs * (1, _scalar_isometries(form), 2 * (form.q + 1))[form.head]


def _scalar_isometries(form: PairedForm) -> int:
    """How many scalars λ have λ^σ·λ = 1."""
    return math.gcd(form.conjugation + 1, form.order - 1)
