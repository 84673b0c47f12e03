"""The handle of a `GrassmannCode`: what the layers under the public object work on."""

from __future__ import annotations

from typing import TYPE_CHECKING

import attrs

from polargrass.base.lazy import cached_property
from polargrass.base.limits import require_memory
from polargrass.base.wording import brief
from polargrass.fields import Field
from polargrass.form.abstract import Form
from polargrass.form.frame import Frame
from polargrass.ranking.plugin_counters import count_all

if TYPE_CHECKING:
    from polargrass.encoding.minor_encoder import MinorEncoder


@attrs.frozen(slots=False, cache_hash=True)
class CodeHandle:
    """Its parameters load nothing heavy; `encoder` does."""

    frame: Frame
    grade: int

    @property
    def form(self) -> Form:
        return self.frame.form

    @property
    def order(self) -> int:
        return self.form.order

    @property
    def field(self) -> Field:
        return self.form.field

    @property
    def standard(self) -> CodeHandle:
        """The same code up to the scaling of positions, in the standard coordinates."""
        return self if self.frame.is_standard else CodeHandle(self.frame.standard, self.grade)

    @cached_property
    def n(self) -> int:
        return count_all(self.frame.provider, self.grade)

    @cached_property
    def k(self) -> int:
        return int(self.frame.provider.ask("dimension", grade=self.grade) or self.encoder.k)

    @cached_property
    def encoder(self) -> MinorEncoder:
        from polargrass.encoding.minor_encoder import encoder_for

        return encoder_for(self.frame, self.grade)

    def require_room(self, rows: int, columns: int, what: str) -> None:
        require_memory(
            rows * columns * self.field.dtype.itemsize,
            f"{what}, {brief(rows)} × {brief(columns)} symbols,",
            "use symbols(message, positions), a window encode(message, start, stop), or "
            "decode_local",
        )
