"""ι and ι⁻¹ in compiled code, at any grade and over any field, for a counter by Gram data."""

from __future__ import annotations

import threading

import numpy as np

from polargrass.compiled.long_integers import Limbs
from polargrass.errors import PluginError
from polargrass.fields import Array
from polargrass.form.gram import GramType
from polargrass.form.paired import PairedForm
from polargrass.ranking import entry_kernels as kernels
from polargrass.ranking.entry_kernels import A, B, C, term_number
from polargrass.ranking.flag_basis import FormTables
from polargrass.ranking.partial_columns import ColumnFormulas

_MOST_TABLE_BYTES = 2**28  # for each thread; a table that is full starts afresh


class EntryRanker:
    """Runs `entry_kernels.walk`, and gives it each formula when it first needs that one."""

    def __init__(self, formulas: ColumnFormulas, size: int) -> None:
        self._formulas = formulas
        self._values = formulas.values
        self._form = _tables_of(formulas.form, formulas.values)
        self._limbs = Limbs.fitting(size * self._values, formulas.form.order * self._values)
        self._of_thread = threading.local()  # so that no kernel reads a table while it changes

    def rank_words(self, words: Array, indices: Array) -> None:
        """Rank a batch of echelon matrices; −1 marks one that is not totally isotropic."""
        scaled = np.zeros((len(words), self._limbs.length), np.int64)
        self._walk(words, scaled, is_ranking=True)
        if self._limbs.length == 1:
            indices[:] = scaled[:, 0] // self._values
        else:
            indices[:] = [max(index // self._values, -1) for index in self._limbs.join(scaled)]

    def unrank_words(self, indices: Array, words: Array) -> None:
        """Fill in the echelon matrix of each index."""
        if self._limbs.length == 1:
            scaled = indices[:, None] * self._values
        else:
            scaled = self._limbs.split([index * self._values for index in indices.tolist()])
        self._walk(words, scaled, is_ranking=False)
        if np.count_nonzero(scaled):  # each index is used up just when its matrix is complete
            raise PluginError(
                f"the counter of {self._formulas.form.name!r} disagrees with its form"
            )

    def _walk(self, words: Array, scaled: Array, is_ranking: bool) -> None:
        grade = words.shape[1]
        gram = np.zeros((grade, grade), np.int64)
        if not hasattr(self._of_thread, "terms"):
            self._of_thread.terms = _Terms(self._formulas, self._limbs)
        terms = self._of_thread.terms
        position = rows = 0
        while True:
            finished, missing = kernels.walk(
                self._form, terms.table, words, scaled, is_ranking, position, rows, gram
            )
            if finished == len(words):
                return
            terms.add(*missing)
            words = words[finished:]
            scaled = scaled[finished:]
            position, rows = missing[:2]


class _Terms:
    """A `Table` that grows as formulas are asked for."""

    def __init__(self, formulas: ColumnFormulas, limbs: Limbs) -> None:
        self._formulas = formulas
        self._limbs = limbs
        self._start_afresh()

    def _start_afresh(self) -> None:
        sizes = self._formulas.counter.grade + 1
        starts = np.zeros((self._formulas.form.m, sizes, sizes, 2, 2), np.int32)
        self.table = kernels.Table(starts, self._limbs.split([0]).ravel(), self._limbs.bits)
        self._used = self._limbs.length

    def add(self, position: int, rows: int, radical: int, minus: int, pending: int) -> None:
        """Put in the formula of one `Key`, which gives a column and the type of its Γ₀."""
        rank = rows - pending - radical
        anisotropic = 2 if minus else rank % 2
        inner = GramType(radical, (rank - anisotropic) // 2, anisotropic)
        limbs = self._limbs_from(position)
        new = np.append(
            limbs.length, limbs.split(self._terms(position, rows, bool(pending), inner))
        )
        if self._used * new.itemsize > _MOST_TABLE_BYTES:
            self._start_afresh()
        start, stop = self._used, self._used + len(new)
        if stop > len(self.table.limbs):
            grown = np.empty(2 * stop, np.int64)
            grown[:start] = self.table.limbs[:start]
            self.table = self.table._replace(limbs=grown)
        self.table.limbs[start:stop] = new
        self._used = stop
        self.table.starts[position, rows, radical, minus, pending] = start

    def _limbs_from(self, position: int) -> Limbs:
        """The limbs that hold v times the number of all ways to fill the columns from here on."""
        form = self._formulas.form
        grade = self._formulas.counter.grade
        bits = (form.order**grade - 1).bit_length() * (form.m - position)
        needed = (bits + self._formulas.values.bit_length()) // self._limbs.bits + 1
        return self._limbs._replace(length=min(needed, self._limbs.length))

    def _terms(self, position: int, rows: int, pending: bool, inner: GramType) -> list[int]:
        """The terms of one formula, times v: A·Qⁱ, B·Qⁱ, and C·Q^(r − i)·|Eᵢ|.

        The last is listed by the dimension n of the blocks: Q^(r − i)·|Eᵢ| is Q^dim(Γ₀) over qⁿ for
        a Hermitian form, and over q^⌊n/2⌋ for a quadric. Where a division leaves a remainder, no
        column has that term, so the kernel never reads it.
        """
        formula = self._formulas.formula(position, pending, inner)
        order = self._formulas.form.order
        v = self._formulas.values
        terms = [0] * (term_number(C, rows, rows) + 1)
        terms[kernels.ALL_ZERO] = v * (formula.zero_column + formula.pivot_column)
        terms[kernels.ZERO_COLUMN] = v * formula.zero_column
        for which, coefficient in (A, formula.constant), (B, formula.by_radical):
            multiple = v * coefficient.numerator
            for power in range(rows + 1):
                terms[term_number(which, power, rows)] = multiple // coefficient.denominator
                multiple *= order
        multiple = int(v * formula.by_zeros * order ** (rows - pending))
        for split in range(rows + 1):
            terms[term_number(C, split, rows)] = multiple
            if order != v or split % 2:
                multiple //= v
        return terms


def _tables_of(form: PairedForm, values: int) -> FormTables:
    field = form.field
    elements = np.arange(form.order)
    is_quadric = values == form.order
    if not is_quadric:
        is_minus = elements != 0
    elif field.characteristic == 2:
        is_minus = ~np.isin(elements, field.add_each(field.mul_each(elements, elements), elements))
    else:
        is_minus = ~np.isin(elements, field.mul_each(elements, elements))
    norms = field.power_each(elements, form.conjugation + 1)
    maps = np.array([form.conjugate, form.swapped, form.cross, norms, is_minus], np.int32)
    own, link = (np.array(each, np.int32) for each in form.column_coefficients)
    has_discriminant = is_quadric and field.characteristic != 2
    return FormTables(
        field.tables, maps.ravel(), own, link, form.head, values, form.quadratic, has_discriminant
    )
