import numpy as np
import pytest

import polargrass as pg
from helpers import lightest_word
from polargrass.decoding.prepared import prepared_for
from polargrass.decoding.stages import information_sets
from support import damaged, name, random_words, right, tables

GUARANTEED = (
    [("hermitian", m, 2) for m in (4, 5, 6, 7)]
    + [("hermitian", 4, 3), ("hermitian", 5, 3)]
    + [
        (form, m, q)
        for form, sizes in (
            ("symplectic", (6, 8)),
            ("parabolic", (5, 7)),
            ("hyperbolic", (6, 8)),
            ("elliptic", (6, 8)),
        )
        for m in sizes
        for q in (2, 3)
    ]
)


def distance_of(code):
    return prepared_for(code.internal).distance


def support_orders(code, support, rng):
    """The support at random, in order, and star by star."""
    lines = np.array(code.subspaces.unrank_many(support))
    f = tables(code.field.order)
    points = [lines[:, 1], *(f.add[lines[:, 0], f.mul[x, lines[:, 1]]] for x in range(f.order))]
    keys = np.array(points).astype(np.int64) @ f.order ** np.arange(code.m)
    _, which = np.unique(keys, return_inverse=True)
    first_star = rng.permutation(which.max() + 1)[which].reshape(keys.shape).min(axis=0)
    return rng.permutation(support), support, support[np.argsort(first_star, kind="stable")]


@pytest.mark.parametrize("case", GUARANTEED, ids=name)
def test_every_kind_of_pattern_within_half_the_distance(case):
    code, rng = pg.line_code(*case), np.random.default_rng(1)
    d, f = distance_of(code), tables(code.field.order)
    assert d == code.minimum_distance()
    neighbour = lightest_word(code, d)
    aimed = support_orders(code, np.flatnonzero(neighbour), rng)
    burst = (np.arange(code.n) + code.n // 3) % code.n
    patterns = [(order, neighbour) for order in aimed]
    patterns += [
        (order, rng.integers(1, f.order, code.n))
        for order in (burst, np.arange(code.n), rng.permutation(code.n))
    ]
    splits = [((d - 1 - s) // 2, s) for s in (0, 1, d // 3, d - 3, d - 1)]
    messages, words = random_words(code, len(patterns) * len(splits))
    erased, counts = np.zeros(words.shape, bool), []
    for row, ((order, change), (errors, erasures)) in enumerate(
        (p, s) for p in patterns for s in splits
    ):
        wrong, lost = order[:errors], order[errors : errors + erasures]
        words[row, wrong] = f.add[words[row, wrong], change[wrong]]
        words[row, lost], erased[row, lost] = f.add[words[row, lost], change[lost]], True
        counts.append(errors)
    result = code.decode(words, erased, seed=2)
    assert right(result, messages).all()
    assert set(result.status) == {"certified"}
    assert result.errors.tolist() == counts


@pytest.mark.parametrize(
    "case", [("hermitian", 5, 2), ("hermitian", 6, 2), ("elliptic", 8, 2)], ids=name
)
def test_one_error_past_the_boundary_is_not_certified_as_sent(case):
    code = pg.line_code(*case)
    d, f = distance_of(code), tables(code.field.order)
    neighbour, (messages, words) = lightest_word(code, d), random_words(code, 2)
    for word, errors in zip(words, (d // 2, d // 2 + 1), strict=True):
        hit = np.flatnonzero(neighbour)[:errors]
        word[hit] = f.add[word[hit], neighbour[hit]]
    result = code.decode(words, seed=0)
    assert result.status[0] != "certified"
    assert (result.status[1], result.errors[1], right(result, messages)[1]) == (
        "certified",
        d // 2 - 1,
        False,
    )


@pytest.mark.parametrize("decoder", ["auto", "stars", "information-sets", "ml", "planes"])
@pytest.mark.parametrize(
    "case", [("hermitian", 6, 2), ("symplectic", 6, 3), ("hyperbolic", 6, 4)], ids=name
)
def test_every_decoder_corrects_its_radius(case, decoder):
    code = pg.line_code(*case)
    radius = code.decoder(decoder).radius
    messages, words = random_words(code, 2)
    result = code.decode(damaged(code, words, radius).reshape(2, 1, -1), decoder=decoder, seed=0)
    assert result.message.shape == (2, 1, code.k)
    assert right(result, messages[:, None]).all()
    assert result.errors.tolist() == [[radius], [radius]]
    one = code.decode(words[0], decoder=code.decoder(decoder))
    assert (one.errors, one.status) == (0, pg.Status.CERTIFIED)
    assert type(one.errors) is int


def test_clean_draws_are_as_frequent_as_the_guarantee_says():
    code = pg.line_code("hermitian", 5, 2)
    bound = -np.log(information_sets.FAILURE_PROBABILITY) / information_sets.draws_for_guarantee(
        4, 10, 192, 0
    )
    wrong, rng = np.zeros(code.n, bool), np.random.default_rng(0)
    wrong[np.flatnonzero(lightest_word(code, 192))[: code.t]] = True
    draws = [code.internal.encoder.random_information_set(rng).positions for _ in range(3000)]
    assert np.mean([not wrong[positions].any() for positions in draws]) >= bound > 0.005


@pytest.mark.parametrize("case", GUARANTEED, ids=name)
def test_the_default_budget_covers_the_guarantee(case):
    code = pg.line_code(*case)
    assert all(code.decoder(name).guaranteed for name in ("auto", "information-sets"))


@pytest.mark.parametrize(
    ("case", "decoder", "guaranteed"),
    [
        (("hermitian", 6, 2, 3), "auto", True),
        (("hermitian", 7, 2, 3), "auto", False),
        (("symplectic", 8, 2, 4), "auto", True),
        (("hyperbolic", 8, 2, 4), "auto", False),  # its stars cannot spare a word the draws
        (("hermitian", 9, 2, 2), "auto", False),
        (("symplectic", 12, 2, 2), "stars", False),
        (("hermitian", 9, 2, 2), "planes", True),
        (("hermitian", 6, 2, 2), "ml", True),
        (("hermitian", 7, 2, 2), "ml", False),
    ],
    ids=str,
)
def test_a_decoder_says_whether_its_radius_is_proven(case, decoder, guaranteed):
    assert pg.grassmann_code(*case).decoder(decoder).guaranteed is guaranteed


@pytest.mark.parametrize(
    "case",
    [
        ("hermitian", 5, 2, 1),
        ("hermitian", 6, 2, 3),
        ("hermitian", 7, 2, 3),
        ("elliptic", 8, 2, 3),
        ("parabolic", 7, 2, 3),
        ("symplectic", 6, 3, 3),
        ("hyperbolic", 8, 2, 4),
        ("hermitian", 4, 5, 2),
        ("symplectic", 4, 8, 2),
        ("hermitian", 4, 17, 2),
        ("hyperbolic", 10, 3, 2),
    ],
    ids=name,
)
def test_other_grades_and_fields(case):
    code = pg.grassmann_code(*case)
    messages, words = random_words(code, 3)
    result = code.decode(damaged(code, words, code.decoder().radius), seed=0)
    assert right(result, messages).all()
    assert set(result.status) == {"certified"}
