"""The order of the stages, which is written here alone. A decoder is a selection of them."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np

from polargrass.decoding.job import Job
from polargrass.decoding.local import pencils, samples, sections
from polargrass.decoding.local.probe import Probe, StoredProbe
from polargrass.decoding.prepared import Prepared
from polargrass.decoding.reach import budget_for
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
from polargrass.handles import advice


class Stage(NamedTuple):
    """A stage improves the candidates of the open words, and pays from their budget."""

    name: str  # as docs/decoders.md lists it
    decoders: tuple[str, ...]
    whole: Callable[[Job], None] | None = None  # on hard or soft words, where G is held
    sampled: Callable[[Probe], None] | None = None  # on a huge word
    applies: Callable[[Prepared], bool] = lambda code: True
    searches_far: bool = False  # it finds codewords well beyond the radius; see `Job.searched_far`


def _on_surer_half(job: Job) -> None:
    surer_half.run(job, lambda hard: _run(hard, (_SHORT_PATH, _ALGEBRA, _STARS, _DRAWS)))


_AUTO = ("auto",)
_BY_STARS = ("auto", "stars")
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
    Stage("Wide stars", _BY_STARS, belief.run_on_wide_stars, applies=belief.has_wide_stars),
    Stage("Sections", _AUTO, sections.run_whole, sections.run, sections.applies, searches_far=True),
    Stage("Pencils", _AUTO, sampled=pencils.run, applies=pencils.applies),
    _DRAWS,
    Stage("Surer half", _AUTO, _on_surer_half, applies=surer_half.applies),
    Stage("Neighbours", _AUTO, neighbours.run),
    Stage("Maximum likelihood, if misled", _AUTO, likelihood.run_if_misled),
    Stage("Maximum likelihood", ("ml",), likelihood.run),
    Stage("Vote", ("planes",), planes.run),
)


def decode(job: Job, decoder: str) -> Array:
    """The best message that a decoder's stages find for each word."""
    return _run(job, (stage for stage in STAGES if decoder in stage.decoders))


def _run(job: Job, stages: Iterable[Stage]) -> Array:
    for stage in stages:
        if stage.whole and stage.applies(job.code):
            stage.whole(job)
            job.searched_far |= stage.searches_far
            if job.take_stock():
                break
    return job.messages


def decode_sampled(probe: Probe) -> Array:
    """The best message that the sampling stages find for one huge word."""
    advice.require_solvable(probe.code.handle)
    for stage in STAGES:
        if stage.sampled and not probe.done and stage.applies(probe.code):
            stage.sampled(probe)
    return probe.message


def search(code: Prepared, words: Array, seed: int, time_limit: float | None) -> Array:
    """The decoder `auto` on hard words in memory, whether G is held or not."""
    if code.holds_generator:
        return decode(Job(code, words, seed, time_limit), "auto")
    probes = (StoredProbe(code, word, budget_for(time_limit), seed) for word in words)
    return np.array([decode_sampled(probe) for probe in probes])
