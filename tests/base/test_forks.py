"""A user's pools and ours, in fresh processes, with GNU OpenMP as numba's threading layer."""

import ctypes.util
import os
import subprocess
import sys

import pytest

pytestmark = pytest.mark.skipif(not hasattr(os, "fork"), reason="forks")

POOLS = """
import multiprocessing, sys, threading
from concurrent.futures import ProcessPoolExecutor
import polargrass as pg

def work(q):
    code = pg.line_code("hermitian", 4, q)
    return code.decode(code.encode([1] * 6)).message.tolist()

if __name__ == "__main__":
    work(2)
    busy = threading.Thread(target=work, args=(5,))  # builds a field while the pools fork
    busy.start()
    for context in map(multiprocessing.get_context, sys.argv[1:]):
        with context.Pool(1) as pool:
            assert pool.map_async(work, [3]).get(120) == [[1] * 6]
        with ProcessPoolExecutor(1, context) as pool:
            assert pool.submit(work, 7).result(120) == [1] * 6
    busy.join()
    import galois, numba
    print(numba.config.THREADING_LAYER, galois.GF(5).ufunc_mode, galois.GF(2).ufunc_mode)
"""
OPENMP = {**os.environ, "NUMBA_THREADING_LAYER": "omp"}


def test_the_ci_machine_has_gnu_openmp():
    if not os.environ.get("CI"):
        pytest.skip("only CI promises it")
    assert ctypes.util.find_library("gomp")


def test_a_users_pools_under_every_start_method(tmp_path):
    (tmp_path / "pools.py").write_text(POOLS)
    command = [sys.executable, tmp_path / "pools.py", "fork", "forkserver", "spawn"]
    run = subprocess.run(command, env=OPENMP, capture_output=True, text=True, timeout=280)
    assert (run.stdout, run.returncode) == ("omp jit-lookup jit-calculate\n", 0), run.stderr


def test_our_workers_after_the_users_own_code_has_started_openmp():
    script = """import galois, sys
galois.GF(4)
from polargrass.cli import run
sys.exit(run("compare hermitian:5:2 hyperbolic:6:2,3:2,3 --workers 2 --format csv".split()))"""
    run = subprocess.run(
        [sys.executable, "-c", script], env=OPENMP, capture_output=True, text=True, timeout=280
    )
    assert [line.split(",")[6] for line in run.stdout.splitlines()[1:]] == [
        "192",
        "32",
        "8",
        "234",
        "18",
    ], run.stderr


GALOIS_CODES = """
import multiprocessing, warnings
from concurrent.futures import ProcessPoolExecutor
import galois, polargrass as pg

with ProcessPoolExecutor(1, multiprocessing.get_context("fork")) as pool:
    for n, k in ((15, 2), (63, 2), (63, 31)):
        code = pg.LinearCode(galois.ReedSolomon(n, k))
        (tally,) = pg.studies.simulate(code, 0.15, max_words=4, executor=pool)
        print(tally.errors)
"""


def test_one_forked_pool_takes_galois_s_codes_over_fields_that_it_has_not_seen():
    command = [sys.executable, "-c", GALOIS_CODES]
    run = subprocess.run(command, env=OPENMP, capture_output=True, text=True, timeout=280)
    assert run.stdout.split() == ["0"] * 3, run.stderr
    assert "start the workers by 'spawn'" in run.stderr
