from functools import reduce
from math import prod

import numpy as np
import pytest

import polargrass as pg
from helpers import code_named, grassmann_without, in_gap, in_other_coordinates
from polargrass.plugin import registered
from support import random_words


def group_order(form, m, q):
    n, sign = m // 2, -1 if form == "elliptic" else 1
    symplectic = q ** (n * n) * prod(q ** (2 * i) - 1 for i in range(1, n + 1))
    return {
        "hermitian": q ** (m * (m - 1) // 2) * prod(q**i - (-1) ** i for i in range(1, m + 1)),
        "grassmann": prod(q**m - q**i for i in range(m)),
        "symplectic": symplectic,
        "parabolic": symplectic * (1 + q % 2),
    }.get(form) or 2 * symplectic // (q**n * (q**n + sign))


def test_gap_finds_the_order_that_theory_gives(tmp_path):
    sizes = {
        "hermitian": [(1, 3), (2, 2), (2, 4), (3, 2), (3, 3), (4, 2), (4, 3), (5, 2), (6, 2)],
        "symplectic": [(2, 2), (2, 9), (4, 2), (4, 4), (4, 5), (6, 3), (8, 2)],
        "parabolic": [(1, 2), (1, 5), (3, 2), (3, 3), (3, 8), (5, 2), (5, 4), (5, 5), (7, 3)],
        "hyperbolic": [(2, 2), (2, 7), (4, 2), (4, 3), (4, 9), (6, 2), (6, 3), (8, 2)],
        "elliptic": [
            *((2, q) for q in (2, 3, 5, 7, 8, 11, 27)),
            (4, 2),
            (4, 3),
            (4, 4),
            (4, 9),
            (6, 2),
            (6, 3),
            (8, 2),
        ],
        "grassmann": [(1, 5), (2, 2), (3, 4), (4, 3)],
    }
    spaces = [pg.polar_space(form, *size) for form in sizes for size in sizes[form]]
    spaces.append(in_other_coordinates(code_named("elliptic:6:3")).space)
    for number, space in enumerate(spaces):
        pg.export(space, tmp_path / f"{number}.g", "gap")
    script = 'Read("{}.g"); Print(Size(Group(isometries)), "\\n");'
    orders = in_gap("".join(map(script.format, range(len(spaces)))), tmp_path).split()
    assert dict(zip(map(repr, spaces), map(int, orders), strict=True)) == {
        repr(space): group_order(space.form, space.m, space.q) for space in spaces
    }


@pytest.mark.parametrize(
    "spec", ["hermitian:41:3", "symplectic:40:9", "parabolic:21:8", "elliptic:20:25"]
)
def test_a_few_generators_keep_the_form_at_any_size(spec):
    space = code_named(spec).space
    form, generators = space.internal.form, space.isometries()
    assert (type(generators), generators.shape[1:]) == (space.field, (space.m, space.m))
    assert len(generators) <= 8
    for matrix in np.asarray(generators):
        assert np.array_equal(form.restricted(matrix), form.matrix)


@pytest.mark.parametrize(
    "spec", ["hermitian:5:2", "symplectic:6:3:3", "parabolic:5:4", "elliptic:6:3:1"]
)
@pytest.mark.parametrize("moved", [False, True])
def test_an_isometry_maps_codewords_to_codewords(spec, moved):
    code = in_other_coordinates(code_named(spec)) if moved else code_named(spec)
    field, words = code.internal.field, np.asarray(random_words(code, 4)[1])
    for matrix in code.space.isometries():
        permutation, multipliers = code.automorphism(matrix)
        assert sorted(permutation.tolist()) == list(range(code.n))
        assert multipliers.all()
        image = field.matmul(np.asarray(code.subspaces[7]), np.asarray(matrix))
        assert permutation[7] == code.subspaces.rank(image)
        assert not code.detect(
            field.mul_each(np.asarray(multipliers), words[..., permutation])
        ).any()


def test_similitudes_are_taken_and_other_matrices_refused():
    code = pg.line_code("symplectic", 4, 5)
    permutation, multipliers = code.automorphism(np.diag([2, 1, 2, 1]))
    word = np.asarray(code.encode([1, 2, 3, 4, 1]), int)
    assert not code.detect(np.asarray(multipliers) * word[permutation] % 5)
    for matrix, cause in [
        (np.diag([2, 1, 1, 1]), "rows 3 and 4"),
        (np.zeros((4, 4), int), "rank 0"),
        (np.eye(5, dtype=int), "shape"),
    ]:
        with pytest.raises(pg.InputError, match=cause):
            code.automorphism(matrix)
    keeps_only_the_polar_form = [[1, 1, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]]
    with pytest.raises(pg.InputError, match="value of its row 1"):
        pg.line_code("hyperbolic", 4, 2).automorphism(keeps_only_the_polar_form)
    with pytest.raises(pg.LimitError, match="rank_many"):
        pg.line_code("hermitian", 20, 2).automorphism(np.eye(20, dtype=int))


def test_a_plugin_without_isometries_is_told_the_hook():
    with (
        registered(grassmann_without("isometry_generators")),
        pytest.raises(pg.InputError, match="polargrass_isometry_generators"),
    ):
        pg.polar_space("grassmann", 4, 2).isometries()


@pytest.mark.parametrize(
    ("form", "m", "q", "count"),
    [("elliptic", 2, 65536, 2), ("elliptic", 2, 65521, 2), ("hermitian", 1, 256, 1)],
)
def test_a_space_without_points_has_few_generators(form, m, q, count):
    generators = pg.polar_space(form, m, q).isometries()
    assert len(generators) == count
    field = pg.polar_space(form, m, q).internal.form.field
    turn = reduce(field.matmul, np.asarray(generators))
    powers = np.array([np.eye(m, dtype=field.dtype), turn])
    while len(powers) <= q + 1:
        powers = np.concatenate([powers, field.matmul(powers, field.matmul(powers[-1], turn))])
    assert len(np.unique(powers, axis=0)) == q + 1
