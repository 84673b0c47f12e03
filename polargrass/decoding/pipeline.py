"""The order of the stages, which is written here alone. A decoder is a selection of them."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from polargrass.base.limits import require_solvable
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
from polargrass.fields import Array


class Stage(NamedTuple):
    """A stage improves the candidates that are not yet settled, and pays from their budget."""

    decoders: tuple[str, ...]
    whole: Callable[[Job], None] | None  # on hard or soft words, where G is held
    sampled: Callable[[Probe], None] | None = None  # on a huge word
    needs_geometry: bool = False


_SEARCHES = ("auto", "stars", "information-sets")

STAGES = (
    Stage(_SEARCHES, short_path.run, samples.short_path),
    Stage(("auto",), likelihood.run_if_free),
    Stage(("auto", "stars"), stars.run),
    Stage(("auto",), likelihood.run_if_cheapest),
    Stage(("auto", "stars"), short_path.run_for_bursts),
    Stage(("auto", "stars"), belief.run),
    Stage(("auto",), sections.run_whole, sections.run, needs_geometry=True),
    Stage(("auto",), None, pencils.run, needs_geometry=True),
    Stage(_SEARCHES, information_sets.run, samples.by_information_sets),
    Stage(("auto",), soft_stages.surer_half),
    Stage(("auto",), soft_stages.surest_symbols),
    Stage(("auto",), soft_stages.single_changes),
    Stage(("auto",), likelihood.run_if_misled),
    Stage(("ml",), likelihood.run),
    Stage(("planes",), planes.run),
)


def _stages(code: Prepared, decoder: str) -> list[Stage]:
    own = (stage for stage in STAGES if decoder in stage.decoders)
    return [stage for stage in own if code.has_geometry or not stage.needs_geometry]


def decode(job: Job, decoder: str) -> Array:
    """The best message found for each word."""
    for stage in _stages(job.code, decoder):
        if stage.whole:
            stage.whole(job)
            if job.finished():
                break
    return job.messages


def decode_sampled(probe: Probe) -> Array:
    require_solvable(probe.code.k)
    for stage in _stages(probe.code, "auto"):
        if stage.sampled and not probe.done:
            stage.sampled(probe)
    return probe.message


def search(code: Prepared, words: Array, seed: int, time_limit: float | None) -> Array:
    """The decoder `auto` on hard words in memory, whether G is held or not."""
    if code.holds_generator:
        return decode(Job(code, words, seed, time_limit), "auto")
    require_solvable(code.k)
    probes = (StoredProbe(code, word, budget_for(time_limit), seed) for word in words)
    return np.array([decode_sampled(probe) for probe in probes])
