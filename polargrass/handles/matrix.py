"""A code that is known by its generator matrix alone."""

from __future__ import annotations

import hashlib
import math
from collections.abc import Callable, Iterator
from typing import Any

import attrs
import numpy as np

from polargrass.base.lazy import cached_property
from polargrass.base.limits import MAX_GENERATOR_ENTRIES, MAX_SOLVED_DIMENSION
from polargrass.base.wording import brief
from polargrass.errors import InputError, LimitError
from polargrass.fields import Array, Field, linear
from polargrass.handles.algebra import Algebra
from polargrass.handles.encoders.encoder import Encoder, InformationSet
from polargrass.handles.polar import CodeHandle

_WINDOW = 2**23


class MatrixEncoder(Encoder):
    def __init__(self, field: Field, matrix: Array) -> None:
        super().__init__(field, matrix.shape[1], len(matrix))
        self.generator = matrix

    def computed_columns(self, positions: Array) -> Array:
        held: Array = self.columns[positions]
        return held

    def coordinate_windows(self, start: int, stop: int) -> Iterator[tuple[int, Array]]:
        for first in range(start, stop, step := max(1, _WINDOW // self.k)):
            yield first, self.columns[first : min(first + step, stop)]

    def _keeps_generator(self) -> bool:
        return True

    def _fixed_information_set(self) -> InformationSet:
        """The first one, so that a systematic code's is its message."""
        return self._completed(np.empty(0, np.int64))

    def _completed(self, draws: Array) -> InformationSet:
        order = np.concatenate([draws, np.arange(self.n)])
        found = self.information_among(linear.independent_rows(self.field, self.columns, order))
        assert found is not None
        return found


@attrs.frozen(slots=False, cache_hash=True)
class MatrixHandle(CodeHandle):
    """Its rows are independent."""

    entries_in: Field
    matrix: Array = attrs.field(eq=False)
    known_distance: int | None = None
    known_bound: int = 1
    # Automorphisms as matrices on the messages, made on first use, and what tells such sets apart.
    find_actions: Callable[[], list[Array]] = attrs.field(default=list, eq=False)
    group_key: object = None
    action_bits: float = 0.0  # at least log₂ of the order of their group
    algebra: Algebra | None = None
    stated_by: str = "the code's source"
    digest: str = attrs.field(init=False)

    @digest.default
    def _digest(self) -> str:
        """A letter in front keeps it text in a spreadsheet."""
        head = f"{self.order} {self.field.polynomial} {self.k} ".encode()
        entries = self.matrix.astype(self.matrix.dtype.newbyteorder("<")).tobytes()
        return "g" + hashlib.sha256(head + entries).hexdigest()[:15]

    def __reduce__(self) -> tuple[Any, ...]:
        given = (
            self.known_distance,
            self.known_bound,
            self.actions.copy,
            self.group_key,
            self.action_bits,
            self.algebra,
            self.stated_by,
        )
        return MatrixHandle, (self.field, self.matrix, *given)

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
    def theorem(self) -> int | None:
        return self.known_distance

    @property
    def stated_bound(self) -> int:
        return self.known_bound

    @property
    def claimant(self) -> str:
        return self.stated_by

    @property
    def group_bits(self) -> float:
        return self.action_bits + math.log2(self.order - 1)

    @cached_property
    def encoder(self) -> MatrixEncoder:
        return MatrixEncoder(self.field, self.matrix)

    @cached_property
    def actions(self) -> list[Array]:
        return self.find_actions()

    @cached_property
    def zero_columns(self) -> Array:
        return np.flatnonzero(~self.matrix.any(axis=0))

    @cached_property
    def repeats(self) -> tuple[int, int]:
        points = linear.projective_points(self.field, self.matrix.T[self.matrix.any(axis=0)])
        counts = np.unique(linear.row_keys(points), return_counts=True)[1]
        return len(self.zero_columns), int((counts * (counts - 1) // 2).sum())


def require_small(n: int, k: int) -> None:
    if n * k > MAX_GENERATOR_ENTRIES or k > MAX_SOLVED_DIMENSION:
        raise LimitError(
            f"a code without geometry holds its {brief(k)} × {brief(n)} matrix, and the limits are "
            f"{MAX_SOLVED_DIMENSION} rows and {MAX_GENERATOR_ENTRIES} entries; take a smaller "
            "code, or for high rates use galois's own codes or an LDPC library"
        )


def independent_part(field: Field, matrix: Array) -> Array:
    """A copy without each row that depends on those before it."""
    spanning = matrix[:, linear.independent_rows(field, matrix.T)]
    return field.contiguous(matrix[linear.independent_rows(field, spanning)])


def matrix_handle(field: Field, matrix: Array) -> MatrixHandle:
    require_small(matrix.shape[1], len(matrix))
    if not matrix.any():
        raise InputError("the generator matrix is zero, so the code has no non-zero word")
    return MatrixHandle(field, independent_part(field, matrix))


def action_of(encoder: Encoder, permutation: Array, multipliers: Array) -> Array | None:
    """The A with multipliers * (m @ G)[permutation] = m @ A @ G; None if there is none."""
    moved = encoder.field.mul_each(encoder.generator[:, permutation], multipliers)
    action = encoder.unencode(moved)
    return action if np.array_equal(encoder.encode(action), moved) else None


def dual_of(code: CodeHandle) -> MatrixHandle:
    return MatrixHandle(code.field, linear.null_space(code.field, code.encoder.generator))
