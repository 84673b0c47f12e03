"""Maximum likelihood as a stage: when scoring every message is the best use of the time."""

import math

import numpy as np

from polargrass.base import costs
from polargrass.base.threads import spread
from polargrass.base.wording import brief
from polargrass.decoding.batch import run_stage
from polargrass.decoding.job import Job, budget_for
from polargrass.decoding.prepared import Prepared
from polargrass.decoding.soft.exact_sums import ExactSums
from polargrass.decoding.soft.words import SoftWords
from polargrass.decoding.stages import information_sets
from polargrass.errors import LimitError
from polargrass.fields import Array
from polargrass.fields.linear import vectors_of

_FREE, _CHEAP = 10**4, 5 * 10**6  # nanoseconds: below a look at the stars, and below belief


def require_time(code: Prepared, time_limit: float | None, soft: bool) -> None:
    cost = code.likelihood_cost(soft) / costs.SECOND
    limit = time_limit or budget_for(None) / costs.SECOND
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
    found, (by_transform, by_list) = soft.messages[chosen], code.soft_costs

    def work(start: int, stop: int) -> None:
        rows = chosen[start:stop]
        if by_list < by_transform:
            numbers = [ExactSums(soft.values[row]).likeliest(code.all_codewords) for row in rows]
            found[start:stop] = vectors_of(code.field, np.array(numbers), code.k)
        else:
            found[start:stop] = code.exhaustive.most_likely(soft.values[rows], soft.penalties[rows])

    if len(chosen):
        spread(work, len(chosen), code.likelihood_cost(soft=True))
    soft.offer(chosen, found)
    soft.open[chosen] = False


def run_if_misled(job: Job) -> None:
    """Where the search was drawn to a codeword that a few certain symbols rule out."""
    if (soft := job.soft) is not None:
        chosen = np.union1d(job.overruled(), np.flatnonzero(soft.open & (soft.impossible > 0)))
        if len(chosen := chosen[job.batch.budget[chosen] >= job.code.likelihood_cost(soft=True)]):
            _run_soft(job.code, soft, chosen)


def run_if_free(job: Job) -> None:
    if job.code.likelihood_cost(job.soft is not None) <= _FREE:
        run(job)


def is_cheapest(code: Prepared, time_limit: float | None, soft: bool = False) -> bool:
    alternative = 0.0
    if code.stars is None:
        alternative = information_sets.guarantee_cost(code) + information_sets.alone(time_limit)
    return code.likelihood_cost(soft) <= min(budget_for(time_limit), max(_CHEAP, alternative))


def run_if_cheapest(job: Job) -> None:
    code, cost = job.code, job.code.exhaustive_cost
    if not is_cheapest(code, job.time_limit, job.soft is not None):
        return
    if code.stars is None and job.soft is None:  # most words within the radius need few draws
        quick = int(cost / 4 / information_sets.draw_cost(code))
        information_sets.draw(job, job.unsettled(), quick, quick)
    run(job)
