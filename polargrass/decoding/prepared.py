"""What decoders precompute for a code, each part on first use."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from polargrass.base import costs
from polargrass.base.lazy import cached_property
from polargrass.base.limits import KEPT_CODES, beyond_holding
from polargrass.base.threads import spread
from polargrass.compiled.candidates import count_errors
from polargrass.compiled.jit import kernel
from polargrass.decoding import reach, significance
from polargrass.decoding.star_tables import Stars, error_rate_borne, stars_of, wide_stars_of
from polargrass.distance.known import proven_distance
from polargrass.distance.lower_bounds import disjoint_information_sets
from polargrass.fields import Array, linear
from polargrass.handles import claims
from polargrass.handles.algebra import Algebra
from polargrass.handles.base import CodeHandle
from polargrass.handles.encoders.encoder import InformationSet
from polargrass.handles.matrix import MatrixHandle
from polargrass.handles.polar import PolarHandle
from polargrass.weights.counting.listed import listed_distribution
from polargrass.weights.distribution import is_tiny, least_weight_in
from polargrass.weights.single import weights_by_symbols

# The short path needs one fixed set that has no error. Each costs k³ steps to prepare.
_FIXED_SETS, _TRIAL_DRAWS, _MANY_SETS_UP_TO = 12, 4, 100  # beyond that k, one set has to do
_STRETCHES, _STRETCH_WORK = 64, 2**28  # sets against bursts, and the steps to prepare them
_SAMPLED = 40  # times k positions, among which those sets are chosen
_SHORT = 200  # n/k; in a longer code, the Griesmer bound says more than disjoint sets do
_CHECKING_A_CLAIM = costs.SECOND // 200  # what listing all words may add to a first decode
_STRONG = 0.8  # a `star_strength` that leaves little to gain


class FixedSets(NamedTuple):
    """Information sets, each with the matrix that takes its symbols to the message."""

    positions: Array  # (set, k)
    inverses: Array  # (set, message entry, position)


class Prepared:
    """A code with the tables of its decoders. `prepared_for` shares one among all calls."""

    def __init__(self, handle: CodeHandle) -> None:
        self.handle = handle
        self.encoder = handle.encoder
        self.field, self.n, self.k = handle.field, handle.n, handle.k
        self.holds_generator = not beyond_holding(self.n, self.k)

    @property
    def has_geometry(self) -> bool:
        return isinstance(self.handle, PolarHandle)

    @property
    def polar(self) -> PolarHandle:
        """The handle as a `PolarHandle`, for the stages that apply only to codes with geometry."""
        assert isinstance(self.handle, PolarHandle)
        return self.handle

    @property
    def zero_columns(self) -> Array:
        """All codewords agree there, so these positions are no evidence for any."""
        code = self.handle
        return code.zero_columns if isinstance(code, MatrixHandle) else np.empty(0, np.int64)

    @property
    def algebra(self) -> Algebra | None:
        return self.handle.algebra if isinstance(self.handle, MatrixHandle) else None

    @cached_property
    def distance(self) -> int:
        """d, or a proven lower bound of it. Certificates rest on it, so a claim is tried first."""
        code = self.handle
        if (code.stated_distance or code.stated_bound > 1) and self.encoder.is_small:
            if is_tiny(code, _CHECKING_A_CLAIM):
                claims.check_distance(code, least_weight_in(listed_distribution(code)))
            claims.check_weight(code, int(np.count_nonzero(self.encoder.generator, axis=1).min()))
        return proven_distance(code).value

    @cached_property
    def disjoint_sets(self) -> int:
        """How many disjoint information sets there are at least. Only short codes gain by it."""
        return disjoint_information_sets(self.handle) if self.n <= _SHORT * self.k else 1

    def errors_in(self, words: Array, messages: Array) -> Array:
        """At how many positions, erasures aside, each word differs from its message's codeword."""
        errors = np.zeros(len(words), np.int64)
        for rows, positions, symbols in self.encoder.pieces(messages):
            _add_errors(np.ascontiguousarray(words[rows, positions]), symbols, errors[rows])
        return errors

    @property
    def _is_lopsided(self) -> bool:
        """Whether information sets are so rare that finding many would outlast a short limit."""
        return self.k <= _MANY_SETS_UP_TO and self.dependent_positions > _SAMPLED * self.k

    @cached_property
    def fixed_sets(self) -> FixedSets:
        """Random information sets for the short path, the same in every run."""
        rng = np.random.default_rng(0)
        count = _FIXED_SETS if self.k <= _MANY_SETS_UP_TO and not self._is_lopsided else 1
        return self._stacked([self.encoder.random_information_set(rng) for _ in range(count)])

    @cached_property
    def light_messages(self) -> Array:
        """Messages of light words: the rows of G, and rows of a systematic G that are lighter."""
        rows = np.eye(self.k, dtype=self.field.dtype)
        messages = self.field.contiguous(np.vstack([rows, self.fixed_sets.inverses[0].T]))
        weights = weights_by_symbols(self.handle, messages)
        claims.check_weight(self.handle, min(weights))
        lightest_first = np.argsort(weights, kind="stable")
        basis = linear.independent_rows(self.field, messages, lightest_first)
        light: Array = messages[np.union1d(np.arange(self.k), basis)]
        return light

    @cached_property
    def stretch_sets(self) -> FixedSets:
        """Information sets that each lie in a short cyclic stretch, and so may miss a burst."""
        k = self.k
        rng = np.random.default_rng(0)
        sample = np.sort(rng.choice(self.n, min(self.n, _SAMPLED * k), replace=False))
        sample = np.union1d(sample, self.fixed_sets.positions[0])
        count = 1 if self._is_lopsided else min(_STRETCHES, 1 + _STRETCH_WORK // (_SAMPLED * k**3))
        starts = np.arange(count) * len(sample) // count
        return self._stacked([self.encoder.information_among(np.roll(sample, -s)) for s in starts])

    def _stacked(self, sets: Sequence[InformationSet | None]) -> FixedSets:
        positions, inverses = zip(*filter(None, sets), strict=True)
        return FixedSets(np.array(positions), self.field.contiguous([m.T for m in inverses]))

    @cached_property
    def stars(self) -> Stars | None:
        """None without geometry, or if they cannot be used."""
        return stars_of(self.polar.encoder) if self.has_geometry else None

    @cached_property
    def star_strength(self) -> float:
        """The error rate that belief propagation between stars bears, over that at capacity."""
        assert self.stars is not None
        limit = significance.capacity_error_rate(self.field.order, self.k / self.n)
        return error_rate_borne(self.field, self.stars) / limit

    @cached_property
    def wide_stars(self) -> Stars | None:
        """The stars of a centre with one dimension less; None unless the usual ones are weak."""
        if self.stars is None or self.stars.centre < 2 or self.star_strength >= _STRONG:
            return None
        return wide_stars_of(self.polar.encoder, self.stars)

    @cached_property
    def exhaustive_cost(self) -> float:
        """About the nanoseconds for maximum likelihood on one word."""
        return reach.scoring_cost(self.handle)

    @cached_property
    def soft_costs(self) -> tuple[float, float]:
        """The nanoseconds of maximum likelihood on a soft word: (by transform, by list)."""
        return reach.soft_scoring_costs(self.handle)

    def likelihood_cost(self, soft: bool) -> float:
        """About the nanoseconds for maximum likelihood on one hard or soft word."""
        return min(self.soft_costs) if soft else self.exhaustive_cost

    @cached_property
    def all_codewords(self) -> Array:
        return self.encoder.encode(linear.all_vectors(self.field, self.k))

    @cached_property
    def dependent_positions(self) -> int:
        """How many positions a random information set passes over, beyond the usual few.

        That is far above k in a code with a very light word, which each such set has to meet.
        """
        if self.has_geometry:
            return 0
        rng = np.random.default_rng(0)
        looked_at = []
        for _ in range(_TRIAL_DRAWS if self.k <= _MANY_SETS_UP_TO else 1):
            order = rng.permutation(self.n)
            last = linear.independent_rows(self.field, self.encoder.columns, order)[-1]
            looked_at.append(int((order == last).argmax()))
        return max(0, sum(looked_at) // len(looked_at) - 2 * self.k)


def _add_errors(words: Array, codewords: Array, errors: Array) -> None:
    spread(
        lambda a, b: _count(words[a:b], codewords[a:b], errors[a:b]), len(words), words.shape[1] / 8
    )


@kernel
def _count(words: Array, codewords: Array, errors: Array) -> None:
    for which in range(len(words)):
        errors[which] += count_errors(words[which], codewords[which], 0, words.shape[1])


@lru_cache(KEPT_CODES)
def prepared_for(handle: CodeHandle) -> Prepared:
    return Prepared(handle)
