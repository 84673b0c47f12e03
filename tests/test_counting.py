"""ψ and the order, against brute force and the reference."""

from collections import Counter
from itertools import product

import numpy as np
import pytest

import polargrass as pg
from polargrass_hermitian import parameters as theorem
from support import CODES, ORDERS, brute_force, field_order, name, parameters, standard_matrix

EVERY_FIELD = [
    (form, m, q, grade)
    for q in (4, 8, 9)
    for form, m in (("symplectic", 4), ("parabolic", 5), ("hyperbolic", 4), ("elliptic", 4))
    for grade in ((1,) if form == "elliptic" else (1, 2))
] + [("elliptic", 6, 4, 2), ("elliptic", 6, 8, 1), ("elliptic", 6, 9, 1)]
HERMITIAN = [
    ("hermitian", m, q, grade)
    for m, q, grade in [
        (2, 2, 1),
        (3, 2, 1),
        (3, 5, 1),
        (5, 3, 1),
        (6, 2, 1),
        (3, 8, 1),
        (4, 2, 2),
        (5, 2, 2),
        (6, 2, 2),
        (4, 3, 2),
        (5, 3, 2),
        (4, 4, 2),
        (4, 5, 2),
    ]
]
HIGHER_GRADES = [
    ("hermitian", 6, 2, 3),
    ("symplectic", 6, 3, 3),
    ("symplectic", 8, 2, 4),
    ("parabolic", 7, 2, 3),
    ("hyperbolic", 6, 3, 3),
    ("hyperbolic", 8, 2, 4),
    ("elliptic", 8, 2, 3),
    ("hyperbolic", 6, 4, 3),
]


def counters_of(form, grade):
    return (None, "paper") if form == "hermitian" and grade <= 2 else (None,)


@pytest.mark.parametrize("entry", CODES, ids=name)
def test_reference_parameters(entry):
    code = pg.grassmann_code(*parameters(entry))
    assert type(code.n) is int
    assert code.n == entry["length"]
    assert code.k == entry.get("dimension", code.k)
    assert code.d in (None, entry.get("min_distance", code.d))


@pytest.mark.parametrize("entry", ORDERS, ids=name)
def test_reference_order(entry):
    form, m, q, grade = parameters(entry)
    for counter in counters_of(form, grade):
        subspaces = pg.polar_space(form, m, q).subspaces(grade, counter)
        assert subspaces.size == entry["size"]
        for pair in entry["subspaces"]:
            assert subspaces.unrank(pair["index"]).tolist() == pair["matrix"]
            assert subspaces.rank(pair["matrix"]) == pair["index"]


@pytest.mark.parametrize("case", HERMITIAN + EVERY_FIELD + HIGHER_GRADES, ids=name)
def test_the_whole_list_is_that_of_brute_force(case):
    form, m, q, grade = case
    space, expected = pg.polar_space(form, m, q), brute_force(*case)
    subspaces, indices = space.subspaces(grade), list(range(len(expected)))
    assert np.array_equal(space.gram, standard_matrix(form, m, q))
    assert subspaces.size == len(expected)
    assert np.array_equal(subspaces.unrank_many(indices), expected)
    assert np.array_equal(subspaces.unrank_many(range(len(expected))), expected)
    assert subspaces.rank_many(expected) == indices


@pytest.mark.parametrize(
    "case",
    [
        ("hermitian", 4, 2, 2),
        ("hermitian", 5, 2, 1),
        ("hermitian", 3, 3, 1),
        ("symplectic", 4, 3, 2),
        ("parabolic", 5, 2, 2),
        ("hyperbolic", 4, 3, 2),
        ("elliptic", 6, 2, 2),
    ],
    ids=name,
)
def test_psi_on_every_matrix_echelon_or_not(case):
    form, m, q, grade = case
    words = [tuple(map(tuple, matrix.T.tolist())) for matrix in brute_force(*case)]
    expected = Counter(word[:t] for word in words for t in range(m + 1))
    columns = list(product(range(field_order(form, q)), repeat=grade))
    for counter in counters_of(form, grade):
        subspaces = pg.polar_space(form, m, q).subspaces(grade, counter)
        for prefix in (p for t in range(m + 1) for p in product(columns, repeat=t)):
            assert subspaces.count(np.array(prefix, int).reshape(-1, grade).T) == expected[prefix]


@pytest.mark.parametrize(("m", "q"), [(6, 2), (7, 2), (5, 3), (4, 4), (4, 5)])
def test_both_counters_on_every_extension_of_prefixes_that_occur(m, q):
    space = pg.polar_space("hermitian", m, q)
    paper, rng = space.subspaces(2, counter="paper"), np.random.default_rng(0)
    listed = np.array(space.lines.unrank_many(range(space.lines.size)))
    for line in listed[[0, 1, 30, *rng.integers(len(listed), size=3)]]:
        for t in range(m):
            under = listed[(listed[:, :, :t] == line[:, :t]).all(axis=(1, 2))]
            expected = Counter(map(tuple, under[:, :, t].tolist()))
            for column in product(range(q * q), repeat=2):
                prefix = np.column_stack([line[:, :t], column])
                assert paper.count(prefix) == space.lines.count(prefix) == expected[column]


def test_case_o1_needs_the_second_row():
    paper = pg.polar_space("hermitian", 5, 2).subspaces(2, counter="paper")
    assert paper.count([[0, 1, 0, 0, 0], [0, 0, 0, 0, 0]]) == 0


def test_the_papers_counter_does_not_recurse_per_column():
    space = pg.polar_space("hermitian", 200, 2)
    index = space.lines.size // 3
    line = space.lines.unrank(index)
    assert space.subspaces(2, counter="paper").rank(line) == index
    wide = pg.polar_space("hermitian", 2000, 2)
    assert wide.subspaces(2, counter="paper").count([[1], [0]]) == wide.lines.count([[1], [0]])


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
