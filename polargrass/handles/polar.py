"""The handles of codes: what the layers under the public objects work on."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from typing import TYPE_CHECKING

import attrs

from polargrass.base import limits
from polargrass.base.advice import advise
from polargrass.base.lazy import cached_property
from polargrass.base.wording import brief
from polargrass.fields import Field, field_of_order
from polargrass.form.abstract import Form
from polargrass.form.frame import Frame
from polargrass.form.paired import PairedForm
from polargrass.form.provider import Provider
from polargrass.ranking.pair_counter import counts_by_gram
from polargrass.ranking.plugin_counters import column_work, count_all, counter_for

if TYPE_CHECKING:
    from polargrass.handles.encoders.encoder import Encoder
    from polargrass.handles.encoders.minor_encoder import MinorEncoder


_MOST_COUNTED = 40  # m


class CodeHandle(ABC):
    """What any linear code has. Its parameters load nothing heavy; `encoder` does.

    Stars, residues and formulas come with geometry: ask whether it is a `PolarHandle`.
    """

    @property
    @abstractmethod
    def order(self) -> int: ...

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
    def theorem(self) -> int | None:
        """d, where a theorem gives it."""

    @property
    @abstractmethod
    def stated_bound(self) -> int:
        """A lower bound of d that a theorem gives."""

    @property
    @abstractmethod
    def group_bits(self) -> float:
        """At least log₂ of the order of the group by which the weights are counted."""

    @property
    @abstractmethod
    def claimant(self) -> str:
        """Who stated `theorem` and `stated_bound`, as a message names them."""

    @property
    def field(self) -> Field:
        return field_of_order(self.order)

    @property
    def standard(self) -> CodeHandle:
        """A code with the same weights, in the coordinates in which most is known about it."""
        return self

    @property
    def repeats(self) -> tuple[int, int]:
        """How many columns of G are zero, and how many pairs of the others are proportional."""
        return 0, 0

    def require_room(self, rows: int, columns: int, what: str) -> None:
        limits.require_memory(
            rows * columns * self.field.dtype.itemsize,
            f"{what}, {brief(rows)} × {brief(columns)} symbols,",
            lambda: self.instead("symbols", "encode", "decode_local"),
        )

    def require_solvable(self) -> None:
        limits.require_solvable(self.k, lambda: self.instead("symbols", "correct_symbol"))

    def instead(self, *calls: str) -> str:
        """Advice for a refusal: those of these public calls that are within this code's limits."""
        return advise(self._working_calls(), *calls)

    def _working_calls(self) -> set[str]:
        return {"symbols", "encode", "detect", "weight", "distance_bounds"}


@attrs.frozen(slots=False, cache_hash=True)
class PolarHandle(CodeHandle):
    """The handle of a `GrassmannCode`."""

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
    def theorem(self) -> int | None:
        known = self.frame.provider.ask("minimum_distance", grade=self.grade)
        return None if known is None else int(known)

    @cached_property
    def stated_bound(self) -> int:
        return int(self.frame.provider.ask("distance_bound", grade=self.grade) or 1)

    @property
    def claimant(self) -> str:
        form = self.form
        return f"for m = {form.m}, q = {form.q} and grade {self.grade}, the plugin of {form.name!r}"

    def _working_calls(self) -> set[str]:
        form, grade, provider = self.form, self.grade, self.frame.provider
        by_gram = grade <= 2 and counts_by_gram(counter_for(provider, grade, None))
        numbers = form.order <= limits.MAX_FIELD_ORDER and (
            by_gram or column_work(form, grade) <= limits.MAX_COLUMN_WORK
        )
        encodes = numbers and math.comb(form.m, grade) <= limits.MAX_COORDINATES
        k = provider.ask("dimension", grade=grade) or math.comb(form.m, grade)
        decodes = encodes and k <= limits.MAX_SOLVED_DIMENSION
        holds_a_word = self.n <= limits.memory_budget() // 32
        has_types = grade <= 2 and provider.hooks.polargrass_word_type.get_hookimpls()
        bounded = self.theorem or grade**3 * self.n.bit_length() <= limits.MAX_BOUNDING_WORK
        works = {
            "symbols": encodes,
            "encode": encodes,
            "decode": decodes and holds_a_word,
            "decode_local": decodes,
            "correct_symbol": numbers and grade < form.witt_index,
            "parity_checks": numbers,
            "rank_many": numbers,
            "weight": encodes and (has_types or self.n <= limits.MAX_WEIGHED_SYMBOLS),
            "distance_bounds": bounded and isinstance(form, PairedForm),
        }
        return {call for call in works if works[call]}

    @property
    def residue(self) -> PolarHandle | None:
        """The code that a word gives on the subspaces through one point, if the form tells it."""
        inner = self.frame.provider.residue() if self.grade > 1 else None
        return None if inner is None else PolarHandle(Frame(inner), self.grade - 1)

    @cached_property
    def group_bits(self) -> float:
        """That group is the stabiliser of a point, with the scalars."""
        provider = self.frame.provider
        return (
            isometry_bits(provider) + math.log2(self.order - 1) - math.log2(count_all(provider, 1))
        )


def points_apart(provider: Provider) -> int:
    """In a paired form, the points that are not perpendicular to a given one."""
    inner = provider.residue()
    return count_all(provider, 1) - 1 - (provider.form.order * count_all(inner, 1) if inner else 0)


def isometry_bits(provider: Provider) -> float:
    """At least log₂ of the number of isometries. Each pair in turn can go to any other."""
    form = provider.form
    if not isinstance(form, PairedForm) or form.m > _MOST_COUNTED:
        return form.m**2 * math.log2(form.order)
    inner, pairs = (
        provider.residue(),
        (form.order - 1) * count_all(provider, 1) * points_apart(provider),
    )
    return math.log2(pairs) + (isometry_bits(inner) if inner else form.head * math.log2(form.q + 1))
