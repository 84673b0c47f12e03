"""What papers state about a code after n, k and d."""

from __future__ import annotations

import math
from collections.abc import Mapping
from contextlib import suppress

import attrs

from polargrass.base.wording import quoted
from polargrass.classes.reach import is_minimal_code
from polargrass.distance.gilbert_varshamov import gilbert_varshamov_distance
from polargrass.dual.distance import dual_distance
from polargrass.errors import LimitError
from polargrass.handles.base import CodeHandle


@attrs.frozen
class Properties:
    """Each is None where it is out of reach or does not exist.

    Attributes:
        lightest_words: The number of codewords of weight d.
        second_weight: The least weight above d.
        dual_distance: The minimum distance of the dual code.
        divisor: The greatest common divisor of the weights.
        self_orthogonal: Whether Σ xᵢ·yᵢ = 0 for any two codewords.
        hermitian_self_orthogonal: Whether Σ xᵢ·yᵢ^√Q = 0 for any two, if Q is a square.
        minimal: Whether every codeword is minimal, which means that no other but its multiples has
            its support inside that of the word.
        gv_distance: The distance that the Gilbert–Varshamov bound promises for this n and k.
    """

    lightest_words: int | None = attrs.field(repr=quoted)
    second_weight: int | None = attrs.field(repr=quoted)
    dual_distance: int | None
    divisor: int | None = attrs.field(repr=quoted)
    self_orthogonal: bool | None
    hermitian_self_orthogonal: bool | None
    minimal: bool | None
    gv_distance: int | None


def properties_of(
    code: CodeHandle, weights: Mapping[int, int] | None, seconds: float
) -> Properties:
    non_zero = [weight for weight in weights or () if weight]
    root = math.isqrt(code.order)
    return Properties(
        weights[non_zero[0]] if weights else None,
        non_zero[1] if len(non_zero) > 1 else None,
        dual_distance(code, weights),
        math.gcd(*non_zero) or None,
        _lies_in_dual(code, 1, seconds),
        _lies_in_dual(code, root, seconds) if root**2 == code.order else None,
        is_minimal_code(code, weights, seconds),
        gilbert_varshamov_distance(code.order, code.n, code.k),
    )


def _lies_in_dual(code: CodeHandle, power: int, seconds: float) -> bool | None:
    from polargrass.dual.self_duality import lies_in_dual  # loads numpy

    with suppress(LimitError):
        return lies_in_dual(code, power, seconds)
    return None
