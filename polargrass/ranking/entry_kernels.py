"""Kernels that rank and unrank an echelon matrix one entry at a time.

docs/enumeration.md derives the method, and `entry_counter` is its plain version. For a column with
r started rows, the subspaces that begin with i given entries number Q^(r − i)·(A + B·ρᵢ + C·Eᵢ).
The kernels hold no counting formula: the multiples of A, B and C come in a table, which
`EntryRanker` fills from the counter on request. A column takes three steps.

1. Bring Γ₀, the Gram data that the column cannot change, into a `FlagBasis`. Its type picks the
   formula in the table.
2. For each started row, sum ρ and E over the choices of its entry. To rank, add ψ of the smaller
   entries to the index. To unrank, find by bisection the entry under which the index falls.
3. Bring the Gram data up to date.

Matrices are (count, grade, m). Indices are (count, limbs), as in `long_integers`. They and the
table are multiplied by v, the number of values of the form, which makes each term of ψ whole.
"""

from typing import NamedTuple

import numpy as np

from polargrass.compiled.arithmetic import add, inv, look_up, mul, neg, widen
from polargrass.compiled.jit import inline, kernel
from polargrass.compiled.layout import ORDER, Array
from polargrass.ranking.border_kernels import (
    EXCESS,
    KEPT,
    Border,
    Leading,
    take_entry,
    take_row,
    tally_choices,
)
from polargrass.ranking.flag_basis import (
    BORDER,
    CONJUGATE,
    CROSS,
    NORM,
    SWAPPED,
    UNPAIRED,
    FlagBasis,
    FormTables,
    add_multiple,
    apply,
    pair_up,
    type_of,
)

# The terms of one formula. The first two are what ψ exceeds the formula by, for a partial column of
# zeros and for the zero column. Then come r + 1 multiples each of A, B and C; see `term_number`.
ALL_ZERO, ZERO_COLUMN = range(2)
A, B, C = range(3)

# What picks a formula: position, started rows, dimension of the radical, minus, pending.
Key = tuple[int, int, int, int, int]
Four = tuple[int, int, int, int]


class Table(NamedTuple):
    """The terms of ψ for the formulas that have been asked for so far.

    Counts shrink from column to column, so each formula has a *width*: the number of limbs in each
    of its terms. Only so many limbs of an index are touched, which halves the work.
    """

    starts: Array  # of each formula, by its `Key`; 0 if missing
    limbs: Array  # an integer 0 of full width; then for each formula its width, and its terms
    limb_bits: int


class _Index(NamedTuple):
    """One index, and what changes it in the column at hand."""

    limbs: Array
    table: Table
    width: int
    tallies: Array  # from `tally_choices`, for the row at hand
    is_ranking: bool


@inline
def term_number(coefficient: int, multiple: int, rows: int) -> int:
    """Where a multiple of A, B or C stands in a formula. The table is written and read by this."""
    return 2 + coefficient * (rows + 1) + multiple


@inline
def _add_choices(index: _Index, terms: Four, start: int, stop: int) -> bool:
    """Add ψ of the entries from `start` up to `stop`, or subtract it if they are the other way.

    `terms` says where the table has A, B and C, and a term that counts for the entry 0 alone.
    Return whether the index is then negative.
    """
    table, bits = index.table.limbs, index.table.limb_bits
    kept = index.tallies[stop, KEPT] - index.tallies[start, KEPT]
    excess = index.tallies[stop, EXCESS] - index.tallies[start, EXCESS]
    zeros = min(stop, 1) - min(start, 1)
    # Reading the table is what takes the time, so a term with the factor 0 is not fetched.
    of_b = terms[1] if kept else 0
    of_c = terms[2] if excess else 0
    total = carry = 0
    for limb in range(index.width):
        total = carry + (
            look_up(index.limbs, limb)
            + (stop - start) * look_up(table, terms[0] + limb)
            + kept * look_up(table, of_b + limb)
            + excess * look_up(table, of_c + limb)
            + zeros * look_up(table, terms[3] + limb)
        )
        index.limbs[limb], carry = total & ((1 << bits) - 1), total >> bits
    index.limbs[index.width - 1] = total
    return total < 0


@inline
def _choose(index: _Index, terms: Four, choices: int, given: int) -> int:
    """Return the entry. To rank, that is the `given` one, and ψ of those below it is added.

    To unrank, it is the one of the `choices` under which the index falls, and that ψ is subtracted.
    """
    if index.is_ranking:
        if given:
            _add_choices(index, terms, 0, given)
        return given
    low = 0
    high = choices
    subtracted = 0
    while high - low > 1 or subtracted != low:
        middle = (low + high) >> 1
        if _add_choices(index, terms, middle, subtracted) and middle > low:
            high = middle
        else:
            low = middle
        subtracted = middle
    return low


@inline
def _choose_column(
    form: FormTables,
    basis: FlagBasis,
    border: Border,
    rows: int,
    index: _Index,
    first: int,
    entries: Array,
) -> None:
    """Step 2. The formula's terms begin at `first` in the table.

    With one more entry, ψ is Q^power·(A + B·ρ + C·E), where `power` counts the entries still open.
    The powers of q in ρ and E are the same for every entry, so they pick the multiples of B and C.
    """
    order = widen(form.field[ORDER])
    width = index.width
    of_a = first + term_number(A, 0, rows) * width
    of_b = first + term_number(B, 0, rows) * width
    of_c = first + term_number(C, 0, rows) * width
    value = basis.gram[border.row, border.row] if border.row >= 0 else 0
    so_far = Leading(radical=0, is_kept=True, split=0, minus=0, value=value)
    all_zero = True
    for row in range(rows):
        so_far = take_row(form, basis, border, row, so_far)
        needed = max(entries[row], 1) if index.is_ranking else order - 1
        tally_choices(form, basis, border, row, so_far, index.tallies, needed)
        power = rows - 1 - row
        terms = (
            of_a + power * width,
            of_b + (power + so_far.radical) * width,
            of_c + so_far.split * width,
            first + ALL_ZERO * width if all_zero else 0,
        )
        entries[row] = _choose(index, terms, order, entries[row])
        so_far = take_entry(form, basis, border, row, so_far, entries[row])
        all_zero = all_zero and entries[row] == 0
    if all_zero and rows < len(entries):  # the next row stays zero, or has its pivot here
        of_b += so_far.radical * width
        of_c += so_far.split * width
        terms = of_a, of_b, of_c, first + ZERO_COLUMN * width
        entries[rows] = _choose(index, terms, 2, entries[rows])


@inline
def _border_row(form: FormTables, pending: Array, position: int) -> tuple[int, int]:
    """The `row` and the `factor` of the border: the first entry of `pending` that is not zero."""
    if position >= form.head:
        for row in range(len(pending)):
            if pending[row]:
                return row, widen(pending[row])
    return -1, 1


@inline
def _prepare(
    form: FormTables, basis: FlagBasis, border: Border, rows: int, gram: Array, pending: Array
) -> None:
    """Step 1. Multiples of w first bring the other rows into the kernel of the pending column."""
    field = form.field
    w = border.row
    for i in range(rows):
        basis.partner[i] = UNPAIRED
        border.products[i] = 0
        for j in range(rows):
            basis.gram[i, j] = gram[i, j]
            basis.added[i, j] = 0
    if w >= 0:
        basis.partner[w] = BORDER
        divisor = neg(field, inv(field, border.factor))
        for i in range(w + 1, rows):
            if pending[i]:
                factor = apply(form, CONJUGATE, mul(field, pending[i], divisor))
                add_multiple(form, basis, i, w, factor, 0, rows)
        for i in range(rows):
            border.products[i] = 0 if i == w else basis.gram[w, i]
    pair_up(form, basis, rows)


@inline
def _add_column(
    form: FormTables, gram: Array, rows: int, pending: Array, entries: Array, position: int
) -> None:
    """Step 3, as in `PairCounter.step`."""
    field = form.field
    if position < form.head:
        square = mul(field, form.own[position], apply(form, NORM, entries[0]))
        gram[0, 0] = add(field, gram[0, 0], square)
        if rows > 1:  # both columns of the head are pivots
            gram[1, 1] = form.own[position]
    if form.link[position]:
        for i in range(rows):
            mixed = apply(form, CROSS, mul(field, pending[i], entries[i]))
            gram[i, i] = add(field, gram[i, i], mixed)
            for j in range(i):
                swapped = apply(form, SWAPPED, mul(field, pending[j], entries[i]))
                gain = add(field, mul(field, pending[i], entries[j]), swapped)
                gram[i, j] = add(field, gram[i, j], gain)
                gram[j, i] = apply(form, SWAPPED, gram[i, j])


@inline
def _read_pending(form: FormTables, matrix: Array, position: int, pending: Array) -> None:
    """The column before, as it multiplies this one: zero unless the two form a pair."""
    link = form.link[position]
    for i in range(len(pending)):
        before = apply(form, CONJUGATE, matrix[i, position - 1]) if link else 0
        pending[i] = mul(form.field, before, link)


@inline
def _finish(index: Array, table: Table, gram: Array, rows: int) -> None:
    """Carry through all limbs, mark a matrix that is not totally isotropic, and clear `gram`."""
    for limb in range(len(index) - 1):
        index[limb + 1] += index[limb] >> table.limb_bits
        index[limb] &= (1 << table.limb_bits) - 1
    for i in range(len(gram)):
        for j in range(len(gram)):
            if gram[i, j] or rows < len(gram):
                index[-1] = -1
                gram[i, j] = 0


@kernel
def walk(
    form: FormTables,
    table: Table,
    matrices: Array,
    indices: Array,
    is_ranking: bool,
    first_position: int,
    rows: int,
    gram: Array,
) -> tuple[int, Key]:
    """Add each matrix's index to `indices`; or fill in the matrices, using their indices up.

    The index of a matrix that is not totally isotropic ends negative. It stops at a formula that
    the table lacks, and returns the number of finished matrices and that formula's key. So the
    first matrix may be under way: it is at `first_position`, with so many `rows` and this `gram`.
    """
    count, grade, m = matrices.shape
    squares, vectors = np.empty((2, grade, grade), np.int64), np.empty((4, grade), np.int64)
    basis = FlagBasis(squares[0], squares[1], vectors[0])
    pending, entries, products = vectors[1], vectors[2], vectors[3]
    tallies = np.zeros((form.field[ORDER], 2), np.int64)
    key = 0, 0, 0, 0, 0
    for which in range(count):
        matrix = matrices[which]
        limbs = indices[which]
        for position in range(first_position, m):
            _read_pending(form, matrix, position, pending)
            row, factor = _border_row(form, pending, position)
            border = Border(row, factor, products)
            _prepare(form, basis, border, rows, gram, pending)
            radical, minus = type_of(form, basis, rows)
            key = position, rows, radical, minus, widen(row >= 0)
            start = widen(table.starts[key])
            if not start:
                return which, key
            for i in range(grade):
                entries[i] = matrix[i, position] if is_ranking else 0
            index = _Index(limbs, table, table.limbs[start], tallies, is_ranking)
            _choose_column(form, basis, border, rows, index, start + 1, entries)
            for i in range(grade):
                matrix[i, position] = entries[i]
            rows += rows < grade and entries[rows] != 0
            _add_column(form, gram, rows, pending, entries, position)
        _finish(limbs, table, gram, rows)
        first_position = rows = 0
    return count, key
