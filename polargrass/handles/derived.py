"""What a plugin says about a code that it derives from a Grassmann code."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from numpy.typing import ArrayLike


class Derived(NamedTuple):
    """A code on some of the positions of a Grassmann code, in any coordinates.

    Attributes:
        G: Its generator matrix, over the same field or over `field`. Dependent rows are dropped.
        positions: The increasing positions that its columns belong to; None for all.
        keeps: Bases of subspaces, such that each isometry that keeps them all is an automorphism.
            With () that is every isometry, and with None nothing is claimed.
        d: Its minimum distance, if a theorem gives it.
        automorphisms: Further automorphisms, as `LinearCode` takes them. Those that `keeps` gives
            and these must generate the group of its classes. With () and no `keeps`, that is the
            scalars alone. If both are None the group is unknown, and the classes are refused.
        field: The order of a subfield, if the code is over that. The entries of G are then
            numbered as in that subfield.
    """

    G: ArrayLike
    positions: ArrayLike | None = None
    keeps: Sequence[ArrayLike] | None = None
    d: int | None = None
    automorphisms: Iterable[ArrayLike | tuple[ArrayLike, ArrayLike]] | None = None
    field: int | None = None
