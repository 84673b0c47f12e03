import hashlib
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import polargrass as pg
from polargrass.fields import linear
from polargrass.handles.encoders import encoder as encoders
from support import ORDERS, brute_force, field_order, name, parameters, random_words, tables

SMALL = [
    ("hermitian", 4, 2, 2),
    ("hermitian", 5, 2, 1),
    ("hermitian", 6, 2, 3),
    ("hermitian", 4, 3, 2),
    ("hermitian", 4, 4, 2),
    ("hermitian", 4, 5, 2),
    ("symplectic", 4, 8, 2),
    ("symplectic", 4, 9, 2),
    ("symplectic", 6, 3, 3),
    ("symplectic", 8, 2, 4),
    ("parabolic", 5, 4, 2),
    ("parabolic", 7, 2, 3),
    ("hyperbolic", 4, 8, 2),
    ("hyperbolic", 8, 2, 4),
    ("elliptic", 6, 3, 2),
    ("elliptic", 8, 2, 3),
]


@pytest.mark.parametrize("entry", [entry for entry in ORDERS if "message" in entry], ids=name)
def test_reference_symbols_and_codewords(entry):
    code, pairs = pg.grassmann_code(*parameters(entry)), entry["subspaces"]
    symbols = code.symbols(entry["message"], [pair["index"] for pair in pairs])
    assert symbols.tolist() == [pair["symbol"] for pair in pairs]
    if "codeword_sha256" in entry:
        word = np.array(code.encode(entry["message"]), np.uint8)
        assert hashlib.sha256(word).hexdigest() == entry["codeword_sha256"]


@pytest.mark.parametrize("case", SMALL, ids=name)
def test_g_is_the_minors_that_depend_on_no_earlier_ones(case):
    code, f = pg.grassmann_code(*case), tables(field_order(case[0], case[2]))
    minors = f.minors(brute_force(*case))
    kept = linear.pivots(linear.echelon(code.internal.field, minors.T))
    assert code.k == len(kept)
    assert np.array_equal(code.G, minors[kept])
    messages, words = random_words(code, 5)
    assert np.array_equal(words, f.matmul(messages, minors[kept]))
    assert np.array_equal(code.unencode(words), messages)
    words[2, -1] = (words[2, -1] + 1) % f.order
    assert code.detect(words).tolist() == [False, False, True, False, False]


@given(st.sampled_from(SMALL), st.integers(0, 2**32))
def test_encoding_is_linear(case, seed):
    code, f = pg.grassmann_code(*case), tables(field_order(case[0], case[2]))
    (a, b), (x, y) = random_words(code, 2, seed)
    scalar = seed % f.order
    assert np.array_equal(code.encode(f.add[a, f.mul[scalar, b]]), f.add[x, f.mul[scalar, y]])


@pytest.mark.parametrize(
    "case",
    [
        ("hermitian", 7, 2, 2),
        ("hermitian", 5, 3, 2),
        ("symplectic", 8, 2, 2),
        ("parabolic", 7, 3, 2),
        ("elliptic", 6, 5, 2),
        ("hyperbolic", 4, 257, 2),
        ("hermitian", 4, 16, 2),
        ("symplectic", 6, 3, 3),
    ],
    ids=name,
)
def test_encoding_without_g_equals_encoding_with_it(case, monkeypatch):
    code = pg.grassmann_code(*case)
    messages, words = random_words(code, 3)
    start, stop = code.n // 5, code.n - 7
    assert np.array_equal(code.encode(messages, start, stop), words[:, start:stop])
    monkeypatch.setattr(encoders, "KEPT_ENTRIES", 0)
    monkeypatch.delitem(vars(code.internal.encoder), "table", raising=False)
    assert np.array_equal(code.encode(messages), words)
    assert np.array_equal(code.encode(messages, start=start, stop=stop), words[:, start:stop])
    assert np.array_equal(code.encode(messages, 5, 9), words[:, 5:9])
    assert np.array_equal(code.symbols(messages, [[3, stop]]), words[:, None, [3, stop]])


def test_a_code_far_too_long_to_store():
    code, f = pg.line_code("hermitian", m=41, q=3), tables(9)
    assert (code.k, code.d, code.t) == (820, 3**152 - 3**114, (3**152 - 3**114 - 1) // 2)
    message, start = np.random.default_rng(0).integers(9, size=820), code.n // 3
    positions = [start, start + 1, start + 4999]
    minors = f.minors(np.array(code.subspaces.unrank_many(positions)))
    assert np.array_equal(code.symbols(message, positions), f.matmul(message, minors))
    assert np.array_equal(
        code.encode(message, start, start + 5000)[[0, 1, -1]], f.matmul(message, minors)
    )
    for too_much in (lambda: code.G, lambda: code.encode(message)):
        with pytest.raises(pg.LimitError, match=r"symbols\(message, positions\), a window"):
            too_much()


@pytest.mark.parametrize("case", SMALL, ids=name)
def test_small_jobs_are_right_without_any_kernel(case, plain_paths):
    code, f = pg.grassmann_code(*case), tables(field_order(case[0], case[2]))
    some = [0, 1, code.n // 3, code.n - 1]
    bases = brute_force(*case)[some]
    assert np.array_equal(code.subspaces.unrank_many(some), bases)
    assert code.subspaces.rank_many(bases) == some
    kept = [list(combinations(range(code.m), code.grade)).index(minor) for minor in code.minors]
    message = np.arange(code.k)[None] % f.order
    symbols = f.matmul(message, f.minors(bases)[kept])
    assert np.array_equal(code.symbols(message, some), symbols)
    assert np.array_equal(code.encode(message)[:, some], symbols)
