"""Looks for a better codeword among the neighbours of a candidate, before `auto` settles for it.

A *neighbour* differs from the candidate by a multiple of one of `Prepared.light_messages`. A search
can stop at a neighbour of the best codeword, since that agrees with the word nearly as well.

- Hard words take a local search: step to a nearer neighbour while there is one.
- Soft words first take ordered statistics decoding of order 2 (Fossorier and Lin): solve on the
  surest information set, and try changing one or two of its symbols. Then they take the same local
  search, by likelihood.
"""

from __future__ import annotations

import math
from functools import partial

import numpy as np

from polargrass.base import costs
from polargrass.compiled.arithmetic import add, inv, mul, sub
from polargrass.compiled.candidates import Workspace, errors_of, new_workspace
from polargrass.compiled.jit import kernel
from polargrass.compiled.layout import ORDER, Array
from polargrass.compiled.products import RowSums
from polargrass.decoding.batch import Batch, run_on_words
from polargrass.decoding.job import Job
from polargrass.decoding.reach import budget_for
from polargrass.decoding.soft.words import SoftWords
from polargrass.fields import linear

# A round tries every neighbour. Most words take one or two, and a direct sum no more.
_MOST_ROUNDS = 8
# The nanoseconds for ordered statistics. The first allows all pairs of a binary [512, 256] code.
# After stars or sections it has little to add but the pilots, which come first.
_ORDERED_ALONE, _ORDERED_AFTER_FAR_SEARCH = costs.SECOND // 25, costs.SECOND // 2000
_SOLVES = 3  # choosing an information set and inverting it cost as much as so many eliminations
_IMPOSSIBLE = 2.0**970  # stands for a penalty of ∞, so that sums of many can still be compared


def run(job: Job) -> None:
    code = job.code
    chosen = job.open_words()
    a_round = costs.neighbours(code.n, code.k)
    if len(chosen := chosen[job.batch.budget[chosen] >= a_round]):
        rounds = int(min(_MOST_ROUNDS, job.batch.budget[chosen].min() // a_round))
        stage = partial(_descend_hard, code.encoder.table, code.light_messages, rounds)
        run_on_words(job.batch, chosen, stage, 2 * a_round)
    if (soft := job.soft) is not None and not job.take_stock():
        light_words = code.encoder.encode(code.light_messages)
        for which in job.open_words(by_likelihoods=True):
            penalties = np.minimum(soft.penalties[which], _IMPOSSIBLE).astype(np.float64)
            if _SOLVES * costs.elimination(code.k) <= budget_for(job.time_limit):
                _ordered_statistics(job, soft, which, penalties)
            _descend_soft(job, soft, which, penalties, light_words)


def _ordered_statistics(job: Job, soft: SoftWords, which: int, penalties: Array) -> None:
    """Offer the likeliest codeword within two changes of the decisions on the surest positions.

    Where time is short, the changes that cost least at their own position come first.
    """
    code = job.code
    field = code.field
    surest = linear.independent_rows(field, code.encoder.columns, np.argsort(-soft.margins[which]))
    unit_messages = linear.inverse(field, code.encoder.columns[surest].T)
    decisions = soft.values[which, surest].argmax(axis=1)
    shifted = field.add_each(decisions[:, None], np.arange(1, field.order))
    own_penalties = np.take_along_axis(penalties[surest], shifted, axis=1).ravel()
    allowed = _ORDERED_AFTER_FAR_SEARCH if job.searched_far else _ORDERED_ALONE
    trials = int(np.clip(job.batch.budget[which], 0, allowed) // costs.neighbours(code.n, 1))
    changes = np.argsort(own_penalties, kind="stable")[:trials]
    message = field.matmul(decisions, unit_messages)
    words = code.encoder.encode(np.vstack([unit_messages, message]))
    paired = math.isqrt(2 * trials)
    best = _likeliest_changes(
        field.tables, penalties, words[-1], words[:-1], changes, own_penalties[changes], paired
    )
    soft.offer(np.array([which]), _changed(job, message, unit_messages, best)[None])


def _descend_soft(
    job: Job, soft: SoftWords, which: int, penalties: Array, light_words: Array
) -> None:
    """Step to the likeliest neighbour of the best message, while that is likelier."""
    code = job.code
    row = np.array([which])
    changes = np.arange(len(light_words) * (code.field.order - 1))
    a_round = costs.neighbours(code.n, len(changes))
    no_floors = np.zeros(len(changes))
    for _ in range(code.k):
        if not soft.open[which] or job.batch.budget[which] < a_round:
            return
        job.batch.budget[which] -= a_round
        (codeword,) = code.encoder.encode(soft.messages[row])
        best = _likeliest_changes(
            code.field.tables, penalties, codeword, light_words, changes, no_floors, 0
        )
        neighbour = _changed(job, soft.messages[which], code.light_messages, best)
        if max(best) < 0 or not soft.offer(row, neighbour[None])[0]:
            return


def _changed(job: Job, message: Array, steps: Array, changes: tuple[int, int]) -> Array:
    """The message after some changes, numbered as `_likeliest_changes` numbers them."""
    field = job.code.field
    for change in changes:
        if change >= 0:
            row, multiple = divmod(change, field.order - 1)
            message = field.add_each(message, field.mul_each(steps[row], multiple + 1))
    return message


@kernel
def _likeliest_changes(
    field: Array,
    penalties: Array,
    codeword: Array,
    steps: Array,
    changes: Array,
    floors: Array,
    paired: int,
) -> tuple[int, int]:
    """The one or two changes that give a codeword the least sum of penalties; −1 for no change.

    Change number r·(Q − 1) + a − 1 adds a times the word steps[r]. `floors` rise, and each is a
    penalty that its change cannot avoid. Pairs are formed among the first `paired` changes.
    """
    n = len(codeword)
    multiples = field[ORDER] - 1
    moved = np.empty(n, np.int64)
    least = 0.0
    best = (-1, -1)
    for position in range(n):
        least += penalties[position, codeword[position]]
    for i in range(len(changes)):
        if floors[i] >= least:
            break
        row = changes[i] // multiples
        factor = changes[i] % multiples + 1
        total = 0.0
        for position in range(n):
            term = mul(field, factor, steps[row, position])
            moved[position] = add(field, codeword[position], term)
            total += penalties[position, moved[position]]
        if total < least:
            least = total
            best = (changes[i], -1)
        for j in range(i if i < paired else 0):
            if floors[i] + floors[j] >= least:
                break
            other = changes[j] // multiples
            factor = changes[j] % multiples + 1
            total = 0.0
            for position in range(n):
                term = mul(field, factor, steps[other, position])
                total += penalties[position, add(field, moved[position], term)]
                if total >= least:
                    break
            if total < least:
                least = total
                best = (changes[i], changes[j])
    return best


def _descend_hard(table: RowSums, light_messages: Array, rounds: int, batch: Batch) -> None:
    _add_light_words(table, light_messages, rounds, batch, new_workspace(table))


@kernel
def _add_light_words(
    table: RowSums, light_messages: Array, rounds: int, batch: Batch, work: Workspace
) -> None:
    """Add to each candidate the best multiple of each light word in turn, until none helps.

    Where the light word is not 0, just one multiple of it makes the candidate agree with the
    received word. So each such position votes, and the vote for 0 is for staying.
    """
    field = table.field
    k, n = table.rows.shape
    missing, votes = np.empty(n, np.int64), np.empty(field[ORDER], np.int64)
    for which in range(len(batch.words)):
        word = batch.words[which]
        message = batch.messages[which]
        for j in range(k):
            work.message[0, j] = message[j]
        batch.errors[which] = errors_of(table, work, word, n)
        for position in range(n):
            missing[position] = sub(field, max(0, word[position]), work.codeword[position])
        for _ in range(rounds):
            before = batch.errors[which]
            for step in light_messages:
                for j in range(k):
                    work.message[0, j] = step[j]
                errors_of(table, work, word, n)  # only for its codeword
                votes[:] = 0
                for position in range(n):
                    entry = work.codeword[position]
                    counts = (entry != 0) & (word[position] >= 0)
                    votes[mul(field, missing[position], inv(field, max(1, entry)))] += counts
                factor = 0
                for multiple in range(len(votes)):
                    factor = multiple if votes[multiple] > votes[factor] else factor
                if factor:
                    batch.errors[which] -= votes[factor] - votes[0]
                    for j in range(k):
                        message[j] = add(field, message[j], mul(field, factor, step[j]))
                    for position in range(n):
                        term = mul(field, factor, work.codeword[position])
                        missing[position] = sub(field, missing[position], term)
            if batch.errors[which] == before:
                break
