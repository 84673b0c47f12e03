"""The core's own decoders, as values that hold nothing but their code and their name."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Protocol

import attrs

from polargrass.decoding import pipeline
from polargrass.decoding.interface import Decoder
from polargrass.decoding.job import Job
from polargrass.decoding.methods import METHODS, Method
from polargrass.decoding.prepared import prepared_for
from polargrass.encoding.handle import CodeHandle
from polargrass.fields import Array
from polargrass.hookspecs import hookimpl


class Code(Protocol):
    @property
    def internal(self) -> CodeHandle: ...


@attrs.frozen
class StagedDecoder:
    """Runs the stages that `decoding.pipeline` lists under its name."""

    name: str
    code: Code

    def __attrs_post_init__(self) -> None:
        self.method.require_fit(self.code.internal)

    @property
    def method(self) -> Method:
        return METHODS[self.name]

    @property
    def radius(self) -> int:
        return self.method.radius(prepared_for(self.code.internal))

    @property
    def guaranteed(self) -> bool:
        """Whether it is proven to reach `radius` on every pattern, within the default time."""
        return self.method.guaranteed(prepared_for(self.code.internal))

    def decode(self, words: Array, seed: int, time_limit: float | None) -> Array:
        code, method = prepared_for(self.code.internal), self.method
        method.require_reach(code, time_limit)
        if method.needs_generator:
            code.require_generator(f"the decoder {self.name!r}")
        if method.samples_huge_words:
            return pipeline.search(code, words, seed, time_limit)
        return pipeline.decode(Job(code, words, seed, time_limit), self.name)


@hookimpl
def polargrass_decoders() -> dict[str, Callable[[Code], Decoder]]:
    return {name: partial(StagedDecoder, name) for name in METHODS}
