"""Real Dask schedulers and workers on this machine, each in a process of its own."""

import json
import os
import pickle
import signal
import subprocess
import sys
import threading
import time
from contextlib import ExitStack
from types import SimpleNamespace

import pytest

from polargrass import studies
from polargrass.cli import cluster
from polargrass.decoding import interface
from support import COMMAND

# A module on the path hides the installed package.
ABSENT = "raise ModuleNotFoundError(\"No module named 'polargrass'\")"
OLDER = "__version__ = '0.1.0'"
LONG = "simulate hermitian:4:2 --noise 0.01 --max-words 999999999 --max-errors 999999999"


@pytest.fixture
def start(tmp_path):
    def launch(command, stand_in=None, **options):
        env = dict(os.environ)
        if stand_in:
            (folder := tmp_path / f"path{len(list(tmp_path.iterdir()))}").mkdir()
            (folder / "polargrass.py").write_text(stand_in)
            env["PYTHONPATH"] = str(folder)
        process = stack.enter_context(
            subprocess.Popen(command, cwd=tmp_path, env=env, text=True, **options)
        )
        stack.callback(process.kill)
        return process

    with ExitStack() as stack:
        yield launch


def dask(start, *arguments, stand_in=None):
    local = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    return start(
        [sys.executable, "-m", "dask", *arguments, *local], stand_in, stderr=subprocess.DEVNULL
    )


def until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


@pytest.fixture
def scheduler(start, tmp_path):
    """One that has no polargrass: (its process, its address)."""
    process = dask(start, "scheduler", "--port", "0", "--scheduler-file", "s.json", stand_in=ABSENT)
    until(
        lambda: (tmp_path / "s.json").exists() and (tmp_path / "s.json").read_text().endswith("}")
    )
    return process, json.loads((tmp_path / "s.json").read_text())["address"]


def command(start, line, address):
    return start(
        [*COMMAND, *line.split(), "--scheduler", address],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
    )


def test_it_says_what_it_waits_for_and_what_a_worker_lacks(start, scheduler):
    _, address = scheduler
    for stand_in, problem in (
        (ABSENT, "cannot import polargrass"),
        (OLDER, "has polargrass 0.1.0"),
    ):
        run = command(start, LONG, address)
        assert (
            f"waiting for a worker to join the Dask scheduler at {address}" in run.stderr.readline()
        )
        worker = dask(start, "worker", address, "--no-nanny", stand_in=stand_in)
        (line,) = run.communicate(timeout=120)[1].splitlines()
        assert run.returncode == 2
        assert "the Dask worker tcp://127.0.0.1:" in line
        assert problem in line
        worker.kill()


def test_a_scheduler_that_dies_leaves_the_results_so_far(start, scheduler, tmp_path):
    process, address = scheduler
    dask(start, "worker", address, "--no-nanny")
    printing = command(start, f"{LONG} --format json", address)
    assert command(start, "simulate hermitian:4:2 --noise 0.1", address).wait(120) == 0
    stored = command(start, f"{LONG} -o r.csv", address)
    until(
        lambda: (tmp_path / "r.csv").exists() and (tmp_path / "r.csv").read_text().count("\n") > 9
    )
    process.kill()
    outputs = []
    for run in (stored, printing):
        out, err = run.communicate(timeout=120)
        said = [line for line in err.splitlines() if "waiting for a worker" not in line]
        assert (run.returncode, said) == (2, [f"polargrass: lost the Dask scheduler at {address}"])
        outputs.append(out)
    assert studies.read_results(tmp_path / "r.csv")[0].words >= 9 * 1024
    assert json.loads(outputs[1])[0]["words"] >= 1024


def test_it_names_a_worker_that_hangs(start, scheduler, tmp_path):
    _, address = scheduler
    worker = dask(start, "worker", address, "--no-nanny")
    run = command(start, f"{LONG} -o r.csv", address)
    until(lambda: (tmp_path / "r.csv").exists() and (tmp_path / "r.csv").stat().st_size > 400)
    worker.send_signal(signal.SIGSTOP)
    (deadline := threading.Timer(90, run.kill)).start()
    line = next((line for line in run.stderr if "to join" not in line), "")
    deadline.cancel()
    assert "waiting for the Dask worker tcp://127.0.0.1:" in line
    assert "worker-ttl" in line


def test_a_worker_of_the_same_version_needs_the_same_revision(monkeypatch):
    monkeypatch.setattr("distributed.get_worker", lambda: SimpleNamespace(address="there"))
    run, task = cluster._Cluster(None, "")._run, pickle.dumps(int)
    assert run(task) == (None, pickle.dumps(0))
    monkeypatch.setattr(interface, "REVISION", 1)
    assert "with revision 1 of the decoders, and this is" in run(task)[0]
