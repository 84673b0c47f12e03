"""The order of the stages, which is written here alone. A decoder is a selection of them."""

from __future__ import annotations

from functools import partial

import numpy as np

from polargrass.decoding import (
    belief,
    information_sets,
    likelihood,
    pencils,
    planes,
    samples,
    sections,
    short_path,
    soft_stages,
    stars,
)
from polargrass.decoding.job import Job, budget_for
from polargrass.decoding.prepared import Prepared
from polargrass.decoding.probe import Probe, StoredProbe
from polargrass.decoding.stage import Stage, run_sampled, run_whole
from polargrass.fields import Array

_AUTO, _BY_STARS = ("auto",), ("auto", "stars")
_SEARCHES = ("auto", "stars", "information-sets")

_SHORT_PATH = Stage("Short path", _SEARCHES, short_path.run, samples.short_path)
_STARS = Stage("Stars", _BY_STARS, stars.run, applies=stars.applies, searches_far=True)
_DRAWS = Stage(
    "Random information sets", _SEARCHES, information_sets.run, samples.by_information_sets
)

STAGES = (
    _SHORT_PATH,
    Stage("Maximum likelihood, if tiny", _AUTO, likelihood.run, applies=likelihood.is_free),
    _STARS,
    Stage("Maximum likelihood, if cheap", _AUTO, likelihood.run_if_cheapest),
    Stage("Stretches", _BY_STARS, short_path.run_for_bursts),
    Stage("Belief propagation", _BY_STARS, belief.run, applies=belief.applies),
    Stage("Residues", _BY_STARS, belief.run_on_residues, applies=belief.has_residues),
    Stage("Sections", _AUTO, sections.run_whole, sections.run, sections.applies, searches_far=True),
    Stage("Pencils", _AUTO, sampled=pencils.run, applies=pencils.applies),
    _DRAWS,
    Stage("Surer half", _AUTO, partial(soft_stages.surer_half, (_SHORT_PATH, _STARS, _DRAWS))),
    Stage("Surest symbols", _AUTO, soft_stages.surest_symbols),
    Stage("Single changes", _AUTO, soft_stages.single_changes),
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
