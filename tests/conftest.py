import io
import sys
from typing import NamedTuple

import pytest
from hypothesis import HealthCheck, settings

from polargrass.cli import run

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=40,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


class Outcome(NamedTuple):
    code: int
    data: bytes
    err: str

    @property
    def out(self):
        return self.data.decode()


@pytest.fixture
def cli(capsysbinary, monkeypatch, tmp_path):
    """Runs a command in this process, in an empty directory. A string is split at spaces."""
    monkeypatch.chdir(tmp_path)

    def invoke(line, *more, stdin=b""):
        data = stdin.encode() if isinstance(stdin, str) else stdin
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(data)))
        code = run([*line.split(), *map(str, more)])
        captured = capsysbinary.readouterr()
        return Outcome(code, captured.out, captured.err.decode())

    return invoke
