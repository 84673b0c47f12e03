"""The handle of a `GrassmannCode`."""

from __future__ import annotations

from collections.abc import Hashable
from typing import TYPE_CHECKING

import attrs

from polargrass.base.lazy import cached_property
from polargrass.form.abstract import Form
from polargrass.form.frame import Frame
from polargrass.handles.base import CodeHandle
from polargrass.ranking.plugin_counters import count_all

if TYPE_CHECKING:
    from polargrass.handles.encoders.minor_encoder import MinorEncoder


@attrs.frozen(slots=False, cache_hash=True)
class PolarHandle(CodeHandle):
    """The code of the subspaces of one grade, in the coordinates of a frame."""

    frame: Frame
    grade: int

    @property
    def form(self) -> Form:
        return self.frame.form

    @property
    def order(self) -> int:
        return self.form.order

    @property
    def standard(self) -> PolarHandle:
        return self if self.frame.is_standard else PolarHandle(self.frame.standard, self.grade)

    @cached_property
    def n(self) -> int:
        return count_all(self.frame.provider, self.grade)

    @cached_property
    def k(self) -> int:
        return int(self.frame.provider.ask("dimension", grade=self.grade) or self.encoder.k)

    @cached_property
    def encoder(self) -> MinorEncoder:
        from polargrass.handles.encoders.minor_encoder import encoder_for

        return encoder_for(self.frame, self.grade)

    @cached_property
    def stated_distance(self) -> int | None:
        known = self.frame.provider.ask("minimum_distance", grade=self.grade)
        return None if known is None else int(known)

    @cached_property
    def stated_bound(self) -> int:
        return self.bound_given(residue_distance=1)

    def bound_given(self, residue_distance: int) -> int:
        """The plugin's lower bound of d, once it is told one of the residue's code; else 1."""
        ask = self.frame.provider.ask
        return int(ask("distance_bound", grade=self.grade, residue_distance=residue_distance) or 1)

    @property
    def claimant(self) -> str:
        form = self.form
        return f"for m = {form.m}, q = {form.q} and grade {self.grade}, the plugin of {form.name!r}"

    @cached_property
    def identity(self) -> Hashable:
        provider, gram = self.frame.provider, self.frame.gram
        without_tables = attrs.evolve(provider, form=attrs.evolve(provider.form))
        return without_tables, None if gram is None else gram.tobytes(), self.grade

    @property
    def is_top_grade(self) -> bool:
        """Whether no totally isotropic subspace is larger than the code's."""
        return self.grade >= self.form.witt_index

    @property
    def residue(self) -> PolarHandle | None:
        """The code of one grade less in p^⊥/p, for a point p; None if the form does not tell it.

        On the subspaces through p, every codeword is a word of that code.
        """
        inner = self.frame.provider.residue() if self.grade > 1 else None
        return None if inner is None else PolarHandle(Frame(inner), self.grade - 1)
