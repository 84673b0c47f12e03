import io
import json
from collections import Counter

import numpy as np
import pytest

import polargrass as pg
from helpers import code_named, in_gap, in_other_coordinates
from polargrass import studies
from polargrass.dual.self_duality import lies_in_dual
from polargrass.fields import linear
from support import random_words

SMALL = ["hermitian:4:2", "symplectic:4:3", "parabolic:5:2", "hyperbolic:6:2:3", "elliptic:4:3:1"]


def syndromes(code, positions, coefficients):
    messages = np.random.default_rng(0).integers(code.field.order, size=(8, code.k))
    field, symbols = code.internal.field, np.asarray(code.symbols(messages, positions))
    terms = field.mul_each(symbols, np.asarray(coefficients))
    return field.matmul(terms, np.ones((positions.shape[1], 1)))


@pytest.mark.parametrize("spec", [*SMALL, "hermitian:5:2"])
def test_h_has_the_code_as_its_kernel_and_is_sparse(spec):
    code = code_named(spec)
    field, matrix = code.internal.field, np.asarray(code.H)
    assert (type(code.H), matrix.shape) == (code.field, (code.n - code.k, code.n))
    assert not field.matmul(matrix, np.asarray(code.G).T).any()
    assert len(linear.echelon(field, matrix)) == code.n - code.k
    assert np.count_nonzero(matrix, axis=1).max() <= code.k + 1
    assert not code.H.flags.writeable


def test_what_cannot_fit_names_the_way_that_works():
    with pytest.raises(pg.LimitError, match=r"alist.*parity_checks"):
        pg.line_code("hermitian", 8, 2).H  # noqa: B018
    with pytest.raises(pg.LimitError, match="parity_checks"):
        pg.export(pg.line_code("hermitian", 20, 2), io.BytesIO(), "alist", matrix="H")
    with pytest.raises(pg.LimitError, match="up_to"):
        pg.line_code("hermitian", 20, 2).dual_weight_distribution()
    with pytest.raises(pg.InputError, match="n = k"):
        pg.grassmann_code("parabolic", 3, 2, 1).parity_checks(1)


def test_unencode_reads_the_information_set():
    code = pg.grassmann_code("hermitian", 6, 2, 3)
    messages, words = random_words(code, 2)
    positions, rest = code.information_set, np.zeros_like(words)
    rest[:, positions] = words[:, positions]
    assert np.array_equal(code.unencode(rest), messages)
    long = pg.line_code("hermitian", 30, 2).information_set
    assert (len(set(long)), {type(position) for position in long}) == (435, {int})


@pytest.mark.parametrize("form", pg.forms())
def test_checks_are_as_light_as_the_dual_distance(form):
    for code in studies.parse_codes([f"{form}:3-6:2,3:1-3", f"{form}:4-5:4:1,2"]):
        if code.k < code.n < 10**4 and code.field.order**code.k < 2**42:
            positions, coefficients = code.parity_checks(5, seed=0)
            assert not syndromes(code, positions, coefficients).any()
            assert coefficients.all()
            assert {len(set(row)) for row in positions.tolist()} == {positions.shape[1]}
            assert positions.shape == (5, list(code.dual_weight_distribution(6))[1]), code


@pytest.mark.parametrize(
    ("spec", "weight"),
    [
        ("hermitian:36:2", 3),
        ("hermitian:9:2:4", 3),
        ("symplectic:10:3:5", 3),
        ("hermitian:9:16", 3),
        ("elliptic:8:5:3", 4),
        ("elliptic:10:2:4", 5),
        ("hyperbolic:10:3:5", 4),
        ("parabolic:9:2:4", 5),
        ("parabolic:5:251", 4),
    ],
)
def test_checks_of_long_codes(spec, weight):
    code = code_named(spec)
    positions, coefficients = code.parity_checks(3, seed=1)
    assert positions.shape == coefficients.shape == (3, weight)
    assert not syndromes(code, positions, coefficients).any()
    assert np.array_equal(code.parity_checks(3, seed=1)[0], positions)
    assert code.parity_checks(0)[0].shape == (0, weight)


def test_checks_in_a_users_coordinates_and_of_a_plugin():
    codes = [in_other_coordinates(code_named(s)) for s in ("hermitian:5:2", "elliptic:8:3")]
    for code in [*codes, pg.grassmann_code("grassmann", 9, 3, 3)]:
        assert not syndromes(code, *code.parity_checks(9, seed=0)).any()


@pytest.mark.parametrize("spec", ["parabolic:5:2", "hyperbolic:6:2:3", "elliptic:4:3:1"])
def test_the_dual_weights_are_those_of_the_span_of_h(spec):
    code = code_named(spec)
    field = code.internal.field
    words = field.matmul(linear.all_vectors(field, code.n - code.k), np.asarray(code.H))
    expected = Counter(np.count_nonzero(words, axis=1).tolist())
    assert code.dual_weight_distribution() == expected
    assert code.dual_weight_distribution(6) == {w: c for w, c in expected.items() if w <= 6}


def test_the_first_dual_weights_where_n_has_forty_digits():
    code = pg.line_code("hermitian", 37, 2)
    planes = code.space.subspaces(3).size
    assert code.n > 10**40
    # Three dependent lines lie in a pencil: 21 in each plane, or on a point with a secant line.
    tangent = pg.polar_space("hermitian", 35, 2)
    apart = tangent.points.size - 1 - 4 * pg.polar_space("hermitian", 33, 2).points.size
    triples = planes * 21 * 10 + code.space.points.size * tangent.points.size * apart // 6
    assert code.dual_weight_distribution(3) == {0: 1, 3: 3 * triples}
    assert pg.grassmann_code("hermitian", 40, 2, 5).dual_weight_distribution(2) == {0: 1}


def read_alist(text, order):
    lines = [list(map(int, line.split())) for line in text.splitlines()]
    (n, height, *field), widths, by_column, by_row = lines[:4]
    assert field == ([order] if order > 2 else [])
    both = []
    for lists, weights, width, size in zip(
        (lines[4 : 4 + n], lines[4 + n :]), (by_column, by_row), widths, (height, n), strict=True
    ):
        cells = np.array(lists).reshape(len(weights), width, -1)
        matrix = np.zeros((len(lists), size + 1), int)
        np.put_along_axis(matrix, cells[..., 0], cells[..., 1] if field else 1, axis=1)
        assert np.count_nonzero(matrix[:, 1:], axis=1).tolist() == weights
        both.append(matrix[:, 1:])
    assert np.array_equal(both[0].T, both[1])
    return both[1]


@pytest.mark.parametrize("spec", ["symplectic:6:2", "hermitian:5:2"])
def test_h_is_exported_dense_and_sparse(spec):
    code, sparse, dense = code_named(spec), io.BytesIO(), io.BytesIO()
    pg.export(code, sparse, "alist", matrix="H")
    assert np.array_equal(read_alist(sparse.getvalue().decode(), code.field.order), code.H)
    assert np.count_nonzero(np.asarray(code.H), axis=0).max() < 5 * code.k
    pg.export(code, dense, "csv", matrix="H", start=5, stop=60)
    assert np.array_equal(pg.parse_matrix(dense.getvalue(), code.field), code.H[:, 5:60])
    with pytest.raises(pg.InputError, match="only H"):
        pg.export(code, io.BytesIO(), "alist")


def test_guava_agrees_on_the_dual(tmp_path):
    codes, script = [code_named(spec) for spec in SMALL], ""
    for number, code in enumerate(codes):
        for matrix in "GH":
            pg.export(code, tmp_path / f"{matrix}{number}.g", "gap", matrix=matrix)
        script += f"""Read("G{number}.g"); Read("H{number}.g"); F := GF({code.field.order});;
            C := GeneratorMatCode(G, F);; Print([CheckMatCode(H, F) = C, IsSelfOrthogonalCode(C),
            MinimumDistance(C), WeightDistribution(DualCode(C))], "#");"""
    answers = in_gap(script, tmp_path, "guava").split("#")
    for code, answer in zip(codes, answers, strict=False):
        same, orthogonal, d, dual = json.loads(answer)
        assert (same, orthogonal) == (True, lies_in_dual(code.internal, 1))
        assert code.weight(code.lightest_word()) == d
        assert {w: c for w, c in enumerate(dual) if c} == code.dual_weight_distribution()
    assert len(answers) == len(codes) + 1


@pytest.mark.parametrize("form", pg.forms())
def test_self_orthogonality_from_a_few_cells_is_that_of_all_of_g(form):
    seen = set()
    for code in studies.parse_codes([f"{form}:2-10:2-5:1,2", f"{form}:6-8:2:3"]):
        if code.n * code.k**2 < 2**25:
            field, matrix = code.internal.field, np.asarray(code.G)
            for power in {1, field.characteristic ** (field.degree // 2)}:
                expected = not field.matmul(matrix, field.power_each(matrix.T, power)).any()
                assert lies_in_dual(code.internal, power) is expected, (code, power)
                seen.add(expected)
    assert seen == {False, True}


@pytest.mark.parametrize("m", [7, 20, 41])
def test_over_gf4_the_hermitian_sense_means_even_weights(m):
    (summary,) = studies.compare(f"hermitian:{m}:2", properties=True)
    even = summary.properties["divisor"] % 2 == 0
    assert summary.properties["hermitian_self_orthogonal"] is even
