"""Every way of decoding against a list of all codewords, on input that is meant to mislead it."""

from fractions import Fraction
from functools import cache
from math import comb
from types import SimpleNamespace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import polargrass as pg
from helpers import code_named
from polargrass.decoding.stages import exhaustive
from support import tables

SMALL = [
    "hermitian:4:2",
    "symplectic:6:2",
    "symplectic:4:3",
    "hermitian:3:3:1",
    "symplectic:6:2:3",
    "elliptic:4:5:1",
    "parabolic:3:8:1",
]
SEEDS = st.integers(0, 2**32)


@cache
def listed(spec):
    code = code_named(spec)
    f = tables(code.field.order)
    messages = np.array(list(np.ndindex(*[f.order] * code.k)), np.uint8)
    words = f.matmul(messages, np.array(code.G))
    weights = np.count_nonzero(words, axis=1)
    return code, words, words[weights == weights[1:].min()]


def number_of(message, order):
    return int(np.ravel_multi_index(message.tolist(), [order] * len(message)))


def decoders_of(code):
    for name in ("auto", "ml", "information-sets", "stars", "planes"):
        try:
            yield name, code.decoder(name)
        except pg.InputError:
            continue


def hostile_word(spec, rng):
    """Errors towards a neighbour, up to and past a tie, and erasures on a codeword's support."""
    code, words, lightest = listed(spec)
    f, sent, light = tables(code.field.order), rng.choice(words), rng.choice(lightest)
    support = rng.permutation(np.flatnonzero(light))
    d = len(support)
    lost = rng.choice([0, 0, 1, d // 3, d - 1, d])
    moved = rng.choice([0, (d - lost - 1) // 2, (d - lost) // 2, d - lost]) if lost < d else 0
    word, erased = sent.copy(), np.zeros(code.n, bool)
    erased[support[:lost]] = True
    word[support[: lost + moved]] = f.add[sent, light][support[: lost + moved]]
    scattered = rng.random(code.n) < rng.choice([0, 0, 0.03, 0.2])
    return np.where(scattered, rng.integers(f.order, size=code.n), word), erased


def check_hard_status(spec, word, erased, result, seeks_nearest=True):
    code, words, lightest = listed(spec)
    order, d, kept = code.field.order, np.count_nonzero(lightest[0]), int((~erased).sum())
    distances = ((words != word) & ~erased).sum(axis=1)
    found = words[number_of(result.message, order)]
    assert result.errors == ((found != word) & ~erased).sum()
    assert (result.status == "certified") == (2 * result.errors + erased.sum() < d)
    if result.status != "failed":
        assert result.errors == distances.min()
        assert ((words == found) | erased).all(axis=1).sum() == 1
    if result.status == "likely":
        near = sum(comb(kept, e) * (order - 1) ** e for e in range(result.errors + 1))
        assert near * order**code.k * 10**6 <= order**kept
    if seeks_nearest and 2 * distances.min() + erased.sum() < d:
        assert result.status == "certified"
    return distances


@pytest.mark.parametrize("spec", SMALL)
@settings(max_examples=25)
@given(SEEDS)
def test_hard_statuses_and_guarantees(spec, seed):
    code, rng = listed(spec)[0], np.random.default_rng(seed)
    word, erased = hostile_word(spec, rng)
    for name, decoder in decoders_of(code):
        assert decoder.guaranteed
        result = code.decode(word, erased, decoder, seed)
        distances = check_hard_status(spec, word, erased, result, name != "planes")
        if name == "ml" or 2 * distances.min() + erased.sum() <= 2 * decoder.radius:
            assert result.errors == distances.min()
    local = code.decode_local(lambda at: np.ma.array(word[at], mask=erased[at]), seed)
    check_hard_status(spec, word, erased, local)
    nearest = np.unravel_index(np.argsort(distances)[1], [code.field.order] * code.k)
    second_best = SimpleNamespace(radius=0, decode=lambda *_: np.array([nearest]))
    check_hard_status(spec, word, erased, code.decode(word, erased, second_best, seed), False)


def hostile_likelihoods(spec, rng):
    code, words, _ = listed(spec)
    n, order = code.n, code.field.order
    word, erased = hostile_word(spec, rng)
    values = np.eye(order)[word] + rng.choice([0, 0.3, 2]) * rng.normal(size=(n, order))
    values[erased] = 0
    if rng.random() < 0.3:
        values = np.round(values)  # ties
    decades = rng.choice([0, 9, 40, 600])
    values *= 10.0 ** (decades * (rng.random((n, 1)) - 0.5))
    nearest = words[values[np.arange(n), words].sum(axis=1).argmax()]
    against = rng.permutation(n)[: rng.choice([0, 1, 3, code.k + 1])]
    never = rng.choice([-np.inf, -np.inf, -1e30, -1.7e308])
    if rng.random() < 0.5:
        values[against, nearest[against]] = never
    else:  # pilots
        values[against] = never
        values[against, (nearest[against] + 1) % order] = 0
    return values


def exact_scores(values, words):
    """(minus the impossible symbols, the sum of the rest) for the words that might be best."""
    taken = values[np.arange(len(values)), words]
    count, finite = np.isinf(taken).sum(axis=1), np.where(np.isinf(taken), 0, taken) / 1e4
    rough, doubt = finite.sum(axis=1), 1e-12 * np.abs(finite).sum(axis=1)
    fewest = count == count.min()
    close = np.flatnonzero(fewest & (rough + doubt >= (rough - doubt)[fewest].max()))
    whole = np.array(
        [[0 if np.isinf(x) else int(Fraction(x) * 2**1074) for x in v] for v in values]
    )
    sums = whole[np.arange(len(values)), words[close]].sum(axis=1, dtype=object)
    return count.min(), close[sums == sums.max()]


@pytest.mark.parametrize("spec", SMALL)
@settings(max_examples=25)
@given(SEEDS)
def test_soft_answers_are_the_most_likely_by_exact_arithmetic(spec, seed):
    (code, words, lightest), rng = listed(spec), np.random.default_rng(seed)
    values = hostile_likelihoods(spec, rng)
    impossible, best = exact_scores(values, words)
    tied = (values == values.max(axis=1, keepdims=True)).sum(axis=1) > 1
    silent = (values == values[:, :1]).all(axis=1)
    for decoder in ("ml", "auto"):  # which scores all messages in codes so small
        result = code.decode_soft(values, decoder, seed)
        found = number_of(result.message, code.field.order)
        assert found in best
        assert result.errors == ((words[found] != values.argmax(axis=1)) & ~tied).sum()
        within = 2 * result.errors + tied.sum() < np.count_nonzero(lightest[0])
        assert (result.status == "certified") == (within and not impossible)
        if impossible or ((words[1:] == 0) | silent).all(axis=1).any():
            assert result.status == "failed"


@pytest.mark.parametrize("spec", ["symplectic:6:2", "hermitian:3:3:1", "symplectic:4:3"])
def test_the_levels_agree_across_many_blocks(spec, monkeypatch):
    code, words, _ = listed(spec)
    monkeypatch.setattr("polargrass.fourier.shape._MAX_BLOCK", 2**8)
    search = exhaustive.Exhaustive(code.internal.encoder)
    assert search._shape.blocks > 1
    for seed in range(10):
        values = hostile_likelihoods(spec, np.random.default_rng(seed))
        penalties = values.max(axis=1, keepdims=True) / 2**64 - values / 2**64
        (message,) = search.most_likely(values[None], penalties[None])
        assert number_of(message, code.field.order) in exact_scores(values, words)[1]


def test_errors_aimed_with_the_seed_at_the_draws_that_it_gives(monkeypatch):
    """With few draws, errors that meet all of one word's information sets would win."""
    from polargrass.decoding.batch import new_batch
    from polargrass.decoding.stages import information_sets

    code, seen = pg.line_code("hermitian", 5, 2).internal, []
    monkeypatch.setattr(information_sets, "_prange", lambda *given: seen.extend(given[4].tolist()))
    words = np.eye(3, code.n, dtype=np.int32)[[0, 1, 2, 0]]
    for seed in (0, 1):
        batch = new_batch(code.field, code.k, words, 192)
        information_sets.search(code.encoder.table, None, 1, 1, seed, batch, blind=True)
    assert (len(set(seen)), seen[0]) == (6, seen[3])


@pytest.mark.parametrize("spec", ["symplectic:6:2", "hermitian:5:2", "elliptic:8:2"])
@pytest.mark.parametrize("decoder", ["auto", "stars", "information-sets"])
def test_errors_on_the_fixed_information_sets(spec, decoder):
    from polargrass.decoding.prepared import prepared_for

    code = code_named(spec)
    prepared = prepared_for(code.internal)
    sets = np.vstack([prepared.fixed_sets.positions, prepared.stretch_sets.positions])
    word = np.zeros(code.n, int)
    word[list(dict.fromkeys(sets.T.ravel().tolist()))[: code.t]] = 1
    for seed in range(5):
        result = code.decode(word, decoder=decoder, seed=seed)
        assert (result.message.any(), result.status) == (False, "certified")
