"""How often `likely` is farther from the received word than the sent one is."""

from collections.abc import Iterator

import numpy as np

from harness import code_named
from polargrass.studies.channels import CHANNELS

COLUMNS = ("Code", "Channel", "Noise", "Words", "`likely`", "Of these, farther than the sent word")

RUNS = [
    ("hermitian:6:2:3", "symmetric", (0.54, 0.56, 0.58, 0.60), 1500),
    ("symplectic:8:2:4", "symmetric", (0.35, 0.37, 0.39), 1500),
    ("symplectic:8:2:3", "symmetric", (0.42, 0.43, 0.44), 800),
    ("hermitian:6:2", "symmetric", (0.66, 0.68, 0.69), 1000),
    ("symplectic:8:2", "symmetric", (0.41, 0.43, 0.44), 1500),
    ("hyperbolic:8:2:3", "symmetric", (0.30, 0.33, 0.36), 1000),
    ("elliptic:8:2:3", "symmetric", (0.16, 0.20, 0.24, 0.28, 0.30), 500),
    ("parabolic:7:3:3", "symmetric", (0.38, 0.42, 0.46), 100),
    ("hermitian:7:2:3", "symmetric", (0.69, 0.70), 40),
    ("symplectic:10:2:3", "symmetric", (0.46, 0.47), 8),
    ("symplectic:8:2", "burst", (0.35,), 200),
]


def rows() -> Iterator[tuple[str, ...]]:
    for spec, channel, levels, count in RUNS:
        code, rng = code_named(spec), np.random.default_rng(0)
        likely = farther = 0
        for noise in levels:
            sent = np.array(code.encode(rng.integers(code.field.order, size=(count, code.k))))
            received = CHANNELS[channel].transmit(code.internal.field, sent, noise, rng)
            result = code.decode(received, seed=0)
            trusted = result.status == "likely"
            likely += int(trusted.sum())
            farther += int((trusted & (result.errors > (received != sent).sum(axis=1))).sum())
        shown = ", ".join(f"{noise:.0%}" for noise in levels)
        yield spec, channel, shown, f"{count * len(levels):,}", f"{likely:,}", str(farther)
