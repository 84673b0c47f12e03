"""Carries out a `planning.Plan`: one transform for each orbit of cosets, here or on workers."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Generator, Iterator
from contextlib import closing
from functools import lru_cache, partial
from typing import NamedTuple

import numpy as np

from polargrass.base import costs
from polargrass.base.limits import refuse
from polargrass.base.meter import Meter
from polargrass.base.tasks import results_in_order
from polargrass.base.wording import brief
from polargrass.fields import Array
from polargrass.fourier.shape import shape_of
from polargrass.handles.base import CodeHandle
from polargrass.handles.polar import PolarHandle
from polargrass.weights.counting import planning
from polargrass.weights.counting.cosets import CosetCounter
from polargrass.weights.workers import Workers

_TASK_NANOSECONDS = costs.SECOND
_TASKS_AHEAD = 1024  # enough to fill a large cluster


class Piece(NamedTuple):
    """One task: the units from `first` up to `last` of some cosets, as `CosetCounter` counts."""

    cosets: planning.Cosets
    first: int
    last: int
    nanoseconds: int


def plan_within(code: CodeHandle, meter: Meter, symmetric: bool | None = None) -> planning.Plan:
    """Plan the count. By default it uses automorphisms, unless finding them costs too much."""
    if symmetric is None:
        one_transform = shape_of(code.field.order, code.n, code.k).nanoseconds
        with_scalars_alone = (one_transform + costs.tally(code.order**code.k)) // (code.order - 1)
        symmetric = with_scalars_alone > costs.chain(code.k)
    plan = planning.plan_for(code, meter.require, symmetric)
    return accepted(code, plan, meter)


def accepted(code: CodeHandle, plan: planning.Plan, meter: Meter) -> planning.Plan:
    """The same plan, unless it needs too much memory or time."""
    if any(plan.counter(cosets.cut).nanoseconds is None for cosets in plan.cosets):
        what = f"the transform for words of {brief(code.n)} symbols over {code.field}"
        refuse(f"{what} does not fit in memory", meter.instead)
    meter.expect(plan.planning + plan.counting)
    meter.advance(plan.planning)
    return plan


def _pieces(plan: planning.Plan) -> Iterator[Piece]:
    """Cut a plan into tasks of about a second."""
    for cosets in plan.cosets:
        counter = plan.counter(cosets.cut)
        blocks = counter.shape.blocks
        each = 1 + (counter.nanoseconds or 0) // blocks
        units = len(cosets.messages) * blocks
        step = max(2, _TASK_NANOSECONDS // each)
        for first in range(0, units, step):
            skipped = first // blocks
            last = min(first + step, units)
            needed = cosets._replace(messages=cosets.messages[skipped : -(-last // blocks)])
            offset = skipped * blocks
            yield Piece(needed, first - offset, last - offset, (last - first) * each)


def counted(
    plan: planning.Plan, meter: Meter, workers: Workers | None = None
) -> Generator[tuple[Piece, Counter[int]], None, None]:
    """The weights in each piece of a plan."""

    def task(piece: Piece) -> Callable[[], Counter[int]]:
        cut = piece.cosets.cut
        units = (piece.cosets.messages, piece.first, piece.last)
        if workers:
            return partial(_remote_weights, workers.rebuild, plan.basis[cut:].tobytes(), *units)
        return partial(plan.counter(cut).weights, *units)

    tasks = map(task, _pieces(plan))
    executor = workers.executor if workers else None
    try:
        with closing(results_in_order(tasks, executor, ahead=_TASKS_AHEAD)) as results:
            for piece, weights in zip(_pieces(plan), results, strict=True):
                meter.advance(piece.nanoseconds)
                yield piece, weights
    finally:
        _remote_counter.cache_clear()


def weight_distribution(
    code: CodeHandle,
    meter: Meter,
    workers: Workers | None = None,
    symmetric: bool | None = None,
) -> dict[int, int]:
    """{weight: count}, with each coset counted as often as its orbit is long."""
    total: Counter[int] = Counter()
    with closing(counted(plan_within(code, meter, symmetric), meter, workers)) as results:
        for piece, weights in results:
            total.update({weight: count * piece.cosets.size for weight, count in weights.items()})
    return dict(sorted(total.items()))


def least_weight(code: PolarHandle, most: int, meter: Meter, workers: Workers | None) -> int:
    """An upper bound of d, which is d if a lightest word is light on the star of a point.

    Light means from 1 to `most` non-zero symbols. Whole cosets are counted, which hold those words.
    """
    plan = accepted(code, planning.plan_for_light_stars(code, most, meter.require), meter)
    with closing(counted(plan, meter, workers)) as results:
        return min((weight for _, found in results for weight in found if weight), default=code.n)


def word_of_weight(code: CodeHandle, weight: int, meter: Meter) -> Array:
    """A message whose codeword has a weight that is known to occur."""
    plan = plan_within(code, meter)
    piece = next(piece for piece, weights in counted(plan, meter) if weight in weights)
    return plan.counter(piece.cosets.cut).find(
        piece.cosets.messages, piece.first, piece.last, weight
    )


@lru_cache(2)
def _remote_counter(code: CodeHandle, subcode: bytes) -> CosetCounter:
    rows = np.frombuffer(subcode, code.field.dtype).copy()
    return CosetCounter(code.encoder, rows.reshape(len(rows) // code.k, code.k))


def _remote_weights(
    rebuild: Callable[[], CodeHandle], subcode: bytes, messages: Array, first: int, last: int
) -> Counter[int]:
    """A task for any executor: a worker rebuilds the code from its parameters, once."""
    return _remote_counter(rebuild(), subcode).weights(messages, first, last)
