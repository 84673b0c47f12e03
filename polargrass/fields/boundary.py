"""Users' arrays in, galois arrays out."""

from __future__ import annotations

import sys
from typing import TYPE_CHECKING, Any

import polargrass.fields.foreign as foreign
from polargrass.base.arguments import index_below, integer
from polargrass.base.lazy import np
from polargrass.base.limits import require_memory
from polargrass.base.wording import brief, quoted
from polargrass.errors import InputError
from polargrass.fields import Array, Field, field_of_order

if TYPE_CHECKING:
    from galois import FieldArray

INT64_SIZES = 2**63  # below this size, indices travel as int64 and not as Python ints


def read_field(field: Any) -> Field:
    """The `Field` for a galois class, a field of Sage's or an order."""
    kind: Any = field
    if foreign.is_sage(field) and hasattr(field, "is_field") and field.is_finite():
        order = int(field.cardinality())
    elif not isinstance(field, type):
        return field_of_order(integer(field, "the order of the field", 2))
    elif foreign.is_galois(field):
        order = kind.order
    else:
        raise InputError(f"expected a galois field or its order, not {quoted(field)}")
    foreign.require_same_field(field, ours := field_of_order(order), "the field")
    return ours


def _has_mask(value: Any, depth: int = 0) -> bool:
    if "numpy.ma" not in sys.modules:  # so nobody has made such an array
        return False
    if (
        isinstance(value, list | tuple)
        and depth < foreign.MAX_DEPTH
        and set(map(type, value)) != {int}
    ):
        return any(_has_mask(item, depth + 1) for item in value)
    return isinstance(value, np.ma.MaskedArray) and bool(np.ma.is_masked(value))


def split_mask(value: Any) -> tuple[Any, Array | None]:
    """A masked array, or lists of them, as (the data with 0 under the mask, the mask)."""
    if not _has_mask(value):
        return value, None
    if value is np.ma.masked:
        return 0, np.array(True)
    if isinstance(value, np.ma.MaskedArray):
        data = np.array(value)
        mask = np.ma.getmaskarray(value)
        data[mask] = 0
        return data.view(value.baseclass), mask  # which keeps a galois field, to be checked
    parts = [split_mask(item) for item in value]
    masks = [np.zeros(np.shape(data), bool) if mask is None else mask for data, mask in parts]
    return [data for data, _ in parts], as_array(masks, "the masked array")


def as_array(value: Any, what: str) -> Array:
    """`value` as a plain numpy array."""
    if _has_mask(value):
        raise InputError(
            f"{what} has masked entries", advice="only decoding takes those, as erasures"
        )
    try:
        return np.asarray(value)
    except (ValueError, TypeError):
        raise InputError(f"{what} is not a rectangular array of numbers") from None


def read_elements(value: Any, field: Field, what: str) -> Array:
    """Check a user's field elements, and give them as a contiguous array, perhaps not a copy."""
    array = as_array(foreign.as_numbers(value, field, what), what)
    if array.dtype == object:
        entries = [integer(entry, f"each entry of {what}") for entry in array.flat]
        array = np.array(entries, object).reshape(array.shape)
    elif array.size and array.dtype.kind not in "iub":
        raise InputError(f"{what} must hold integers or elements of {field}, not {array.dtype}")
    negative = array.size and array.dtype.kind != "u" and array.min() < 0
    if negative or (array.size and int(array.max()) >= field.order):
        outside = int(array.min() if negative else array.max())
        raise InputError(
            f"{what} holds {quoted(outside)}, and the elements of {field} are 0 to "
            f"{field.order - 1}"
        )
    return field.contiguous(array).reshape(array.shape)


def read_rows(value: Any, field: Field, length: int, what: str) -> tuple[Array, tuple[int, ...]]:
    """Vectors of one length under any batch axes, as a matrix and the shape of the batch."""
    array = read_elements(value, field, what)
    if array.shape[-1:] != (length,):
        raise InputError(
            f"{what} must have {quoted(length)} symbols on its last axis, "
            f"and its shape is {array.shape}"
        )
    return array.reshape(-1, length), array.shape[:-1]


def range_length(indices: range) -> int:
    """`len`, without its limit of 2⁶³."""
    return max(0, -((indices.start - indices.stop) // indices.step))


def read_indices(value: Any, size: int, name: str) -> Array:
    """Indices in range(size), of any shape: int64 if `size` allows, else Python ints."""
    if isinstance(value, range):
        count = range_length(value)
        require_memory(
            64 * count, f"a list of {brief(count)} {name} numbers", "take them in pieces"
        )
    if not isinstance(value, np.ndarray | list | tuple) and hasattr(value, "__iter__"):
        value = list(value)
    array = as_array(value, f"the {name} list")
    if array.dtype.kind in "iu":
        for extreme in (array.min(), array.max()) if array.size else ():
            index_below(extreme, size, name)
    else:  # numpy would turn a mix of large and small ints into floats
        checked = [index_below(index, size, name) for index in np.array(value, object).flat]
        array = np.array(checked, object).reshape(array.shape)
    return array.astype(np.int64 if size < INT64_SIZES else object, order="C")


def to_galois(elements: Array, field: Field) -> FieldArray:
    """Trusted elements as a FieldArray on the same memory, without galois's pass over them."""
    memory = field.contiguous(elements)
    return np.ndarray.__new__(field.galois, elements.shape, field.dtype, memory)
