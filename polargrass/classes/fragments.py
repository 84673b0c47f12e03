"""Cuts a code into *fragments*: sets of words that are known to lie in one class each.

A fragment is an orbit of a subgroup, or a part of one. The fragments come from the walk of
`symmetry/lifting.py`, taken through every layer. Each search of that walk is kept, so the fragment
of any word can be looked up. Where the walk stops above the last layer, each word of that coset
stands for a fragment of its own.

Words are messages in the chain's basis, and fragments are known by their numbers.
"""

from __future__ import annotations

from itertools import accumulate

import numpy as np

from polargrass.automorphisms.subcode_chain import KeptChain
from polargrass.classes.budget import Budget
from polargrass.classes.search_tree import NO_SPLIT, SearchTree, locate, over_prime_field
from polargrass.fields import Array, Field, linear
from polargrass.symmetry import lifting


class Fragments:
    """All the fragments of a code. It is the `lifting.Guide` of the walk that finds them."""

    def __init__(
        self, field: Field, kept: KeptChain, rng: np.random.Generator, budget: Budget
    ) -> None:
        self._field = field
        self._budget = budget
        self._cuts = [0, *accumulate(kept.chain.layers)]
        self._k = self._cuts[-1]
        self._recorded: list[_Record] = []
        self._followed: dict[bytes, tuple[_Record, int]] = {}  # the orbit of a coset, by entries
        self._size_numbers: dict[int, int] = {}  # the few different sizes that fragments have
        identity = np.eye(self._k, dtype=field.dtype)  # so that the top layer is always searched
        lifting.walk(field, kept.chain.layers, kept.generators or [identity], rng, self)
        self._assemble()

    def searches(self, level: int, coset: lifting.Coset, waiting: int) -> bool:
        if not coset.stabiliser:
            self._budget.add_fragments(self._words_in_a_coset(level))
            return False
        self._budget.add_search(level, waiting)
        return True

    def follows(self, level: int, split: lifting.Split, followed: int) -> Array:
        record = _Record(self._field, level, split, self._size_numbers)
        if level:
            above, orbit = self._followed.pop(split.coset.entries.tobytes())
            above.below[orbit] = len(self._recorded)
        self._recorded.append(record)
        if not self._budget.search_pays(level + 1):
            self._budget.add_fragments(len(split.firsts) * self._words_in_a_coset(level + 1))
            return np.empty(0, np.int64)
        orbits = np.arange(len(split.firsts))
        self._budget.add_stabilisers(level, len(orbits))
        for orbit, entries in enumerate(split.entries(orbits)):
            self._followed[entries.tobytes()] = record, orbit
        return orbits

    def _words_in_a_coset(self, level: int) -> int:
        return int(self._field.order ** (self._k - self._cuts[level]))

    def _assemble(self) -> None:
        """Join the records into the flat arrays of a `SearchTree`, and number the fragments."""
        field = self._field
        records = self._recorded
        cuts = np.array(self._cuts)
        self._recorded = []
        self._followed = {}
        self._levels = np.array([record.level for record in records])
        self._entries = np.zeros((len(records), self._k), field.dtype)
        for row, record in zip(self._entries, records, strict=True):
            row[: len(record.entries)] = record.entries
        counts = np.concatenate([self._fragments_in_each_orbit(record) for record in records])
        self.count = int(counts.sum())
        self._sizes = np.repeat(np.concatenate([record.sizes for record in records]), counts)
        reached_by, reached_by_at = _flattened([record.reached_by for record in records])
        inverses, inverses_at = _flattened([record.inverses.ravel() for record in records])
        firsts, orbits_at = _flattened([record.firsts for record in records])
        self._tree = SearchTree(
            p=field.characteristic,
            layer_start=cuts[self._levels] * field.degree,
            layer_stop=cuts[self._levels + 1] * field.degree,
            reached_by=reached_by,
            reached_by_at=reached_by_at,
            inverses=inverses,
            inverses_at=inverses_at,
            firsts=firsts,
            orbits_at=orbits_at,
            below=np.concatenate([record.below for record in records]),
            first_fragment=np.cumsum(counts, dtype=np.int32) - counts,
        )

    def _fragments_in_each_orbit(self, record: _Record) -> Array:
        counts = np.zeros(len(record.below), np.int32)
        if (is_leaf := record.below == NO_SPLIT).any():
            counts[is_leaf] = self._words_in_a_coset(record.level + 1)
        return counts

    def words(self, fragments: Array) -> Array:
        """One word of each of some fragments, as rows."""
        tree, field = self._tree, self._field
        orbits = np.searchsorted(tree.first_fragment, fragments.astype(np.int32), "right") - 1
        splits = np.searchsorted(tree.orbits_at, orbits, "right") - 1
        words = self._entries[splits]
        levels = self._levels[splits]
        for level in np.unique(levels).tolist():
            rows = levels == level
            start, stop = self._cuts[level : level + 2]
            within = fragments[rows] - tree.first_fragment[orbits[rows]]
            words[rows, start:stop] = linear.vectors_of(
                field, tree.firsts[orbits[rows]], stop - start
            )
            words[rows, stop:] = linear.vectors_of(field, within, self._k - stop)
        return words

    def locate(self, words: Array) -> Array:
        """The fragment of each word."""
        return locate(self._field, self._tree, words)

    def total_sizes(self, labels: Array, label_count: int) -> list[int]:
        """For each label, the number of words in the fragments that have it."""
        totals = np.zeros(label_count, object)
        for size, number in self._size_numbers.items():
            found, times = np.unique(labels[self._sizes == number], return_counts=True)
            totals[found] += times.astype(object) * size
        listed: list[int] = totals.tolist()
        return listed


class _Record:
    """What is kept of one `lifting.Split`. Its arrays are those of `SearchTree`.

    `sizes` has, for each orbit, the number in `size_numbers` of how many cosets it stands for.
    """

    def __init__(
        self, field: Field, level: int, split: lifting.Split, size_numbers: dict[int, int]
    ) -> None:
        self.level = level
        self.entries = split.coset.entries
        self.reached_by = split.search.reached_by
        self.inverses = over_prime_field(field, np.array(split.search.inverses))
        self.firsts = split.firsts.astype(np.int32)
        self.below = np.full(len(self.firsts), NO_SPLIT, np.int32)
        different, which = np.unique(split.sizes, return_inverse=True)
        numbers = [
            size_numbers.setdefault(split.coset.size * size, len(size_numbers))
            for size in different.tolist()
        ]
        self.sizes = np.array(numbers, np.int32)[which]


def _flattened(arrays: list[Array]) -> tuple[Array, Array]:
    """The arrays end to end, and where each starts, followed by where the last one ends."""
    return np.concatenate(arrays), np.cumsum([0, *map(len, arrays)])
