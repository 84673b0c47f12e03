"""The Gram data of a few vectors, as counters classify it."""

from collections.abc import Sequence
from typing import NamedTuple

from polargrass.form.paired import PairedForm


class GramType(NamedTuple):
    """The dimensions in a Witt decomposition: radical + 2·witt_index + anisotropic is the whole.

    The radical of a quadratic form holds only those vectors of the polar radical with value 0.
    """

    radical: int
    witt_index: int
    anisotropic: int


class Gram:
    """A working copy: `entries[i][i]` is the value of vector i, and `[i][j]` a product."""

    def __init__(self, form: PairedForm, entries: Sequence[Sequence[int]]) -> None:
        self.form = form
        self.entries = [list(row) for row in entries]

    def __len__(self) -> int:
        return len(self.entries)

    def product(self, i: int, j: int) -> int:
        """The product of the vectors i and j; for a quadratic form, in its polar form."""
        entry = self.entries[i][j]
        return self.form.field.add(entry, entry) if i == j and self.form.quadratic else entry

    def add_multiple(self, target: int, source: int, factor: int) -> None:
        """Add `factor` times the vector `source` to the vector `target`."""
        form, entries = self.form, self.entries
        add, mul = form.field.add, form.field.mul
        square = mul(mul(form.conjugate[factor], factor), entries[source][source])
        mixed = form.cross[mul(factor, entries[target][source])]
        entries[target][target] = add(entries[target][target], add(square, mixed))
        for other, row in enumerate(entries):
            if other != target and row[source]:  # the data that counters classify are mostly 0
                row[target] = add(row[target], mul(factor, self.product(other, source)))
                entries[target][other] = form.swapped[row[target]]

    def rank(self) -> int:
        """The rank of the matrix of products."""
        field = self.form.field
        size = len(self)
        rows = [[self.product(i, j) for j in range(size)] for i in range(size)]
        rank = 0
        while rows:
            pivot_row = rows.pop()
            column = next((j for j, entry in enumerate(pivot_row) if entry), None)
            if column is not None:
                rank += 1
                for row in rows:
                    if factor := field.neg(field.div(row[column], pivot_row[column])):
                        for j in range(column, size):
                            row[j] = field.add(row[j], field.mul(factor, pivot_row[j]))
        return rank
