"""A lazy slice of the subspaces."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, Protocol

import attrs

from polargrass.base.arguments import index_below, integer
from polargrass.base.lazy import np
from polargrass.base.wording import brief
from polargrass.errors import InputError, LimitError
from polargrass.fields import field_of_order
from polargrass.fields.boundary import range_length, to_galois

if TYPE_CHECKING:
    from galois import FieldArray

_GROWTH = 8
_LARGEST_BATCH = 4096


class Subspaces(Protocol):
    """What a slice needs of its `PolarGrassmannian`."""

    def rank(self, matrix: Any, /) -> int: ...
    def unrank(self, index: int, /) -> FieldArray: ...
    def unrank_many(self, indices: Any, /) -> FieldArray: ...
    def __contains__(self, matrix: object, /) -> bool: ...


@attrs.frozen(repr=False)
class SubspaceSlice:
    """The subspaces at a range of indices, computed when they are asked for."""

    subspaces: Subspaces
    indices: range

    @property
    def size(self) -> int:
        return range_length(self.indices)

    def __repr__(self) -> str:
        return f"<{brief(self.size)} of {repr(self.subspaces)[1:]}"

    def __len__(self) -> int:
        if self.size > sys.maxsize:
            raise _LengthError(f"len() cannot return {brief(self.size)}", advice="use .size")
        return self.size

    def __bool__(self) -> bool:
        return self.size > 0

    def __getitem__(self, key: int | slice) -> Any:
        if isinstance(key, slice):
            try:
                return SubspaceSlice(self.subspaces, self.indices[key])
            except (TypeError, ValueError) as error:
                raise InputError(str(error)) from None
        index = integer(key, "index")
        index = index_below(index + self.size if -self.size <= index < 0 else index, self.size)
        return self.subspaces.unrank(self.indices[index])

    def __contains__(self, matrix: Any) -> bool:
        return matrix in self.subspaces and self.subspaces.rank(matrix) in self.indices

    def __iter__(self) -> Iterator[FieldArray]:
        """Unrank in growing batches, so that the first subspace comes at once."""
        rest = self.indices
        step = 1
        while rest:
            bases = self.subspaces.unrank_many(rest[:step])
            field = field_of_order(type(bases).order)
            yield from (to_galois(basis, field) for basis in bases.view(np.ndarray))
            rest = rest[step:]
            step = min(_GROWTH * step, _LARGEST_BATCH)

    def __reversed__(self) -> Iterator[FieldArray]:
        return iter(SubspaceSlice(self.subspaces, self.indices[::-1]))


class _LengthError(LimitError, OverflowError):
    """What `len` raises from 2⁶³ on."""
