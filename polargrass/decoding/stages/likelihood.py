"""Maximum likelihood as a stage: when scoring every message is the best use of the time."""

from weakref import WeakKeyDictionary

import numpy as np

from polargrass.base.threads import spread
from polargrass.decoding.batch import run_on_words
from polargrass.decoding.job import Job
from polargrass.decoding.prepared import Prepared
from polargrass.decoding.reach import budget_for
from polargrass.decoding.soft.exact_sums import ExactSums
from polargrass.decoding.soft.words import SoftWords
from polargrass.decoding.stages import information_sets
from polargrass.decoding.stages.exhaustive import Exhaustive
from polargrass.fields import Array
from polargrass.fields.linear import vectors_of

_FREE = 10**4  # nanoseconds; less than a look at the stars costs
_CHEAP = 5 * 10**6  # less than belief propagation costs
_DRAWS_FIRST = 4  # information sets may first take this part of the cost

_tables = WeakKeyDictionary[Prepared, Exhaustive]()  # they go when their code goes


def exhaustive_for(code: Prepared) -> Exhaustive:
    if code not in _tables:
        _tables[code] = Exhaustive(code.encoder)
    return _tables[code]


def run(job: Job) -> None:
    """Settle every open word by scoring all messages."""
    code, soft = job.code, job.soft
    if soft is None:
        run_on_words(job.batch, job.open_words(), exhaustive_for(code).decode, code.exhaustive_cost)
    else:
        _run_soft(code, soft, np.flatnonzero(soft.open))


def _run_soft(code: Prepared, soft: SoftWords, chosen: Array) -> None:
    found = soft.messages[chosen]
    by_transform, by_list = code.soft_costs

    def work(start: int, stop: int) -> None:
        rows = chosen[start:stop]
        if by_list < by_transform:
            numbers = [ExactSums(soft.values[row]).likeliest(code.all_codewords) for row in rows]
            found[start:stop] = vectors_of(code.field, np.array(numbers), code.k)
        else:
            found[start:stop] = exhaustive_for(code).most_likely(
                soft.values[rows], soft.penalties[rows]
            )

    if len(chosen):
        spread(work, len(chosen), code.likelihood_cost(soft=True))
    soft.offer(chosen, found)
    soft.open[chosen] = False


def run_if_misled(job: Job) -> None:
    """Score all messages for the soft words whose search ended at a codeword that is ruled out."""
    if (soft := job.soft) is not None:
        chosen = np.union1d(job.overruled(), np.flatnonzero(soft.open & (soft.impossible > 0)))
        if len(chosen := chosen[job.batch.budget[chosen] >= job.code.likelihood_cost(soft=True)]):
            _run_soft(job.code, soft, chosen)


def run_if_free(job: Job) -> None:
    """Score all messages if the code is so tiny that no search could be quicker."""
    if job.code.likelihood_cost(job.soft is not None) <= _FREE:
        run(job)


def is_cheapest(code: Prepared, time_limit: float | None, soft: bool = False) -> bool:
    """Whether scoring all messages fits the time limit, and costs less than the searches would."""
    alternative = 0.0
    if code.stars is None:
        alternative += information_sets.guarantee_cost(code)
        alternative += information_sets.time_beyond_the_radius(time_limit)
    return code.likelihood_cost(soft) <= min(budget_for(time_limit), max(_CHEAP, alternative))


def run_if_cheapest(job: Job) -> None:
    """Score all messages if that fits the time limit and costs less than searching."""
    code = job.code
    cost = code.exhaustive_cost
    if not is_cheapest(code, job.time_limit, job.soft is not None):
        return
    if code.stars is None and job.soft is None:  # most words within the radius need few draws
        quick = int(cost / _DRAWS_FIRST / information_sets.draw_cost(code))
        information_sets.draw(job, job.open_words(), quick, quick)
    run(job)
