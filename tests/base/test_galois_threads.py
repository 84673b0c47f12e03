"""galois's decoder under threads and in forks, each time in a process of its own."""

import os
import subprocess
import sys

import pytest


def run(script, layer):
    env = {**os.environ, "NUMBA_THREADING_LAYER": layer, "NUMBA_NUM_THREADS": "2"}
    done = subprocess.run(
        [sys.executable, "-c", script], env=env, capture_output=True, text=True, timeout=280
    )
    if "No threading layer could be loaded" in done.stderr:
        pytest.skip(f"numba cannot load {layer}")
    assert done.returncode == 0, done.stderr
    return done.stdout.split()


TWO_FIELDS = """
from concurrent.futures import ThreadPoolExecutor
import galois, numba, numpy as np, polargrass as pg

given = [galois.ReedSolomon(255, 223), galois.ReedSolomon(127, 101)]

def status(theirs):
    code = pg.LinearCode(theirs)
    word = np.array(code.encode(np.arange(code.k)))
    word[np.arange(theirs.t) * 5] ^= 1
    result = code.decode(word, seed=0, time_limit=0.05)
    assert numba.get_num_threads() == 2
    return result.status

with ThreadPoolExecutor(2) as pool:
    print(*pool.map(status, given * 2))
    (tally,) = pg.studies.simulate(pg.LinearCode(given[0]), 0.0003, max_words=1500, executor=pool)
print(tally.errors)
for theirs in given:  # the user's own objects still work
    word = theirs.encode(theirs.field.Ones(theirs.k))
    word[3] = 7
    print(theirs.decode(word, errors=True)[1])
"""


@pytest.mark.parametrize("layer", ["workqueue", "omp", "tbb"])
def test_two_fields_at_their_first_use_on_a_thread_pool(layer):
    assert run(TWO_FIELDS, layer) == ["certified"] * 4 + ["0", "1", "1"]


FORKED = """
import multiprocessing
from concurrent.futures import ProcessPoolExecutor
import galois, polargrass as pg

code = pg.LinearCode(galois.BCH(511, 421))
with ProcessPoolExecutor(1, multiprocessing.get_context("fork")) as pool:
    try:
        pg.studies.simulate(code, 0.008, max_words=6, executor=pool)
    except pg.LimitError as error:
        print(error)
"""


@pytest.mark.skipif(not hasattr(os, "fork"), reason="forks")
def test_a_forked_worker_refuses_a_bch_code_whose_roots_need_two_bytes():
    assert "in GF(512); start the workers by 'spawn'" in " ".join(run(FORKED, "omp"))
