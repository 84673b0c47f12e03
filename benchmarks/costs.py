"""The estimates of polargrass/base/costs.py beside the clock. Run it with POLARGRASS_THREADS=1."""

from collections.abc import Iterator
from functools import partial

import galois
import numpy as np

import polargrass as pg
import time_limits
from harness import Row, best_time, code_named, within
from polargrass.automorphisms.actions import actions_of
from polargrass.automorphisms.subcode_chain import kept_chain
from polargrass.base import costs
from polargrass.base.meter import Meter
from polargrass.classes.classification import classify
from polargrass.compiled import candidates
from polargrass.decoding.batch import new_batch
from polargrass.decoding.prepared import Prepared, prepared_for
from polargrass.decoding.stages import belief_kernels, information_sets, neighbours, stars
from polargrass.decoding.stages.likelihood import exhaustive_for
from polargrass.distance import generalized
from polargrass.dual import macwilliams
from polargrass.fourier.transform import transform
from polargrass.handles.encoders.minor_encoder import encoder_for
from polargrass.symmetry.orbits import Orbits, as_affine
from polargrass.weights.counting.cosets import CosetCounter
from polargrass.weights.work import Work


def row(work: str, seconds: float, nanoseconds: float) -> Row:
    return within(work, seconds, "estimate", nanoseconds / costs.SECOND)


def noise_for(code: Prepared) -> np.ndarray:
    return np.random.default_rng(0).integers(code.field.order, size=(1, code.n), dtype=np.int32)


def decoding(spec: str) -> Iterator[Row]:
    code = prepared_for(code_named(spec).internal)
    table, word, found = code.encoder.table, noise_for(code), code.stars
    work = candidates.new_workspace(table)
    seconds = best_time(lambda: candidates.errors_of(table, work, word[0], code.n), 20)
    yield row(f"candidate, {spec}", seconds, information_sets.encoding_cost(table))

    def draw() -> None:
        batch = new_batch(code.field, code.k, word, 1)
        information_sets.search(table, code.encoder.columns, 500, 500, 0, batch)

    name = "information set, long code" if code.n >= 20_000 else "information set"
    yield row(f"{name}, {spec}", best_time(draw, 2) / 500, information_sets.draw_cost(code))
    chosen, scratch = np.arange(16), stars.new_scratch(found)
    block, lanes = scratch.block, scratch.lanes

    def decode_stars() -> None:
        stars._scatter_stars(found, word[0], chosen, block, lanes)
        transform(block, found.p)
        stars._read_findings(code.field.order, found, chosen, block, lanes, scratch.findings)

    seconds = best_time(decode_stars, 20)
    yield row(f"stars, {spec}", seconds * len(found.positions) / 16, found.nanoseconds)
    beliefs = np.zeros(code.n * code.field.order, np.float32)
    told = np.zeros(2 * found.positions.size * code.field.order, np.float32)
    seconds = best_time(
        lambda: belief_kernels._sweep(found, np.float32(0.5), beliefs, told, block.view(np.float32))
    )
    yield row(f"belief sweep, {spec}", seconds, found.sweep_nanoseconds)


def lifting(spec: str) -> Iterator[Row]:
    code, rng = code_named(spec).internal, np.random.default_rng(0)
    seconds = best_time(lambda: encoder_for.__wrapped__(code.frame, code.grade).generator)
    yield row(f"listing, {spec}", seconds, code.encoder.listing_nanoseconds)
    seconds = best_time(lambda: kept_chain(code, actions_of(code, rng, True), rng))
    yield row(f"chain, {spec}", seconds, costs.chain(code.k))
    counter = CosetCounter(code.encoder, np.eye(10, code.k, dtype=np.uint8))
    messages = np.ones((10, code.k), np.uint8)
    seconds = best_time(lambda: counter.weights(messages, 0, 10 * counter.shape.blocks))
    yield row(f"coset, {spec}", seconds / 10, counter.nanoseconds)
    small = code_named("hermitian:5:2").internal
    group = as_affine(actions_of(small, rng))
    seconds = best_time(lambda: Orbits(small.field, group, small.k, rng).all())
    yield row("orbits, 4¹⁰ vectors", seconds, costs.orbits(4**small.k, 2, small.k))
    orbits = Orbits(small.field, group, small.k, rng)
    seconds = best_time(partial(orbits.stabiliser, orbits.all()[0][-1]))
    yield row("stabiliser, 4¹⁰ vectors", seconds, costs.stabiliser(small.k))
    search = generalized._Search(small, 600)
    seconds = best_time(lambda: list(search.weights(192, 5)), 1, False)
    yield row("generalized weights, hermitian:5:2", seconds, search.meter.spent)


def classes(spec: str) -> Row:
    code, meter = code_named(spec).internal, Meter("the classes", 600)
    classify(code, Meter("a first run, which compiles", 600))
    seconds = best_time(lambda: classify(code, meter), 1, False)
    return row(f"classes, {spec}", seconds, meter._total)


def baselines() -> Iterator[Row]:
    code = prepared_for(pg.LinearCode(galois.ReedSolomon(255, 32)).internal)
    seconds = best_time(lambda: code.algebra.decode(noise_for(code)))
    yield row("algebraic decoding, RS(255, 32)", seconds, costs.algebraic_decoding(255, 224))
    code = prepared_for(code_named("hermitian:7:2").internal)
    table, light = code.encoder.table, code.light_messages
    seconds = best_time(
        lambda: neighbours._descend_hard(
            table, light, 1, new_batch(code.field, code.k, noise_for(code), 1)
        )
    )
    yield row("neighbours, hermitian:7:2", seconds, costs.neighbours(code.n, code.k))
    for shape, name in (((100, 1, 4096), "by a list"), ((2000, 3, 64), "soft")):
        small = time_limits.random_code(*shape)
        soft = np.random.default_rng(0).normal(size=(small.n, shape[2]))
        seconds = best_time(partial(small.decode_soft, soft, "ml"), 1)
        estimate = prepared_for(small.internal).likelihood_cost(soft=True)
        yield row(f"maximum likelihood, {name}, {small.name}", seconds, estimate)


def series(spec: str) -> Row:
    code = code_named(spec).internal
    work = Work(code.order, code.k, 600, None)
    ask = partial(code.frame.provider.ask, "weight_distribution", grade=2, work=work)
    return row(f"series, {spec}", best_time(ask, 1, False), work.internal._total)


def rows() -> Iterator[Row]:
    yield from time_limits.rows()  # first, since it forks, and galois's codes start OpenMP
    for spec in ("symplectic:8:2:3", "hermitian:7:2", "parabolic:7:3"):
        yield from decoding(spec)
    code = prepared_for(code_named("hermitian:6:2").internal)
    seconds = best_time(
        lambda: exhaustive_for(code).decode(new_batch(code.field, code.k, noise_for(code), 1)), 1
    )
    yield row("maximum likelihood, hermitian:6:2", seconds, code.exhaustive_cost)
    yield from lifting("hermitian:6:2:3")
    yield from map(classes, ("hermitian:6:2:3", "symplectic:6:9:3", "symplectic:8:2:3"))
    huge, rng = code_named("hermitian:15:2"), np.random.default_rng(0)
    seconds = best_time(
        lambda: huge.decode_local(lambda at: rng.integers(4, size=len(at)), 0, 20_000), 1
    )
    yield row("local read, hermitian:15:2, pure noise", seconds / 20_000, costs.READ)
    yield from baselines()
    for spec in ("hermitian:80:2", "hyperbolic:40:4"):
        yield series(spec)
    for spec, last in (("hermitian:6:2", 6237), ("hermitian:37:2", 100)):
        long = code_named(spec)
        weights = long.weight_distribution()
        seconds = best_time(partial(macwilliams.transform, weights, long.n, 4, last), 1)
        yield row(
            f"dual weights, {spec}",
            seconds,
            macwilliams.estimate(long.internal, last, len(weights)),
        )
