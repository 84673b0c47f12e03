"""What the handle of any linear code has."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Hashable
from typing import TYPE_CHECKING, NamedTuple

from polargrass.fields import Array, Field, field_of_order

if TYPE_CHECKING:
    from polargrass.handles.encoders.encoder import Encoder


class Repeats(NamedTuple):
    """What keeps a code from being projective. A Grassmann code has neither."""

    zero_columns: int = 0
    proportional_pairs: int = 0  # of the other columns of G


class CodeHandle(ABC):
    """A linear code as the inner layers see it. Only its `encoder` loads anything heavy.

    Stars, residues and formulas come with geometry: ask whether it is a `PolarHandle`.
    """

    positions: Array | None = None  # see `MatrixHandle`
    punctured_from: CodeHandle | None = None

    @property
    @abstractmethod
    def order(self) -> int:
        """Q, the number of symbols."""

    @property
    @abstractmethod
    def n(self) -> int: ...

    @property
    @abstractmethod
    def k(self) -> int: ...

    @property
    @abstractmethod
    def encoder(self) -> Encoder: ...

    @property
    @abstractmethod
    def stated_distance(self) -> int | None:
        """d, where a plugin or galois states it from a theorem."""

    @property
    @abstractmethod
    def stated_bound(self) -> int:
        """A lower bound of d that is stated in the same way; else 1."""

    @property
    @abstractmethod
    def claimant(self) -> str:
        """Who stated that distance or bound, as an error names them."""

    @property
    @abstractmethod
    def identity(self) -> Hashable:
        """A small value that is equal just for equal handles, and holds nothing that they built."""

    @property
    def field(self) -> Field:
        return field_of_order(self.order)

    @property
    def standard(self) -> CodeHandle:
        """A code with the same weights, in the coordinates in which most is known about it."""
        return self

    @property
    def repeats(self) -> Repeats:
        return Repeats()
