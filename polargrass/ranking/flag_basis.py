"""Kernels that bring Gram data into a basis in which each vector pairs with at most one other.

This is Gaussian elimination on rows and columns at once, in which a vector only ever gains
multiples of earlier ones: the Bruhat decomposition of a symmetric matrix. So for each i the first
i vectors keep their span Fᵢ, and the type of the form on every Fᵢ can be read off in one pass.
It takes O(r³) steps for r vectors.
"""

from typing import NamedTuple

from polargrass.compiled.arithmetic import add, inv, log, look_up, mul, neg, scale
from polargrass.compiled.jit import inline
from polargrass.compiled.layout import EXP, ORDER, Array

# The functions on the field whose values `FormTables.maps` lists, one after the other. IS_MINUS is
# 1 where a Gauss sum changes its sign: at every non-zero element for a Hermitian form, at the
# non-squares for a quadric with q odd, and at the elements of trace 1 for q even.
CONJUGATE, SWAPPED, CROSS, NORM, IS_MINUS = range(5)

# What `FlagBasis.partner` holds in place of a row.
UNPAIRED = -1
BORDER = -2


class FormTables(NamedTuple):
    """A `PairedForm`, as kernels take it."""

    field: Array
    maps: Array
    own: Array  # for each coordinate, its coefficient with itself
    link: Array  # and with the coordinate before
    head: int
    values: int  # v
    quadratic: bool
    has_discriminant: bool  # a quadric with q odd


class FlagBasis(NamedTuple):
    """Working space. The first `rows` rows of each array are in use."""

    gram: Array  # laid out as in `Gram`
    added: Array  # the new vector i is the old one, plus added[i, j] times the new vector j
    partner: Array  # the one vector with which each has a non-zero product; it may be itself


@inline
def apply(form: FormTables, which: int, a: int) -> int:
    """One of the functions in `form.maps`, at a."""
    return look_up(form.maps, which * form.field[ORDER] + a)


@inline
def product(form: FormTables, gram: Array, i: int, j: int) -> int:
    """The product of the vectors i and j; for a quadratic form, in its polar form."""
    entry: int = gram[i, j]
    return add(form.field, entry, entry) if i == j and form.quadratic else entry


@inline
def add_multiple(
    form: FormTables, basis: FlagBasis, target: int, source: int, factor: int, first: int, rows: int
) -> None:
    """Add `factor` times the vector `source` to `target`, as `Gram.add_multiple` does.

    Only the products with the vectors from `first` on are kept up to date.
    """
    field = form.field
    gram = basis.gram
    square = mul(field, apply(form, NORM, factor), gram[source, source])
    mixed = apply(form, CROSS, mul(field, factor, gram[target, source]))
    value = add(field, gram[target, target], add(field, square, mixed))
    logarithm = log(field, apply(form, CONJUGATE, factor))
    for other in range(first, rows):
        gain = scale(field, logarithm, product(form, gram, source, other))
        gram[target, other] = add(field, gram[target, other], gain)
        gram[other, target] = apply(form, SWAPPED, gram[target, other])
    gram[target, target] = value
    basis.added[target, source] = factor


@inline
def _clear(
    form: FormTables, basis: FlagBasis, against: int, using: int, first: int, rows: int
) -> None:
    """Make the unpaired vectors after `first` perpendicular to `against`, by its partner."""
    field = form.field
    divisor = neg(field, inv(field, product(form, basis.gram, against, using)))
    for row in range(first + 1, rows):
        if basis.partner[row] == UNPAIRED and basis.gram[against, row]:
            factor = mul(field, basis.gram[against, row], divisor)
            add_multiple(form, basis, row, using, factor, first, rows)


@inline
def _square_root(field: Array, a: int) -> int:
    """The square root of a ≠ 0, in characteristic 2."""
    return look_up(field, EXP + log(field, a) * (field[ORDER] // 2) % (field[ORDER] - 1))


@inline
def pair_up(form: FormTables, basis: FlagBasis, rows: int) -> None:
    """Give each UNPAIRED vector the first partner that it has, and clear the others against both.

    Afterwards, the UNPAIRED vectors of value 0 are a basis of the radical. At most one UNPAIRED
    vector has another value, and only for a quadric with q even: it spans the nucleus.
    """
    field = form.field
    gram = basis.gram
    partner = basis.partner
    nucleus = -1
    for i in range(rows):
        if partner[i] != UNPAIRED:
            continue
        j = i
        while j < rows and (partner[j] != UNPAIRED or product(form, gram, i, j) == 0):
            j += 1
        if j < rows:
            partner[i] = j
            partner[j] = i
            _clear(form, basis, i, j, i, rows)
            if j != i:
                _clear(form, basis, j, i, i, rows)
        elif gram[i, i] and nucleus < 0:
            nucleus = i
        elif gram[i, i]:
            ratio = mul(field, gram[i, i], inv(field, gram[nucleus, nucleus]))
            basis.added[i, nucleus] = _square_root(field, ratio)
            gram[i, i] = 0


@inline
def is_radical(basis: FlagBasis, row: int) -> bool:
    return bool(basis.partner[row] == UNPAIRED and basis.gram[row, row] == 0)


@inline
def split_off(
    form: FormTables, basis: FlagBasis, row: int, split: int, minus: int
) -> tuple[int, int]:
    """Advance (n, sign) over one more vector, which may complete a non-degenerate block.

    n is the dimension of the blocks so far, and `minus` is 1 if their Gauss sum is negative. For a
    quadric that sign tells the discriminant, or for q even the Arf invariant.
    """
    field = form.field
    gram = basis.gram
    mate = basis.partner[row]
    if mate == row:
        value = gram[row, row] if split % 2 else neg(field, gram[row, row])
        return split + 1, minus ^ apply(form, IS_MINUS, value)
    if 0 <= mate < row:  # the earlier of the two has value 0, except for a quadric with q even
        values = mul(field, gram[mate, mate], gram[row, row])
        arf = mul(field, values, inv(field, apply(form, NORM, gram[mate, row])))
        return split + 2, minus ^ apply(form, IS_MINUS, arf)
    return split, minus


@inline
def type_of(form: FormTables, basis: FlagBasis, rows: int) -> tuple[int, int]:
    """The dimension of the radical; and 1 if the anisotropic part has the dimension 2, else 0."""
    radical = rank = split = minus = 0
    for row in range(rows):
        if is_radical(basis, row):
            radical += 1
        elif basis.partner[row] != BORDER:
            rank += 1
            split, minus = split_off(form, basis, row, split, minus)
    return radical, 0 if rank % 2 else minus
