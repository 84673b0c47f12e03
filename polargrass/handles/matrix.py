"""A code that is known by its generator matrix alone."""

from __future__ import annotations

import hashlib
from collections.abc import Callable, Hashable
from typing import Any, NamedTuple

import attrs
import numpy as np

from polargrass.base.lazy import cached_property
from polargrass.base.limits import beyond_matrix, refuse
from polargrass.errors import InputError
from polargrass.fields import Array, Field, linear
from polargrass.fields.field import field_with_polynomial
from polargrass.fields.galois_classes import FieldRecipe
from polargrass.handles.algebra import Algebra
from polargrass.handles.base import CodeHandle, Repeats
from polargrass.handles.encoders.matrix_encoder import MatrixEncoder

_GIVEN_BITS = 100.0  # we do not find the order of a user's group, and count on no more


class Statement(NamedTuple):
    """What somebody says of d from a theorem."""

    distance: int | None = None
    bound: int = 1
    claimant: str = "the code's source"


_NOTHING_STATED = Statement()


class NamedGroup(NamedTuple):
    """Actions that generate a group, and what it is in words, such as "the given automorphisms"."""

    generators: list[Array]
    name: str


@attrs.frozen(slots=False, cache_hash=True)
class MatrixHandle(CodeHandle):
    """The handle of a `LinearCode` without geometry: its k × n matrix G, of rank k."""

    entries_in: Field
    matrix: Array = attrs.field(eq=False)
    stated: Statement = _NOTHING_STATED
    algebra: Algebra | None = None
    # Automorphisms as matrices on the messages. They are found on first use, so `group_key` stands
    # for them when two handles are compared.
    find_actions: Callable[[], list[Array]] = attrs.field(default=list, eq=False)
    # All of the group, where `find_actions` gives only a few random elements.
    find_whole_group: Callable[[], NamedGroup] | None = attrs.field(
        default=None, eq=False, kw_only=True
    )
    why_no_group: str | None = attrs.field(default=None, kw_only=True)  # if it is unknown
    group_key: object = None
    action_bits: float = 0.0  # at least log₂ of the order of their group
    # Of a derived code: its parent's positions, and the parent if it only lost and scaled columns.
    positions: Array | None = attrs.field(default=None, eq=False, kw_only=True)
    punctured_from: CodeHandle | None = attrs.field(default=None, kw_only=True)
    digest: str = attrs.field(init=False)

    @digest.default
    def _digest(self) -> str:
        """A hash of the field and G. The letter in front keeps it text in a spreadsheet."""
        head = f"{self.order} {self.field.polynomial} {self.k} ".encode()
        entries = self.matrix.astype(self.matrix.dtype.newbyteorder("<")).tobytes()
        return "g" + hashlib.sha256(head + entries).hexdigest()[:15]

    @property
    def field(self) -> Field:
        return self.entries_in

    @property
    def order(self) -> int:
        return self.field.order

    @property
    def n(self) -> int:
        return int(self.matrix.shape[1])

    @property
    def k(self) -> int:
        return len(self.matrix)

    @property
    def stated_distance(self) -> int | None:
        return self.stated.distance

    @property
    def stated_bound(self) -> int:
        return self.stated.bound

    @property
    def claimant(self) -> str:
        return self.stated.claimant

    @property
    def identity(self) -> Hashable:
        parent = self.punctured_from and self.punctured_from.identity
        return self.digest, self.stated, self.algebra, self.group_key, parent

    @cached_property
    def encoder(self) -> MatrixEncoder:
        return MatrixEncoder(self.field, self.matrix)

    @cached_property
    def actions(self) -> list[Array]:
        return self.find_actions()

    @cached_property
    def whole_group(self) -> NamedGroup:
        if self.find_whole_group:
            return self.find_whole_group()
        return NamedGroup(self.actions, "the given automorphisms" if self.actions else "")

    @cached_property
    def zero_columns(self) -> Array:
        return np.flatnonzero(~self.matrix.any(axis=0))

    @cached_property
    def repeats(self) -> Repeats:
        points = linear.projective_points(self.field, self.matrix.T[self.matrix.any(axis=0)])
        counts = np.unique(linear.row_keys(points), return_counts=True)[1]
        return Repeats(len(self.zero_columns), int((counts * (counts - 1) // 2).sum()))


def require_small(n: int, k: int) -> None:
    """Refuse a matrix that is too large to hold, or to solve for a message with."""
    sparse = "use galois's own codes or an LDPC library" if 2 * k > n else ""
    refuse(beyond_matrix(n, k), "take a smaller code", sparse)


def independent_part(field: Field, matrix: Array) -> Array:
    """A copy without each row that depends on those before it."""
    spanning = matrix[:, linear.independent_rows(field, matrix.T)]
    return field.contiguous(matrix[linear.independent_rows(field, spanning)])


def matrix_handle(field: Field, matrix: Array) -> MatrixHandle:
    """The handle of the code that any rows span."""
    require_small(matrix.shape[1], len(matrix))
    if not matrix.any():
        raise InputError("the generator matrix is zero, so the code has no non-zero word")
    return MatrixHandle(field, independent_part(field, matrix))


def dual_of(code: CodeHandle) -> MatrixHandle:
    return MatrixHandle(code.field, linear.null_space(code.field, code.encoder.generator))


def plain_parts(code: MatrixHandle) -> dict[str, Any]:
    """A handle in built-in types, for a pickle. Symbols take two bytes, the low one first."""
    field, algebra = code.field, code.algebra
    return {
        "field": (field.order, field.polynomial, field.primitive_element),
        "k": code.k,
        "matrix": code.matrix.astype("<u2").tobytes(),
        "actions": [action.astype("<u2").tobytes() for action in code.actions],
        "stated": tuple(code.stated),
        "algebra": algebra and [tuple(x) if isinstance(x, tuple) else x for x in algebra],
    }


def from_plain_parts(
    field: tuple[int, int, int],
    k: int,
    matrix: bytes,
    actions: list[bytes],
    stated: tuple[int | None, int, str],
    algebra: list[Any] | None,
) -> MatrixHandle:
    """The inverse of `plain_parts`."""
    arithmetic = field_with_polynomial(*field)

    def rows(data: bytes) -> Array:
        return arithmetic.contiguous(np.frombuffer(data, "<u2").reshape(k, -1))

    arguments: list[Any] = [FieldRecipe(*x) if isinstance(x, tuple) else x for x in algebra or ()]
    code = MatrixHandle(
        arithmetic, rows(matrix), Statement(*stated), Algebra(*arguments) if algebra else None
    )
    return with_given_actions(code, list(map(rows, actions)))


def with_given_actions(code: MatrixHandle, actions: list[Array]) -> MatrixHandle:
    """The same code with a user's automorphisms, as matrices on the messages."""
    if not actions:
        return code
    key = b"".join(action.tobytes() for action in actions)
    return attrs.evolve(code, find_actions=actions.copy, group_key=key, action_bits=_GIVEN_BITS)
