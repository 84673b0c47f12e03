"""Batch encoding, and the first word of a code too long for G."""

import tracemalloc
from collections.abc import Iterator

import numpy as np

import polargrass as pg
from harness import Row, best_time, code_named, expect_equal, faster, name_of, within
from polargrass.handles.encoders.minor_encoder import encoder_for
from polargrass.ranking.plugin_counters import counter_for
from polargrass.ranking.ranker import ranker_for

OUTPUT_SYMBOLS = 2**26
REPEATS = 60  # on a virtual machine the first dozen wait for the host to supply pages
BATCHES = [
    "hermitian:5:2",
    "hermitian:6:2",
    "hermitian:7:2",
    "hermitian:5:3",
    "symplectic:8:2",
    "parabolic:7:3",
]


def galois_time_a_symbol(code: pg.GrassmannCode) -> float:
    messages = code.field.Random((2**21 // code.n, code.k), seed=0)
    expect_equal(code.encode(messages), messages @ code.G)
    return best_time(lambda: messages @ code.G, 3) / (len(messages) * code.n)


def batch(code: pg.GrassmannCode) -> Iterator[Row]:
    messages = code.field.Random((OUTPUT_SYMBOLS // code.n, code.k), seed=1)
    words = np.asarray(code.encode(messages))
    expect_equal(words[[0, -1]], messages[[0, -1]] @ code.G)
    ours, work = (
        best_time(lambda: code.encode(messages), REPEATS),
        f"Batch `encode`, {name_of(code)}",
    )
    yield faster(work, ours, "galois", galois_time_a_symbol(code) * words.size)
    yield within(work, ours, "copy", best_time(words.copy, REPEATS))


def first_word() -> Iterator[Row]:
    message = np.random.default_rng(0).integers(4, size=36)

    def encode() -> np.ndarray:
        for cache in (encoder_for, ranker_for, counter_for):
            cache.cache_clear()
        return pg.line_code("hermitian", m=9, q=2).encode(message)

    code, word = pg.line_code("hermitian", m=9, q=2), encode()
    positions = np.random.default_rng(1).integers(code.n, size=100_000)
    expect_equal(word[positions], code.symbols(message, positions))
    baseline = galois_time_a_symbol(pg.line_code("hermitian", m=7, q=2)) * code.n
    work = "First `encode`, hermitian:9:2, no G"
    yield faster(work, best_time(encode), "galois's rate", baseline)
    tracemalloc.start()
    encode()
    extra = (tracemalloc.get_traced_memory()[1] - code.n) / 1e6
    tracemalloc.stop()
    yield Row(
        f"{work}: memory beyond the output",
        f"{extra:.0f} MB",
        f"the output {code.n / 1e6:.0f} MB",
        f"{extra * 1e6 / code.n:.2f}×",
    )


def rows() -> Iterator[Row]:
    for spec in BATCHES:
        yield from batch(code_named(spec))
    yield from first_word()
