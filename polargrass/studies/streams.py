"""NumPy may change its random streams between versions. This notices a worker with other ones."""

import hashlib
from functools import cache
from typing import NamedTuple

import numpy as np

from polargrass.decoding.interface import REVISION
from polargrass.errors import InputError


class Streams(NamedTuple):
    numpy: str
    digest: str


@cache
def own_streams() -> Streams:
    """From each kind of draw that channels and decoders make."""
    rng = np.random.default_rng(2**200 + 1)
    draws = [
        *(rng.integers(1, 7, 50, kind) for kind in (np.uint8, np.uint16, np.int64, np.uint64)),
        rng.integers(2**62, size=50),
        rng.random(50),
        rng.standard_normal(2000).round(6),  # its last bit depends on the processor
        rng.permutation(50),
        *(rng.choice(size, 40, replace=False) for size in (50, 10**6)),
    ]
    # With the revision, a worker that is too old to compare revisions refuses as well.
    text = repr([REVISION, *(draw.tolist() for draw in draws)])
    return Streams(np.__version__, hashlib.sha256(text.encode()).hexdigest())


def require_same_streams(expected: Streams) -> None:
    if (own := own_streams()).digest != expected.digest:
        raise InputError(
            f"a worker's NumPy {own.numpy} draws other random numbers than NumPy {expected.numpy} "
            "does here, so the results would depend on the worker",
            advice="install one version on all",
        )
