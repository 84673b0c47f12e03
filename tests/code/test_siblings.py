"""Calls that are alike take the same arguments."""

from types import SimpleNamespace

import numpy as np
import pytest

import polargrass as pg
from helpers import code_named


def test_soft_decoding_takes_a_decoder_as_hard_decoding_does():
    code = code_named("hermitian:4:2")
    scores = np.random.default_rng(0).normal(size=(5, code.n, 4))
    by_name = code.decode_soft(scores, "ml")
    assert np.array_equal(code.decode_soft(scores, code.decoder("ml")).message, by_name.message)
    with pytest.raises(pg.InputError, match="built for another code"):
        code.decode_soft(scores, code_named("hermitian:5:2").decoder("ml"))
    for hard_only in (code.decoder("information-sets"), SimpleNamespace(decode=None)):
        with pytest.raises(pg.InputError, match="unknown soft decoder"):
            code.decode_soft(scores, hard_only)


@pytest.mark.parametrize(
    "call",
    [
        lambda progress: code_named("hermitian:4:2").generalized_weights(progress=progress),
        lambda progress: pg.studies.compare("hermitian:4-6:2", progress=progress),
        lambda progress: pg.studies.compare("hermitian:4-6:2", weights=True, progress=progress),
    ],
)
def test_progress_rises_to_the_whole(call):
    shares = []
    call(lambda done, total: shares.append(done / total))
    assert shares == sorted(shares)
    assert len(set(shares)) >= 3
    assert shares[-1] == 1
