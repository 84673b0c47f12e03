"""Stored codes and spaces open for good, and new pickles depend on no inner module."""

import pickle
import pickletools

import numpy as np
import pytest

import polargrass as pg
from helpers import code_named, from_rows
from support import DATA, damaged, right


@pytest.fixture(params=[1, 2], ids=lambda version: f"version {version}")
def stored(request):
    return pickle.loads((DATA / f"pickles/version{request.param}.pickle").read_bytes())


def test_stored_pickles_open_whole(stored):
    space = pg.polar_space("hermitian", q=2, gram=np.eye(4, dtype=int))
    rows = [np.roll([1, 1, 0, 1, 0, 0, 0], i) for i in range(4)]
    shift = np.roll(np.arange(7), 1), [1] * 7
    code = stored.pop("reed_solomon")
    assert stored == {
        "space": pg.polar_space("parabolic", 5, 3),
        "gram_space": space,
        "lines": space.lines,
        "code": code_named("hermitian:4:2"),
        "gram_code": pg.GrassmannCode(space, 2),
        "derived": code_named("hermitian:4:2/affine"),
        "hamming": from_rows(rows, 2, name="Hamming", automorphisms=[shift]),
    }
    assert len(stored["hamming"].internal.actions) == 1
    assert (code.name, code.d) == ("ReedSolomon(63, 2)", 62)
    assert code.internal.field.spelt_polynomial == "x^6 + x + 1"
    assert right(code.decode(damaged(code, code.encode([5, 40]), 30)), [5, 40])


def test_new_pickles_name_only_the_package(stored):
    data = pickle.dumps(stored, protocol=3)  # which spells each name in one piece
    named = {name for op, name, _ in pickletools.genops(data) if op.name == "GLOBAL"}
    assert named == {"polargrass _unpickle", "builtins getattr"}
    assert pickle.loads(data) == stored
