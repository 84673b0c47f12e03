"""Words given as log-likelihoods, and the likeliest candidate so far for each."""

from __future__ import annotations

import numpy as np

from polargrass.decoding import erasures, significance
from polargrass.decoding.prepared import Prepared
from polargrass.decoding.soft import calibration
from polargrass.decoding.soft.exact_sums import ExactSums
from polargrass.errors import InputError
from polargrass.fields import Array, linear

_ROUNDING = 1e-9  # far above the relative error of a sum of penalties
_CERTAIN = 2.0**24  # a margin so many times a small one stands for ∞


def checked(values: Array) -> Array:
    """(word, position, symbol) log-likelihoods as floats of at least double precision."""
    if values.dtype.kind not in "fiu":
        raise InputError(f"log_likelihoods must hold real numbers, not {values.dtype}")
    if values.dtype.kind == "f":
        values = values.astype(np.result_type(values, np.float64), copy=False)
    else:
        values = _exact_floats(values)
    if not (sound := np.isfinite(values.max(axis=-1))).all():
        word, position = np.argwhere(~sound)[0]
        raise InputError(
            f"the log-likelihoods at position {position} of word {word} hold NaN or +∞, or are "
            "all −∞",
            advice="give equal values for a symbol of which nothing is known",
        )
    return values


def _exact_floats(integers: Array) -> Array:
    """Integer log-likelihoods as floats, without rounding.

    Only differences at one position matter, and those are often small.
    """
    below_best = integers.max(axis=-1, keepdims=True).astype(np.uint64) - integers.astype(np.uint64)
    for kind in (np.float64, np.longdouble):
        if int(below_best.max(initial=0)).bit_length() <= np.finfo(kind).nmant + 1:
            floats: Array = -below_best.astype(kind)
            return floats
    raise InputError("integer log_likelihoods that differ by more than 2⁵³ fit no float here")


class SoftWords:
    """The user's log-likelihoods, with the most likely message found so far for each word.

    A symbol's *penalty* is by how much it is less likely than the best at its position, and a
    position's *margin* is its second least penalty. A candidate's *loss* is the sum of the
    penalties of its symbols. The hard `decisions` are the best symbols, and −1 at a tie.
    """

    def __init__(self, code: Prepared, values: Array) -> None:
        self._code = code
        self.values = values
        count = len(values)
        second, best = np.moveaxis(np.sort(values, axis=-1)[..., -2:], -1, 0)
        self.decisions = np.where(second == best, -1, values.argmax(axis=-1)).astype(np.int32)
        huge = np.abs(values) > np.ldexp(np.finfo(values.dtype).max, -64)
        scaled = (huge & np.isfinite(values)).any(axis=(1, 2))
        scale = np.where(scaled, 2.0**-64, 1.0)[:, None]  # so that no sum overflows
        self.penalties = (scale * best)[..., None] - scale[..., None] * values
        self.margins = scale * best - scale * second
        # Scaling rounds the tiniest penalties, and so can move a word's sum by up to this much.
        self._underflow = scaled * np.finfo(values.dtype).smallest_normal
        self.messages = np.zeros((count, code.k), code.field.dtype)
        self.impossible = np.full(count, code.n + 1)  # the symbols of −∞ that each message uses
        self.open = np.ones(count, bool)  # a more likely message may exist
        self._losses = np.zeros(count, values.dtype)  # the sum of its other penalties
        self._guides: dict[int, Array] = {}

    def guide(self, which: int) -> Array:
        """One word's log-likelihoods in float32, with a largest of 0 at each position."""
        if which not in self._guides:
            self._guides[which] = -calibration.compressed(self.penalties[which])
        return self._guides[which]

    def offer(self, chosen: Array, candidates: Array) -> Array:
        """Keep each candidate that is more likely than its word's best, and say which were."""
        encode = self._code.encoder.encode
        codewords = encode(candidates)
        taken = self.penalties[chosen[:, None], np.arange(self._code.n), codewords]
        excluded = np.isinf(taken)
        impossible = np.count_nonzero(excluded, axis=1)
        losses = np.where(excluded, 0, taken).sum(1)
        alike = impossible == self.impossible[chosen]
        before = self._losses[chosen]
        better: Array = np.where(alike, losses < before, impossible < self.impossible[chosen])
        close = alike & (np.abs(losses - before) <= _ROUNDING * before + self._underflow[chosen])
        for at in np.flatnonzero(close & (candidates != self.messages[chosen]).any(axis=1)):
            both = np.array([encode(self.messages[chosen[at], None])[0], codewords[at]])
            better[at] = ExactSums(self.values[chosen[at]]).likeliest(both)
        rows = chosen[better]
        impossible = impossible[better]
        losses = losses[better]
        self.messages[rows] = candidates[better]
        self.impossible[rows] = impossible
        self._losses[rows] = losses
        rivals = self._rival_loss(rows, codewords[better])
        self.open[rows] = (impossible > 0) | (
            losses * (1 + _ROUNDING) + self._underflow[rows] > rivals
        )
        return better

    def _rival_loss(self, rows: Array, codewords: Array) -> Array:
        """A lower bound of the loss of every other codeword, as in Taipale and Pursley's test.

        It differs from the candidate in d positions, and at each of them where the candidate has
        the hard decision, it loses that position's margin.
        """
        losses = np.where(codewords == self.decisions[rows], self.margins[rows], 0)
        distance = self._code.distance
        total: Array = np.partition(losses, distance - 1, axis=1)[:, :distance].sum(axis=1)
        return total

    def observed(self, which: int) -> Array:
        """A mask of the positions that count as evidence for a candidate.

        A certain symbol that other certain ones imply does not count, since every message that they
        allow agrees with it. If the certain symbols leave just one message, all positions count.
        """
        margins = self.margins[which]
        encoder = self._code.encoder
        finite = np.sort(margins[(margins > 0) & (margins < np.inf)])
        certain = margins > (_CERTAIN * finite[len(finite) // 10] if len(finite) else 0)
        if not certain.any() or erasures.determine_message(encoder, certain):
            return np.ones(len(margins), bool)
        counted: Array = ~certain
        independent = linear.independent_rows(encoder.field, encoder.columns, certain.nonzero()[0])
        counted[independent] = True
        return counted

    def beats_chance(self, which: int, counted: Array | None = None) -> bool:
        """Whether the best message fits all or the `counted` positions better than chance."""
        code = self._code
        at = slice(None) if counted is None else counted
        codeword = code.encoder.encode(self.messages[which, None])[0][at]
        if counted is not None:
            decisions = self.decisions[which, at]
            kept, agreeing = int((decisions >= 0).sum()), int((decisions == codeword).sum())
            if kept - agreeing <= significance.most_likely_errors(code.field.order, code.k, kept):
                return True
        given = self.guide(which)[at]
        scale = calibration.scale_for(given, code.k)
        return significance.likely_soft(code.k, given * scale, codeword)
