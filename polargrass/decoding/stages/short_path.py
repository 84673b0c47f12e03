"""Fixed information sets: a few settle clean and lightly damaged words, and others dodge bursts."""

from functools import partial

import numpy as np

from polargrass.base import costs
from polargrass.base.threads import spread
from polargrass.compiled.arithmetic import add, mul, widen
from polargrass.compiled.candidates import Workspace, errors_of, keep_if_better, new_workspace
from polargrass.compiled.jit import kernel
from polargrass.compiled.products import RowSums
from polargrass.decoding.batch import Batch, run_on_words
from polargrass.decoding.job import Job
from polargrass.decoding.prepared import FixedSets
from polargrass.decoding.stages import information_sets


def run(job: Job) -> None:
    """Solve each word on the fixed sets. It runs first, whatever the time limit is."""
    table = job.code.encoder.table
    sets = job.code.fixed_sets
    batch = job.batch
    spread(
        lambda a, b: _try_fixed_sets(table, sets, batch.rows(slice(a, b))),
        len(batch.words),
        2 * information_sets.encoding_cost(table) + sets.inverses[0].size,
    )
    if batch.words.dtype.kind == "i":  # one set among the symbols left settles erasures alone
        information_sets.draw(job, job.open_words(), 1, 1)


def run_for_bursts(job: Job) -> None:
    """Solve on short stretches of the word, of which one may miss a burst that misled the stars."""
    chosen = job.open_words()
    if len(chosen := chosen[job.batch.budget[chosen] >= costs.elimination(job.code.k)]):
        table = job.code.encoder.table
        sets = job.code.stretch_sets
        cost = len(sets.positions) * (information_sets.encoding_cost(table) + sets.inverses[0].size)
        chosen = chosen[job.batch.budget[chosen] >= cost]
        run_on_words(job.batch, chosen, partial(_try_fixed_sets, table, sets), cost)
        job.batch.budget[chosen] -= cost


def _try_fixed_sets(table: RowSums, sets: FixedSets, batch: Batch) -> None:
    """Keep the best message that any set gives. An erased symbol is guessed to be 0."""
    _solve_on_sets(table, sets, batch, new_workspace(table))


@kernel
def _solve_on_sets(table: RowSums, sets: FixedSets, batch: Batch, work: Workspace) -> None:
    words, messages, errors, radius = batch.words, batch.messages, batch.errors, batch.radius
    field = table.field
    k = messages.shape[1]
    symbols = np.empty(k, np.int64)
    for which in range(len(words)):
        for attempt in range(len(sets.positions)):
            for i in range(k):
                symbols[i] = max(0, widen(words[which, sets.positions[attempt, i]]))
            for j in range(k):
                total = 0
                for i in range(k):
                    total = add(field, total, mul(field, symbols[i], sets.inverses[attempt, j, i]))
                work.message[0, j] = total
            found = errors_of(table, work, words[which], errors[which])
            keep_if_better(work, found, messages, errors, which)
            if errors[which] <= radius[which]:
                break
