"""The stages that only soft words take."""

from collections.abc import Sequence
from itertools import product

import numpy as np

from polargrass.decoding.job import Job
from polargrass.decoding.stage import Stage, run_whole
from polargrass.fields import linear

_MOST_CHANGES = 1024


def surer_half(stages: Sequence[Stage], job: Job) -> None:
    """Decode hard words without their less sure half, which has most of the errors."""
    if (soft := job.soft) is not None:
        chosen = np.flatnonzero(soft.open)
        margins = soft.margins[chosen]
        middle = np.partition(margins, job.code.n // 2, axis=1)[:, job.code.n // 2, None]
        words = np.where(margins < middle, np.int32(-1), soft.decisions[chosen])
        again = Job(job.code, words, job.seed, job.time_limit)
        again.batch.budget[:] = job.batch.budget[chosen]
        soft.offer(chosen, run_whole(again, stages))


def surest_symbols(job: Job) -> None:
    """Solve on the surest symbols that determine a message, and so honour any pilots."""
    if (soft := job.soft) is not None:
        field, columns = job.code.field, job.code.encoder.columns
        for which in np.flatnonzero(soft.open):
            surest = linear.independent_rows(field, columns, np.argsort(-soft.margins[which]))
            symbols = soft.values[which, surest].argmax(axis=1)
            soft.offer(np.array([which]), linear.solve(field, columns[surest], symbols)[0][None])


def single_changes(job: Job) -> None:
    """Try changing each entry of the best message.

    That adds a row of G, whose symbols are mostly 0 and 1. So noise that does not treat all
    symbols alike can hide the difference from belief propagation.
    """
    field, k = job.code.field, job.code.k
    if (soft := job.soft) is not None and k * (field.order - 1) <= _MOST_CHANGES:
        chosen = np.flatnonzero(soft.open)
        for entry, step in product(range(k), range(1, field.order)):
            changed = soft.messages[chosen]
            changed[:, entry] = field.add_each(changed[:, entry], step)
            soft.offer(chosen, changed)
