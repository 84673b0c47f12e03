"""Finds one coset from each orbit, by lifting orbits through a chain of subcodes.

A coset of one subcode splits into cosets of the next. Those form an affine space, on which its
stabiliser acts. docs/derivations.md explains the method.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable
from functools import cache
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from polargrass.base import costs
from polargrass.encoding import symmetries
from polargrass.encoding.handle import CodeHandle, PolarHandle
from polargrass.fields import Array, Field, linear
from polargrass.symmetry import chains, groups
from polargrass.symmetry.orbits import Orbits, as_affine
from polargrass.weights.cosets import CosetCounter

_LARGEST_LAYER = 2**24  # vectors
_MOST_COSETS, _MOST_WITH_GROUPS = 2**22, 2**16  # beyond these, cosets are counted as they are
_UNFIT = 10**30  # nanoseconds, for a transform that does not fit in memory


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


class _Node(NamedTuple):
    """A coset, and its stabiliser as `Orbits` takes it."""

    entries: Array  # of its message, in the chain's basis and above its subcode
    size: int
    group: list[Array]


def fitting_chain(
    code: CodeHandle, actions: list[Array], rng: np.random.Generator, through: Array | None = None
) -> tuple[chains.Chain, list[Array]]:
    """A chain whose layers can be searched, and the subgroup that keeps it, in the chain's basis.

    While a layer is too large, it goes on with the stabiliser of a position. It takes one on
    which a large subcode vanishes, since that has a short orbit.
    """
    field, scalars = code.field, groups.distinct([groups.scalar(code.field, code.k)])
    while moving := [a for a in actions if not groups.is_scalar(a)]:
        chain = chains.chain_of(field, moving, rng, through)
        if field.order ** max(chain.layers) <= _LARGEST_LAYER and len(chain.layers) > 1:
            return chain, chains.in_basis(field, actions, chain.basis)
        depths = code.k - linear.pivots(code.encoder.encode(chain.basis[::-1]).T)
        transposes = [field.contiguous(action.T) for action in moving]
        columns = (code.encoder.columns[at, None] for at in np.argsort(depths, kind="stable"))
        column = next((c for c in columns if len(chains.spin(field, transposes, c)) > 1), None)
        fixing = [] if column is None else groups.fixing(field, transposes, column, rng)
        actions = [field.contiguous(g.T) for g in fixing] + scalars
    top = min(code.k - 1, 1 + sum(field.order**i <= 2**6 for i in range(2, code.k // 4)))
    layers = [top, code.k - top] if top else [code.k]
    return chains.Chain(np.eye(code.k, dtype=field.dtype), layers), scalars


def plan_for(code: CodeHandle, require: Callable[[int], None], symmetric: bool = True) -> Plan:
    """`require` is told of each lower bound of the estimate, and may refuse."""
    rng, polar = np.random.default_rng(0), isinstance(code, PolarHandle)
    actions = symmetries.actions_of(code, rng, at_a_point=polar) if symmetric else []
    chain, actions = fitting_chain(code, actions, rng)
    lifter = Lifter(code, chain, rng, require, costs.chain(code.k) * symmetric)
    return lifter.plan([lifter.root(actions)], 0)


class Lifter:
    """Goes down the chain a layer at a time, so that the estimate sharpens before the work grows."""

    def __init__(
        self,
        code: CodeHandle,
        chain: chains.Chain,
        rng: np.random.Generator,
        require: Callable[[int], None],
        spent: int,
    ) -> None:
        self._field, self._chain, self._rng, self._require = code.field, chain, rng, require
        self.cuts = [0, *accumulate(chain.layers[:-1])]
        self._counter = cache(lambda cut: CosetCounter(code.encoder, chain.basis[cut:]))
        self._spent = spent + costs.listing(code.n, code.k)
        self._setup, self._leaves = costs.coset_setup(code.n, code.k), 0
        # A coset of a larger subcode costs about as much as its cosets of the least one.
        least = self._counter(self.cuts[-1])
        self._least = least.nanoseconds or _UNFIT
        self._transform = self._least - least.overhead

    def root(self, actions: list[Array]) -> _Node:
        """The whole code. The last layer is never searched, so the group leaves it out."""
        group = as_affine([action[: self.cuts[-1], : self.cuts[-1]] for action in actions])
        return _Node(np.empty(0, self._field.dtype), 1, groups.distinct(group))

    def _coset_cost(self, level: int) -> int:
        parts = int(self._field.order ** (self.cuts[-1] - self.cuts[level]))
        return self._least + (parts - 1) * self._transform

    def _search_cost(self, level: int) -> int:
        vectors = self._field.order ** self._chain.layers[level]
        return costs.orbits(vectors, self._field.characteristic, self.cuts[-1] - self.cuts[level])

    def _is_searched(self, level: int) -> bool:
        return level + 1 < len(self.cuts) and 3 * self._search_cost(level) < self._coset_cost(level)

    def plan(self, nodes: list[_Node], level: int) -> Plan:
        found: dict[tuple[int, int], list[Array]] = defaultdict(list)
        while nodes:
            nodes, level = self.descend(nodes, level, found), level + 1
        cosets = [
            Cosets(cut, size, self._field.matmul(np.vstack(entries), self._chain.basis[:cut]))
            for (cut, size), entries in sorted(found.items())
        ]
        counting = sum(
            len(c.messages) * (self._counter(c.cut).nanoseconds or _UNFIT) for c in cosets
        )
        spent = self._spent + self._setup * len({c.cut for c in cosets})
        return Plan(self._chain.basis, cosets, self._counter, spent, counting)

    def descend(
        self, nodes: list[_Node], level: int, found: dict[tuple[int, int], list[Array]]
    ) -> list[_Node]:
        """The next level's cosets that have a group. The others go into `found`, by cut and size."""
        field, cut, below = self._field, self.cuts[level], list[_Node]()
        searched = self._is_searched(level)
        for number, node in enumerate(nodes):
            if not (searched and node.group) or self._leaves > _MOST_COSETS:
                found[cut, node.size].append(node.entries[None])
                self._leaves += 1
                continue
            waiting = (len(nodes) - number) * self._search_cost(level)
            cosets = self._leaves + len(below) + len(nodes) - number
            self._require(self._spent + waiting + cosets * self._least)
            self._spent += self._search_cost(level)
            width = self._chain.layers[level]
            orbits = Orbits(field, node.group, width, self._rng)
            firsts, sizes = orbits.all()
            if len(firsts) * self._coset_cost(level + 1) > 1.5 * self._coset_cost(level):
                found[cut, node.size].append(node.entries[None])
                self._leaves += 1
                continue
            vectors = linear.vectors_of(field, firsts, width)
            entries = np.hstack([np.broadcast_to(node.entries, (len(firsts), cut)), vectors])
            if self._is_searched(level + 1) and len(below) + len(firsts) <= _MOST_WITH_GROUPS:
                self._spent += len(firsts) * costs.stabiliser(len(node.group[0]))
                self._require(self._spent + (cosets + len(firsts) - 1) * self._least)
                for first, size, row in zip(firsts.tolist(), sizes.tolist(), entries, strict=True):
                    group = orbits.stabiliser(first) if size > 1 else node.group
                    below.append(_Node(row, node.size * size, _lowered(field, group, row[cut:])))
            else:
                for size in np.unique(sizes).tolist():
                    found[cut + width, node.size * size].append(entries[sizes == size])
                self._leaves += len(firsts)
        return below


def _lowered(field: Field, group: list[Array], vector: Array) -> list[Array]:
    """A stabiliser of (1, vector, …), with that as its origin and without the vector's layer."""
    origin, kept = np.append(1, vector), np.r_[0, len(vector) + 1 : len(group[0])] if group else []
    lowered = []
    for element in group:
        lowered.append(element[np.ix_(kept, kept)])
        lowered[-1][0] = field.matmul(origin, element[: len(origin)])[kept]
    return groups.distinct(lowered)
