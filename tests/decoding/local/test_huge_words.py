import numpy as np
import pytest

import polargrass as pg
from support import name, random_words, right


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


@pytest.fixture(scope="module", params=[("hermitian", 9, 2), ("symplectic", 12, 2)], ids=name)
def huge(request):
    """A code, a message with its word, and three light words with their supports."""
    code = pg.line_code(*request.param)
    (message,), (word,) = random_words(code, 1)
    light = np.array(code.encode(np.eye(code.k, dtype=int)[[0, 1, -1]]))
    return code, message, word, light, [np.flatnonzero(row).astype(np.int32) for row in light]


@pytest.mark.parametrize(("left", "errors"), [(1, 0), (3, 1)])
def test_nearly_all_of_a_lightest_word_erased(huge, left, errors):
    code, message, word, light, (support, *_) = huge
    assert len(support) == code.d
    erased, received = np.zeros(code.n, bool), word.copy()
    erased[support[left:]] = True
    received[support[:errors]] ^= light[0, support[:errors]]
    result = code.decode(received, erased, seed=0)
    assert (right(result, message), result.status, result.errors) == (True, "certified", errors)


def test_all_of_a_lightest_word_erased_leaves_the_message_open(huge):
    code, _, word, light, _ = huge
    assert code.decode(word, light[0] != 0, seed=0).status == "failed"


@pytest.mark.parametrize(("words", "step"), [(1, 1), (1, -1), (1, 2), (2, 1), (3, 1)])
def test_t_errors_aimed_at_light_words(huge, words, step):
    code, message, word, light, supports = huge
    received = word.copy()
    for row, support in zip(light[:words], supports, strict=False):
        free = support[::step][received[support[::step]] == word[support[::step]]]
        received[free[: code.t // words]] ^= row[free[: code.t // words]]
    result = code.decode(received, seed=words)
    assert (right(result, message), result.status) == (True, "certified")
    assert result.errors == code.t // words * words
