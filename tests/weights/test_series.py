import subprocess
import sys

import pytest

import polargrass as pg
from helpers import by_transform
from support import name

REACHED = [
    *(
        ("hermitian", m, q)
        for m, q in ((4, 2), (5, 2), (6, 2), (7, 2), (4, 3), (5, 3), (4, 4), (4, 5), (4, 7))
    ),
    *(("symplectic", m, q) for m in (4, 6, 8) for q in (2, 3)),
    *(("symplectic", m, q) for m, q in ((4, 4), (6, 4), (4, 9), (4, 16))),
    *(("parabolic", m, q) for m in (5, 7) for q in (2, 3, 4)),
    *(("parabolic", m, q) for m, q in ((5, 5), (5, 8), (5, 9), (9, 2))),
    *((form, m, q) for form in ("hyperbolic", "elliptic") for m in (6, 8) for q in (2, 3)),
    *((form, 6, q) for form in ("hyperbolic", "elliptic") for q in (4, 5)),
    *(("hyperbolic", 4, q) for q in (2, 3, 4, 5, 7, 8, 9)),
]


@pytest.mark.parametrize("grade", [1, 2])
@pytest.mark.parametrize("case", REACHED, ids=name)
def test_the_formulas_give_what_the_transform_gives(case, grade):
    code = pg.grassmann_code(*case, grade)
    assert code.weight_distribution() == by_transform(code)


@pytest.mark.parametrize("q", [2, 3, 4, 5, 8, 9, 256, 2**31 - 1])
@pytest.mark.parametrize("form", pg.forms())
def test_the_distance_formulas_up_to_m_20(form, q):
    codes = pg.studies.parse_codes(f"{form}:2-{21 if q < 10 else 12}:{q}:1,2")
    assert len(codes) >= 9
    assert [list(code.weight_distribution())[1] for code in codes] == [code.d for code in codes]


@pytest.mark.parametrize(
    "spec", ["hermitian:40:2", "symplectic:40:2", "parabolic:41:2", "elliptic:40:2"]
)
def test_the_third_moment_at_m_40(spec):
    """Three positions are dependent just if they lie on a line of some star."""
    (code,) = pg.studies.parse_codes(spec)
    order, n, weights = code.internal.order, code.n, code.weight_distribution()
    zeros = sum(count * (n - w) * (n - w - 1) * (n - w - 2) for w, count in weights.items())
    pencils = code.space.subspaces(3).size * (order**2 + order + 1)
    if code.form == "symplectic":  # also the lines through a point that meet a hyperbolic line
        rest = order ** (code.m - 2) - 1
        pencils = (
            code.space.points.size
            * rest
            * (rest + 1 - order)
            // ((order**2 - 1) * (order**2 - order))
        )
    dependent = pencils * (order + 1) * order * (order - 1)
    if code.form == "hermitian":  # and secants of the residue, which have three points
        inner = pg.polar_space("hermitian", 38, 2).points.size
        dependent += code.space.points.size * inner * 2**73
    assert zeros == order ** (code.k - 3) * (n * (n - 1) * (n - 2) + (order - 1) * dependent)


def test_it_needs_no_field_arithmetic():
    script = """import sys, polargrass as pg
for form in pg.forms():
    for grade in (1, 2):
        pg.grassmann_code(form, 8 + (form == "parabolic"), 2**20, grade).weight_distribution()
print(sorted({"galois", "numba", "numpy"} & set(sys.modules)))"""
    assert (
        subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout
        == "[]\n"
    )
