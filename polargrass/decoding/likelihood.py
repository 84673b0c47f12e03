"""Maximum likelihood as a stage: when scoring every message is the best use of the time."""

import math

import numpy as np

from polargrass.base import costs
from polargrass.base.threads import spread
from polargrass.base.wording import brief
from polargrass.decoding import information_sets
from polargrass.decoding.batch import run_stage
from polargrass.decoding.job import Job, budget_for
from polargrass.decoding.prepared import Prepared
from polargrass.decoding.soft import SoftWords
from polargrass.errors import LimitError
from polargrass.fields import Array

_FREE, _CHEAP = 10**4, 5 * 10**6  # nanoseconds: below a look at the stars, and below belief


def require_time(code: Prepared, time_limit: float | None) -> None:
    cost, limit = code.exhaustive_cost / costs.SECOND, time_limit or budget_for(None) / costs.SECOND
    if cost > limit or math.isinf(cost):
        price = "is out of reach" if math.isinf(cost) else f"takes about {cost:.2g} s a word"
        more_time = (
            f", above the time limit of {limit:g} s; raise time_limit, or" if cost < 1e9 else ";"
        )
        raise LimitError(
            f"scoring all {code.field.order}^{brief(code.k)} messages {price}{more_time} use the "
            "decoder 'auto'"
        )


def run(job: Job) -> None:
    code, soft = job.code, job.soft
    if soft is None:
        run_stage(job.batch, job.unsettled(), code.exhaustive.decode, code.exhaustive_cost)
    else:
        _run_soft(code, soft, np.flatnonzero(soft.open))


def _run_soft(code: Prepared, soft: SoftWords, chosen: Array) -> None:
    found, exhaustive = soft.messages[chosen], code.exhaustive

    def work(start: int, stop: int) -> None:
        if len(rows := chosen[start:stop]):
            found[start:stop] = exhaustive.most_likely(soft.values[rows], soft.penalties[rows])

    spread(work, len(chosen), code.exhaustive_cost)
    soft.offer(chosen, found)
    soft.open[chosen] = False


def run_if_misled(job: Job) -> None:
    """Where the search was drawn to a codeword that a few certain symbols rule out."""
    if (soft := job.soft) is not None:
        chosen = np.union1d(job.overruled(), np.flatnonzero(soft.open & (soft.impossible > 0)))
        if len(chosen := chosen[job.batch.budget[chosen] >= job.code.exhaustive_cost]):
            _run_soft(job.code, soft, chosen)


def is_free(code: Prepared) -> bool:
    return code.exhaustive_cost <= _FREE


def is_cheapest(code: Prepared, time_limit: float | None) -> bool:
    alternative = 0.0
    if code.stars is None:
        alternative = information_sets.guarantee_cost(code) + information_sets.alone(time_limit)
    return code.exhaustive_cost <= min(budget_for(time_limit), max(_CHEAP, alternative))


def run_if_cheapest(job: Job) -> None:
    code, cost = job.code, job.code.exhaustive_cost
    if not is_cheapest(code, job.time_limit):
        return
    if code.stars is None and job.soft is None:  # most words within the radius need few draws
        quick = int(cost / 4 / information_sets.draw_cost(code.encoder.table))
        information_sets.draw(job, job.unsettled(), quick, quick)
    run(job)
