"""Builds derived codes, and offers the core's own through the same hook as any plugin's."""

from __future__ import annotations

import hashlib
from collections.abc import Callable
from functools import partial
from itertools import count
from typing import TYPE_CHECKING, Protocol

import attrs

from polargrass.automorphisms.group_size import isometry_bits
from polargrass.base.arguments import integer
from polargrass.base.lazy import np
from polargrass.base.wording import quoted
from polargrass.distance.bounds import check_claim
from polargrass.errors import IndexRangeError, InputError, PluginError
from polargrass.fields import Array, Field, field_of_order
from polargrass.fields.boundary import read_elements, read_indices, read_rows
from polargrass.form.paired import PairedForm
from polargrass.handles.base import CodeHandle
from polargrass.handles.derived import Derived
from polargrass.handles.polar import PolarHandle
from polargrass.hookspecs import hookimpl
from polargrass.registry import Offer, call_builder

if TYPE_CHECKING:
    from polargrass.handles.matrix import MatrixHandle

_COLUMNS_AT_ONCE = 2**12


class Code(Protocol):
    @property
    def internal(self) -> PolarHandle: ...


@hookimpl
def polargrass_derivations(code: Code) -> dict[str, Callable[[], Derived]]:
    return {"affine": partial(_affine, code.internal), "random": partial(_random, code.internal)}


def _affine(code: PolarHandle) -> Derived:
    """The subspaces on which one minor is not 0, with that minor scaled to 1."""
    from polargrass.handles.encoders.plucker import minors

    field, form, encoder = code.field, code.form, code.encoder
    columns = encoder.column_sets[0]
    if isinstance(form, PairedForm):
        columns = np.arange(form.m - 2 * code.grade, form.m, 2, dtype=np.int32)
    windows = encoder.ranker.windows(0, code.n)
    minor = np.concatenate([minors(field, bases, columns[None])[:, 0] for _, bases in windows])
    kept = np.flatnonzero(minor)
    matrix = field.mul_each(encoder.generator[:, kept], field.power_each(minor[kept], -1))
    # The minor is non-zero just on the subspaces that meet the span of the other coordinates in 0.
    opposite = np.delete(np.eye(form.m, dtype=field.dtype), columns, axis=0)
    return Derived(matrix, kept, [opposite] if len(opposite) else ())


def _random(code: CodeHandle) -> Derived:
    """Uniform rows from SHAKE-256, which is the same everywhere. Dependent ones are redrawn."""
    from polargrass.handles.matrix import independent_part

    def row(number: int) -> Array:
        stream = hashlib.shake_256(f"polargrass {code.order} {code.n} {code.k} {number}".encode())
        # 32-bit draws, without the last few values, which would favour the small symbols.
        for length in count(code.n + 16, code.n):
            draws = np.frombuffer(stream.digest(4 * length), "<u4").astype(np.int64)
            if len(fair := draws[draws < 2**32 - 2**32 % code.order]) >= code.n:
                break
        return code.field.contiguous(fair[: code.n] % code.order)

    matrix = np.empty((0, code.n), code.field.dtype)
    numbers = count()
    while missing := code.k - len(matrix):
        drawn = [row(next(numbers)) for _ in range(missing)]
        matrix = independent_part(code.field, np.vstack([matrix, *drawn]))
    return Derived(matrix, automorphisms=())


def build(parent: PolarHandle, name: str, offer: Offer) -> CodeHandle:
    """Call a plugin's builder, check the `Derived` that it gives, and make its handle."""
    from polargrass.handles.matrix import Statement, matrix_handle, require_small

    require_small(parent.n, parent.k)
    whose = f"the derivation {name!r} of the plugin {offer.plugin}"
    if not isinstance(derived := call_builder(whose, offer.build), Derived):
        raise PluginError(f"{whose} must give a Derived, not {quoted(derived)}")
    field = _field_of(derived, parent, whose)
    what = f"the matrix of {whose}"
    given = np.arange(parent.n) if derived.positions is None else derived.positions
    positions = read_indices(given, parent.n, f"in {whose}, position")
    matrix = read_elements(derived.G, field, what)
    if matrix.ndim != 2 or positions.shape != matrix.shape[1:] or (np.diff(positions) <= 0).any():
        raise PluginError(f"{what} must have one column for each of its increasing positions")
    d = None if derived.d is None else integer(derived.d, "d", 1)
    is_punctured = field is parent.field and _is_punctured(parent, matrix, positions)
    code = attrs.evolve(
        matrix_handle(field, matrix),
        stated=Statement(d, claimant=f"the derivation {name!r}"),
        positions=None if name == "random" else positions,
        punctured_from=parent if is_punctured else None,
    )
    if d is not None:
        check_claim(code)
    return _with_group(code, parent, derived, positions, whose)


def _field_of(derived: Derived, parent: PolarHandle, whose: str) -> Field:
    from polargrass.notation.elements import subfields  # loads numpy

    order = parent.order if derived.field is None else integer(derived.field, "field", 2)
    if order not in subfields(parent.field):
        raise PluginError(f"{whose} is over GF({order}), which is no subfield of {parent.field}")
    return field_of_order(order)


def _with_group(
    code: MatrixHandle, parent: PolarHandle, derived: Derived, positions: Array, whose: str
) -> MatrixHandle:
    """The derived code with the automorphisms that its plugin names, or the cause of none."""
    from polargrass.automorphisms.induced import InducedGroup
    from polargrass.code.matrices import read_automorphisms
    from polargrass.form.isometries import why_no_isometries
    from polargrass.handles.matrix import with_given_actions

    if derived.keeps is None and derived.automorphisms is None:
        return attrs.evolve(code, why_no_group=f"{whose} gives neither keeps nor automorphisms")
    try:
        automorphisms = () if derived.automorphisms is None else derived.automorphisms
        code = with_given_actions(code, read_automorphisms(code, automorphisms))
    except (InputError, IndexRangeError) as error:
        raise PluginError(f"in {whose}, {error}") from None
    if derived.keeps is None:
        return code
    what = f"a subspace that {whose} keeps"
    keeps = [read_rows(basis, parent.field, parent.form.m, what)[0] for basis in derived.keeps]
    group = InducedGroup(parent, code.encoder, positions, keeps, code.actions, whose)
    return attrs.evolve(
        code,
        find_actions=group.some_actions,
        find_whole_group=group.whole,
        why_no_group=why_no_isometries(parent.frame.provider),
        group_key=(code.group_key, parent.identity, tuple(basis.tobytes() for basis in keeps)),
        action_bits=max(code.action_bits, isometry_bits(parent.frame.provider)),
    )


def _is_punctured(parent: PolarHandle, matrix: Array, positions: Array) -> bool:
    """Whether each column is a non-zero multiple of the parent's column at that position."""
    from polargrass.fields.linear import projective_points

    def agree(at: slice) -> bool:
        theirs = projective_points(parent.field, parent.encoder.columns[positions[at]])
        return np.array_equal(projective_points(parent.field, matrix.T[at]), theirs)

    starts = range(0, len(positions), _COLUMNS_AT_ONCE)
    return len(matrix) == parent.k and all(agree(slice(at, at + _COLUMNS_AT_ONCE)) for at in starts)
