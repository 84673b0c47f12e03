"""The most random symbol errors that `auto` bears, for every form type and several grades.

Run it with POLARGRASS_THREADS=1 for the times. CODES in the environment picks some of the codes.
"""

import os
import time
from collections.abc import Iterator

import polargrass as pg
from best_decoder import best_percentage
from harness import code_named, duration
from polargrass import studies
from polargrass.decoding.significance import capacity_error_rate

COLUMNS = (
    "Code",
    "[n, k]",
    "Certified up to",
    "Decoded up to",
    "Best decoder",
    "Capacity",
    "Words",
    "Time a word",
)

# For each code, the percentage from which the search walks up or down, and the words at each step.
CODES = {
    "hermitian:5:2": (49, 200),
    "hermitian:6:2": (68, 200),
    "hermitian:7:2": (72, 200),
    "hermitian:5:3": (84, 200),
    "symplectic:8:2": (43, 200),
    "symplectic:8:3": (65, 200),
    "parabolic:7:2": (25, 200),
    "parabolic:7:3": (57, 200),
    "hyperbolic:8:2": (37, 200),
    "hyperbolic:8:3": (62, 200),
    "elliptic:8:2": (35, 200),
    "elliptic:8:3": (62, 200),
    "hermitian:6:2:3": (58, 200),
    "hermitian:7:2:3": (69, 100),
    "symplectic:8:2:3": (43, 200),
    "symplectic:8:2:4": (38, 200),
    "symplectic:10:2:3": (47, 50),
    "hyperbolic:8:2:3": (36, 200),
    "parabolic:9:2:3": (40, 200),
    "parabolic:7:3:3": (48, 100),
    "elliptic:8:2:3": (29, 200),
    "parabolic:9:2:4": (30, 100),
    "hyperbolic:8:2:4": (18, 200),
    "elliptic:10:2:4": (39, 50),
    "elliptic:8:3:3": (55, 50),
    "hyperbolic:8:3:4": (49, 50),
}


def seconds_a_word(code: pg.GrassmannCode, percent: int, words: int) -> float | None:
    """None unless 98% of the words come back right and not `failed`."""
    start, misses = time.perf_counter(), words // 50
    (tally,) = studies.simulate(code, percent / 100, max_words=words, max_errors=misses + 1)
    return (time.perf_counter() - start) / words if tally.errors <= misses else None


def by_union_bound(code: pg.GrassmannCode) -> str:
    try:
        weights = code.weight_distribution(time_limit=30)
    except pg.LimitError:
        return "?"
    return f"{best_percentage(weights, code.n, code.field.order, 0.02)}%"


def rows() -> Iterator[tuple[str, ...]]:
    for spec, (percent, words) in CODES.items():
        if spec not in os.environ.get("CODES", spec).split():
            continue
        code = code_named(spec)
        studies.simulate(code, percent / 100, max_words=1)  # builds the stars
        if seconds := seconds_a_word(code, percent, words):
            while higher := seconds_a_word(code, percent + 1, words):
                percent, seconds = percent + 1, higher
        while not seconds:
            percent -= 1
            seconds = seconds_a_word(code, percent, words)
        limit = capacity_error_rate(code.field.order, code.k / code.n)
        radius, size = f"{code.decoder().radius / code.n:.0%}", f"[{code.n}, {code.k}]"
        yield (
            spec,
            size,
            radius,
            f"{percent}%",
            by_union_bound(code),
            f"{limit:.1%}",
            str(words),
            duration(seconds),
        )
