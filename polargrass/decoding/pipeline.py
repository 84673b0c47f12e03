"""The order of the stages, which is written here alone. A decoder is a selection of them."""

from __future__ import annotations

from functools import partial

import numpy as np

from polargrass.decoding.job import Job, budget_for
from polargrass.decoding.local import pencils, samples, sections
from polargrass.decoding.local.probe import Probe, StoredProbe
from polargrass.decoding.prepared import Prepared
from polargrass.decoding.stage import Stage, run_sampled, run_whole
from polargrass.decoding.stages import (
    algebraic,
    belief,
    information_sets,
    likelihood,
    neighbours,
    planes,
    searchable,
    short_path,
    stars,
    surer_half,
)
from polargrass.fields import Array

_AUTO, _BY_STARS = ("auto",), ("auto", "stars")
_SEARCHES = ("auto", "stars", "information-sets")

_SHORT_PATH = Stage("Short path", _SEARCHES, short_path.run, samples.short_path)
_STARS = Stage("Stars", _BY_STARS, stars.run, applies=stars.applies, searches_far=True)
_ALGEBRA = Stage("Algebra", _AUTO, algebraic.run, applies=algebraic.applies)
_DRAWS = Stage(
    "Random information sets",
    _SEARCHES,
    information_sets.run,
    samples.by_information_sets,
    searchable.is_searchable,
)
_ON_SURER_HALF = partial(surer_half.run, (_SHORT_PATH, _ALGEBRA, _STARS, _DRAWS))

STAGES = (
    _SHORT_PATH,
    _ALGEBRA,
    Stage("Refusal", _AUTO, searchable.refuse_errors, applies=searchable.is_beyond_auto),
    Stage(
        "Refusal",
        ("information-sets",),
        searchable.refuse_errors,
        applies=searchable.is_beyond_sets,
    ),
    Stage("Maximum likelihood, if tiny", _AUTO, likelihood.run_if_free),
    _STARS,
    Stage("Maximum likelihood, if cheap", _AUTO, likelihood.run_if_cheapest),
    Stage("Stretches", _BY_STARS, short_path.run_for_bursts),
    Stage("Belief propagation", _BY_STARS, belief.run, applies=belief.applies),
    Stage("Residues", _BY_STARS, belief.run_on_residues, applies=belief.has_residues),
    Stage("Sections", _AUTO, sections.run_whole, sections.run, sections.applies, searches_far=True),
    Stage("Pencils", _AUTO, sampled=pencils.run, applies=pencils.applies),
    _DRAWS,
    Stage("Surer half", _AUTO, _ON_SURER_HALF, applies=surer_half.applies),
    Stage("Neighbours", _AUTO, neighbours.run),
    Stage("Maximum likelihood, if misled", _AUTO, likelihood.run_if_misled),
    Stage("Maximum likelihood", ("ml",), likelihood.run),
    Stage("Vote", ("planes",), planes.run),
)


def decode(job: Job, decoder: str) -> Array:
    return run_whole(job, (stage for stage in STAGES if decoder in stage.decoders))


def decode_sampled(probe: Probe) -> Array:
    probe.code.handle.require_solvable()
    return run_sampled(probe, STAGES)


def search(code: Prepared, words: Array, seed: int, time_limit: float | None) -> Array:
    """The decoder `auto` on hard words in memory, whether G is held or not."""
    if code.holds_generator:
        return decode(Job(code, words, seed, time_limit), "auto")
    code.handle.require_solvable()
    probes = (StoredProbe(code, word, budget_for(time_limit), seed) for word in words)
    return np.array([decode_sampled(probe) for probe in probes])
