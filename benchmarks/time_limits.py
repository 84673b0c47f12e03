"""Every call that has a `time_limit`, on small and large fields and on lopsided codes.

`simulate`, `decode_file` and `plot_error_rates` hand theirs on to these. Each row runs in a forked
process in which the kernels are loaded, and nothing is known about the code.
"""

import multiprocessing
import time
from collections.abc import Callable, Iterator
from contextlib import suppress

import numpy as np

import polargrass as pg
from harness import Row, code_named, duration, figure

FOR_A_WORD, FOR_A_STUDY, PATIENCE = 0.05, 1.0, 30.0  # seconds
MOST_SYMBOLS = 2**21  # in a word or its likelihoods; reading more takes longer than the limit


def random_code(n: int, k: int, order: int, light_row: int = 0) -> pg.LinearCode:
    rows = np.random.default_rng(0).integers(order, size=(k, n))
    if light_row:
        rows[0] = np.arange(n) < light_row
    name = f"[{n}, {k}] over GF({order})" + f", a row of weight {light_row}" * bool(light_row)
    return pg.LinearCode(type(pg.parse_matrix("1", order))(rows), name=name)


def codes() -> Iterator[pg.LinearCode]:
    shapes = [(5, 2, 1031), (100, 1, 4096), (30, 1, 65521), (12, 3, 251), (40, 2, 2187)]
    shapes += [(20, 10, 256), (63, 36, 2), (300, 22, 2), (60, 14, 3), (1000, 976, 2)]
    shapes += [(10**6, 2, 2), (10**5, 3, 64), (30_000, 40, 2, 3), (5000, 12, 5, 1)]
    yield from (random_code(*shape) for shape in shapes)
    names = "hermitian:6:2 hermitian:6:2:3 symplectic:8:2:4 parabolic:9:2:3 hermitian:4:16"
    names += " symplectic:4:61 elliptic:4:251:1 symplectic:6:7:3 symplectic:6:16:3 hermitian:40:2"
    yield from map(code_named, names.split())


def calls(code: pg.LinearCode) -> Iterator[tuple[str, float, Callable[..., object]]]:
    rng, order = np.random.default_rng(0), code.field.order
    if code.n <= MOST_SYMBOLS:
        word = rng.integers(order, size=code.n)
        yield "decode", FOR_A_WORD, lambda **limit: code.decode(word, seed=0, **limit)
    if code.n * order <= MOST_SYMBOLS:
        soft = rng.normal(size=(code.n, order))
        yield "decode_soft", FOR_A_WORD, lambda **limit: code.decode_soft(soft, seed=0, **limit)
    for name in ("weight_distribution", "minimum_distance", "generalized_weights"):
        yield name, FOR_A_STUDY, getattr(code, name)
    yield "dual_weight_distribution", FOR_A_STUDY, code.dual_weight_distribution
    yield "compare", FOR_A_STUDY, lambda **limit: pg.studies.compare(code, properties=True, **limit)


def seconds_for(call: Callable[..., object], limit: float) -> float:
    start = time.perf_counter()
    with suppress(pg.LimitError):
        call(time_limit=limit)
    return time.perf_counter() - start


def in_a_fork(call: Callable[..., object], limit: float, repeats: int) -> list[float]:
    """The seconds of each call that ended within PATIENCE."""
    context = multiprocessing.get_context("fork")
    received, sent = context.Pipe(duplex=False)
    child = context.Process(
        target=lambda: [sent.send(seconds_for(call, limit)) for _ in range(repeats)]
    )
    child.start()
    times: list[float] = []
    while len(times) < repeats and received.poll(PATIENCE):
        times.append(received.recv())
    child.kill()
    return times + [PATIENCE] * (repeats - len(times))


def rows() -> Iterator[Row]:
    for code in (random_code(70, 30, 2), random_code(9, 2, 257), code_named("symplectic:6:3:3")):
        for _, limit, call in calls(code):
            seconds_for(call, limit)
    for code in codes():
        for name, limit, call in calls(code):
            first, *later = in_a_fork(call, limit, 1 + (limit == FOR_A_WORD))
            ratio = f"{figure(first / limit)}× the limit"
            ratio += "".join(f"; the next word {figure(each / limit)}×" for each in later)
            yield Row(f"`{name}`, {code.name}", duration(first), f"limit {duration(limit)}", ratio)
