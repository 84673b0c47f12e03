"""Consecutive subspaces as runs that share a prefix.

Where no term of the form straddles a cut, a matrix is totally isotropic exactly when the Gram
data of its two sides cancel. So the suffixes are sorted once by their Gram data, and the
subspaces under any prefix are one of these groups, already in order.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from polargrass.compiled.arithmetic import add, mul
from polargrass.compiled.columns import next_column
from polargrass.compiled.jit import kernel
from polargrass.compiled.layout import ORDER, Array
from polargrass.errors import PluginError
from polargrass.form.abstract import Form

_MAX_SUFFIXES = 2**19
_MAX_PREFIX_ENTRIES = 2**20


class Runs(NamedTuple):
    """Run i is prefixes[i] followed by each of the suffixes first[i] to first[i] + lengths[i]."""

    prefixes: Array
    first: Array
    lengths: Array


class RunLister:
    def __init__(self, form: Form, grade: int, cut: int) -> None:
        self.form, self.grade, self.cut = form, grade, cut
        field, width = form.field, form.m - cut
        terms = np.array(list(form.terms()), np.int32).reshape(-1, 3)
        self._conjugates = field.power_each(np.arange(form.order), form.conjugation)
        self._prefix_terms = terms[terms[:, 0] < cut]
        negated = terms[terms[:, 0] >= cut] - np.array([cut, cut, 0], np.int32)
        negated[:, 2] = field.neg_each(negated[:, 2])
        suffixes, keys = [], []
        for started in range(max(0, grade - width), min(grade, cut) + 1):
            words = np.empty((form.order ** (grade * width), grade, width), field.dtype)
            ranks = np.empty(len(words), np.int64)
            first = np.zeros((grade, width), field.dtype)
            count, _ = _list_words(form.order, first, started, grade, words, ranks)
            suffixes.append(words[:count])
            keys.append(self._keys(negated, words[:count], np.full(count, started)))
        all_keys = np.concatenate(keys)
        small = all_keys.astype(np.min_scalar_type(all_keys.max()))  # numpy then sorts by radix
        by_key = np.argsort(small, kind="stable")
        self.suffixes = np.concatenate(suffixes)[by_key]
        self._suffix_keys = all_keys[by_key]

    @classmethod
    def build(cls, form: Form, grade: int) -> RunLister | None:
        """None if the form has no cut that pays."""
        cut = cls.cut_for(form, grade)
        return None if cut is None else cls(form, grade, cut)

    @staticmethod
    def cut_for(form: Form, grade: int) -> int | None:
        """The length of the prefixes that leave the longest suffixes that pay, if any do."""
        if (grade + 1) * form.order ** (grade * (grade + 1) // 2) >= 2**63:
            return None
        straddled = {c for i, j, _ in form.terms() for c in range(min(i, j) + 1, max(i, j) + 1)}
        for width in range(min(form.m // 2, 18), 0, -1):
            if form.order ** (grade * width) <= _MAX_SUFFIXES and form.m - width not in straddled:
                return form.m - width
        return None

    def _keys(self, terms: Array, words: Array, ranks: Array) -> Array:
        keys = ranks.copy()
        _gram_keys(
            self.form.field.tables, self._conjugates, terms, self.form.quadratic, words, keys
        )
        return keys

    def runs(self, unrank: Callable[[int], Array], start: int, stop: int) -> Iterator[Runs]:
        """The subspaces with indices from `start` up to `stop`, a few runs at a time."""
        least_rank = self.grade - (self.form.m - self.cut)
        word = None
        while start < stop:
            first = None
            if word is None:
                first = unrank(start)
                word, room = first[:, : self.cut].copy(), 64
            prefixes = np.empty((room, *word.shape), word.dtype)
            ranks = np.empty(room, np.int64)
            listed, more = _list_words(self.form.order, word, 0, least_rank, prefixes, ranks)
            keys = self._keys(self._prefix_terms, prefixes[:listed], ranks[:listed])
            begin, end = (np.searchsorted(self._suffix_keys, keys, s) for s in ("left", "right"))
            if first is not None:
                group = self.suffixes[begin[0] : end[0]]
                found = np.flatnonzero((group == first[:, self.cut :]).all(axis=(1, 2)))
                if not len(found):
                    raise PluginError(f"the counter of {self.form.name!r} disagrees with its form")
                begin[0] += found[0]
            lengths = np.diff(np.minimum(np.cumsum(end - begin), stop - start), prepend=0)
            live = np.flatnonzero(lengths)
            if len(live):
                yield Runs(prefixes[live], begin[live], lengths[live])
            start += int(lengths.sum())
            room = min(16 * room, max(64, _MAX_PREFIX_ENTRIES // word.size))
            if not (more and len(live)):  # at a high grade, dead prefixes can go on for ages
                word = None

    def write(self, unrank: Callable[[int], Array], start: int, out: Array) -> None:
        """Fill `out` with the subspaces from the index `start` on."""
        done = 0
        for runs in self.runs(unrank, start, start + len(out)):
            done += _join(runs, self.suffixes, out[done:])


@kernel
def _list_words(
    order: int, word: Array, started: int, least_rank: int, out: Array, ranks: Array
) -> tuple[int, bool]:
    """List echelon words from `word` on, leaving in it the next. Return (count, any are left).

    `started` rows have begun before the first column, and words must reach `least_rank`.
    """
    grade, width = word.shape
    before = np.full(width + 1, started)
    count = position = 0
    while count < len(out):
        for column in range(position, width):
            rank = before[column]
            before[column + 1] = rank + (rank < grade and word[rank, column] != 0)
        if before[width] >= least_rank:
            for row in range(grade):
                for column in range(width):
                    out[count, row, column] = word[row, column]
            ranks[count] = before[width]
            count += 1
        position = width - 1
        while not next_column(order, word, position, before[position]):
            position -= 1
            if position < 0:
                return count, False
    return count, True


@kernel
def _gram_keys(
    field: Array, conjugates: Array, terms: Array, quadratic: bool, words: Array, keys: Array
) -> None:
    """Append each word's Gram data to its key, as digits."""
    for which in range(len(words)):
        for a in range(words.shape[1]):
            for b in range(a + 1):
                total = 0
                for term in range(len(terms)):
                    i, j = terms[term, 0], terms[term, 1]
                    part = mul(field, conjugates[words[which, a, i]], words[which, b, j])
                    if quadratic and a != b:
                        part = add(field, part, mul(field, words[which, b, i], words[which, a, j]))
                    total = add(field, total, mul(field, terms[term, 2], part))
                keys[which] = keys[which] * field[ORDER] + total


@kernel
def _join(runs: Runs, suffixes: Array, out: Array) -> int:
    _, grade, cut = runs.prefixes.shape
    count = 0
    for run in range(len(runs.first)):
        for suffix in range(runs.first[run], runs.first[run] + runs.lengths[run]):
            for row in range(grade):
                for column in range(cut):
                    out[count, row, column] = runs.prefixes[run, row, column]
                for column in range(suffixes.shape[2]):
                    out[count, row, cut + column] = suffixes[suffix, row, column]
            count += 1
    return count
