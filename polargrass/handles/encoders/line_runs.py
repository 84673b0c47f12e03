"""Encodes a line code without G, one run of lines with a common prefix at a time.

With prefix rows A, B and suffix rows X, Y, a symbol is

    ω(A, B) − ω(B, X) + ω(A, Y) + ω(X, Y),

which is linear in 1, the entries of X and Y, and their minors. So each run is a short message
times a small matrix, and all runs with the same suffixes share that matrix.
"""

import numpy as np

from polargrass.base.lazy import cached_property
from polargrass.compiled import products
from polargrass.compiled.arithmetic import add, mul, neg
from polargrass.compiled.jit import kernel
from polargrass.fields import Array, Field
from polargrass.handles.encoders.plucker import all_column_sets, minors
from polargrass.ranking.ranker import Ranker
from polargrass.ranking.runs import RunLister, Runs

_MAX_COEFFICIENTS = 2**23  # of the short messages that are held at once


def alternating_matrices(field: Field, m: int, column_sets: Array, messages: Array) -> Array:
    """The paper's W for each message."""
    matrices = np.zeros((len(messages), m, m), field.dtype)
    matrices[:, column_sets[:, 0], column_sets[:, 1]] = messages
    matrices[:, column_sets[:, 1], column_sets[:, 0]] = field.neg_each(messages)
    return matrices


class RunEncoder:
    """`lister` gives the runs, and `ranker` the first line of a window."""

    def __init__(self, ranker: Ranker, lister: RunLister, column_sets: Array) -> None:
        self._ranker = ranker
        self._lister = lister
        self._column_sets = column_sets
        self._field = lister.form.field

    @cached_property
    def _features(self) -> Array:
        """The small matrix. Each suffix has the column (1, X, Y, the minors of X and Y)."""
        suffixes = self._lister.suffixes
        count, _, width = suffixes.shape
        pairs = minors(self._field, suffixes, all_column_sets(width, 2))
        ones = np.ones((1, count), suffixes.dtype)
        return np.vstack([ones, suffixes.reshape(count, -1).T, pairs.T])

    def encode(self, messages: Array, start: int, out: Array) -> None:
        """Fill the rows of `out` with the symbols from the position `start` on."""
        m = self._lister.form.m
        done = 0
        for runs in self._lister.runs(self._ranker.basis, start, start + out.shape[1]):
            offsets = done + np.cumsum(runs.lengths) - runs.lengths
            done += int(runs.lengths.sum())
            step = max(1, _MAX_COEFFICIENTS // (len(offsets) * len(self._features) + m * m))
            for at in range(0, len(messages), step):
                self._encode_runs(messages[at : at + step], runs, offsets, out[at : at + step])

    def _encode_runs(self, messages: Array, runs: Runs, offsets: Array, out: Array) -> None:
        """Write run i from `offsets[i]` on. Runs with the same suffixes are multiplied together."""
        field = self._field
        height = len(self._features)
        forms = alternating_matrices(field, self._lister.form.m, self._column_sets, messages)
        short = np.empty((len(offsets), len(messages), height), field.dtype)
        _short_messages(field.tables, forms, runs.prefixes, short)
        starts = offsets[:, None] + np.arange(len(messages)) * out.shape[1]
        order = np.lexsort((runs.lengths, runs.first))
        changes = np.diff(runs.first[order]) | np.diff(runs.lengths[order])
        for alike in np.split(order, np.flatnonzero(changes) + 1):
            begin = runs.first[alike[0]]
            length = runs.lengths[alike[0]]
            rows = field.contiguous(self._features[:, begin : begin + length])
            table = products.tabulate(field.tables, rows, len(alike) * len(messages))
            products.multiply_into(
                table, short[alike].reshape(-1, height), out, starts[alike].ravel()
            )


@kernel
def _short_messages(field: Array, forms: Array, prefixes: Array, out: Array) -> None:
    """out[run, message]: the coefficients of 1, X, Y and their minors, in that order."""
    m = forms.shape[1]
    cut = prefixes.shape[2]
    width = m - cut
    for run in range(len(prefixes)):
        for which in range(len(forms)):
            constant = 0
            at = 1 + 2 * width
            for j in range(m):
                with_a = with_b = 0
                for i in range(cut):
                    with_a = add(field, with_a, mul(field, prefixes[run, 0, i], forms[which, i, j]))
                    with_b = add(field, with_b, mul(field, prefixes[run, 1, i], forms[which, i, j]))
                if j < cut:
                    constant = add(field, constant, mul(field, with_a, prefixes[run, 1, j]))
                    continue
                out[run, which, 1 + j - cut] = neg(field, with_b)
                out[run, which, 1 + width + j - cut] = with_a
                for later in range(j + 1, m):
                    out[run, which, at] = forms[which, j, later]
                    at += 1
            out[run, which, 0] = constant
