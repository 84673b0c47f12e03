import numpy as np
import pytest

import polargrass as pg
from helpers import code_named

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
        (lambda: pg.grassmann_code("symplectic", 6, 2, 1).decoder("stars"), "grade 2 or more"),
    ],
)
def test_bad_requests_name_their_cause(call, message):
    with pytest.raises(pg.PolarGrassError, match=message):
        call()


def test_an_empty_batch():
    assert CODE.decode(np.zeros((0, 297), int)).message.shape == (0, 10)
    assert CODE.decode_soft(np.zeros((0, 297, 4))).status.shape == (0,)


@pytest.mark.parametrize("other", ["hermitian:8:2", "symplectic:4:4", "hermitian:4:2/random"])
def test_the_decoder_of_another_code_is_refused(other):
    code = code_named("hermitian:4:2")
    with pytest.raises(pg.InputError, match="built for another code"):
        code.decode([0] * 27, decoder=code_named(other).decoder())


def test_a_decoder_serves_any_code_with_its_matrix_and_checks_its_words():
    code = code_named("hermitian:4:2")
    assert pg.LinearCode(code.G).decode([1] + [0] * 26, decoder=code.decoder("stars")).errors == 1
    assert code.decoder().decode(np.array([[-1, 1] + [0] * 25]), 0, None).tolist() == [[0] * 6]
    for words in (np.zeros((1, 26), int), np.full((1, 27), 4), np.zeros((1, 27))):
        with pytest.raises(pg.InputError):
            code.decoder().decode(words, 0, None)
