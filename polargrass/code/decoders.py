"""The core's own decoders, as values that hold nothing but their code and their name."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Protocol

import attrs

from polargrass.decoding import information_sets, likelihood, pipeline, planes
from polargrass.decoding.interface import Decoder
from polargrass.decoding.job import DEFAULT_BUDGET, Job
from polargrass.decoding.prepared import Prepared, prepared_for
from polargrass.encoding.handle import PolarHandle
from polargrass.errors import InputError
from polargrass.fields import Array
from polargrass.hookspecs import hookimpl

NAMES = ("auto", "information-sets", "ml", "planes", "stars")


class Code(Protocol):
    @property
    def internal(self) -> PolarHandle: ...


@attrs.frozen
class StagedDecoder:
    """Runs the stages that `decoding.pipeline` lists under its name."""

    name: str
    code: Code

    def __attrs_post_init__(self) -> None:
        if self.name == "planes":
            planes.require_planes(self.code.internal.form, self.code.internal.grade)
        if self.name == "stars":
            self._prepared.require_generator("the decoder 'stars'")
            if self._prepared.stars is None:
                raise InputError(
                    "the decoder 'stars' needs a code of grade 2 or more whose stars have "
                    "redundancy and are small enough to transform; use 'auto'"
                )

    @property
    def _prepared(self) -> Prepared:
        return prepared_for(self.code.internal)

    @property
    def radius(self) -> int:
        if self.name == "planes":
            return planes.radius(self.code.internal)
        return (self._prepared.distance - 1) // 2

    @property
    def guaranteed(self) -> bool:
        """Whether it is proven to reach `radius` on every pattern, within the default time."""
        code = self._prepared
        if self.name == "planes":
            return planes.is_homogeneous(self.code.internal.form)
        if not code.holds_generator:
            return False
        if self.name == "ml":
            return code.exhaustive_cost <= DEFAULT_BUDGET
        exact = self.name == "auto" and likelihood.is_cheapest(code, None)
        return exact or information_sets.affords_guarantee(code)

    @property
    def seeks_nearest(self) -> bool:
        """Whether it looks for a nearer codeword itself before it settles for a candidate."""
        return self.name in ("auto", "ml", "stars")

    def decode(self, words: Array, seed: int, time_limit: float | None) -> Array:
        code = self._prepared
        if self.name == "auto":
            return pipeline.search(code, words, seed, time_limit)
        if self.name == "ml":
            likelihood.require_time(code, time_limit)
        if self.name != "planes":
            code.require_generator(f"the decoder {self.name!r}")
        return pipeline.decode(Job(code, words, seed, time_limit), self.name)


@hookimpl
def polargrass_decoders() -> dict[str, Callable[[Code], Decoder]]:
    return {name: partial(StagedDecoder, name) for name in NAMES}
