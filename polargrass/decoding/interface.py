"""What a decoder is, and what decoding returns."""

from __future__ import annotations

from enum import StrEnum
from typing import TYPE_CHECKING, Any, Protocol

import attrs

if TYPE_CHECKING:
    import numpy as np
    from galois import FieldArray
    from numpy.typing import NDArray

    from polargrass.fields import Array


REVISION = 5
"""Goes up in each release in which a seed gives other messages or statuses."""


class Status(StrEnum):
    """How far a decoded message can be trusted."""

    CERTIFIED = "certified"
    """2·errors + erasures < d, or a proven lower bound of d, checked on the whole word."""

    LIKELY = "likely"
    """Nearer than a random word would come to any codeword with probability 10⁻⁶."""

    FAILED = "failed"
    """Neither: the message is only a best guess."""


@attrs.frozen(eq=False)
class DecodeResult:
    """What decoding found, for one word or for a batch.

    Attributes:
        message: The decoded messages, (..., k).
        errors: At how many positions, erasures aside, the word differs from the message's
            codeword: an int, or for a batch an array.
        status: How far the message can be trusted: a `Status`, or for a batch an array of them.

    Examples:
        >>> import polargrass as pg
        >>> result = pg.line_code("hermitian", m=4, q=2).decode([1] + [0] * 26)
        >>> result.errors, result.status is pg.Status.CERTIFIED
        (1, True)
    """

    message: FieldArray
    errors: int | NDArray[np.int64]
    status: Status | NDArray[Any]


class Decoder(Protocol):
    """Proposes a message for each word. The code then counts the errors and gives the status."""

    @property
    def radius(self) -> int:
        """The number of errors up to which it is meant to correct every pattern."""

    def decode(self, words: Array, seed: int, time_limit: float | None, /) -> Array:
        """(count, n) integers, negative where erased, to (count, k) messages."""


class DecoderWithGuarantee(Decoder, Protocol):
    """The core's decoders. A plugin's need not have `guaranteed`."""

    @property
    def guaranteed(self) -> bool:
        """Whether reaching `radius` on every pattern is proven for this code."""
