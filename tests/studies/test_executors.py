"""The same numbers on threads, processes and a Dask cluster."""

import json
import multiprocessing
import os
import signal
import subprocess
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import nullcontext
from types import SimpleNamespace

import numpy as np
import pytest

import polargrass as pg
from polargrass import studies
from polargrass.base import resources
from polargrass.cli import executors
from polargrass.studies import simulation, streams
from polargrass.studies.journal import open_journal
from support import COMMAND

RUN = {
    "codes": ["hermitian:4:2", "symplectic:6:2"],
    "noise": [0.1, 0.3],
    "max_words": 4000,
    "max_errors": 150,
}
CODE = pg.grassmann_code("symplectic", 6, 3, 3)


@pytest.fixture(scope="module")
def expected():
    return studies.simulate(**RUN), CODE.weight_distribution()


def results_on(executor):
    return studies.simulate(**RUN, executor=executor), CODE.weight_distribution(executor=executor)


@pytest.mark.parametrize("workers", [1, 5])
def test_threads(expected, workers):
    with ThreadPoolExecutor(workers) as pool:
        assert results_on(pool) == expected


@pytest.mark.parametrize(
    "method", sorted({"spawn", "fork", "forkserver"} & set(multiprocessing.get_all_start_methods()))
)
def test_processes(expected, method):
    with ProcessPoolExecutor(2, multiprocessing.get_context(method)) as pool:
        assert results_on(pool) == expected


def test_dask_with_a_worker_lost_in_mid_run(expected, cli):
    from distributed import Client, LocalCluster

    options = {
        "n_workers": 2,
        "threads_per_worker": 1,
        "host": "127.0.0.1",
        "dashboard_address": None,
    }
    with (
        LocalCluster(**options, scheduler_kwargs={"dashboard_address": "127.0.0.1:0"}) as cluster,
        Client(cluster) as client,
    ):
        victims = list(client.run(os.getpid).values())[:1]
        lost = victims[0]
        assert client.submit(resources.cores).result() == 1

        def lose_a_worker(done, total):
            while victims:
                os.kill(victims.pop(), signal.SIGKILL)

        assert (
            studies.simulate(**RUN, executor=client.get_executor(), progress=lose_a_worker)
            == expected[0]
        )
        assert lost not in client.run(os.getpid).values()
        outcome = cli(
            "weights --form symplectic -m 6 -q 3 --grade 3 --json --scheduler",
            cluster.scheduler_address,
        )
        assert {
            int(w): count for w, count in json.loads(outcome.out)["weights"].items()
        } == expected[1]


def test_the_command_writes_the_same_csv_with_workers(cli, tmp_path):
    line = "simulate hermitian:4:2 --noise 0.1,0.2 --max-words 5000 -o"
    cli(line, "here.csv")
    subprocess.run(
        [*COMMAND, *line.split(), "pool.csv", "--workers", "3"], check=True, capture_output=True
    )
    assert (tmp_path / "pool.csv").read_bytes() == (tmp_path / "here.csv").read_bytes()
    with open_journal("here.csv"):
        second = subprocess.run(
            [*COMMAND, *line.split(), "here.csv"], capture_output=True, text=True
        )
    assert (second.returncode, second.stderr) == (
        2,
        "polargrass: here.csv: another simulation is writing to it\n",
    )


def draw_otherwise():
    streams.own_streams.cache_clear()
    np.random.default_rng = lambda seed: np.random.Generator(np.random.PCG64DXSM(seed))


def test_a_worker_with_other_random_streams_is_refused():
    with (
        ProcessPoolExecutor(1, initializer=draw_otherwise) as pool,
        pytest.raises(pg.InputError, match="draws other random numbers"),
    ):
        studies.simulate("hermitian:4:2", 0.1, executor=pool)


def decode_otherwise():
    simulation.REVISION += 1


def test_a_worker_with_another_revision_of_the_decoder_is_refused():
    with (
        ProcessPoolExecutor(1, initializer=decode_otherwise) as pool,
        pytest.raises(pg.InputError, match="a worker has revision"),
    ):
        studies.simulate("hermitian:4:2", 0.1, executor=pool)


def test_windows_gets_no_more_workers_than_its_pools_allow(monkeypatch):
    asked = []

    def pool(workers, **_):
        return nullcontext(asked.append(workers))

    monkeypatch.setattr("concurrent.futures.ProcessPoolExecutor", pool)
    for platform in ("win32", "linux"):
        monkeypatch.setattr(executors, "sys", SimpleNamespace(platform=platform))
        with executors.executor_for(62, None):
            pass
    assert asked == [61, 62]
