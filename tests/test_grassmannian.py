"""The sequence of subspaces: its properties, its fast paths and its refusals."""

import pickle
from itertools import islice, product

import galois
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import polargrass as pg
from support import field_order, is_totally_isotropic, name, standard_matrix, tables

SPACES = [
    ("hermitian", 7, 2, 2),
    ("hermitian", 30, 3, 2),
    ("hermitian", 6, 4, 2),
    ("hermitian", 9, 5, 1),
    ("hermitian", 8, 2, 3),
    ("symplectic", 10, 9, 2),
    ("symplectic", 8, 2, 3),
    ("parabolic", 9, 8, 2),
    ("hyperbolic", 8, 4, 2),
    ("elliptic", 12, 9, 2),
    ("elliptic", 8, 8, 2),
    ("elliptic", 8, 3, 3),
]


def subspaces_of(form, m, q, grade):
    return pg.polar_space(form, m, q).subspaces(grade)


@st.composite
def indexed(draw):
    case = draw(st.sampled_from(SPACES))
    subspaces = subspaces_of(*case)
    return case, subspaces, draw(st.integers(0, subspaces.size - 2))


@given(indexed())
def test_rank_inverts_unrank_and_words_increase(drawn):
    (form, m, q, _), subspaces, index = drawn
    this, following = subspaces.unrank(index), subspaces.unrank(index + 1)
    assert subspaces.rank(this) == index
    assert this.T.tolist() < following.T.tolist()
    assert is_totally_isotropic(form, q, standard_matrix(form, m, q), [this]).all()


@given(indexed(), st.integers(0, 2**32))
def test_rank_is_independent_of_the_basis(drawn, seed):
    (form, _, q, grade), subspaces, index = drawn
    f, rng = tables(field_order(form, q)), np.random.default_rng(seed)
    lower = np.tril(rng.integers(1, f.order, (grade, grade)))
    change = f.matmul(lower, np.triu(rng.integers(1, f.order, (grade, grade))))[::-1]
    assert subspaces.rank(f.matmul(change, subspaces.unrank(index))) == index


@given(indexed(), st.integers(0, 100))
def test_psi_is_the_sum_over_the_next_column(drawn, length):
    (form, m, q, grade), subspaces, index = drawn
    prefix = np.array(subspaces.unrank(index))[:, : length % m]
    columns = product(range(field_order(form, q)), repeat=grade)
    assert subspaces.count(prefix) == sum(
        subspaces.count(np.column_stack([prefix, c])) for c in columns
    )


@pytest.mark.parametrize(
    "case",
    [
        ("hermitian", 9, 2, 2),
        ("hermitian", 18, 2, 2),
        ("hermitian", 19, 2, 2),
        ("symplectic", 62, 2, 1),
        ("symplectic", 64, 2, 1),
        ("elliptic", 8, 5, 2),
        ("parabolic", 41, 3, 2),
        ("hyperbolic", 6, 16, 2),
    ],
    ids=name,
)
def test_kernels_agree_with_the_plain_engine_on_both_sides_of_2_to_the_63(case):
    subspaces = subspaces_of(*case)
    size = subspaces.size
    indices = [0, 1, size // 7, size // 2, min(size, 2**63) - 1, min(size - 1, 2**63), size - 1]
    plain = [np.array(subspaces._ranker.walker.unrank(i)).T.tolist() for i in indices]
    assert subspaces.unrank_many(indices).tolist() == plain
    ranks = subspaces.rank_many(plain)
    assert ranks == indices
    assert {type(rank) for rank in ranks} == {int}


@pytest.mark.parametrize(
    ("case", "compiled"), [(("hermitian", 10, 2, 2), True), (("hermitian", 7, 3, 2), False)]
)
def test_large_batches_agree_with_small_ones_with_or_without_tables(case, compiled):
    subspaces = subspaces_of(*case)
    indices = np.random.default_rng(0).integers(subspaces.size, size=60_000)
    small = np.concatenate([subspaces.unrank_many(part) for part in np.split(indices, 3)])
    assert np.array_equal(subspaces.unrank_many(indices), small)
    assert (subspaces._ranker.tables is not None) == compiled
    assert subspaces.rank_many(small) == indices.tolist()
    small[777] = np.eye(2, case[1], dtype=int)
    with pytest.raises(pg.InputError, match=r"\[777\] is not totally isotropic"):
        subspaces.rank_many(small)


@pytest.mark.parametrize(
    "case",
    [
        ("hermitian", 40, 3, 3),
        ("elliptic", 40, 9, 3),
        ("hermitian", 40, 2, 4),
        ("hyperbolic", 40, 4, 4),
        ("symplectic", 10, 2, 5),
        ("hyperbolic", 10, 2, 5),
        ("parabolic", 9, 2, 4),
        ("elliptic", 10, 2, 4),
        ("hermitian", 6, 256, 2),
        ("hermitian", 1000, 2, 2),
        ("parabolic", 7, 257, 2),
        ("elliptic", 6, 65536, 2),
    ],
    ids=name,
)
def test_round_trips_at_the_stated_reach(case):
    subspaces = subspaces_of(*case)
    index = subspaces.size * 5 // 7
    matrix = subspaces.unrank(index)
    assert matrix in subspaces
    assert subspaces.rank(matrix) == index


@pytest.mark.parametrize(
    "case", [("hermitian", 41, 3, 2), ("symplectic", 14, 2, 7), ("hyperbolic", 12, 4, 4)], ids=name
)
def test_windows_of_long_lists_agree_with_unranking(case):
    subspaces = subspaces_of(*case)
    for start in (0, subspaces.size // 3, subspaces.size - 700):
        window = subspaces.unrank_many(range(start, start + 700))
        assert np.array_equal(window[::99], subspaces.unrank_many(range(start, start + 700, 99)))


def test_it_behaves_as_a_sequence():
    lines = pg.polar_space("hermitian", 5, 2).lines
    listed = [line.tolist() for line in lines]
    assert len(listed) == len(lines) == 297
    assert lines[-1].tolist() == listed[-1]
    assert [line.tolist() for line in lines[200:10:-7][2:]] == listed[200:10:-7][2:]
    assert next(reversed(lines)).tolist() == listed[-1]
    assert listed[5] in lines[:6]
    assert listed[6] not in lines[:6]
    assert "text" not in lines
    assert np.eye(2, 5, dtype=int) not in lines
    assert lines.unrank_many([]).shape == (0, 2, 5)
    assert lines.rank_many([]) == []
    assert lines.rank_many(lines.unrank_many([[1, 2], [3, 4]])) == [[1, 2], [3, 4]]
    assert type(lines[0]) is galois.GF(4)
    assert lines.rank(lines.unrank(np.uint8(200))) == 200


def test_a_long_list_is_lazy():
    lines = pg.polar_space("hermitian", 41, 3).lines
    assert lines[::2].size == (lines.size + 1) // 2
    assert [lines.rank(line) for line in islice(lines[10**30 :], 2)] == [10**30, 10**30 + 1]
    assert lines
    with pytest.raises(OverflowError, match=r"\.size"):
        len(lines)
    sample = lines.sample(20, seed=3)
    assert np.array_equal(sample, lines.sample(20, seed=3))
    assert max(lines.rank_many(sample)) > lines.size // 2


def test_values_compare_pickle_and_show_themselves():
    space = pg.polar_space("orthogonal", np.int64(5), np.uint8(3))
    code = pg.line_code("parabolic", 5, 3)
    paper = pg.polar_space("hermitian", 4, 2).subspaces(2, counter="paper")
    assert repr(space) == "polar_space('parabolic', m=5, q=3)"
    assert repr(code).startswith("<[40, 10, 18] code over GF(3)")
    assert "<th>size</th><td>40</td>" in space.lines._repr_html_()
    assert "<th>d</th><td>unknown</td>" in pg.line_code("elliptic", 6, 2)._repr_html_()
    assert len(repr(pg.line_code("hermitian", 2000, 256))) < 200
    code.decode(code.G)
    for value in (space, space.lines, paper, code, code.decoder("ml"), code.decoder("stars")):
        stored = pickle.dumps(value)
        assert len(stored) < 400
        assert {pickle.loads(stored)} == {value}
    with pytest.raises(AttributeError):
        code.grade = 3


LINES = pg.polar_space("hermitian", 4, 2).lines


@pytest.mark.parametrize(
    ("call", "kind", "message"),
    [
        (lambda: pg.polar_space("hermitian", 4, 6), ValueError, "prime power, and 6 is not"),
        (lambda: pg.polar_space("hermitian", 4.0, 2), ValueError, "m must be an integer"),
        (lambda: pg.polar_space("hermitian", 3, 2).lines, ValueError, "too small.*no lines"),
        (lambda: pg.polar_space("unitary", 4, 2), ValueError, "elliptic, hermitian, hyperbolic"),
        (lambda: pg.polar_space("symplectic", 5, 2), ValueError, "m even"),
        (lambda: pg.polar_space("orthogonal", 6, 2), ValueError, "'hyperbolic' or 'elliptic'"),
        (lambda: pg.polar_space("elliptic", 5, 2), ValueError, "'parabolic'"),
        (lambda: pg.polar_space("hermitian", 10**9, 2), pg.LimitError, "limit of 2000"),
        (lambda: pg.polar_space("hermitian", 4, 2**10000), pg.LimitError, "limit"),
        (lambda: pg.polar_space("hermitian", 4, 257).lines[0], pg.LimitError, "65536"),
        (lambda: pg.polar_space("hermitian", 2000, 256).subspaces(900), pg.LimitError, "bits"),
        (lambda: pg.polar_space("hermitian", 40, 7).subspaces(4)[0], pg.LimitError, "columns"),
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
                galois.GF(9, irreducible_poly="x^2 + 1").Ones(4)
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
