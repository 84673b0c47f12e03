"""Wei's generalized Hamming weights: d_r is the least support of a subcode of dimension r.

The method is branch and bound. A depth-first search builds a subcode word by word, lightest first.
At each node:

- `weights` has one entry for each word modulo the subcode so far, at the number whose digits in
  base Q are that word's message. The entry is its weight outside the subcode's support.
- Only one word of each orbit of the subcode's stabiliser is tried. Afterwards the orbit is marked
  as done, since every subcode through one of its words has been seen.
- A branch is cut when its lightest words cannot beat the best support so far.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

import numpy as np

from polargrass.automorphisms.actions import actions_of
from polargrass.base import costs
from polargrass.base.limits import memory_budget, refuse
from polargrass.base.meter import Meter
from polargrass.base.tasks import Progress
from polargrass.base.wording import brief
from polargrass.compiled.arithmetic import add, mul
from polargrass.compiled.jit import kernel
from polargrass.compiled.layout import ORDER
from polargrass.distance.griesmer import griesmer_length
from polargrass.distance.known import exact_distance
from polargrass.fields import Array, Field, linear
from polargrass.handles import claims
from polargrass.handles.base import CodeHandle
from polargrass.symmetry import groups
from polargrass.symmetry.orbits import Orbits, as_affine
from polargrass.weights.counting.cosets import CosetCounter
from polargrass.weights.single import weights_by_symbols

_DONE = 2**31 - 1  # in place of the weight of a word whose subcodes have all been searched
_DONE_IN_A_SUM = 2**46  # above any sum of Q weights, and Q of it still fit an int64
_MOST_WORDS = 2**31
_BYTES_A_WORD = 64
_MOST_TERMS = 2**28  # n·Q, about the terms of the transform that gives the weights


def generalized_weights(
    code: CodeHandle, up_to: int, seconds: float, progress: Progress | None = None
) -> list[int]:
    """[d_1, …, d_up_to]. A `LimitError` gives those that were reached. Progress counts them."""
    report = progress or (lambda done, total: None)
    report(0, up_to)
    found = [exact_distance(code, seconds).value] if up_to else []
    if up_to > 1:
        search = _Search(code, seconds, found[0])
        while len(found) < up_to:
            report(len(found), up_to)
            found.append(search.next_weight(found))
    report(up_to, up_to)
    return found


def _reached(found: list[int]) -> str:
    """The start of a refusal, such as "d₁ to d₃ are 12, 16, 18, but "."""
    last = str(len(found)).translate(str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉"))
    names = "d₁ is" if len(found) == 1 else f"d₁ to d{last} are"
    return f"{names} {', '.join(map(brief, found))}, but "


class _Search:
    """The search for d_2 and above, which shares the weights of all words and one time limit."""

    def __init__(self, code: CodeHandle, seconds: float, d: int) -> None:
        words = code.order ** min(code.k, 64)
        room = memory_budget() // _BYTES_A_WORD
        if words > min(_MOST_WORDS, room) or code.n * code.order > min(_MOST_TERMS, room):
            held = f"the search holds the weights of all {code.order}^{code.k} words"
            refuse(f"{_reached([d])}{held}, and that does not fit in memory", "lower up_to to 1")
        self._code = code
        self._field = code.field
        self._rng = np.random.default_rng(0)
        self._meter = Meter(f"{_reached([d])}the next weight", seconds, instead="lower up_to")
        self._pay(code.encoder.listing_nanoseconds + costs.search_node(words))
        self._weights = self._weights_of_all_words()
        self._group = actions_of(code, self._rng)
        self._best = 0  # the least support found so far, for the dimension being sought
        self._floor = 0  # a proven lower bound of it

    def next_weight(self, found: list[int]) -> int:
        """d_r from those before it. Averaging over a subcode's hyperplanes bounds it by d_(r−1)."""
        code = self._code
        order = code.order
        r = len(found) + 1
        self._meter.task = f"{_reached(found)}the next weight"
        self._floor = -(-found[-1] * (order**r - 1) // (order**r - order))
        self._best = code.n - code.repeats.zero_columns - (code.k - r)  # Singleton's bound
        self._extend(self._weights.copy(), code.k, lambda: self._group, support=0, missing=r)
        return self._best

    def _pay(self, nanoseconds: float) -> None:
        """Add one step to a cost whose whole is unknown, and refuse at the limit."""
        self._meter.advance(nanoseconds)
        self._meter.require(self._meter.spent)

    def _weights_of_all_words(self) -> Array:
        """By one transform, or by encoding each word where a large field makes that cheaper."""
        code = self._code
        words = self._field.order**code.k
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
        stabiliser: Callable[[], list[Array]],
        support: int,
        missing: int,
    ) -> None:
        """Search the ways to add `missing` dimensions to a subcode that covers `support` positions.

        The words modulo that subcode have messages of this `length`. Its `stabiliser` is a
        function, since most nodes are cut before they need it.
        """
        field = self._field
        orbits = None
        needed = field.order**missing - 1  # non-zero words, in the dimensions still to come
        self._pay(costs.search_node(len(weights)))
        words = np.flatnonzero(weights != _DONE)[1:]
        if len(words) >= needed:
            words = words[np.argsort(weights[words], kind="stable")]
        while self._best > self._floor and len(words) >= needed:
            least = _least_support(field.order, weights[words[:needed]], missing)
            if support + least >= self._best:
                return
            word = int(words[0])
            covered = support + int(weights[words[0]])
            if missing == 1:
                self._best = covered
                return
            if orbits is None:
                self._pay(costs.orbits(0, 2, length) + costs.stabiliser(length))
                generators = as_affine([*stabiliser(), groups.scalar(field, length)])
                orbits = Orbits(field, generators, length, self._rng)
            orbit = orbits.of(word)
            (message,) = linear.vectors_of(field, words[:1], length)
            below = _weights_modulo(field.tables, weights, message)
            group_below = partial(_stabiliser_modulo, field, orbits, word, message)
            self._extend(below, length - 1, group_below, covered, missing - 1)
            self._pay(costs.closing_an_orbit(len(orbit), len(words)))
            weights[orbit] = _DONE
            words = words[weights[words] != _DONE]


def _least_support(order: int, lightest: Array, dimension: int) -> int:
    """A lower bound of the support of a subcode whose weights are at least those in `lightest`.

    One is Griesmer's. The other holds since the weights add up to the support times Q^r − Q^(r−1).
    """
    total = int(lightest.sum(dtype=np.int64))
    by_mean = -(-total // (order**dimension - order ** (dimension - 1)))
    return max(griesmer_length(order, dimension, int(lightest[0])), by_mean)


def _stabiliser_modulo(field: Field, orbits: Orbits, word: int, message: Array) -> list[Array]:
    """How a word's stabiliser acts on the words modulo it, numbered as by `_weights_modulo`."""
    last = int(np.flatnonzero(message)[-1])
    projection = np.eye(len(message), dtype=field.dtype)
    projection[last] = field.mul_each(message, field.neg(field.inv(int(message[last]))))
    projection = np.delete(projection, last, axis=1)
    rows = (np.delete(element[1:, 1:], last, axis=0) for element in orbits.stabiliser(word))
    return groups.distinct(field.matmul(each, projection) for each in rows)


@kernel
def _weights_modulo(field: Array, weights: Array, message: Array) -> Array:
    """The weights outside the support of one word v, for the words modulo v.

    Each class x + λv is named by its member that is 0 at the last non-zero entry of v's message,
    with that entry left out. On the support of v, Q − 1 of the Q members are non-zero; outside it
    they all agree. So the new weight is (Σ_λ weight(x + λv) − (Q − 1)·weight(v))/Q.
    """
    order = field[ORDER]
    own_number = 0
    place = 1
    last_place = 0
    for entry in message:
        own_number += place * entry
        last_place = place if entry else last_place
        place *= order
    totals = np.zeros(len(weights) // order, np.int64)
    moved = np.zeros(last_place, np.int64)  # what adding λv makes of the digits below that entry
    for factor in range(order):
        size = 1
        at = 0
        moved[0] = 0
        while size < last_place:
            step = mul(field, factor, message[at])
            for digit in range(order - 1, -1, -1):
                for low in range(size):
                    moved[digit * size + low] = moved[low] + add(field, digit, step) * size
            size *= order
            at += 1
        middle = mul(field, factor, message[at]) * last_place
        for high in range(len(totals) // last_place):
            for low in range(last_place):
                weight = weights[high * last_place * order + middle + moved[low]]
                totals[high * last_place + low] += _DONE_IN_A_SUM if weight == _DONE else weight
    result = np.empty(len(totals), np.int32)
    for at in range(len(totals)):
        outside = (totals[at] - (order - 1) * weights[own_number]) // order
        result[at] = _DONE if totals[at] >= _DONE_IN_A_SUM else outside
    return result
