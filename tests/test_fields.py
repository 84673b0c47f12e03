import galois
import numpy as np
import pytest

import polargrass as pg
from polargrass.compiled import products
from polargrass.compiled.transform import LANES, planes_for, transform
from polargrass.fields import field_of_order, linear, prime_power
from support import tables


@pytest.mark.parametrize("order", [2, 3, 4, 5, 7, 8, 9, 16, 25, 27, 49, 256, 257, 289, 512])
def test_arithmetic_is_that_of_galois(order):
    field, rng = field_of_order(order), np.random.default_rng(order)
    theirs = field.galois
    mode = theirs.ufunc_mode
    theirs.compile("python-calculate")
    a, b = rng.integers(order, size=(2, 200))
    sums, multiples = np.array(theirs(a) + theirs(b)), np.array(theirs(a) * theirs(b))
    theirs.compile(mode)
    pairs = list(zip(a.tolist(), b.tolist(), strict=True))
    assert field.add_each(a, b).tolist() == [field.add(*p) for p in pairs] == sums.tolist()
    assert field.mul_each(a, b).tolist() == [field.mul(*p) for p in pairs] == multiples.tolist()
    assert field.sub_each(sums, b).tolist() == a.tolist()
    assert all(field.mul(x, field.inv(x)) == 1 for x in range(1, order))
    assert field.matmul(np.stack([a, b], axis=1), [[1], [1]])[:, 0].tolist() == sums.tolist()
    assert field.primitive_element == int(theirs.primitive_element)


def test_prime_powers():
    assert [prime_power(q) for q in (2, 49, 2**32, 3**20, 65521)] == [
        (2, 1),
        (7, 2),
        (2, 32),
        (3, 20),
        (65521, 1),
    ]
    for q in (-4, 0, 1, 6, 100, 65521 * 65519):
        with pytest.raises(pg.InputError, match="prime power"):
            prime_power(q)


@pytest.mark.parametrize("order", [2, 3, 4, 7, 8, 9, 16, 27, 49, 251, 256, 257, 512])
@pytest.mark.parametrize("uses", [1, 40, 2**14])
def test_table_products_equal_the_plain_product(order, uses):
    field, rng = field_of_order(order), np.random.default_rng(uses)
    for height, width in ((1, 1), (5, 63), (11, 64), (9, 513), (3, 20000)):
        rows = field.contiguous(rng.integers(order, size=(height, width)))
        messages = field.contiguous(rng.integers(order, size=(30, height)))
        table = products.tabulate(field.tables, rows, uses)
        assert (table.group > 0) == (order <= min(256, 32 * uses))
        out = np.full(30 * width + 70, 1, field.dtype)
        products.multiply_into(table, messages, out)
        assert np.array_equal(out[:-70].reshape(30, width), field.matmul(messages, rows))
        assert (out[-70:] == 1).all()


def test_tables_that_would_be_too_large_are_not_built(monkeypatch):
    field = field_of_order(4)
    rows = field.contiguous(np.random.default_rng(0).integers(4, size=(6, 900)))
    monkeypatch.setattr(products, "_MAX_TABLE_BYTES", 1000)
    assert products.tabulate(field.tables, rows, 1000).group == 0
    square = field.contiguous(rows[:, :6])
    assert np.array_equal(
        products.product(field.tables, square, rows), tables(4).matmul(square, rows)
    )


@pytest.mark.parametrize(("p", "digits"), [(2, 0), (2, 1), (2, 4), (2, 9), (2, 10), (3, 6), (5, 3)])
def test_the_transform_is_its_definition(p, digits):
    data = np.random.default_rng(0).integers(-9, 9, (p**digits, planes_for(p), LANES), np.int32)
    vectors = np.arange(p**digits)[:, None] // p ** np.arange(digits) % p
    dots = vectors @ vectors.T % p
    if p == 2:
        expected = ((1 - 2 * dots) @ data[:, 0])[:, None]
    else:
        expected = sum(np.tensordot(dots == t, np.roll(data, -t, axis=1), 1) for t in range(p))
    transform(data.reshape(-1), p)
    assert np.array_equal(data, expected)


def test_linear_algebra_agrees_with_galois():
    field, theirs = field_of_order(9), galois.GF(9)
    matrix = theirs.Random((4, 7), seed=1)
    matrix[2] = matrix[0] + matrix[1]
    plain = np.array(matrix)
    assert np.array_equal(linear.echelon(field, plain), matrix.row_reduce()[:3])
    kernel = linear.null_space(field, plain)
    assert len(linear.echelon(field, kernel)) == 4
    assert not field.matmul(plain, kernel.T).any()
    assert linear.independent_rows(field, plain).tolist() == [0, 1, 3]
