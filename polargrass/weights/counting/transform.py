"""The weight distribution of any small code: one transform for each orbit of cosets."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Generator, Iterator
from contextlib import closing
from functools import lru_cache, partial
from typing import NamedTuple

import numpy as np

from polargrass.base import costs
from polargrass.base.tasks import results_in_order
from polargrass.base.wording import brief
from polargrass.errors import LimitError
from polargrass.fields import Array
from polargrass.fourier import spectrum
from polargrass.handles.polar import CodeHandle, PolarHandle
from polargrass.weights.counting import lifting
from polargrass.weights.counting.cosets import CosetCounter
from polargrass.weights.work import PlannedWork
from polargrass.weights.workers import Workers

_TASK_NANOSECONDS = costs.SECOND


class Piece(NamedTuple):
    """Some units of some cosets, as `CosetCounter` takes them."""

    cosets: lifting.Cosets
    first: int
    last: int
    nanoseconds: int


def plan_within(code: CodeHandle, work: PlannedWork, symmetric: bool | None = None) -> lifting.Plan:
    """By default with automorphisms, unless finding them would take longer than doing without."""
    if symmetric is None:
        plain = spectrum.shape_of(code.field, code.n, code.k).nanoseconds + costs.tally(
            code.order**code.k
        )
        symmetric = plain // (code.order - 1) > costs.chain(code.k)
    plan = lifting.plan_for(code, work.at_least, symmetric)
    return accepted(code, plan, work)


def accepted(code: CodeHandle, plan: lifting.Plan, work: PlannedWork) -> lifting.Plan:
    if any(plan.counter(cosets.cut).nanoseconds is None for cosets in plan.cosets):
        raise LimitError(
            f"the transform for words of {brief(code.n)} symbols over {code.field} does not fit "
            "in memory"
        )
    work.expect(plan.planning + plan.counting)
    work.advance(plan.planning)
    return plan


def _pieces(plan: lifting.Plan) -> Iterator[Piece]:
    for cosets in plan.cosets:
        counter = plan.counter(cosets.cut)
        blocks, each = counter.shape.blocks, 1 + (counter.nanoseconds or 0) // counter.shape.blocks
        units, step = len(cosets.messages) * blocks, max(2, _TASK_NANOSECONDS // each)
        for first in range(0, units, step):
            skipped, last = first // blocks, min(first + step, units)
            own = cosets._replace(messages=cosets.messages[skipped : -(-last // blocks)])
            yield Piece(
                own, first - skipped * blocks, last - skipped * blocks, (last - first) * each
            )


def counted(
    plan: lifting.Plan, work: PlannedWork, workers: Workers | None = None
) -> Generator[tuple[Piece, Counter[int]], None, None]:
    """The weights in each piece of a plan."""

    def task(piece: Piece) -> Callable[[], Counter[int]]:
        cut, units = piece.cosets.cut, (piece.cosets.messages, piece.first, piece.last)
        if workers:
            return partial(_remote_weights, workers.rebuild, plan.basis[cut:].tobytes(), *units)
        return partial(plan.counter(cut).weights, *units)

    tasks, executor = map(task, _pieces(plan)), workers.executor if workers else None
    try:
        with closing(results_in_order(tasks, executor, ahead=1024)) as results:
            for piece, weights in zip(_pieces(plan), results, strict=True):
                work.advance(piece.nanoseconds)
                yield piece, weights
    finally:
        _remote_counter.cache_clear()


def weight_distribution(
    code: CodeHandle,
    work: PlannedWork,
    workers: Workers | None = None,
    symmetric: bool | None = None,
) -> dict[int, int]:
    total: Counter[int] = Counter()
    with closing(counted(plan_within(code, work, symmetric), work, workers)) as results:
        for piece, weights in results:
            total.update({weight: count * piece.cosets.size for weight, count in weights.items()})
    return dict(sorted(total.items()))


def least_weight(code: PolarHandle, most: int, work: PlannedWork, workers: Workers | None) -> int:
    """Among the words that have from 1 to `most` non-zero symbols on one star, or more."""
    plan = accepted(code, lifting.plan_for_light_stars(code, most, work.at_least), work)
    with closing(counted(plan, work, workers)) as results:
        return min((weight for _, found in results for weight in found if weight), default=code.n)


def word_of_weight(code: CodeHandle, weight: int, work: PlannedWork) -> Array:
    """A message whose codeword has a weight that is known to occur."""
    plan = plan_within(code, work)
    piece = next(piece for piece, weights in counted(plan, work) if weight in weights)
    return plan.counter(piece.cosets.cut).find(
        piece.cosets.messages, piece.first, piece.last, weight
    )


@lru_cache(2)
def _remote_counter(code: CodeHandle, fibre: bytes) -> CosetCounter:
    rows = np.frombuffer(fibre, code.field.dtype).copy()
    return CosetCounter(code.encoder, rows.reshape(len(rows) // code.k, code.k))


def _remote_weights(
    rebuild: Callable[[], CodeHandle], fibre: bytes, messages: Array, first: int, last: int
) -> Counter[int]:
    """A task for any executor: a worker rebuilds the code from its parameters, once."""
    return _remote_counter(rebuild(), fibre).weights(messages, first, last)
