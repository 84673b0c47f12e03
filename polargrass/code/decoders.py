"""The core's own decoders, as values that hold nothing but their code and their name."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Protocol

import attrs
import numpy as np

from polargrass.base.wording import brief
from polargrass.decoding import pipeline, reach
from polargrass.decoding.batch import mark_erasures
from polargrass.decoding.interface import Decoder
from polargrass.decoding.job import Job
from polargrass.decoding.methods import METHODS, Method
from polargrass.decoding.prepared import prepared_for
from polargrass.decoding.stages import algebraic, searchable
from polargrass.errors import InputError
from polargrass.fields import Array
from polargrass.fields.boundary import as_array, read_elements
from polargrass.handles.base import CodeHandle
from polargrass.hookspecs import hookimpl

_COMPARED_COLUMNS = 64


class Code(Protocol):
    @property
    def internal(self) -> CodeHandle: ...


@attrs.frozen
class StagedDecoder:
    """Runs the stages that `decoding.pipeline` lists under its name."""

    name: str
    code: Code

    def __attrs_post_init__(self) -> None:
        reach.require_fit(self.code.internal, self.name)
        if self.name == "stars":
            reach.require_stars(prepared_for(self.code.internal).stars is not None)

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

    @property
    def revision(self) -> int:
        """1 where galois's decoder takes part, so that a simulation keeps its counts apart."""
        return int(self.name == "auto" and algebraic.applies(prepared_for(self.code.internal)))

    def require_errors_in_reach(self) -> None:
        """Refuse now if it would refuse the first word that has errors."""
        if self.method.refuses_errors(prepared := prepared_for(self.code.internal)):
            searchable.refuse_search(prepared)

    def require_for(self, code: CodeHandle) -> None:
        """Refuse a code with another G. A sample of the columns tells, where all are too many."""
        own = self.code.internal
        if own is code or own == code:
            return
        if (own.field, own.n, own.k) == (code.field, code.n, code.k):
            sample = code.encoder.random_positions(_COMPARED_COLUMNS, np.random.default_rng(0))
            at = np.arange(code.n) if code.encoder.is_small else sample
            if np.array_equal(own.encoder.columns_at(at), code.encoder.columns_at(at)):
                return
        raise InputError(
            f"the decoder {self.name!r} was built for another code, {self.code!r}",
            advice="pass its name, or ask this code for a decoder",
        )

    def decode(self, words: Array, seed: int, time_limit: float | None) -> Array:
        """Check words that come from outside, as from a plugin's decoder, and decode them."""
        code = self.code.internal
        words = as_array(words, "the words")
        if words.ndim != 2 or words.shape[1] != code.n or words.dtype.kind not in "iu":
            raise InputError(
                f"the decoder takes integers of shape (count, {brief(code.n)}), not {words.dtype} "
                f"of shape {words.shape}"
            )
        symbols = read_elements(np.maximum(words, 0), code.field, "the words")
        return self.run(mark_erasures(symbols, words < 0), seed, time_limit)

    def run(self, words: Array, seed: int, time_limit: float | None) -> Array:
        """Decode words that are known to fit the code."""
        reach.require_reach(self.code.internal, self.name, time_limit, soft=False)
        code = prepared_for(self.code.internal)
        if self.name == "auto":
            return pipeline.search(code, words, seed, time_limit)
        return pipeline.decode(Job(code, words, seed, time_limit), self.name)


@hookimpl
def polargrass_decoders() -> dict[str, Callable[[Code], Decoder]]:
    return {name: partial(StagedDecoder, name) for name in METHODS}
