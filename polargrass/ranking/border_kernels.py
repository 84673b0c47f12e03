"""Kernels that find ρᵢ and Eᵢ of docs/enumeration.md for each choice of a column's next entry.

A column turns the Gram data into Γ′, which is Γ₀ with one more vector w, the *border*. Γ₀ is in a
`FlagBasis`, and does not depend on the column. The entry yᵢ enters only through bᵢ, the product
of w with the vector i. As the rows come one by one:

- ρᵢ stays non-zero as long as b is 0 on every vector of the radical.
- Whenever a row completes a non-degenerate block, w is made perpendicular to that block, which
  changes its value c. The vectors in no block yet are *waiting*.

Eᵢ is a product of Gauss sums. Let χ be a non-trivial additive character of GF(q). The sum of χ(t·z)
over all t is q if z = 0, and else 0. So Eᵢ = Σ χ(t·Γ′(w + u)), over t ≠ 0 and the u of Γ₀ in Fᵢ.
The blocks and the waiting vectors are perpendicular, so the sum over u has one factor for each:

- A Hermitian vector gives −q. A plane in a quadric with q even gives ±q, by its Arf invariant.
- For q odd, a vector of value a gives η(t·a)·γ, where η is the quadratic character and
  γ² = η(−1)·q. So η(t) is left over just when the blocks have odd dimension.
- A waiting vector of value a gives Σ_z χ(t·(a·z² + b·z)), with a trace for a Hermitian form. That
  is Q if a = t·b², and else 0. Here a is 0, except in a quadric with q even.

What remains is the sum of χ(t·c), or of η(t)·χ(t·c), over the t that are let through.
"""

from typing import NamedTuple

from polargrass.compiled.arithmetic import add, inv, mul, neg
from polargrass.compiled.jit import inline
from polargrass.compiled.layout import Array
from polargrass.ranking.flag_basis import (
    BORDER,
    CROSS,
    IS_MINUS,
    NORM,
    SWAPPED,
    UNPAIRED,
    FlagBasis,
    FormTables,
    apply,
    is_radical,
    product,
    split_off,
)

# Eᵢ is a sum over the non-zero t of a character of t·value. Each waiting vector lets every t
# through, or a single one (only for a quadric with q even), or none.
_EVERY_T, _NO_T = -1, 0

# The two columns of `tallies`.
KEPT, EXCESS = range(2)


class Border(NamedTuple):
    """The vector w of one column: bᵢ = products[i] + factor·yᵢ + Σ basis.added[i, j]·bⱼ."""

    row: int  # the row whose vector is w; −1 for a new vector in front of them all
    factor: int
    products: Array  # bᵢ, once yᵢ is chosen


class Leading(NamedTuple):
    """What the first i rows have given."""

    radical: int  # the dimension of Rad(Γ₀) ∩ Fᵢ
    is_kept: bool  # whether that lies in Rad(Γ′), so that ρᵢ is not 0
    split: int  # n, the dimension of the non-degenerate blocks
    minus: int  # 1 if their Gauss sum is negative
    value: int  # c


@inline
def take_row(
    form: FormTables, basis: FlagBasis, border: Border, row: int, so_far: Leading
) -> Leading:
    """Take in all of the next row that does not depend on its entry."""
    field = form.field
    for j in range(row):
        gain = mul(field, basis.added[row, j], border.products[j])
        border.products[row] = add(field, border.products[row], gain)
    split, minus = split_off(form, basis, row, so_far.split, so_far.minus)
    radical = so_far.radical + is_radical(basis, row)
    return Leading(radical, so_far.is_kept, split, minus, so_far.value)


@inline
def take_entry(
    form: FormTables, basis: FlagBasis, border: Border, row: int, so_far: Leading, entry: int
) -> Leading:
    """Finish what `take_row` began."""
    b = add(form.field, border.products[row], mul(form.field, border.factor, entry))
    border.products[row] = b
    is_kept = so_far.is_kept and not (is_radical(basis, row) and b != 0)
    value = so_far.value
    if form.values > 1:
        value = _changed_value(form, value, _value_change(form, basis, border, row), b)
    return Leading(so_far.radical, is_kept, so_far.split, so_far.minus, value)


@inline
def tally_choices(
    form: FormTables,
    basis: FlagBasis,
    border: Border,
    row: int,
    so_far: Leading,
    tallies: Array,
    choices: int,
) -> None:
    """Sum ρ and E over the entries below a, into tallies[a], for each a up to `choices`.

    Their powers of q are left out, since they are the same for every entry. So KEPT counts the
    entries with ρ ≠ 0, and EXCESS adds up small integers.
    """
    field = form.field
    in_radical = is_radical(basis, row)
    t = _EVERY_T if form.values > 1 and row >= border.row else _NO_T
    for j in range(row):
        if t != _NO_T and _is_waiting(basis, j, row):
            t = _let_through(form, t, basis.gram[j, j], border.products[j])
    change = (0, 0, 0) if t == _NO_T else _value_change(form, basis, border, row)
    waits = _is_waiting(basis, row, row)
    own_value = basis.gram[row, row]
    kept = excess = 0
    for entry in range(choices):
        b = add(field, border.products[row], mul(field, border.factor, entry))
        kept += so_far.is_kept and not (in_radical and b != 0)
        if t != _NO_T:
            narrowed = _let_through(form, t, own_value, b) if waits else t
            value = _changed_value(form, so_far.value, change, b)
            excess += _character_sum(form, narrowed, value, so_far.split)
        tallies[entry + 1, KEPT] = kept
        tallies[entry + 1, EXCESS] = -excess if so_far.minus else excess


@inline
def _is_waiting(basis: FlagBasis, vector: int, row: int) -> bool:
    """Whether a vector is in no block yet, once the rows up to `row` have come."""
    return bool(basis.partner[vector] == UNPAIRED or basis.partner[vector] > row)


@inline
def _value_change(
    form: FormTables, basis: FlagBasis, border: Border, row: int
) -> tuple[int, int, int]:
    """(constant, linear, square): with this row, c gains constant + cross(linear·b) + square·N(b).

    For a block of one vector u, w becomes w − b̄·u/⟨u, u⟩. For a block u, u′ it gains the multiple
    `linear` of u′ that makes it perpendicular to u, and then a multiple of u for u′.
    """
    field = form.field
    gram = basis.gram
    mate = basis.partner[row]
    if mate == BORDER:  # the entry is on w itself
        return 0, 1, 0
    if not 0 <= mate <= row:
        return 0, 0, 0
    inverse = inv(field, product(form, gram, mate, row))
    square = mul(field, gram[mate, mate], apply(form, NORM, inverse))
    if mate == row:
        mixed = apply(form, CROSS, neg(field, mul(field, apply(form, SWAPPED, 1), inverse)))
        return 0, 0, add(field, square, mixed)
    linear = neg(field, mul(field, apply(form, SWAPPED, border.products[mate]), inverse))
    return mul(field, apply(form, NORM, linear), gram[row, row]), linear, square


@inline
def _changed_value(form: FormTables, value: int, change: tuple[int, int, int], b: int) -> int:
    """c after a `_value_change`, at this b."""
    field = form.field
    constant, linear, square = change
    first = apply(form, CROSS, mul(field, linear, b))
    second = mul(field, square, apply(form, NORM, b))
    return add(field, add(field, value, constant), add(field, first, second))


@inline
def _let_through(form: FormTables, t: int, value: int, b: int) -> int:
    """Narrow the choice of t by one waiting vector, which needs value = t·b²."""
    if value == 0 or b == 0:
        return t if value == b else _NO_T
    needed = mul(form.field, value, inv(form.field, mul(form.field, b, b)))
    return needed if t in (_EVERY_T, needed) else _NO_T


@inline
def _character_sum(form: FormTables, t: int, value: int, split: int) -> int:
    """The factor of Eᵢ that depends on c = `value`. The rest is a sign and a power of q."""
    if t == _NO_T:
        return 0
    if t != _EVERY_T:
        return 1 - 2 * apply(form, IS_MINUS, mul(form.field, t, value))
    if form.has_discriminant and split % 2:
        return 1 - 2 * apply(form, IS_MINUS, value) if value else 0
    return -1 if value else form.values - 1
