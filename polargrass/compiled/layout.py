"""Where each lookup table lies in the one int32 array that describes a field to a kernel.

One array with fixed offsets gives every field the same kernel signature, so a new field compiles
nothing. The pages that a small field leaves empty are never touched.
"""

from typing import TYPE_CHECKING, Any, TypeAlias

if TYPE_CHECKING:
    from numpy.typing import NDArray

    Array: TypeAlias = NDArray[Any]
else:
    Array = Any  # so that annotations load no numpy

ORDER = 0
CHARACTERISTIC = 1
DEGREE = 2

_SLOT = 2**16 + 272  # off a power of two, so the tables fall into different cache sets
LOG = 16  # log 0 is 2(Q − 1), where EXP holds zeros: a product needs no branch
EXP = LOG + _SLOT
NEGATIVE = EXP + 4 * _SLOT
ZECH = NEGATIVE + _SLOT  # log(1 + α^i) for i below 2(Q − 1)
SUM = ZECH + 2 * _SLOT  # a + b at a·Q + b, for Q up to SMALL_ORDER
LENGTH = SUM + _SLOT

SMALL_ORDER = 256

VECTOR_BYTES = 64
