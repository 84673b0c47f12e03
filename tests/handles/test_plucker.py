from math import comb

import numpy as np
import pytest

import polargrass as pg
from polargrass.fields import linear
from polargrass.handles.encoders import plucker
from support import CODES, name, parameters


@pytest.mark.parametrize(
    "case",
    [parameters(entry) for entry in CODES if "dimension" in entry]
    + [
        ("hermitian", 7, 2, 3),
        ("hermitian", 8, 2, 4),
        ("hermitian", 7, 3, 3),
        ("symplectic", 10, 2, 5),
        ("symplectic", 10, 3, 4),
        ("symplectic", 8, 4, 4),
        ("parabolic", 9, 2, 4),
        ("parabolic", 9, 4, 3),
        ("parabolic", 9, 3, 4),
        ("hyperbolic", 10, 2, 5),
        ("hyperbolic", 8, 3, 4),
        ("hyperbolic", 6, 8, 3),
        ("elliptic", 10, 2, 4),
        ("elliptic", 8, 4, 3),
        ("elliptic", 8, 5, 3),
    ],
    ids=name,
)
def test_claimed_coordinates_are_the_pivots_of_the_subspaces(case):
    code = pg.grassmann_code(*case)
    every = plucker.all_column_sets(code.m, code.grade)
    sample = np.array(code.subspaces.sample(3 * len(every) + 60, seed=0))
    span = linear.echelon(code.internal.field, plucker.minors(code.internal.field, sample, every))
    assert len(span) == code.k
    assert np.array_equal(every[linear.pivots(span)], code.internal.encoder.column_sets)


def test_line_codes_leave_out_at_most_the_last_coordinate():
    for form, m, q, left_out in (
        ("symplectic", 12, 3, 1),
        ("parabolic", 9, 4, 1),
        ("elliptic", 8, 3, 0),
    ):
        kept = pg.line_code(form, m, q).internal.encoder.column_sets
        assert np.array_equal(kept, plucker.all_column_sets(m, 2)[: comb(m, 2) - left_out])
