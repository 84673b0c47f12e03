"""What a row of `pipeline.STAGES` says, and how rows are run."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import NamedTuple

from polargrass.decoding.job import Job
from polargrass.decoding.local.probe import Probe
from polargrass.decoding.prepared import Prepared
from polargrass.fields import Array


class Stage(NamedTuple):
    """A stage improves the candidates that are not yet settled, and pays from their budget."""

    name: str  # as docs/decoders.md lists it
    decoders: tuple[str, ...]
    whole: Callable[[Job], None] | None = None  # on hard or soft words, where G is held
    sampled: Callable[[Probe], None] | None = None  # on a huge word
    applies: Callable[[Prepared], bool] = lambda code: True
    searches_far: bool = False  # it finds codewords well beyond the radius; see `Job.searched_far`


def run_whole(job: Job, stages: Iterable[Stage]) -> Array:
    """The best message found for each word."""
    for stage in stages:
        if stage.whole and stage.applies(job.code):
            stage.whole(job)
            job.searched_far |= stage.searches_far
            if job.finished():
                break
    return job.messages


def run_sampled(probe: Probe, stages: Iterable[Stage]) -> Array:
    for stage in stages:
        if stage.sampled and not probe.done and stage.applies(probe.code):
            stage.sampled(probe)
    return probe.message
