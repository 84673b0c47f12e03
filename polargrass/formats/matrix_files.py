"""The code of a matrix in a file. Any matrix gives some code, so whatever is in doubt is said."""

from __future__ import annotations

import re
import warnings
from collections.abc import Iterator
from pathlib import Path

from polargrass.base.wording import located, quoted
from polargrass.code import LinearCode
from polargrass.errors import InputError
from polargrass.fields import Array, Field, linear
from polargrass.fields.boundary import read_field, to_galois
from polargrass.formats.alist import read_alist
from polargrass.handles.matrix import require_small
from polargrass.notation import one_matrix, read_table
from polargrass.notation.table import Table, counts_up

# As in "H", "H1 =", "C.parity_check_matrix()" and "CheckMat(C)".
_CHECKS = re.compile(r"\bH\d?\b|(?i:parity|check)")
# As in "G", "Generator matrix:" and "GeneratorMat(C)".
_GENERATOR = re.compile(r"\bG\d?\b|(?i:generator)")
_LEAST_HEADER = 3  # columns; fewer are numbered by chance too often


def code_in_file(kind: str, order: int, path: str) -> LinearCode:
    """The code that the file's rows span if `kind` is "matrix", or that they check if "checks"."""
    try:
        field = read_field(order)
        data = Path(path).expanduser().read_bytes()
        with warnings.catch_warnings(record=True, action="always") as passed_over:
            table = _table_in(data, field, kind, path)
        matrix = field.contiguous(one_matrix(table))
        rows = matrix if kind == "matrix" else _solutions(field, matrix)
        code = LinearCode(to_galois(rows, field), name=f"{kind}:{order}:{path}")
    except InputError as error:
        raise located(path, error) from None
    rank = code.k if kind == "matrix" else code.n - code.k
    for doubt in (*(note.message for note in passed_over), *_doubts(table, kind, order, rank)):
        warnings.warn(f"{path}: {doubt}", stacklevel=4)
    return code


def _table_in(data: bytes, field: Field, kind: str, path: str) -> Table:
    if (sparse := read_alist(data, field, expected=path.lower().endswith(".alist"))) is None:
        return read_table(data, field)
    if kind == "matrix":
        raise InputError(
            "an alist file holds a parity-check matrix", advice=f"write checks:{field.order}:…"
        )
    return Table(sparse, [])


def _solutions(field: Field, checks: Array) -> Array:
    require_small(checks.shape[1], max(1, checks.shape[1] - len(checks)))
    if not len(rows := linear.null_space(field, checks)):
        raise InputError(
            "only the zero word passes these checks", advice="the matrix may be transposed"
        )
    return rows


def _doubts(table: Table, kind: str, order: int, rank: int) -> Iterator[str]:
    """What suggests that the file means another code than the one that was taken."""
    height, width = table.entries.shape
    expected, opposite = (_GENERATOR, _CHECKS) if kind == "matrix" else (_CHECKS, _GENERATOR)
    other = f"a parity-check matrix, write checks:{order}:…"
    other = other if kind == "matrix" else f"a generator matrix, write matrix:{order}:…"
    for label in (*table.labels, *table.titles):
        if opposite.search(label) and not expected.search(label):
            yield f"the text says {quoted(label)}; if this is {other}"
        elif label in table.titles and not expected.search(label):
            yield f"passed over {quoted(label)} as a title"
    if table.blocks > 1:
        yield f"its rows stand in {table.blocks} blocks, and all were taken as one matrix"
    if width >= _LEAST_HEADER and height > 1 and counts_up(table.entries[0].tolist()):
        yield "its first row counts the columns and was taken as data; remove it if it is a header"
    if counts_up(table.entries[:, 0].tolist()):
        yield "its first column counts the rows and was taken as data; remove it if it names them"
    if rank < height:
        hint = "; if its columns are meant as the rows, transpose it" * (height > width)
        yield f"{height - rank} of its {height} rows depend on the others and were dropped{hint}"
