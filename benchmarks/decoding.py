"""Decoding at t errors, batches, and local decoding."""

from collections.abc import Iterator

import numpy as np

import polargrass as pg
from harness import Row, best_time, duration, expect_equal, name_of, with_errors, within

AT_T = [
    (("hermitian", 6, 2), 10),
    (("hermitian", 7, 2), 2),
    (("hermitian", 5, 3), None),
    (("symplectic", 8, 2), None),
    (("parabolic", 7, 3), None),
]


def one_word(code: pg.GrassmannCode, most: int | None) -> Row:
    messages = code.field.Random((50, code.k), seed=0)
    words = list(with_errors(code, code.encode(messages), code.t))
    expect_equal([code.decode(word, seed=0).message for word in words], messages)
    ours = best_time(lambda: [code.decode(word, seed=0) for word in words]) / len(words)
    baseline = best_time(lambda: messages[0] @ code.G, 20)
    return within(
        f"One `decode` at t errors, {name_of(code)}", ours, "`message @ G`", baseline, most
    )


def batch(code: pg.GrassmannCode, rate: float, count: int) -> Row:
    messages = code.field.Random((count, code.k), seed=0)
    words = with_errors(code, code.encode(messages), round(rate * code.n))
    expect_equal(code.decode(words, seed=0).message, messages)
    each = best_time(lambda: code.decode(words, seed=0), 3) / count
    return Row(f"Batch `decode`, {name_of(code)}, {rate:.0%} errors, a word", duration(each))


def local() -> Row:
    code, rng = pg.line_code("hermitian", m=15, q=2), np.random.default_rng(0)
    message, errors = code.field.Random(code.k, seed=0), dict[int, int]()

    def read(positions: list[int]) -> np.ndarray:
        draws = rng.integers(1, 4, len(positions)) * (rng.random(len(positions)) < 0.3)
        noise = [errors.setdefault(p, e) for p, e in zip(positions, draws.tolist(), strict=True)]
        return code.symbols(message, positions) + code.field(noise)

    expect_equal(code.decode_local(read, seed=0).message, message)
    seconds = best_time(lambda: code.decode_local(read, seed=0), 1, warm=False)
    return Row(
        "`decode_local`, hermitian:15:2, 30% errors",
        f"{duration(seconds)}, {len(errors):,} symbols",
    )


def rows() -> Iterator[Row]:
    for parameters, most in AT_T:
        yield one_word(pg.line_code(*parameters), most)
    for m, rate, count in (
        (5, 0, 20000),
        (5, 0.1, 20000),
        (5, 0.45, 1000),
        (6, 0.6, 200),
        (7, 0.7, 10),
    ):
        yield batch(pg.line_code("hermitian", m, 2), rate, count)
    yield local()
