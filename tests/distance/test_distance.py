import pytest

import polargrass as pg
from helpers import without_distances
from polargrass.distance.known import proven_distance
from polargrass.distance.lower_bounds import disjoint_information_sets, mixing_bound
from polargrass.plugin import registered
from support import name


def bound_from_the_residue(code):
    residue = code.internal.residue
    return mixing_bound(code.internal, code.n, proven_distance(residue).value)


@pytest.mark.parametrize(
    "case", [("hyperbolic", 6, 2, 2), ("elliptic", 8, 3, 2), ("parabolic", 7, 2, 3)], ids=name
)
def test_disjoint_information_sets_bound_the_distance(case):
    code = pg.grassmann_code(*case)
    assert 1 < disjoint_information_sets(code.internal) <= code.minimum_distance()


COMPUTABLE = [
    *(("hermitian", m, q, 2) for m, q in ((4, 2), (5, 2), (6, 2), (7, 2), (4, 3), (5, 3), (4, 5))),
    *(("symplectic", m, q, 2) for m in (4, 6, 8) for q in (2, 3)),
    *(("parabolic", m, q, 2) for m in (5, 7) for q in (2, 3, 4)),
    *((form, m, q, 2) for form in ("hyperbolic", "elliptic") for m in (6, 8) for q in (2, 3)),
    ("hyperbolic", 4, 3, 2),
    ("hermitian", 6, 2, 3),
    *(("symplectic", 6, q, 3) for q in (2, 3, 4)),
    *(("hyperbolic", 6, q, 3) for q in (2, 3, 4)),
    ("parabolic", 7, 2, 3),
]


@pytest.mark.parametrize("case", COMPUTABLE, ids=name)
def test_the_residue_bound_is_never_above_the_distance(case):
    code = pg.grassmann_code(*case)
    assert 1 <= bound_from_the_residue(code) <= code.minimum_distance()


@pytest.mark.parametrize(
    ("case", "bound"),
    [
        (("hermitian", 6, 2, 3), 324),
        (("symplectic", 6, 3, 3), 600),
        (("hermitian", 7, 2, 3), 23_760),
        (("symplectic", 8, 2, 3), 2_700),
    ],
    ids=str,
)
def test_the_residue_bounds_values(case, bound):
    assert bound_from_the_residue(pg.grassmann_code(*case)) == bound


def test_higher_grades_have_a_real_radius():
    code = pg.grassmann_code("hermitian", 7, 2, 3)
    assert code.decoder().radius == 12_095 > 0.31 * code.n
    huge = pg.grassmann_code("hermitian", 12, 2, 3)
    assert huge.decoder().radius > 0.3 * huge.n


def test_a_form_without_formulas_keeps_the_bounds_of_the_core_at_any_grade():
    with registered(without_distances("symplectic")):
        for m, grade in (20, 4), (60, 20):
            lower, upper = pg.grassmann_code("plain", m, 3, grade).distance_bounds()
            d = pg.grassmann_code("symplectic", m, 3, grade).d
            assert d * 9 // 10 < lower < upper == d
