"""The time and memory of a classification. It refuses as soon as either is sure to run out."""

from __future__ import annotations

import math
from itertools import accumulate

import numpy as np

from polargrass.automorphisms.subcode_chain import KeptChain
from polargrass.automorphisms.whole_group import WholeGroup
from polargrass.base import costs
from polargrass.base.limits import MAX_FRAGMENTS, refuse, require_memory
from polargrass.base.meter import Meter
from polargrass.base.wording import brief
from polargrass.fields import Array
from polargrass.handles.base import CodeHandle
from polargrass.symmetry import groups, lifting

# Bytes, with the copies that are made on the way.
_BYTES_A_FRAGMENT = 48
_BYTES_A_CLASS = 600
_BYTES_A_COSET = 2000
_BYTES_A_KEPT_VECTOR, _BYTES_A_SEARCHED_VECTOR = 2, 40

_MOVES_A_CLASS = 120  # about 80 rounds of joining, and 40 tries for a sparse message
# A margin against refusing too soon: fragments may be so many times as large as the one that
# `look_ahead` finds.
_DOUBT = 4


class Budget:
    """The time and memory of one classification. Its calls come in this order:

    1. `look_ahead` refuses what is hopeless.
    2. The walk of `Fragments` asks `search_pays`, and reports by the three `add_` methods.
    3. `start_joining` states the whole estimate, and `pay_moves` works it off.
    4. `require_room_for` checks the classes once their number is known.

    The fragments are the orbits of the group in `kept`, which lies in the subgroup of `group`.
    """

    def __init__(self, code: CodeHandle, group: WholeGroup, kept: KeptChain, meter: Meter) -> None:
        self._code = code
        self._group = group
        self._kept = kept
        self._meter = meter
        # About the most fragments in one class. Fixing a position has an index of at most n.
        self._index: int = group.subgroup_index * code.n**kept.fixed_positions
        self._below = [code.k - cut for cut in accumulate(kept.chain.layers, initial=0)]
        self._a_move = costs.locating(code.k * code.field.degree)
        self._spent = costs.chain(code.k) + code.encoder.listing_nanoseconds
        self._bytes = self._fragments = self._fragments_at_least = 0

    def look_ahead(self, rng: np.random.Generator) -> None:
        """Estimate the number of fragments from the size of a large one, before all the rest."""
        code = self._code
        group = self._group
        size = code.order - 1
        if not all(map(groups.is_scalar, self._kept.generators)):
            probe = _LargestOrbits()
            lifting.walk(code.field, self._kept.chain.layers, self._kept.generators, rng, probe)
            size = _DOUBT * probe.size
            if group.order:  # no orbit is larger than the subgroup with its scalars
                size = min(size, group.order * (code.order - 1) // group.subgroup_index)
        self._fragments_at_least = code.order**code.k // size
        self._require()

    def search_pays(self, level: int) -> bool:
        """Whether splitting a coset costs less than taking each of its words for a fragment."""
        if not (entries := self._below[level]):
            return False
        splitting = costs.stabiliser(entries) + self._search_cost(level)
        return bool(self._code.order**entries * self._a_move > splitting)

    def add_search(self, level: int, waiting: int) -> None:
        """Account for one search. `waiting` counts those of its level that may still come."""
        vectors = self._code.order ** self._kept.chain.layers[level]
        digits = self._below[level] * self._code.field.degree
        kept = _BYTES_A_KEPT_VECTOR * (vectors + groups.GENERATORS * digits**2)
        ahead = waiting * kept + _BYTES_A_SEARCHED_VECTOR * vectors
        self._require(waiting * self._search_cost(level), ahead)
        self._bytes += kept
        self._spend(self._search_cost(level))

    def add_stabilisers(self, level: int, count: int) -> None:
        """Account for the stabilisers of the orbits that one search of this level has found."""
        entries = self._below[level]
        self._bytes += count * (_BYTES_A_COSET + groups.GENERATORS * entries**2)
        self._require(count * costs.stabiliser(entries))
        self._spend(count * costs.stabiliser(entries))

    def add_fragments(self, count: int) -> None:
        self._fragments += count
        self._require()

    def start_joining(self) -> None:
        """All fragments are known, so state the whole estimate."""
        self._fragments_at_least = 0
        self._meter.expect(self._spent + self._cost_after_the_walk())

    def pay_moves(self, count: int) -> None:
        """Account for words whose fragment was looked up."""
        self._meter.advance(count * self._a_move)
        self._meter.require(self._meter.spent)

    def require_room_for(self, classes: int) -> None:
        size = classes * (_BYTES_A_CLASS + self._code.k)
        require_memory(size, f"{brief(classes)} classes", self._meter.instead)

    def _spend(self, nanoseconds: int) -> None:
        self._spent += nanoseconds
        self._meter.expect(self._spent + self._cost_after_the_walk())
        self._meter.advance(self._spent - self._meter.spent)

    def _search_cost(self, level: int) -> int:
        vectors = self._code.order ** self._kept.chain.layers[level]
        return costs.orbits(vectors, self._code.field.characteristic, self._below[level])

    def _cost_after_the_walk(self) -> int:
        fragments = max(self._fragments, self._fragments_at_least)
        a_class = _MOVES_A_CLASS * self._a_move + costs.word_class(self._code.n, self._code.k)
        return fragments * self._a_move + math.ceil(fragments / self._index) * a_class

    def _require(self, nanoseconds_ahead: int = 0, bytes_ahead: int = 0) -> None:
        """Check the memory first, so that more time is advised only where it can help."""
        fragments = max(self._fragments, self._fragments_at_least)
        what = f"the searches and {brief(fragments)} or more orbits of a subgroup"
        size = self._bytes + bytes_ahead + fragments * _BYTES_A_FRAGMENT
        require_memory(size, what, self._meter.instead)
        self.require_room_for(fragments // self._index)
        if fragments > MAX_FRAGMENTS:
            refuse(f"{what} are beyond the limit of {MAX_FRAGMENTS} orbits", self._meter.instead)
        self._meter.require(self._spent + nanoseconds_ahead + self._cost_after_the_walk())


class _LargestOrbits:
    """A `lifting.Guide` that follows only the largest orbit of each layer, to a large fragment."""

    size = 1

    def searches(self, level: int, coset: lifting.Coset, waiting: int) -> bool:
        return bool(coset.stabiliser)

    def follows(self, level: int, split: lifting.Split, followed: int) -> Array:
        self.size = split.coset.size * int(split.sizes.max())
        return np.array([split.sizes.argmax()])
