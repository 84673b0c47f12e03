from itertools import product

import pytest

import polargrass as pg
from polargrass.plugin import Gram
from polargrass_hermitian import parameters as theorem
from polargrass_orthogonal.form import QuadricCounter
from support import CODES, name, parameters


@pytest.mark.parametrize("entry", CODES, ids=name)
def test_reference_parameters(entry):
    code = pg.grassmann_code(*parameters(entry))
    assert type(code.n) is int
    assert code.n == entry["length"]


@pytest.mark.parametrize("entry", [entry for entry in CODES if "dimension" in entry], ids=name)
def test_reference_dimensions(entry):
    assert pg.grassmann_code(*parameters(entry)).k == entry["dimension"]


@pytest.mark.parametrize("entry", [entry for entry in CODES if "min_distance" in entry], ids=name)
def test_reference_distances(entry):
    assert pg.grassmann_code(*parameters(entry)).minimum_distance() == entry["min_distance"]


@pytest.mark.parametrize(("m", "q"), list(product((4, 5, 8, 41), (2, 3, 49))))
def test_sizes_are_those_of_theorem_1(m, q):
    sign = (-1) ** (m - 1)
    top = (q**m + sign) * (q ** (m - 1) - sign) * (q ** (m - 2) + sign) * (q ** (m - 3) - sign)
    code = pg.line_code("hermitian", m, q)
    assert code.n * (q**2 - 1) ** 2 * (q**2 + 1) == top
    assert (code.n, code.k) == (theorem.count_lines(m, q), m * (m - 1) // 2)


def test_sizes_need_no_arithmetic_in_the_field():
    q = 2**20
    assert pg.polar_space("symplectic", 8, q).subspaces(4).size == (q + 1) * (q**2 + 1) * (
        q**3 + 1
    ) * (q**4 + 1)
    assert pg.polar_space("hermitian", 40, 49).subspaces(4).size.bit_length() > 1400


@pytest.mark.parametrize(("form", "q"), [("hyperbolic", 2), ("parabolic", 4), ("elliptic", 3)])
def test_classifying_hyperbolic_planes_side_by_side_adds_no_multiples_of_zero(form, q):
    """A first rank classifies such data for each column, so this must not take cubic time."""

    class Counting(Gram):
        additions = 0

        def add_multiple(self, *arguments):
            self.additions += 1
            super().add_multiple(*arguments)

    standard = pg.polar_space(form, 80 + (form == "parabolic"), q).internal.form
    gram = Counting(standard, [[int(i ^ j == 1) for j in range(40)] for i in range(40)])
    assert QuadricCounter(standard, 40).classify(gram) == (0, 20, 0)
    assert gram.additions <= 40
