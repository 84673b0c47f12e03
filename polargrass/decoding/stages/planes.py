"""The paper's local correction (Section 6.2): the planes through a line vote on its symbol.

At any other grade below the top, the voters are the subspaces of one dimension more.
"""

from __future__ import annotations

from functools import reduce
from typing import NamedTuple

import numpy as np

from polargrass.decoding.job import Job
from polargrass.fields import Array, Field
from polargrass.form.abstract import Form
from polargrass.form.paired import PairedForm
from polargrass.handles import local_geometry
from polargrass.handles.polar import PolarHandle
from polargrass.ranking.counts import count_subspaces
from polargrass.ranking.plugin_counters import count_all
from polargrass.ranking.ranker import ranker_for

MAX_PLANES = 256  # that vote on one symbol; more would hardly change the result
_VOTE, _OWN_VOTE = 2, 3  # the received symbol counts half a vote more, and so wins ties


class Ballot(NamedTuple):
    """Plane i votes for Σⱼ factors[i, j]·word[positions[i, j]]."""

    positions: Array
    factors: Array


def ballot_for(code: PolarHandle, position: int, rng: np.random.Generator) -> Ballot:
    """The votes on one position, from random planes through its line ⟨A, B⟩.

    Three lines of the plane ⟨A, B, x⟩ with no common point determine ω on it:

        ω(A, B) = ω(A + x, B + x) + ω(x, A) + ω(B, x).

    Other grades take two members of a pencil, ω(S, B) = ω(S, B + x) + ω(S, −x), which fewer errors
    spoil.
    """
    ranker = ranker_for(code.frame, code.grade, None)
    voters = count_voters(code)
    field = ranker.field
    own = ranker.basis(position)
    basis = local_geometry.residue_basis(ranker.form, own)
    least = voters if is_homogeneous(code.form) else 0
    x = field.matmul(local_geometry.point_mixes(ranker.form, basis, voters, rng, least), basis)
    if ranker.grade == 2:
        a, b = own
        pairs = [(field.add_each(a, x), field.add_each(b, x)), (x, a), (b, x)]
        members = [local_geometry.joined(own[:0], *pair) for pair in pairs]
    else:
        lasts = field.add_each(own[-1], x), field.neg_each(x)
        members = [local_geometry.joined(own[:-1], last) for last in lasts]
    return Ballot(*local_geometry.locate(ranker, np.stack(members, axis=1)))


def count_voters(code: PolarHandle) -> int:
    """The planes through a line on average, up to MAX_PLANES."""
    larger = count_all(code.frame.provider, code.grade + 1)
    return min(MAX_PLANES, -(-larger * count_subspaces(code.order, code.grade + 1, 1) // code.n))


def is_homogeneous(form: Form) -> bool:
    """Whether all lines lie in equally many planes, by Witt's theorem or for want of a form."""
    return isinstance(form, PairedForm) or not any(True for _ in form.terms())


def radius(code: PolarHandle) -> int:
    """The errors that the vote always corrects: each spoils at most one plane through a line."""
    return count_voters(code) // 2


def count_votes(field: Field, ballot: Ballot, own: Array, others: Array) -> Array:
    """The winning symbol for each word, from its own symbols and (word, plane, voter) others.

    The received symbol has a vote too, and wins ties. Erased symbols are negative.
    """
    terms = field.mul_each(np.maximum(others, 0), ballot.factors)
    votes = reduce(field.add_each, np.moveaxis(terms, -1, 0))
    tally = np.zeros((len(own), field.order), np.int32)
    words = np.arange(len(own))
    np.add.at(tally, (words[:, None], votes), _VOTE * (others >= 0).all(axis=2))
    tally[words, np.maximum(own, 0)] += _OWN_VOTE * (own >= 0)
    winners: Array = tally.argmax(axis=1)
    return winners


def run(job: Job) -> None:
    """Correct just the symbols that unencoding reads, and unencode."""
    encoder = job.code.encoder
    words = job.batch.words
    field = encoder.field
    rng = np.random.default_rng(job.seed)
    positions, inverse = encoder.information
    symbols = np.empty((len(words), encoder.k), field.dtype)
    for at, position in enumerate(positions.tolist()):
        ballot = ballot_for(job.code.polar, position, rng)
        symbols[:, at] = count_votes(field, ballot, words[:, position], words[:, ballot.positions])
    job.batch.messages[:] = field.matmul(symbols, inverse)
