"""Generalized Hamming weights: d_r is the least support of a subcode of dimension r.

A depth-first search builds a subcode word by word, each adding as few positions as it can. A node
holds the weights of the remaining words on the positions not yet covered.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from polargrass.automorphisms import actions
from polargrass.base import costs
from polargrass.base.limits import memory_budget
from polargrass.base.wording import brief
from polargrass.compiled.arithmetic import add, mul
from polargrass.compiled.jit import kernel
from polargrass.compiled.layout import ORDER
from polargrass.distance.known import exact_distance
from polargrass.errors import LimitError
from polargrass.fields import Array, Field, linear
from polargrass.handles import claims
from polargrass.handles.polar import CodeHandle
from polargrass.symmetry import groups
from polargrass.symmetry.orbits import Orbits, as_affine
from polargrass.weights.counting.cosets import CosetCounter
from polargrass.weights.single import weights_by_symbols

_DONE = 2**31 - 1  # in place of the weight of a word whose subcodes have all been searched
_MOST_WORDS, _BYTES_A_WORD = 2**31, 64


def generalized_weights(code: CodeHandle, up_to: int, seconds: float) -> list[int]:
    found: list[int] = []
    try:
        if up_to:
            found.append(exact_distance(code, seconds).value)
        for weight in _Search(code, seconds).weights(found[0], up_to) if up_to > 1 else ():
            found.append(weight)
    except LimitError as error:
        reached = f"the first {len(found)}, {', '.join(map(brief, found))}" if found else "none"
        raise LimitError(f"of {up_to} generalized weights it reached {reached}: {error}") from None
    return found


class _Search:
    def __init__(self, code: CodeHandle, seconds: float) -> None:
        self._code, self._field, self._seconds, self._spent = code, code.field, seconds, 0
        words, room = code.order ** min(code.k, 64), memory_budget() // _BYTES_A_WORD
        if words > min(_MOST_WORDS, room) or code.n * code.order > min(_MOST_WORDS // 8, room):
            raise LimitError(
                f"the search holds the weights of all {code.order}^{code.k} words, and that does "
                "not fit in memory; ask for up_to=1"
            )
        self._pay(code.encoder.listing_nanoseconds + costs.search_node(words))
        self._rng, self._best, self._floor = np.random.default_rng(0), 0, 0

    def _pay(self, nanoseconds: int) -> None:
        self._spent += nanoseconds
        if self._spent > self._seconds * costs.SECOND:
            raise LimitError(
                f"the next takes more than the limit of {self._seconds:g} seconds; raise "
                "time_limit (--time-limit), or lower up_to"
            )

    def weights(self, first: int, up_to: int) -> Iterator[int]:
        """From d_2 on. Averaging over a subcode's hyperplanes bounds each by the one before."""
        code, order, last = self._code, self._field.order, first
        weights = self._weights_of_all_words()
        group = actions.actions_of(code, self._rng)
        for r in range(2, up_to + 1):
            self._floor = -(-last * (order**r - 1) // (order**r - order))
            self._best = code.n - code.repeats[0] - (code.k - r)  # Singleton's bound
            self._extend(weights.copy(), code.k, lambda: group, 0, r)
            yield (last := self._best)

    def _weights_of_all_words(self) -> Array:
        """By one transform, or by encoding each word where a large field makes that cheaper."""
        code, words = self._code, self._field.order**self._code.k
        counter = CosetCounter(code.encoder, np.eye(code.k, dtype=code.field.dtype))
        by_list = costs.scoring_directly(words, code.n + code.k)
        by_transform = counter.setup + (counter.nanoseconds or by_list) + words * costs.KEPT_WEIGHT
        self._pay(min(by_list, by_transform))
        if by_transform < by_list:
            weights = counter.each_weight()
        else:
            messages = linear.all_vectors(code.field, code.k)
            weights = np.array(weights_by_symbols(code, messages), np.int32)
        claims.check_weight(code, int(weights[1:].min()))
        return weights

    def _extend(
        self,
        weights: Array,
        length: int,
        group: Callable[[], list[Array]],
        support: int,
        missing: int,
    ) -> None:
        """Try one word of each orbit as the next, lightest first. Its subcodes are then done."""
        field, orbits, wanted = self._field, None, self._field.order**missing - 1
        self._pay(costs.search_node(len(weights)))
        light = np.flatnonzero(weights != _DONE)[1:]
        light = light[np.argsort(weights[light], kind="stable")] if len(light) >= wanted else light
        while self._best > self._floor and len(light) >= wanted:
            if (
                support + _least_support(field.order, weights[light[:wanted]], missing)
                >= self._best
            ):
                return
            word, weight = int(light[0]), int(weights[light[0]])
            if missing == 1:
                self._best = support + weight
                return
            if orbits is None:
                self._pay(costs.orbits(0, 2, length) + costs.stabiliser(length))
                generators = as_affine([*group(), groups.scalar(field, length)])
                orbits = Orbits(field, generators, length, self._rng)
            members, (vector,) = orbits.of(word), linear.vectors_of(field, light[:1], length)
            below = partial(_modulo, field, orbits, word, vector)
            self._extend(
                _folded(field.tables, weights, vector),
                length - 1,
                below,
                support + weight,
                missing - 1,
            )
            self._pay(costs.ORBIT_MEMBER * len(members) + 3 * len(light))
            weights[members] = _DONE
            light = light[weights[light] != _DONE]


def _least_support(order: int, lightest: Array, dimension: int) -> int:
    """By Griesmer's bound, and as a subcode's weights add up to its support times Q^r − Q^(r−1)."""
    griesmer = sum(-(-int(lightest[0]) // order**i) for i in range(dimension))
    mean = -(-int(lightest.sum(dtype=np.int64)) // (order**dimension - order ** (dimension - 1)))
    return max(griesmer, mean)


def _modulo(field: Field, orbits: Orbits, word: int, vector: Array) -> list[Array]:
    """A word's stabiliser on the words modulo it, as `_folded` numbers them."""
    last = int(np.flatnonzero(vector)[-1])
    projection = np.eye(len(vector), dtype=field.dtype)
    projection[last] = field.mul_each(vector, field.neg(field.inv(int(vector[last]))))
    projection = np.delete(projection, last, axis=1)
    rows = (np.delete(element[1:, 1:], last, axis=0) for element in orbits.stabiliser(word))
    return groups.distinct(field.matmul(each, projection) for each in rows)


@kernel
def _folded(field: Array, weights: Array, vector: Array) -> Array:
    """The weights off the support of one word, for the words whose entry at its last place is 0.

    On that support, Q − 1 of the words x + λ·vector are non-zero; off it, all are as x is.
    """
    order, last, own, place = field[ORDER], 0, 0, 1
    for at in range(len(vector)):
        own, place, last = own + place * vector[at], place * order, place if vector[at] else last
    totals = np.zeros(len(weights) // order, np.int64)
    lows = np.zeros(last, np.int64)  # what the entries below that place become
    for factor in range(order):
        size, at = 1, 0
        lows[0] = 0
        while size < last:
            step = mul(field, factor, vector[at])
            for digit in range(order - 1, -1, -1):
                for low in range(size):
                    lows[digit * size + low] = lows[low] + add(field, digit, step) * size
            size, at = size * order, at + 1
        top = mul(field, factor, vector[at]) * last
        for high in range(len(totals) // last):
            for low in range(last):
                weight = weights[high * last * order + top + lows[low]]
                totals[high * last + low] += 2**46 if weight == _DONE else weight
    folded = np.empty(len(totals), np.int32)
    for at in range(len(totals)):
        rest = (totals[at] - (order - 1) * weights[own]) // order
        folded[at] = _DONE if totals[at] >= 2**46 else rest
    return folded
