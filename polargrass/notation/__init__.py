"""Reads matrices as people paste them. docs/notations.md lists the forms. Nothing is evaluated.

A text goes through these modules in turn:

1. `transcript` and `statements` find the prompts, and what the text says about its field.
2. `dialects` blanks each system's constructors, and notes on the `paste` what they mean.
3. `tokens` cuts up what is left, and `rows` groups the tokens into rows.
4. `table` picks the rows that are the data, and `elements` reads each cell.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from polargrass.base.text_files import decode_text
from polargrass.base.wording import quoted
from polargrass.errors import InputError
from polargrass.fields import Field
from polargrass.fields.boundary import read_field, to_galois
from polargrass.fields.field import field_of_class
from polargrass.notation import npy
from polargrass.notation.table import Table, read_rows

if TYPE_CHECKING:
    from galois import FieldArray

    from polargrass.fields import Array


def read_table(data: str | bytes, field: Field, erasures: bool = False) -> Table:
    """All the rows in a text or a .npy file."""
    if not isinstance(data, str | bytes | bytearray):
        raise InputError(f"expected text or the bytes of a file, not {quoted(data)}")
    if not isinstance(data, str) and data.startswith(npy.MAGIC):
        return npy.read(bytes(data), field, erasures)
    return read_rows(decode_text(data), field, erasures)


def one_matrix(table: Table) -> Array:
    """The entries of a table, unless it plainly holds several matrices."""
    if (count := max(len(table.heights), table.matrices)) > 1:
        raise InputError(f"the input holds {count} matrices, and one was expected")
    return table.entries


def _as_given(field: Any, ours: Field) -> Field:
    """The field for a result. A user's galois class may have another primitive element."""
    return field_of_class(field) if isinstance(field, type) else ours


def parse_matrix(text: str | bytes, field: Any) -> FieldArray:
    """Read a matrix as GAP, Sage, Magma, LaTeX, galois or a spreadsheet write it.

    Args:
        text: The text as it was copied, or the bytes of a text or .npy file.
        field: A galois field, or its order.

    Returns:
        The matrix, always with two axes: a vector gives one row.

    Raises:
        InputError: Something cannot be read, or belongs to another field; the message gives its
            line and column.

    Examples:
        >>> import polargrass as pg
        >>> pg.parse_matrix("[ [ Z(3)^0, 0*Z(3) ], [ Z(3), Z(3^2)^2 ] ]", 9).tolist()
        [[1, 0], [2, 4]]
    """
    ours = read_field(field)
    return to_galois(one_matrix(read_table(text, ours)), _as_given(field, ours))


def parse_received(text: str | bytes, field: Any) -> tuple[FieldArray, Array]:
    """Read received words as `parse_matrix` does, with ? or nan for an erasure.

    Args:
        text: The text as it was copied, or the bytes of a text or .npy file.
        field: A galois field, or its order.

    Returns:
        The words, and the boolean mask of erasures that `decode` takes.

    Raises:
        InputError: As for `parse_matrix`.

    Examples:
        >>> import polargrass as pg
        >>> words, erasures = pg.parse_received("1 ? a", 4)
        >>> words.tolist(), erasures.tolist()
        ([[1, 0, 2]], [[False, True, False]])
    """
    ours = read_field(field)
    entries = one_matrix(read_table(text, ours, erasures=True))
    return to_galois(np.maximum(entries, 0), _as_given(field, ours)), entries < 0
