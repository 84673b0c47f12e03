"""An echelon matrix as a word of single entries, column after column: the plain version.

The order of the matrices is the same as with whole columns for letters, but the engine has only Q
letters to ask about, and not Q^grade. This file follows docs/enumeration.md step by step, and
`entry_kernels` does the same sooner.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from polargrass.form.gram import Gram, GramType
from polargrass.form.paired import PairedForm
from polargrass.ranking.pair_counter import Entries, PairState, split_off_pending
from polargrass.ranking.partial_columns import ColumnFormulas, zero_excess


class EntryState(NamedTuple):
    columns: PairState  # of the whole columns so far
    entries: tuple[int, ...]  # of the next column


class EntryCounter:
    """ψ of any number of entries of an echelon matrix, for the engine."""

    def __init__(self, formulas: ColumnFormulas) -> None:
        self._formulas = formulas
        self._counter = formulas.counter
        self._form = formulas.form

    def start(self) -> EntryState:
        return EntryState(self._counter.start(), ())

    def letters(self, state: EntryState) -> Sequence[int]:
        """The entries that keep the matrix in reduced row echelon form."""
        row, started = len(state.entries), len(state.columns.gram)
        if row < started:
            return range(self._form.order)
        return (0, 1) if row == started and not any(state.entries) else (0,)

    def step(self, state: EntryState, entry: int) -> EntryState:
        entries = (*state.entries, entry)
        if len(entries) < self._counter.grade:
            return EntryState(state.columns, entries)
        return EntryState(self._counter.step(state.columns, entries), ())

    def count(self, state: EntryState) -> int:
        """ψ = Q^(r − i)·(A + B·ρᵢ + C·Eᵢ), where i of the r started rows have their entry."""
        columns, entries = state
        counter, form = self._counter, self._form
        column = entries + (0,) * (counter.grade - len(entries))
        missing = len(columns.gram) - len(entries)
        if not entries:
            return counter.count(columns)
        if missing < 0:  # the rest of the column has to be zero
            return counter.count(counter.step(columns, column))
        is_pending = bool(columns.pending) and columns.position >= form.head
        if is_pending:
            gram = Gram(form, counter.step(columns, column).gram)
            border = split_off_pending(gram, columns.pending)
        else:
            gram = _with_row_in_front(form, columns.gram, column[: len(columns.gram)])
            border = 0
        inner = [row for row in range(len(gram)) if row != border]
        known = range(len(gram) - missing)  # the rows that span Fᵢ
        formula = self._formulas.formula(columns.position, is_pending, self._type_of(gram, inner))
        mean = (
            formula.constant
            + formula.by_radical * _kept_radical(gram, known, border)
            + formula.by_zeros * self._zero_excess(gram, known, border)
        )
        count = int(form.order**missing * mean)
        return count if any(entries) else count + formula.zero_column + formula.pivot_column

    def _zero_excess(self, gram: Gram, known: range, border: int) -> int:
        """Eᵢ, from the types of the leading block with and without the border."""
        if border not in known:
            return 0
        inner = self._type_of(gram, [row for row in known if row != border])
        return zero_excess(self._form, self._formulas.values, inner, self._type_of(gram, known))

    def _type_of(self, gram: Gram, rows: Sequence[int]) -> GramType:
        block = [[gram.entries[i][j] for j in rows] for i in rows]
        return self._counter.classify(Gram(self._form, block))


def _with_row_in_front(form: PairedForm, gram: Entries, products: Sequence[int]) -> Gram:
    """Gram data with one more vector, of value 0 and with the given products with the others."""
    others = [[form.swapped[product], *row] for product, row in zip(products, gram, strict=True)]
    return Gram(form, [[0, *products], *others])


def _kept_radical(gram: Gram, known: range, border: int) -> int:
    """ρᵢ: the number of vectors in Rad(Γ₀) ∩ Fᵢ if they all lie in Rad(Γ′) too, and else 0."""
    inner = [row for row in range(len(gram)) if row != border]
    rows = [row for row in known if row != border]
    dimension = _radical_within(gram, rows, inner)
    is_kept = dimension == _radical_within(gram, rows, [*inner, border])
    return int(gram.form.order**dimension) if is_kept else 0


def _radical_within(gram: Gram, rows: list[int], whole: list[int]) -> int:
    """The dimension of the radical of the span of the rows `whole`, within the span of `rows`.

    Gaussian elimination leaves the combinations that are perpendicular to everything. On those, a
    quadratic form in characteristic 2 is the square of a linear one, which may cost a dimension.
    """
    field = gram.form.field
    gram = Gram(gram.form, gram.entries)
    left = list(rows)
    for other in whole:
        products = {row: gram.product(other, row) for row in left if gram.product(other, row)}
        if products:
            pivot, divisor = products.popitem()
            left.remove(pivot)
            for row, product in products.items():
                gram.add_multiple(row, pivot, field.neg(field.div(product, divisor)))
    return len(left) - any(gram.entries[row][row] for row in left)
