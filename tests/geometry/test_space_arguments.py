import galois
import numpy as np
import pytest

import polargrass as pg
from helpers import subspaces_of

LINES = pg.polar_space("hermitian", 4, 2).lines


@pytest.mark.parametrize(
    ("call", "kind", "message"),
    [
        (lambda: pg.polar_space("hermitian", 4, 6), ValueError, "prime power, and 6 is not"),
        (lambda: pg.polar_space("hermitian", 4.0, 2), ValueError, "m must be an integer"),
        (lambda: pg.polar_space("hermitian", 3, 2).lines, ValueError, "too small.*no lines"),
        (
            lambda: pg.polar_space("unitary", 4, 2),
            ValueError,
            "elliptic, grassmann, hermitian, hyperbolic",
        ),
        (lambda: pg.polar_space("symplectic", 5, 2), ValueError, "m even"),
        (lambda: pg.polar_space("orthogonal", 6, 2), ValueError, "'hyperbolic' or 'elliptic'"),
        (lambda: pg.polar_space("elliptic", 5, 2), ValueError, "'parabolic'"),
        (lambda: pg.polar_space("hermitian", 10**9, 2), pg.LimitError, "limit of 2000"),
        (lambda: pg.polar_space("hermitian", 4, 2**10000), pg.LimitError, "limit"),
        (lambda: pg.polar_space("hermitian", 4, 257).lines[0], pg.LimitError, "65536"),
        (lambda: pg.polar_space("hermitian", 2000, 256).subspaces(900), pg.LimitError, "bits"),
        (lambda: pg.polar_space("hermitian", 400, 7).subspaces(200)[0], pg.LimitError, "too long"),
        (lambda: LINES.space.subspaces(0), ValueError, "at least 1"),
        (lambda: LINES.space.subspaces(2, "x"), ValueError, "closed-form, paper"),
        (lambda: LINES.unrank(27), IndexError, "27 is out of range: 0 to 26"),
        (lambda: LINES.unrank(-1), IndexError, "out of range"),
        (lambda: LINES.unrank(10**5000), IndexError, "1.00e5000"),
        (lambda: LINES[-28], IndexError, "out of range"),
        (lambda: LINES.unrank_many([0, 2**64]), IndexError, "out of range"),
        (lambda: LINES.unrank_many([0.5]), ValueError, "must be an integer"),
        (lambda: LINES.rank([[1, 0, 0, 0], [0, 1, 0, 0]]), ValueError, "rows 1 and 2 are not perp"),
        (lambda: LINES.rank([[1, 0, 0, 0], [2, 0, 0, 0]]), ValueError, "has rank 1"),
        (lambda: LINES.rank([[1, 0, 0, 0]]), ValueError, r"shape \(2, 4\)"),
        (lambda: LINES.rank([[1, 0, 0, 0], [0, 0, 1]]), ValueError, "rectangular"),
        (lambda: LINES.rank([[1, 0, 0, 0], [0, 0, 4, 0]]), ValueError, "holds 4"),
        (lambda: LINES.rank([[1, 0, 0, 0], [0, 0, -1, 0]]), ValueError, "holds -1"),
        (lambda: LINES.rank(np.eye(2, 4)), ValueError, "float64"),
        (lambda: LINES.rank(galois.GF(2).Zeros((2, 4))), ValueError, r"over GF\(2\)"),
        (lambda: LINES.rank(list(galois.GF(2).Zeros((2, 4)))), ValueError, r"over GF\(2\)"),
        (
            lambda: subspaces_of("hermitian", 4, 3, 1).rank(
                galois.GF(
                    9, irreducible_poly="x^2 + 1", primitive_element="x + 1", verify=False
                ).Ones(4)
            ),
            ValueError,
            "Conway",
        ),
        (lambda: LINES.count([[0] * 5] * 2), ValueError, "t at most 4"),
        (lambda: LINES.sample(10**13), pg.LimitError, "slice at a time"),
        (
            lambda: subspaces_of("parabolic", 5, 2, 1).rank([1, 0, 0, 0, 0]),
            ValueError,
            "not singular",
        ),
    ],
)
def test_bad_input_names_its_cause(call, kind, message):
    with pytest.raises(kind, match=message) as caught:
        call()
    assert isinstance(caught.value, pg.PolarGrassError)
    assert "\n" not in str(caught.value)


@pytest.mark.parametrize(("q", "grade"), [(32, 2), (16, 3)])
def test_an_empty_batch_is_never_refused(q, grade):
    subspaces = pg.polar_space("hermitian", m=6, q=q).subspaces(grade)
    assert subspaces.sample(0).shape == (0, grade, 6)
    assert subspaces.rank_many(subspaces.unrank_many([])) == []
