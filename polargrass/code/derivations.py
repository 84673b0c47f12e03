"""Builds derived codes, and offers the core's own through the same hook as any plugin's."""

from __future__ import annotations

import hashlib
from collections.abc import Callable
from functools import partial
from itertools import count
from typing import Any, Protocol

import attrs

from polargrass.base.arguments import integer
from polargrass.base.lazy import np
from polargrass.distance.lightest import check_claim
from polargrass.errors import PluginError
from polargrass.fields import Array
from polargrass.fields.boundary import read_elements, read_indices, read_rows
from polargrass.form.paired import PairedForm
from polargrass.handles.derived import Derived
from polargrass.handles.polar import CodeHandle, PolarHandle, isometry_bits
from polargrass.hookspecs import hookimpl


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
    kernel = np.delete(np.eye(form.m, dtype=field.dtype), columns, axis=0)
    return Derived(matrix, kept, [kernel] if len(kernel) else ())


def _random(code: CodeHandle) -> Derived:
    """Uniform rows from SHAKE-256, which is the same everywhere. Dependent ones are redrawn."""
    from polargrass.handles.matrix import independent_part

    def row(number: int) -> Array:
        stream = hashlib.shake_256(f"polargrass {code.order} {code.n} {code.k} {number}".encode())
        for length in count(code.n + 16, code.n):
            draws = np.frombuffer(stream.digest(4 * length), "<u4").astype(np.int64)
            if len(fair := draws[draws < 2**32 - 2**32 % code.order]) >= code.n:
                break
        return code.field.contiguous(fair[: code.n] % code.order)

    matrix, numbers = np.empty((0, code.n), code.field.dtype), count()
    while missing := code.k - len(matrix):
        drawn = [row(next(numbers)) for _ in range(missing)]
        matrix = independent_part(code.field, np.vstack([matrix, *drawn]))
    return Derived(matrix)


def build(parent: PolarHandle, name: str, builder: Callable[[], Any]) -> CodeHandle:
    from polargrass.automorphisms.induced import induced_actions
    from polargrass.handles.matrix import matrix_handle, require_small

    require_small(parent.n, parent.k)
    if not isinstance(derived := builder(), Derived):
        raise PluginError(f"the derivation {name!r} must give a Derived")
    field, what = parent.field, f"the matrix of the derivation {name!r}"
    given = np.arange(parent.n) if derived.positions is None else derived.positions
    positions, matrix = (
        read_indices(given, parent.n, "position"),
        read_elements(derived.G, field, what),
    )
    if matrix.ndim != 2 or positions.shape != matrix.shape[1:] or (np.diff(positions) <= 0).any():
        raise PluginError(f"{what} must have one column for each of its increasing positions")
    d = None if derived.d is None else integer(derived.d, "d", 1)
    code = matrix_handle(field, matrix)
    code = attrs.evolve(code, known_distance=d, stated_by=f"the derivation {name!r}")
    if d is not None:
        check_claim(code)
    if derived.keeps is None:
        return code
    keeps = [
        read_rows(basis, field, parent.form.m, "a kept subspace")[0] for basis in derived.keeps
    ]
    actions = partial(induced_actions, parent, code.encoder, positions, keeps)
    key = parent, tuple(basis.tobytes() for basis in keeps)
    return attrs.evolve(
        code,
        find_actions=actions,
        group_key=key,
        action_bits=isometry_bits(parent.frame.provider),
    )
