"""The lines that the paper's Section 6.1 reads to unencode, with its misprints mended.

Each entry wᵢⱼ of the message has one line, whose symbol involves only that entry, entries of
Type I, and for Type II one more entry of that type. The core solves these equations. It works
with each line's echelon basis, and so takes in the determinant that the paper leaves out.
"""

from collections.abc import Iterator
from itertools import combinations

from polargrass_hermitian.form import HermitianForm

Line = tuple[dict[int, int], dict[int, int]]  # two vectors, as {coordinate: entry}


def type_one(form: HermitianForm) -> Iterator[Line]:
    """i and j lie in different pairs: ⟨eᵢ, eⱼ⟩ is a line, and its symbol is wᵢⱼ."""
    for i, j in combinations(range(form.head, form.m), 2):
        if (i - form.head) // 2 != (j - form.head) // 2:
            yield {i: 1}, {j: 1}


def type_two(form: HermitianForm) -> Iterator[Line]:
    """(i, i + 1) is a pair: two lines across two pairs give two equations for their entries.

    The coefficients are (σ, σ^q) and (σ^q, σ), independent for σ primitive. A last pair with no
    partner borrows the one before, whose entry is known by then.
    """
    field = form.field
    sigma = field.primitive_element
    for i in range(form.head, form.m, 4):
        alone = i + 2 == form.m
        j = i - 2 if alone else i + 2
        for s in [sigma] if alone else [sigma, form.conjugate[sigma]]:
            yield {i: 1, j + 1: field.neg(form.conjugate[s])}, {i + 1: s, j: 1}


def type_three(form: HermitianForm) -> Iterator[Line]:
    """m is odd and i = 1: ⟨e₁ + eₐ + c·eₐ₊₁, eⱼ⟩, with Tr c = −1 and j outside the pair of a."""
    if form.head:
        c = form.cross.index(form.field.neg(1))
        for j in range(1, form.m):
            a = 3 if j < 3 else 1
            yield {0: 1, a: 1, a + 1: c}, {j: 1}


def information_lines(form: HermitianForm) -> list[list[list[int]]]:
    """The bases of the lines of all three types."""
    lines = [*type_one(form), *type_two(form), *type_three(form)]
    return [[[vector.get(i, 0) for i in range(form.m)] for vector in line] for line in lines]
