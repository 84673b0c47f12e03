"""A Dask cluster as an executor that never waits in silence."""

from __future__ import annotations

import logging
import pickle
import time
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, Executor, Future
from contextlib import contextmanager, suppress
from functools import partial
from importlib.metadata import version
from typing import Any

from polargrass.cli import faults
from polargrass.decoding.interface import REVISION
from polargrass.errors import InputError, PolarGrassError

_CONNECT_SECONDS = 10
_POLL_SECONDS = 1
_REMIND_SECONDS = 300
_SILENT_SECONDS = 15  # workers report every 0.5 to 5 seconds


def _runner() -> Callable[[str, bytes], tuple[str | None, bytes | None]]:
    """What a worker runs: (a problem, or else the pickled result).

    It is a local function, so it travels whole and its task travels as bytes. The scheduler then
    needs no polargrass, and a worker that lacks it can say so.
    """

    def run(expected: str, task: bytes) -> tuple[str | None, bytes | None]:
        import pickle
        import socket

        from distributed import get_worker

        where = f"the Dask worker {get_worker().address} on {socket.gethostname()}"
        try:
            from importlib import import_module

            found = import_module("polargrass").__version__
            if found == expected.partition(" ")[0]:
                revision = import_module("polargrass.decoding.interface").REVISION
                found += f" with revision {revision} of the decoders"
        except Exception as error:
            return f"{where} cannot import polargrass ({error}); install {expected} there", None
        if found != expected:
            return f"{where} has polargrass {found}, and this is {expected}", None
        try:
            return None, pickle.dumps(pickle.loads(task)())
        except Exception as error:
            return f"on {where}: {error or type(error).__name__}", None

    return run


class _Cluster(Executor):
    def __init__(self, client: Any, address: str) -> None:
        self._client = client
        self._address = address
        self._run = partial(
            _runner(), f"{version('polargrass')} with revision {REVISION} of the decoders"
        )
        self._said: set[str] = set()
        self._said_at = time.monotonic()
        self._heard: dict[str, tuple[float, float]] = {}  # its last report, and when we saw that

    def submit(self, function: Callable[..., Any], /, *args: Any, **keywords: Any) -> Future[Any]:
        task = pickle.dumps(partial(function, *args, **keywords))
        with self._explaining():
            return _Pending(self._client.submit(self._run, task, pure=False), self._wait)

    def _wait(self, future: Any) -> Any:
        with self._explaining():
            answer = None
            patience = _POLL_SECONDS
            while answer is None:
                with suppress(TimeoutError):
                    answer = future.result(patience)
                if answer is None:
                    # A finished result may lie on a silent worker, or only be slow to fetch.
                    patience *= 2 if future.done() else 1
                    self._remind()
        problem, result = answer
        if problem:
            raise InputError(problem)
        return pickle.loads(result)

    def _remind(self) -> None:
        """Say what we are waiting for: each cause when it appears, and again every few minutes."""
        cluster = self._client.sync(
            self._client.scheduler.identity, callback_timeout=6 * _CONNECT_SECONDS
        )
        causes = list(self._causes(cluster["workers"]))
        if not causes or time.monotonic() > self._said_at + _REMIND_SECONDS:
            self._said.clear()
        for cause in causes:
            if cause not in self._said:
                self._said.add(cause)
                self._said_at = time.monotonic()
                faults.say(f"waiting for {cause}; Ctrl-C stops")

    def _causes(self, workers: dict[str, Any]) -> Iterator[str]:
        """What we may be waiting for. Silence is timed by our clock; the scheduler's may differ."""
        if not workers:
            yield f"a worker to join the Dask scheduler at {self._address}"
        for address, worker in workers.items():
            if self._heard.get(address, (None, 0.0))[0] != worker["last_seen"]:
                self._heard[address] = worker["last_seen"], time.monotonic()
            elif time.monotonic() > self._heard[address][1] + _SILENT_SECONDS:
                yield (
                    f"the Dask worker {address}, which has fallen silent, or for the scheduler to "
                    "drop it after its worker-ttl (5 minutes by default)"
                )

    @contextmanager
    def _explaining(self) -> Iterator[None]:
        """Turn Dask's errors about lost workers and schedulers into ours."""
        from distributed import KilledWorker

        try:
            yield
        except KilledWorker as error:
            problem = (
                f"a task killed one Dask worker after another, last {error.last_worker.address}"
            )
            raise PolarGrassError(problem, advice="they may lack memory") from None
        except Exception as error:
            if self._client.status == "running" and not isinstance(error, OSError | CancelledError):
                raise
            raise PolarGrassError(f"lost the Dask scheduler at {self._address}") from None


class _Pending(Future[Any]):
    def __init__(self, future: Any, wait: Callable[[Any], Any]) -> None:
        super().__init__()
        self._future = future
        self._wait = wait

    def result(self, timeout: float | None = None) -> Any:
        return self._wait(self._future)

    def cancel(self) -> bool:
        """Dask drops a task that nobody waits for."""
        self._future.release()
        return True


@contextmanager
def connected(address: str) -> Iterator[Executor]:
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            "--scheduler needs Dask: install polargrass with the extra [cluster]"
        ) from None
    logging.disable(logging.ERROR)  # Dask would add a traceback to each of our messages
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach the Dask scheduler at {address!r}: {error}") from None
    try:
        yield _Cluster(client, address)
    finally:
        with suppress(Exception):  # the scheduler may be gone
            client.close(timeout=2)
