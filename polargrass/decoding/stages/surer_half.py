"""Soft words as hard ones, with the less sure half of their symbols erased."""

from collections.abc import Sequence

import numpy as np

from polargrass.base import costs
from polargrass.decoding.job import Job
from polargrass.decoding.prepared import Prepared
from polargrass.decoding.stage import Stage, run_whole
from polargrass.decoding.stages import belief


def applies(code: Prepared) -> bool:
    """Belief propagation uses all of the soft input, and leaves nothing for this to gain."""
    return not belief.applies(code)


def run(stages: Sequence[Stage], job: Job) -> None:
    """Decode hard words without their less sure half, which has most of the errors."""
    if (soft := job.soft) is not None:
        chosen = np.flatnonzero(soft.open & (job.batch.budget >= costs.elimination(job.code.k)))
        margins = soft.margins[chosen]
        middle = np.partition(margins, job.code.n // 2, axis=1)[:, job.code.n // 2, None]
        words = np.where(margins < middle, np.int32(-1), soft.decisions[chosen])
        again = Job(job.code, words, job.seed, job.time_limit)
        again.batch.budget[:] = job.batch.budget[chosen]
        soft.offer(chosen, run_whole(again, stages))
        job.batch.budget[chosen] = again.batch.budget
