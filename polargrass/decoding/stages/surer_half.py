"""Soft words as hard ones, with the less sure half of their symbols erased."""

from collections.abc import Callable

import numpy as np

from polargrass.base import costs
from polargrass.decoding.batch import mark_erasures
from polargrass.decoding.job import Job
from polargrass.decoding.prepared import Prepared
from polargrass.decoding.stages import belief
from polargrass.fields import Array


def applies(code: Prepared) -> bool:
    """Belief propagation uses all of the soft input, and leaves nothing for this to gain."""
    return not belief.applies(code)


def run(job: Job, decode_hard: Callable[[Job], Array]) -> None:
    """Decode each open soft word without its less sure half, which has most of the errors."""
    if (soft := job.soft) is not None:
        chosen = np.flatnonzero(soft.open & (job.batch.budget >= costs.elimination(job.code.k)))
        margins = soft.margins[chosen]
        half = job.code.n // 2
        medians = np.partition(margins, half, axis=1)[:, half, None]
        words = mark_erasures(soft.decisions[chosen], margins < medians)
        again = Job(job.code, words, job.seed, job.time_limit)
        again.batch.budget[:] = job.batch.budget[chosen]
        soft.offer(chosen, decode_hard(again))
        job.batch.budget[chosen] = again.batch.budget
