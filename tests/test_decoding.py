"""The guarantee, noise beyond it, and the meaning of each status."""

from math import comb

import numpy as np
import pytest

import polargrass as pg
from polargrass.decoding import information_sets, significance
from polargrass.decoding.context import Context, context_for
from polargrass.decoding.search import DEFAULT_BUDGET, Search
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
    return context_for(code._encoder).distance


def lightest_word(code, d):
    """A word of weight d, among the sparse messages and a few structured ones."""
    rng, order = np.random.default_rng(0), code.field.order
    pairs = (code._encoder.column_sets - code.m % 2) // 2
    in_a_pair = pairs[:, 0] == pairs[:, 1]
    for attempt in range(600):
        shape = (max(8, 200_000 // code.n), code.k)
        chance = np.where(in_a_pair, 0.9, 0) if attempt % 4 == 1 else (attempt % 5 + 2) / code.k
        words = np.array(code.encode(rng.integers(1, order, shape) * (rng.random(shape) < chance)))
        if (found := words[np.count_nonzero(words, axis=1) == d]).size:
            return found[0]
    raise AssertionError("no word of minimum weight came up")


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


@pytest.mark.parametrize(
    ("case", "rate", "count"),
    [
        (("hermitian", 5, 2), 0.48, 200),
        (("hermitian", 6, 2), 0.60, 100),
        (("hermitian", 6, 2), 0.67, 50),
        (("hermitian", 7, 2), 0.66, 20),
        (("hermitian", 7, 2), 0.70, 20),
        (("hermitian", 5, 3), 0.75, 10),
        (("symplectic", 8, 2), 0.40, 50),
        (("parabolic", 7, 3), 0.54, 50),
        (("hyperbolic", 8, 2), 0.36, 50),
        (("elliptic", 8, 3), 0.58, 10),
        (("symplectic", 6, 5), 0.70, 4),
    ],
    ids=str,
)
def test_random_errors_far_beyond_the_radius(case, rate, count):
    code = pg.line_code(*case)
    messages, words = random_words(code, count)
    result = code.decode(damaged(code, words, round(rate * code.n)), seed=0)
    assert right(result, messages).mean() >= 0.98
    assert set(result.status[right(result, messages)]) == {"likely"}


@pytest.mark.parametrize(
    ("case", "rate"), [(("hermitian", 5, 2), 0.5), (("symplectic", 6, 3), 0.57)], ids=str
)
def test_stars_find_what_maximum_likelihood_finds(case, rate):
    code = pg.line_code(*case)
    words = damaged(code, random_words(code, 40)[1], round(rate * code.n))
    best, found = code.decode(words, decoder="ml"), code.decode(words, decoder="stars", seed=0)
    assert (found.errors >= best.errors).all()
    assert (found.errors == best.errors).mean() >= 0.95


@pytest.mark.parametrize(
    "case",
    [
        ("hermitian", 4, 2, 2),
        ("symplectic", 4, 3, 2),
        ("elliptic", 4, 5, 1),
        ("hermitian", 3, 3, 1),
        ("parabolic", 3, 17, 1),
        ("parabolic", 3, 8, 1),
        ("hyperbolic", 6, 2, 3),
    ],
    ids=name,
)
def test_ml_is_the_nearest_of_all_codewords(case):
    code, rng = pg.grassmann_code(*case), np.random.default_rng(0)
    order = code.field.order
    every = np.array(code.encode(np.array(list(np.ndindex(*[order] * code.k)))))
    words, erased = rng.integers(order, size=(12, code.n)), rng.random((12, code.n)) < 0.2
    nearest = ((words[:, None] != every) & ~erased[:, None]).sum(axis=2).min(axis=1)
    assert code.decode(words, erased, decoder="ml").errors.tolist() == nearest.tolist()
    soft = rng.normal(size=(6, code.n, order))
    best = soft[:, np.arange(code.n), every].sum(axis=2).argmax(axis=1)
    for decoder in ("ml", "auto"):
        assert np.array_equal(code.encode(code.decode_soft(soft, decoder).message), every[best])


@pytest.mark.parametrize(
    "case", [("hermitian", 5, 2), ("parabolic", 5, 3), ("symplectic", 6, 2)], ids=name
)
def test_the_stars_lower_bound_is_never_above_the_nearest_codeword(case):
    code = pg.line_code(*case)
    words = np.vstack(
        [damaged(code, random_words(code, 12)[1], code.n * r // 100) for r in range(20, 80, 5)]
    )
    words[::3, : code.n // 4] = -1
    search = Search(context_for(code._encoder), words.astype(np.int32), 0, None)
    search.by_stars()
    nearest = code.decode(np.maximum(words, 0), words < 0, decoder="ml").errors
    assert (search.batch.floor <= nearest).all()
    assert (search.batch.floor > search.batch.enough).any()


def test_clean_draws_are_as_frequent_as_the_guarantee_says():
    code = pg.line_code("hermitian", 5, 2)
    bound = -np.log(information_sets.FAILURE_PROBABILITY) / information_sets.draws_for_guarantee(
        4, 10, 192, 0
    )
    wrong, rng = np.zeros(code.n, bool), np.random.default_rng(0)
    wrong[np.flatnonzero(lightest_word(code, 192))[: code.t]] = True
    draws = [code._encoder.random_information_set(rng).positions for _ in range(3000)]
    assert np.mean([not wrong[positions].any() for positions in draws]) >= bound > 0.005


@pytest.mark.parametrize(
    "case",
    [
        ("hermitian", 4, 2, 2),
        ("hermitian", 5, 2, 2),
        ("hermitian", 6, 2, 2),
        ("hermitian", 7, 2, 2),
        ("parabolic", 7, 3, 2),
        ("symplectic", 8, 2, 3),
        ("hyperbolic", 4, 257, 2),
    ],
    ids=name,
)
def test_pure_noise_fails_within_the_time_limit(case):
    code = pg.grassmann_code(*case)
    noise = np.random.default_rng(0).integers(code.field.order, size=(6, code.n))
    result = code.decode(noise, seed=0, time_limit=0.1)
    assert set(result.status) == {"failed"}
    again = code.decode(noise[::-1], seed=0, time_limit=0.1)
    assert np.array_equal(again.message[::-1], result.message)


@pytest.mark.parametrize("case", GUARANTEED, ids=name)
def test_the_default_budget_covers_the_guarantee(case):
    code = pg.line_code(*case)
    search = Search(context_for(code._encoder), np.zeros((1, code.n), np.uint8), 0, None)
    assert search.budget == DEFAULT_BUDGET + search.guarantee_cost


def test_the_fallback_searches_on_beyond_a_weak_bound():
    code = pg.grassmann_code("symplectic", 8, 2, 3)
    messages, words = random_words(code, 4)
    result = code.decode(damaged(code, words, code.n * 13 // 100), seed=0)
    assert right(result, messages).all()
    assert set(result.status) == {"likely"}


def test_a_likely_neighbour_does_not_stand_in_for_a_nearer_codeword():
    code, f, rng = pg.line_code("parabolic", 7, 3), tables(3), np.random.default_rng(0)
    neighbour, (_, sent) = lightest_word(code, code.d), random_words(code, 60)
    words = sent.copy()
    for word in words:
        hit = rng.permutation(np.flatnonzero(neighbour))[: code.d * 47 // 100]
        word[hit] = f.add[word[hit], neighbour[hit]]
    words = damaged(code, words, code.n * 45 // 100)
    assert (code.decode(words, seed=0).errors <= (words != sent).sum(axis=1)).all()


def test_the_threshold_of_likely_is_the_exact_union_bound():
    for order, k, n in ((4, 10, 297), (2, 14, 315), (9, 6, 112)):
        errors = significance.most_likely_errors(order, k, n)
        near = [
            sum(comb(n, i) * (order - 1) ** i for i in range(e + 1)) for e in (errors, errors + 2)
        ]
        assert near[0] * order**k * 10**6 <= order**n < near[1] * order**k * 10**6


@pytest.mark.parametrize(
    "case",
    [
        ("hermitian", 5, 2, 1),
        ("hermitian", 6, 2, 3),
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


@pytest.mark.parametrize(
    "case", [("hyperbolic", 6, 2, 2), ("elliptic", 8, 3, 2), ("parabolic", 7, 2, 3)], ids=name
)
def test_disjoint_information_sets_bound_the_distance(case):
    code = pg.grassmann_code(*case)
    assert 1 < Context(code._encoder)._disjoint_information_sets() <= code.minimum_distance()


def test_erasures_alone_decode_whenever_the_rest_determines_the_message():
    code, rng = pg.line_code("hermitian", 6, 2), np.random.default_rng(0)
    messages, words = random_words(code, 4)
    erased = np.ones(words.shape, bool)
    erased[0, rng.choice(code.n, 60, replace=False)] = False
    erased[1, code._encoder.information.positions] = False
    erased[2] = lightest_word(code, code.d) != 0  # two codewords fit the 2205 symbols left
    result = code.decode(np.where(erased, 0, words), erased)
    assert right(result, messages)[:2].all()
    assert result.status.tolist() == ["likely", "failed", "failed", "failed"]


@pytest.mark.parametrize(
    ("case", "spread"), [(("hermitian", 6, 2), 5.6), (("parabolic", 7, 3), 3.7)], ids=str
)
def test_soft_input_beats_its_hard_decisions(case, spread):
    code, rng = pg.line_code(*case), np.random.default_rng(0)
    messages, words = random_words(code, 10)
    signal = np.eye(code.field.order)[words]
    soft = (signal + spread * rng.normal(size=signal.shape)) / spread**2
    result = code.decode_soft(soft, seed=0)
    assert right(result, messages).all()
    assert set(result.status) == {"likely"}
    assert right(code.decode(soft.argmax(axis=2), seed=0), messages).sum() < 10
    assert set(code.decode_soft(rng.normal(size=signal.shape)[:2], seed=0).status) == {"failed"}
    certain = code.decode_soft(np.where(signal[0] > 0, 0, -np.inf))
    assert (right(certain, messages[0]), certain.status, certain.errors) == (True, "certified", 0)
    assert code.decode_soft(np.zeros(signal.shape[1:])).status == "failed"


def test_a_word_that_fits_while_g_does_not():
    code = pg.line_code("hermitian", 9, 2)
    (message,), (word,) = random_words(code, 1)
    rng = np.random.default_rng(0)
    erased = np.arange(code.n, dtype=np.int32) % 1000 > 0
    assert right(code.decode(word, erased, seed=0), message)
    noise = rng.integers(1, 4, code.n, np.uint8) * (rng.random(code.n, np.float32) < 0.3)
    result = code.decode(word ^ noise, seed=0)
    assert (right(result, message), result.status) == (True, "certified")
    assert result.errors == np.count_nonzero(noise)


CODE = pg.line_code("hermitian", 5, 2)
WORD = [0] * 297


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: CODE.decode(WORD, decoder="best"), "auto, information-sets, ml, planes, stars"),
        (lambda: CODE.decode(WORD, decoder="planes"), "Witt index 2 and so no planes"),
        (lambda: CODE.decode(WORD, decoder=7), "a name or a decoder"),
        (lambda: CODE.decode(WORD[1:]), "297 symbols"),
        (lambda: CODE.decode(WORD, erasures=[1, 2]), "boolean mask"),
        (lambda: CODE.decode(WORD, erasures=[True]), "shape"),
        (lambda: CODE.decode(WORD, seed=-1), "seed"),
        (lambda: CODE.decode(WORD, time_limit=0), "positive"),
        (lambda: CODE.decode_soft(np.zeros((297, 3))), r"\(\.\.\., 297, 4\)"),
        (lambda: CODE.decode_soft(np.full((297, 4), np.nan)), "NaN"),
        (lambda: pg.line_code("hermitian", 7, 2).decode([0] * 89397, decoder="ml"), "s a word"),
        (lambda: pg.grassmann_code("symplectic", 6, 2, 3).decoder("stars"), "line code"),
    ],
)
def test_bad_requests_name_their_cause(call, message):
    with pytest.raises(pg.PolarGrassError, match=message):
        call()


def test_an_empty_batch():
    assert CODE.decode(np.zeros((0, 297), int)).message.shape == (0, 10)
    assert CODE.decode_soft(np.zeros((0, 297, 4))).status.shape == (0,)
