import numpy as np
import pytest

import polargrass as pg
import polargrass_symplectic as symplectic
from helpers import plugin_named
from polargrass.plugin import registered
from support import name, random_words, tables

SMALL = [
    *(("hermitian", m, q) for m, q in ((4, 2), (5, 2), (6, 2), (7, 2), (4, 3), (5, 3), (4, 4))),
    *(("symplectic", m, q) for m, q in ((4, 9), (6, 3), (6, 4), (8, 2))),
    *(("parabolic", m, q) for m, q in ((5, 8), (5, 9), (5, 16), (7, 2), (7, 3), (7, 4), (9, 2))),
    *(("hyperbolic", m, q) for m, q in ((4, 3), (4, 257), (6, 4), (6, 5), (8, 2), (8, 3), (10, 2))),
    *(("elliptic", m, q) for m, q in ((6, 3), (6, 5), (6, 8), (8, 2), (8, 3), (10, 2))),
]


def sparse_to_dense(code, count):
    rng = np.random.default_rng(0)
    chance = np.linspace(0, 1, count)[:, None] ** 2
    return rng.integers(code.internal.order, size=(count, code.k)) * (
        rng.random((count, code.k)) < chance
    )


@pytest.mark.parametrize("grade", [1, 2])
@pytest.mark.parametrize("case", SMALL, ids=name)
def test_ranks_give_the_weight_of_the_symbols(case, grade):
    code = pg.grassmann_code(*case, grade)
    messages = code.internal.field.contiguous(sparse_to_dense(code, 60))
    expected = np.count_nonzero(code.internal.encoder.encode(messages), axis=1).tolist()
    types = [code.word_type(message) for message in messages]
    assert [found.weight for found in types] == code.weight(messages) == expected
    assert len({found.kernels for found in types}) == len(set(types))
    assert {type(found.weight) for found in types} == {type(code.weight(messages[0]))} == {int}


@pytest.mark.parametrize(
    "case", [("hermitian", 5, 2), ("parabolic", 5, 4), ("elliptic", 6, 3)], ids=name
)
def test_the_type_is_kept_by_isometries(case):
    code = pg.line_code(*case)
    form, f = code.internal.form, tables(code.internal.order)
    bases = np.array(code.subspaces.unrank_many(range(code.n)))
    for message, isometry in zip(
        sparse_to_dense(code, 8), form.reflections(np.eye(code.m, dtype=np.uint8)), strict=False
    ):
        word = f.matmul(message, f.minors(f.matmul(bases, isometry))[: code.k])
        assert code.word_type(code.unencode(word)) == code.word_type(message)


def test_words_far_too_long_to_store():
    code = pg.line_code("symplectic", 20, 2)
    assert code.weight(np.eye(1, code.k, dtype=int)[0]) == code.d == 2**35 - 2**17
    for case in (
        ("hermitian", 41, 3),
        ("parabolic", 41, 2),
        ("elliptic", 20, 5),
        ("parabolic", 7, 4096),
    ):
        code = pg.line_code(*case)
        assert set(code.weight(sparse_to_dense(code, 12))) <= set(code.weight_distribution())


def test_the_largest_m():
    code = pg.grassmann_code("hyperbolic", 2000, 2, 1)
    assert (
        code.weight(np.eye(1, 2000, dtype=int)[0]) == 2**1998 == list(code.weight_distribution())[1]
    )


def test_a_plugin_without_the_hook_keeps_its_reach_through_its_twin():
    counters = {"counters": lambda form, grade: {"own": symplectic.SymplecticCounter(form, grade)}}
    hooks = {
        "dimension": symplectic.polargrass_dimension,
        "coordinates": symplectic.polargrass_coordinates,
    }
    with registered(plugin_named(**counters, **hooks)):
        code = pg.line_code("copy", 24, 2)
        assert code.weight(np.eye(1, code.k, dtype=int)[0]) == 2**43 - 2**21
        with pytest.raises(pg.InputError, match="no word types"):
            code.word_type([0] * code.k)


def test_other_grades_count_their_symbols():
    code = pg.grassmann_code("symplectic", 6, 3, 3)
    messages, words = random_words(code, 4)
    assert (
        code.weight(messages.reshape(2, 2, -1))
        == np.count_nonzero(words, axis=1).reshape(2, 2).tolist()
    )
    with pytest.raises(pg.InputError, match="grade 3"):
        code.word_type(messages[0])
    with pytest.raises(pg.InputError, match="one message"):
        code.word_type(messages)


def test_one_weight_over_a_large_field_builds_no_tables(monkeypatch):
    monkeypatch.delattr("polargrass.weights.single.weights_by_symbols")
    code = pg.line_code("hyperbolic", 4, 8192)
    assert code.weight(code.lightest_word()) == code.d
