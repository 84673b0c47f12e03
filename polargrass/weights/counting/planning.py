"""Plans a count of the weights: which cosets are transformed, and for how many each one stands.

It guides the walk of `symmetry/lifting.py`, which goes down into a coset only while searching a
layer is cheaper than transforming the coset whole. All costs are estimates, in nanoseconds.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Callable
from functools import cache
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from polargrass.automorphisms.actions import actions_of, through_first_point
from polargrass.automorphisms.group_size import group_bits
from polargrass.automorphisms.subcode_chain import KeptChain, kept_chain
from polargrass.base import costs
from polargrass.compiled import products
from polargrass.fields import Array, linear
from polargrass.handles.base import CodeHandle
from polargrass.handles.polar import PolarHandle
from polargrass.symmetry import groups, lifting
from polargrass.weights.counting.cosets import CosetCounter

_MOST_COSETS, _MOST_WITH_GROUPS = 2**22, 2**16  # beyond these, cosets are counted as they are
_DOUBT = 4  # by this factor at most, a larger subcode's cosets are cheaper than they seem
_UNFIT = 10**30  # nanoseconds, for a transform that does not fit in memory
_SEARCHES_A_TRANSFORM = 3  # a search may spare nothing, so it must be this much the cheaper
_MOST_LOSS = 1.5  # a split is dropped if its parts cost more than so many times the whole
_NO_ORBITS = np.empty(0, np.int64)


class Cosets(NamedTuple):
    """Of the subcode that the chain's basis spans from row `cut` on, each for `size` alike."""

    cut: int
    size: int
    messages: Array


class Plan(NamedTuple):
    basis: Array
    cosets: list[Cosets]
    counter: Callable[[int], CosetCounter]  # for a cut
    planning: int  # the estimated nanoseconds that went into it
    counting: int  # and those that are left


def _largest_layer(code: CodeHandle) -> float | None:
    """Searching a layer should not cost more than losing a factor n of the group would."""
    if not isinstance(code, PolarHandle):
        return None
    words = 2 ** min(100, code.k * math.log2(code.order) - group_bits(code)) * code.n
    return float((words + costs.chain(code.k)) / costs.ORBIT_MEMBER / _DOUBT)


def plan_for(code: CodeHandle, require: Callable[[int], None], symmetric: bool = True) -> Plan:
    """Plan to count all words. `require` hears each lower bound of the cost, and may refuse."""
    rng = np.random.default_rng(0)
    polar = isinstance(code, PolarHandle)
    actions = actions_of(code, rng, at_a_point=polar) if symmetric else []
    kept = kept_chain(code, actions, rng, _largest_layer(code))
    return _Planner(code, kept, require, costs.chain(code.k) if symmetric else 0).plan(rng)


def plan_for_light_stars(code: PolarHandle, most: int, require: Callable[[int], None]) -> Plan:
    """Plan to count the words that have from 1 to `most` non-zero symbols through one point."""
    field = code.field
    rng = np.random.default_rng(0)
    star = code.encoder.columns[through_first_point(code)]
    vanishing = linear.echelon(
        field, linear.null_space(field, star[linear.independent_rows(field, star)])
    )
    actions = actions_of(code, rng, at_a_point=True)
    kept = kept_chain(code, actions, rng, _largest_layer(code), vanishing)
    on_star = field.matmul(kept.chain.basis[: code.k - len(vanishing)], star.T)
    has_that_layer = not field.matmul(kept.chain.basis[len(on_star) :], star.T).any()

    def wanted(entries: Array) -> Array:
        if entries.shape[1] != len(on_star) or not has_that_layer:
            return np.ones(len(entries), bool)
        weights = np.count_nonzero(
            products.product(field.tables, field.contiguous(entries), on_star), axis=1
        )
        light: Array = (weights > 0) & (weights <= most)
        return light

    return _Planner(code, kept, require, costs.chain(code.k), wanted).plan(rng)


class _Planner:
    """The `lifting.Guide` of the weights. `wanted` tells from their entries which cosets count.

    Each coset is either split by a search, or *left* to be transformed as it is. A *level* numbers
    the subcodes of the chain, and its *cut* is the row of the chain's basis where that one begins.
    """

    def __init__(
        self,
        code: CodeHandle,
        kept: KeptChain,
        require: Callable[[int], None],
        spent: int,
        wanted: Callable[[Array], Array] | None = None,
    ) -> None:
        self._field = code.field
        self._chain = kept.chain
        self._generators = kept.generators
        self._require = require
        self._wanted = wanted
        self._cuts = [0, *accumulate(kept.chain.layers[:-1])]
        self._counter = cache(lambda cut: CosetCounter(code.encoder, kept.chain.basis[cut:]))
        self._spent = spent + code.encoder.listing_nanoseconds
        self._left: dict[tuple[int, int], list[Array]] = defaultdict(list)  # by cut and size
        self._cosets_left = 0
        self._owed = 0  # the least that counting those will cost
        smallest = self._counter(self._cuts[-1])
        self._smallest_coset_cost = smallest.nanoseconds or _UNFIT
        self._transform_cost = self._smallest_coset_cost - smallest.overhead

    def plan(self, rng: np.random.Generator) -> Plan:
        """Walk down the chain. The last layer is never searched, so the groups leave it out."""
        field = self._field
        basis = self._chain.basis
        above = self._cuts[-1]
        generators = groups.distinct(g[:above, :above] for g in self._generators) if above else []
        lifting.walk(field, self._chain.layers, generators, rng, self)
        cosets = [
            Cosets(cut, size, field.matmul(np.vstack(entries), basis[:cut]))
            for (cut, size), entries in sorted(self._left.items())
        ]
        cost = sum(len(c.messages) * (self._counter(c.cut).nanoseconds or _UNFIT) for c in cosets)
        spent = self._spent + sum(self._counter(cut).setup for cut in {c.cut for c in cosets})
        return Plan(basis, cosets, self._counter, spent, cost)

    def searches(self, level: int, coset: lifting.Coset, waiting: int) -> bool:
        pays = coset.stabiliser and self._search_pays(level)
        if not pays or self._cosets_left > _MOST_COSETS:
            self._leave(level, coset.size, coset.entries[None])
            return False
        # A search leaves at least one coset to count, unless `wanted` drops them all.
        this_one = self._search_cost(level) + (0 if self._wanted else self._smallest_coset_cost)
        still_waiting = (waiting - 1) * min(this_one, self._coset_cost(level))
        self._require(self._spent + self._owed + this_one + still_waiting)
        self._spent += self._search_cost(level)
        return True

    def follows(self, level: int, split: lifting.Split, followed: int) -> Array:
        coset = split.coset
        orbits = np.arange(len(split.firsts))
        if len(orbits) * self._coset_cost(level + 1) > _MOST_LOSS * self._coset_cost(level):
            self._leave(level, coset.size, coset.entries[None])
            return _NO_ORBITS
        if self._wanted:
            orbits = orbits[self._wanted(split.entries(orbits))]
        if not self._search_pays(level + 1) or followed + len(orbits) > _MOST_WITH_GROUPS:
            entries = split.entries(orbits)
            sizes = split.sizes[orbits]
            for size in np.unique(sizes).tolist():
                self._leave(level + 1, coset.size * size, entries[sizes == size])
            return _NO_ORBITS
        self._spent += len(orbits) * costs.stabiliser(len(coset.stabiliser[0]))
        self._require(self._spent + self._owed)
        return orbits

    def _leave(self, level: int, size: int, entries: Array) -> None:
        """Put cosets into the plan as they are. Each stands for `size` alike."""
        self._left[self._cuts[level], size].append(entries)
        self._cosets_left += len(entries)
        each = max(self._smallest_coset_cost, self._coset_cost(level) // _DOUBT)
        self._owed += len(entries) * each

    def _coset_cost(self, level: int) -> int:
        """A coset of a larger subcode costs about as much as its cosets of the smallest one."""
        parts = int(self._field.order ** (self._cuts[-1] - self._cuts[level]))
        return self._smallest_coset_cost + (parts - 1) * self._transform_cost

    def _search_cost(self, level: int) -> int:
        vectors = self._field.order ** self._chain.layers[level]
        return costs.orbits(vectors, self._field.characteristic, self._cuts[-1] - self._cuts[level])

    def _search_pays(self, level: int) -> bool:
        if level + 1 >= len(self._cuts):
            return False
        return _SEARCHES_A_TRANSFORM * self._search_cost(level) < self._coset_cost(level)
