"""The weight distribution of any small code: one transform for each orbit of cosets."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable
from contextlib import closing
from functools import lru_cache, partial
from typing import NamedTuple

import numpy as np

from polargrass.base import costs
from polargrass.base.limits import MAX_QUOTIENT, memory_budget, require_weights_in_reach
from polargrass.base.tasks import Progress, results_in_order
from polargrass.base.wording import brief
from polargrass.encoding import spectrum
from polargrass.encoding.encoder import Encoder
from polargrass.encoding.handle import CodeHandle
from polargrass.encoding.minor_encoder import MinorEncoder
from polargrass.errors import LimitError
from polargrass.fields import Array
from polargrass.weights.cosets import CosetCounter
from polargrass.weights.orbits import orbits
from polargrass.weights.splitting import PLAIN, Split, possible_splits, split_code
from polargrass.weights.workers import Workers

_TASK_NANOSECONDS = 2 * costs.SECOND


class Plan(NamedTuple):
    split: Split
    nanoseconds: int  # on one core


def _coset_cost(encoder: Encoder, fibre: int) -> int | None:
    shape = spectrum.shape_of(encoder.field, encoder.n, fibre)
    scores = encoder.n * encoder.field.order
    if scores >= 2**31 or 2 * (shape.memory + 32 * scores) > memory_budget():
        return None
    return shape.nanoseconds + costs.histogram(scores) + costs.COSET_SETUP


def _estimate(encoder: Encoder, split: Split) -> int | None:
    """The cost of a split, with a guess at its number of orbits; None if it cannot be done."""
    order = encoder.field.order
    if split == PLAIN or not isinstance(encoder, MinorEncoder):
        cost = _coset_cost(encoder, encoder.k)
        return cost and cost // (order - 1) + 50 * costs.COSET_SETUP
    m, grade = encoder.form.m, encoder.grade
    quotient = split.quotient_dimension(m, grade)
    if order**quotient > MAX_QUOTIENT or quotient >= encoder.k:
        return None
    count = 1
    for side in (split.inside, m - split.inside)[: 1 + split.both_sides]:
        # Lines have about one invariant in GF(q) for each pair; other grades have larger spaces.
        group = order ** (side * (side - 1) // 2)
        count *= max(encoder.form.q ** (side // 2) + side, order ** math.comb(side, grade) // group)
    cost = _coset_cost(encoder, encoder.k - quotient)
    return cost and min(count, order**quotient) * cost + costs.ORBIT_VECTOR * order**quotient


@lru_cache(16)
def cheapest_plan(encoder: Encoder) -> Plan | None:
    """The split to use, or None if none fits in memory."""
    plans = [Plan(s, cost) for s in possible_splits(encoder) if (cost := _estimate(encoder, s))]
    return min(plans, key=lambda plan: plan.nanoseconds, default=None)


def weight_distribution(
    encoder: Encoder,
    time_limit: float,
    workers: Workers | None = None,
    progress: Progress | None = None,
    split: Split | None = None,
) -> dict[int, int]:
    field, k = encoder.field, encoder.k
    if split is None:
        require_weights_in_reach(field.order, k, time_limit)
        if (plan := cheapest_plan(encoder)) is None:
            raise LimitError(
                f"the transform for words of {brief(encoder.n)} symbols over {field} does not fit "
                "in memory; weight(message) gives one word's weight"
            )
        require_weights_in_reach(field.order, k, time_limit, plan.nanoseconds)
        split = plan.split
    code = split_code(encoder, split)
    representatives, sizes = orbits(field, code.actions)
    messages = field.matmul(representatives, code.change[code.fibre_dimension :])
    shape = spectrum.shape_of(field, encoder.n, code.fibre_dimension)
    if len(sizes) * shape.nanoseconds > 4 * time_limit * 1e9:  # far more orbits than guessed
        require_weights_in_reach(field.order, k, time_limit, len(sizes) * shape.nanoseconds)
    step = max(2, shape.blocks * _TASK_NANOSECONDS // shape.nanoseconds)
    pieces = [
        (orbit, first, min(first + step, shape.blocks))
        for orbit in range(len(sizes))
        for first in range(0, shape.blocks, step)
    ]
    fibre, executor = (
        code.change[: code.fibre_dimension].tobytes(),
        workers.executor if workers else None,
    )
    work = (
        partial(_remote_weights, workers.rebuild, fibre)
        if workers
        else _coset_counter(encoder, fibre).weights
    )
    tasks = (partial(work, messages[orbit], first, last) for orbit, first, last in pieces)
    total: Counter[int] = Counter()
    try:
        with closing(results_in_order(tasks, executor, ahead=1024)) as results:
            for done, (piece, weights) in enumerate(zip(pieces, results, strict=True), 1):
                total.update({weight: count * sizes[piece[0]] for weight, count in weights.items()})
                if progress:
                    progress(done, len(pieces))
    finally:
        _coset_counter.cache_clear()
    return dict(sorted(total.items()))


@lru_cache(1)
def _coset_counter(encoder: Encoder, fibre: bytes) -> CosetCounter:
    rows = np.frombuffer(fibre, encoder.field.dtype).copy()
    return CosetCounter(encoder, rows.reshape(len(rows) // encoder.k, encoder.k))


def _remote_weights(
    rebuild: Callable[[], CodeHandle], fibre: bytes, message: Array, first: int, last: int
) -> Counter[int]:
    """A task for any executor: a worker rebuilds the code from its parameters, once."""
    return _coset_counter(rebuild().encoder, fibre).weights(message, first, last)
