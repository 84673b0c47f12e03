"""Writes G, H, subspaces or isometries for other systems, in bounded memory."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import chain
from typing import IO

import numpy as np
from numpy.lib import format as npy_format

from polargrass.base.arguments import window
from polargrass.base.files import File, as_bytes, writing
from polargrass.base.limits import MAX_EXPORTED_ENTRIES, refuse
from polargrass.base.notebook import shows_progress
from polargrass.base.tasks import Progress
from polargrass.base.wording import brief, quoted, unknown
from polargrass.code import LinearCode
from polargrass.errors import InputError
from polargrass.fields import Array, Field
from polargrass.geometry.space import PolarGrassmannian, PolarSpace
from polargrass.notation.writing import Speller

_PIECE = 2**20  # entries that are held at once


def _write_npy(
    out: IO[bytes], field: Field, shape: tuple[int, ...], parts: Iterable[Array]
) -> None:
    header = {"descr": field.dtype.str, "fortran_order": False, "shape": shape}
    npy_format.write_array_header_1_0(out, header)
    for part in parts:
        out.write(part.tobytes())


def write_matrix(
    out: IO[bytes],
    notation: str,
    field: Field,
    name: str,
    shape: tuple[int, int],
    rows: Iterable[Iterable[Array]],
) -> None:
    """Write one matrix under a name. Each row comes in pieces, so it need not fit in memory."""
    if notation == "npy":
        _write_npy(out, field, shape, chain.from_iterable(rows))
    else:
        speller = Speller(notation, field, shape[-1])
        out.writelines(map(str.encode, speller.statement(name, speller.matrix(rows))))


def write_stack(
    out: IO[bytes],
    notation: str,
    field: Field,
    shape: tuple[int, ...],
    stacks: Iterable[Array],
    name: str = "subspaces",
) -> None:
    """Write a list of matrices under a name. They come a few at a time, in `stacks`."""
    if notation == "npy":
        _write_npy(out, field, shape, stacks)
    else:
        speller = Speller(notation, field, shape[-1])
        spelt = speller.statement(name, speller.stack(chain.from_iterable(stacks)))
        out.writelines(map(str.encode, spelt))


@shows_progress("Exporting")
def export(
    what: LinearCode | PolarGrassmannian | PolarSpace,
    target: File | IO[str],
    format: str,
    *,
    matrix: str = "G",
    start: int = 0,
    stop: int | None = None,
    force: bool = False,
    progress: Progress | None = None,
) -> None:
    """Write a matrix of a code, a list of subspaces or a group's generators for another system.

    Args:
        what: A code for its matrix, `space.subspaces(grade)` for that list, or a space for its
            `isometries()`.
        target: A path or a stream. npy needs a binary one.
        format: gap, sage, magma, latex, csv, json, npy or text; for H also the sparse alist.
        matrix: Of a code, "G" or "H".
        start: The first position or index of a window.
        stop: The one after its last; by default the end.
        force: Replace an existing file.
        progress: Called with (done, total).

    Raises:
        InputError: The format is unknown, the window is empty, or the file exists.
        LimitError: There are more than 2³⁶ entries to write.

    Examples:
        >>> import io, polargrass as pg
        >>> out = io.StringIO()
        >>> pg.export(pg.grassmann_code("symplectic", 2, 2, grade=1), out, "csv")
        >>> out.getvalue().split()
        ['0,1,1', '1,0,1']
    """
    if not isinstance(what, LinearCode | PolarGrassmannian | PolarSpace):
        raise InputError(f"export takes a code, a space or its subspaces, not {quoted(what)}")
    if matrix not in ("G", "H"):
        raise unknown("matrix", matrix, ("G", "H"))
    if (matrix == "H" and not isinstance(what, LinearCode)) or (
        format == "alist" and matrix != "H"
    ):
        raise InputError("only a code has a parity-check matrix H, and only H has the format alist")
    if (isinstance(what, PolarSpace) or format == "alist") and (start, stop) != (0, None):
        raise InputError(
            "isometries and alist files are written whole",
            advice="leave out start and stop",
        )
    report = progress or (lambda done, total: None)
    with writing(target if format == "npy" else as_bytes(target), force) as out:  # type: ignore[arg-type]
        if isinstance(what, PolarSpace):
            generators = np.asarray(what.isometries())
            field = what.internal.form.field
            write_stack(out, format, field, generators.shape, [generators], "isometries")
        elif isinstance(what, PolarGrassmannian):
            start, stop = _window(start, stop, what.size, what.grade * what.space.m)
            _write_subspaces(out, format, what, start, stop, report)
        elif matrix == "G":
            _write_generator(out, format, what, *_window(start, stop, what.n, what.k), report)
        else:
            _write_checks(out, format, what, start, stop, report)


def _window(start: int, stop: int | None, size: int, each: int, *advice: str) -> tuple[int, int]:
    """The checked ends of a window of `size` items, of `each` entries."""
    start, stop = window(start, stop, size)
    if start == stop:
        raise InputError("the window to export is empty")
    if (stop - start) * each > MAX_EXPORTED_ENTRIES:
        refuse(
            f"that is {brief((stop - start) * each)} entries, beyond the limit of "
            f"{MAX_EXPORTED_ENTRIES}",
            "export a window with start and stop",
            *advice,
        )
    return start, stop


def _write_generator(
    out: IO[bytes], notation: str, code: LinearCode, start: int, stop: int, report: Progress
) -> None:
    field = code.internal.field

    def pieces(row: int) -> Iterator[Array]:
        unit = np.eye(1, code.k, row, field.dtype)
        for first in range(start, stop, _PIECE):
            yield code.internal.encoder.encode(unit, first, min(first + _PIECE, stop))[0]
        report(row + 1, code.k)

    write_matrix(out, notation, field, "G", (code.k, stop - start), map(pieces, range(code.k)))


def _write_checks(
    out: IO[bytes],
    notation: str,
    code: LinearCode,
    start: int,
    stop: int | None,
    report: Progress,
) -> None:
    from polargrass.dual import check_matrix
    from polargrass.formats.alist import write_alist

    if not (height := code.n - code.k):
        raise InputError("the code has n = k, so H has no rows")
    check_matrix.require_in_reach(code.internal)
    if notation == "alist":
        sparse = check_matrix.sparse_rows(code.internal)
        write_alist(out, sparse, code.n, code.internal.order)
        return
    start, stop = _window(start, stop, code.n, height, "use the sparse format alist")

    def rows() -> Iterator[list[Array]]:
        for done, row in enumerate(check_matrix.sparse_rows(code.internal).dense(start, stop), 1):
            yield [row]
            report(done, height)

    write_matrix(out, notation, code.internal.field, "H", (height, stop - start), rows())


def _write_subspaces(
    out: IO[bytes],
    notation: str,
    listed: PolarGrassmannian,
    start: int,
    stop: int,
    report: Progress,
) -> None:
    def stacks() -> Iterator[Array]:
        step = max(1, _PIECE // (listed.grade * listed.space.m))
        for first in range(start, stop, step):
            yield np.asarray(listed.unrank_many(range(first, min(first + step, stop))))
            report(min(first + step, stop) - start, stop - start)

    shape = stop - start, listed.grade, listed.space.m
    write_stack(out, notation, listed.internal.field, shape, stacks())
