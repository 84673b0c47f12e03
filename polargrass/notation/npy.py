"""NumPy's .npy files, without pickles, and without trusting the size that the header claims."""

import io
import math
import warnings

import numpy as np
from numpy.lib import format as npy_format

from polargrass.errors import InputError
from polargrass.fields import Field
from polargrass.notation.table import Table

MAGIC = b"\x93NUMPY"


def read(data: bytes, field: Field, erasures: bool) -> Table:
    stream = io.BytesIO(data)
    try:
        with warnings.catch_warnings(action="ignore"):
            old = npy_format.read_magic(stream) == (1, 0)
            read_header = (
                npy_format.read_array_header_1_0 if old else npy_format.read_array_header_2_0
            )
            shape, by_column, dtype = read_header(stream)
    except Exception as error:  # numpy lets the errors of Python's own parser through
        raise InputError("the .npy file has a damaged header") from error
    if dtype.kind not in "iubf":
        kind = "pickled objects, which are never loaded" if dtype.hasobject else str(dtype)
        raise InputError(f"the .npy file holds {kind}", advice="save an array of integers")
    if not 1 <= len(shape) <= 3 or any(type(size) is not int or size < 1 for size in shape):
        raise InputError("the .npy file must hold a vector, a matrix or a stack of matrices")
    if math.prod(shape) * dtype.itemsize != len(data) - stream.tell():
        raise InputError("the .npy file is not as long as its header says")
    array = np.frombuffer(data, dtype, offset=stream.tell()).reshape(
        shape, order="F" if by_column else "C"
    )
    rows = array.reshape(-1, shape[-1])
    erased = np.isnan(rows) & erasures
    if (wrong := ~(np.isin(rows, np.arange(field.order)) | erased)).any():
        row, column = np.argwhere(wrong)[0]
        raise InputError(
            f"row {row + 1}, column {column + 1}: {rows[row, column]} is not an element of "
            f"{field}, which are 0 to {field.order - 1}"
        )
    return Table(
        np.where(erased, np.int32(-1), rows).astype(np.int32),
        [shape[1]] * shape[0] if len(shape) == 3 else [],
    )
