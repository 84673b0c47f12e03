import pytest

import polargrass as pg
from helpers import NoisyWord
from support import name, random_words


@pytest.mark.parametrize(
    "case",
    [
        ("hermitian", 15, 2, 2),
        ("hermitian", 41, 3, 2),
        ("elliptic", 14, 3, 2),
        ("parabolic", 21, 3, 1),
        ("hermitian", 12, 2, 3),
        ("symplectic", 16, 3, 3),
        ("hyperbolic", 18, 2, 4),
    ],
    ids=name,
)
def test_the_planes_correct_one_symbol(case):
    code = pg.grassmann_code(*case)
    word = NoisyWord(code, 0.25)
    for position in (0, code.n // 3, code.n - 1):
        word.errors[position] = 1
        assert code.correct_symbol(word, position, seed=0) == code.symbols(word.message, position)


@pytest.mark.parametrize("case", [("symplectic", 8, 2, 3), ("elliptic", 8, 3, 1)], ids=name)
def test_the_vote_corrects_its_radius_among_its_own_voters(case):
    code = pg.grassmann_code(*case)
    (_,), (word,) = random_words(code, 1)
    asked, position = [], code.n // 2
    code.correct_symbol(lambda positions: asked.extend(positions) or word[positions], position, 0)
    received, hit = word.copy(), asked[::2][: code.decoder("planes").radius]
    received[hit] = (received[hit] + 1) % code.q
    assert code.correct_symbol(lambda positions: received[positions], position, 0) == word[position]


@pytest.mark.parametrize(
    "case", [("elliptic", 6, 16, 1), ("parabolic", 5, 128, 1), ("hermitian", 7, 7, 2)], ids=name
)
def test_every_seed_has_the_voters_that_the_radius_needs(case):
    code = pg.grassmann_code(*case)
    decoder, each = code.decoder("planes"), 3 if code.grade == 2 else 2
    assert decoder.guaranteed
    for seed in range(12):
        asked = []
        code.correct_symbol(lambda at: asked.extend(at) or [0] * len(at), 5, seed)  # noqa: B023
        assert len(set(asked)) == len(asked) >= 2 * decoder.radius * each + 1
