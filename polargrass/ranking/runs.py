"""Lists consecutive subspaces without counting, by meeting in the middle.

Cut the columns of an echelon matrix into a *prefix* and a *suffix*, at a place that no term of the
form straddles. The matrix is then totally isotropic just if the Gram data of the two sides cancel.

1. Once, list all suffixes. Sort them by a *key*: how many rows have started before them, and their
   negated Gram data. The sort is stable, so the suffixes of one key stay in order.
2. Unrank the first subspace of a window. From its prefix on, list the prefixes in order.
3. Look up each prefix's own key. The prefix, followed by each suffix of that key, is a *run* of
   consecutive subspaces.

Prefixes are (count, grade, cut), and suffixes (count, grade, m − cut).
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from polargrass.compiled.arithmetic import add, mul
from polargrass.compiled.jit import inline, kernel
from polargrass.compiled.layout import ORDER, Array
from polargrass.errors import PluginError
from polargrass.fields.boundary import INT64_SIZES
from polargrass.form.abstract import Form

_MAX_SUFFIXES, _WIDEST_SUFFIX = 2**19, 18  # sorting so many takes under a tenth of a second
_MAX_PREFIX_ENTRIES = 2**20
# A short window needs few prefixes, so they are listed in batches that start small and grow.
_FIRST_PREFIXES = 64
_GROWTH = 16


class Runs(NamedTuple):
    """Run i is prefixes[i] followed by each of the suffixes first[i] to first[i] + lengths[i]."""

    prefixes: Array
    first: Array
    lengths: Array


class RunLister:
    """Holds the sorted suffixes of one form and grade, and joins them to prefixes."""

    def __init__(self, form: Form, grade: int, cut: int) -> None:
        self.form = form
        self.grade = grade
        self.cut = cut
        field = form.field
        width = form.m - cut
        terms = np.array(list(form.terms()), np.int32).reshape(-1, 3)
        self._conjugates = field.power_each(np.arange(form.order), form.conjugation)
        self._prefix_terms = terms[terms[:, 0] < cut]
        negated = terms[terms[:, 0] >= cut] - np.array([cut, cut, 0], np.int32)
        negated[:, 2] = field.neg_each(negated[:, 2])
        suffixes = []
        keys = []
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
        """The cut with the longest suffixes that can all be held; None if there is no such cut."""
        keys = (grade + 1) * form.order ** (grade * (grade + 1) // 2)
        if keys >= INT64_SIZES:
            return None
        straddled = {c for i, j, _ in form.terms() for c in range(min(i, j) + 1, max(i, j) + 1)}
        for width in range(min(form.m // 2, _WIDEST_SUFFIX), 0, -1):
            if form.order ** (grade * width) <= _MAX_SUFFIXES and form.m - width not in straddled:
                return form.m - width
        return None

    def _keys(self, terms: Array, words: Array, ranks: Array) -> Array:
        """One int for each word: its number of started rows, and its Gram data under `terms`."""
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
                word = first[:, : self.cut].copy()
                room = _FIRST_PREFIXES
            prefixes = np.empty((room, *word.shape), word.dtype)
            ranks = np.empty(room, np.int64)
            listed, more = _list_words(self.form.order, word, 0, least_rank, prefixes, ranks)
            keys = self._keys(self._prefix_terms, prefixes[:listed], ranks[:listed])
            begin, end = (np.searchsorted(self._suffix_keys, keys, s) for s in ("left", "right"))
            if first is not None:  # the window may begin in the middle of its first run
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
            room = min(_GROWTH * room, max(_FIRST_PREFIXES, _MAX_PREFIX_ENTRIES // word.size))
            if not (more and len(live)):  # prefixes without a run can go on for ages: unrank anew
                word = None

    def write(self, unrank: Callable[[int], Array], start: int, out: Array) -> None:
        """Fill `out` with the subspaces from the index `start` on."""
        done = 0
        for runs in self.runs(unrank, start, start + len(out)):
            done += _join(runs, self.suffixes, out[done:])


@inline
def _next_column(order: int, word: Array, position: int, started: int) -> bool:
    """Step one column on, in the order of `columns_after`; at the end, zero it and say False."""
    if started < len(word):
        if word[started, position]:
            word[started, position] = 0
            if started:
                word[started - 1, position] = 1
            return started > 0
        zero = True
        for row in range(started):
            zero = zero and word[row, position] == 0
        if zero:
            word[started, position] = 1
            return True
    for row in range(started - 1, -1, -1):
        if word[row, position] < order - 1:
            word[row, position] += 1
            return True
        word[row, position] = 0
    return False


@kernel
def _list_words(
    order: int, word: Array, started: int, least_rank: int, out: Array, ranks: Array
) -> tuple[int, bool]:
    """List echelon words from `word` on, leaving in it the next. Return (count, any are left).

    `started` rows have begun before the first column, and words must reach `least_rank`.
    """
    grade, width = word.shape
    before = np.empty(width + 1, np.int64)  # the rows that have begun before each column
    before[0] = started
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
        while not _next_column(order, word, position, before[position]):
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
    """Write the matrices of the runs into `out`, and return how many there are."""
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
