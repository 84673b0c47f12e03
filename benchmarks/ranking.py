"""ι and ι⁻¹: one at a time, in batches, and as m, the grade and q grow."""

import math
import subprocess
import sys
from collections.abc import Iterator
from functools import partial

import numpy as np

import polargrass as pg
from harness import Row, best_time, code_named, duration, expect_equal, faster, within

BATCH = 10**6


def one_at_a_time(
    subspaces: pg.PolarGrassmannian, count: int, repeats: int = 5
) -> tuple[float, float]:
    """The seconds for one rank, and for one unrank."""
    bases = list(subspaces.space.subspaces(subspaces.grade).sample(count, seed=0))
    indices = [subspaces.rank(basis) for basis in bases]
    expect_equal([subspaces.unrank(index) for index in indices], bases)
    rank = best_time(lambda: [subspaces.rank(basis) for basis in bases], repeats)
    return rank / count, best_time(lambda: [subspaces.unrank(i) for i in indices], repeats) / count


def in_batches(lines: pg.PolarGrassmannian, count: int = BATCH) -> tuple[float, float]:
    indices = np.random.default_rng(0).integers(lines.size, size=count)
    bases = lines.unrank_many(indices)
    expect_equal(lines.rank_many(bases), indices)
    return best_time(lambda: lines.rank_many(bases)) / count, best_time(
        lambda: lines.unrank_many(indices)
    ) / count


def hermitian_lines(m: int, q: int) -> pg.PolarGrassmannian:
    return pg.polar_space("hermitian", m, q).lines


def rows() -> Iterator[Row]:
    lines = hermitian_lines(9, 2)
    paper = one_at_a_time(lines.space.subspaces(2, counter="paper"), 100)
    for name, ours, theirs in zip(
        ("rank", "unrank"), one_at_a_time(lines, 1000), paper, strict=True
    ):
        yield faster(f"One `{name}`, hermitian:9:2", ours, "paper", theirs)
    for name, ours, theirs in zip(("rank", "unrank"), in_batches(lines), paper, strict=True):
        yield faster(f"`{name}_many`, hermitian:9:2, a line", ours, "paper", theirs)
    planes = in_batches(pg.polar_space("hermitian", 12, 2).subspaces(3), 10**5)
    for name, ours, theirs in zip(("rank", "unrank"), planes, in_batches(lines), strict=True):
        yield within(f"`{name}_many`, hermitian:12:2:3, a plane", ours, "a line at m = 9", theirs)
    lines = hermitian_lines(9, 3)
    paper = one_at_a_time(lines.space.subspaces(2, counter="paper"), 20)
    for name, ours, theirs in zip(("rank", "unrank"), in_batches(lines), paper, strict=True):
        yield faster(f"`{name}_many`, hermitian:9:3, a line", ours, "paper", theirs)
    for form, m, q in (("symplectic", 12, 2), ("parabolic", 11, 3)):
        rank, unrank = in_batches(pg.polar_space(form, m, q).lines)
        yield Row(
            f"`rank_many`, `unrank_many`, {form}:{m}:{q}, a line",
            f"{duration(rank)}, {duration(unrank)}",
        )
    yield from at_any_grade()
    yield from first_calls()
    yield from growth()
    yield from local_decoding()


def one_unrank(spec: str, count: int = 20) -> float:
    """The seconds for an index that has not been seen, once as many others have been."""
    subspaces = code_named(spec).subspaces
    subspaces.sample(count * 10, seed=0)
    rounds = iter(
        subspaces.internal.random_indices(3 * count, np.random.default_rng(1)).reshape(3, -1)
    )
    return best_time(lambda: [subspaces.unrank(i) for i in next(rounds)], 3, warm=False) / count


def at_any_grade() -> Iterator[Row]:
    """The baseline is the plain engine, which asks about every column."""
    for spec in ("hermitian:6:5:3", "symplectic:20:2:10", "hermitian:14:2:6"):
        ranker = code_named(spec).subspaces.internal
        index = ranker.random_indices(1, np.random.default_rng(0))
        found = np.empty_like(expected := ranker.bases(index))
        plain = best_time(partial(ranker.ways.by_columns.unrank, index, found), 1, warm=False)
        expect_equal(found, expected)
        yield faster(f"One `unrank`, {spec}", one_unrank(spec), "by whole columns", plain)
    for spec in ("hermitian:6:8:3", "symplectic:6:256:3"):
        batch = in_batches(code_named(spec).subspaces, 10**4)[1]
        yield Row(
            f"One `unrank`; in a batch, {spec}", f"{duration(one_unrank(spec))}; {duration(batch)}"
        )
    for spec in ("symplectic:200:2:100", "hermitian:100:3:50", "hermitian:1000:256:2"):
        yield Row(f"One `unrank`, {spec}", duration(one_unrank(spec, 1)))


def first_rank(spec: str) -> float:
    """The seconds for the first `rank` of a space, in a new process that has its kernels cached."""
    script = """import sys, time, polargrass as pg
(code,) = pg.studies.parse_codes(sys.argv[1])
basis = pg.parse_matrix(sys.stdin.read(), code.field)
start = time.perf_counter()
code.subspaces.rank(basis)
print(time.perf_counter() - start)"""
    basis = str(code_named(spec).subspaces.sample(1, seed=0)[0].tolist())
    return float(
        subprocess.check_output([sys.executable, "-c", script, spec], input=basis, text=True)
    )


def first_calls() -> Iterator[Row]:
    """Each form beside the symplectic space of its size, over the same field."""
    for m, order, grade in ((160, 2, 79), (160, 3, 79), (120, 4, 59), (100, 9, 49), (2000, 4, 4)):
        baseline = f"symplectic:{m}:{order}:{grade}"
        specs = [f"{form}:{m}:{order}:{grade}" for form in ("hyperbolic", "elliptic")]
        specs.append(f"parabolic:{m - 1}:{order}:{grade}")
        if (q := math.isqrt(order)) ** 2 == order:
            specs += [f"hermitian:{size}:{q}:{grade}" for size in (m, m - 1)]
        seconds = first_rank(baseline)
        for spec in specs:
            yield within(f"The first `rank`, {spec}", first_rank(spec), baseline, seconds)


def growth() -> Iterator[Row]:
    """Field steps grow as m·grade·(grade² + Q). Long integers add a factor m·grade·log Q."""
    for what, small, large in (
        ("m", "hermitian:20:2:3", "hermitian:200:2:3"),
        ("m", "hermitian:200:2:3", "hermitian:2000:2:3"),
        ("the grade", "symplectic:200:2:10", "symplectic:200:2:100"),
        ("Q", "parabolic:9:101:4", "parabolic:9:1009:4"),
        ("Q", "parabolic:9:1009:4", "parabolic:9:10007:4"),
    ):
        yield within(f"Ten times {what}: {large}", one_unrank(large, 3), small, one_unrank(small))


def local_decoding() -> Iterator[Row]:
    for spec in ("hermitian:6:8:3", "symplectic:6:256:3"):
        code, rng = code_named(spec), np.random.default_rng(0)
        message = rng.integers(code.field.order, size=code.k)

        def read(positions, code=code, message=message, rng=rng):
            errors = rng.integers(1, code.field.order, len(positions))
            return np.array(code.symbols(message, positions)) ^ errors * (
                rng.random(len(errors)) < 0.1
            )

        def decode(code=code, message=message, read=read):
            expect_equal(code.decode_local(read, seed=0).message, message)

        yield Row(f"`decode_local` at 10% errors, {spec}", duration(best_time(decode, 3)))
