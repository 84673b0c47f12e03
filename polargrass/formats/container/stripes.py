"""Encodes and decodes one stripe: many words, stored position by position.

Each row holds one position of every word, which is the interleaving. So a stripe is Gᵀ times the
messages as columns, and a clean one is never transposed.
"""

from __future__ import annotations

import numpy as np

from polargrass.base.lazy import cached_property
from polargrass.base.threads import spread
from polargrass.code.decoders import StagedDecoder
from polargrass.compiled.jit import kernel
from polargrass.compiled.products import product
from polargrass.distance.known import proven_distance
from polargrass.fields import Array, linear
from polargrass.formats.container.layout import Layout, Stripe

_SYMBOLS_AT_ONCE = 2**22
_COLUMNS_AT_ONCE = 256


class StripeCodec:
    """Encodes and decodes the stripes of one container."""

    def __init__(self, layout: Layout) -> None:
        self._layout = layout
        self._code = layout.code
        self._field = layout.code.internal.field

    @cached_property
    def _rows(self) -> Array:
        """The columns of G as rows, in the order in which a stripe stores the positions."""
        return self._field.contiguous(self._code.internal.encoder.columns[self._layout.positions])

    @cached_property
    def _information(self) -> tuple[Array, Array]:
        """The first rows that determine the messages, and the matrix that recovers them."""
        first = linear.independent_rows(self._field, self._rows)
        return first, linear.inverse(self._field, self._rows[first])

    def encode(self, stripe: Stripe, content: bytes) -> Array:
        symbols = self._layout.content.unpack(content, stripe.words * self._code.k)
        messages = _transposed(symbols.reshape(stripe.words, -1))
        return self._layout.payload.pack(product(self._field.tables, self._rows, messages).ravel())

    def decode(
        self, stripe: Stripe, payload: bytes, seed: int, time_limit: float | None
    ) -> tuple[bytes, int]:
        """The best guess at the content, and how many symbols it corrects."""
        code = self._code
        packing = self._layout.payload
        tables = self._field.tables
        present = min(packing.symbols_in(len(payload)), code.n * stripe.words)
        if present // stripe.words < code.k:
            return bytes(stripe.content), 0
        received = packing.unpack(payload, code.n * stripe.words).reshape(code.n, -1)
        first, inverse = self._information
        messages = product(tables, inverse, received[first])
        errors = self._errors(received, messages, present)
        erasures = code.n - present // stripe.words
        if errors.any() or erasures:
            doubtful = np.flatnonzero(2 * errors + erasures >= proven_distance(code.internal).value)
            self._correct(received, present, doubtful, messages, seed, time_limit)
            errors = self._errors(received, messages, present)
        content = self._layout.content.pack(_transposed(messages).ravel())
        return content[: stripe.content].tobytes(), int(errors.sum())

    def _errors(self, received: Array, messages: Array, present: int) -> Array:
        """Each word's errors, within the first `present` symbols of the stripe."""
        expected = product(self._field.tables, self._rows, messages)
        expected.reshape(-1)[present:] = received.reshape(-1)[present:]
        errors = np.zeros(received.shape[1], np.int32)
        spread(
            lambda a, b: _differences(received, expected, a, b, errors),
            len(errors),
            len(received) / 16,
        )
        return errors

    def _correct(
        self,
        received: Array,
        present: int,
        chosen: Array,
        messages: Array,
        seed: int,
        time_limit: float | None,
    ) -> None:
        """Run the decoder on the `chosen` words, and replace their columns of `messages`."""
        decoder = StagedDecoder("auto", self._code)
        step = max(2, _SYMBOLS_AT_ONCE // self._code.n)
        rows = np.argsort(self._layout.positions)
        for at in range(0, len(chosen), step):
            columns = chosen[at : at + step]
            words = _gathered(received, rows, columns)
            if present < received.size:
                lost = rows * received.shape[1] >= present - columns[:, None]
                words = np.where(lost, np.int32(-1), words)
            messages[:, columns] = decoder.run(words, seed, time_limit).T


def _transposed(matrix: Array) -> Array:
    return _gathered(matrix, np.arange(len(matrix)), np.arange(matrix.shape[1]))


def _gathered(matrix: Array, rows: Array, columns: Array) -> Array:
    """The transpose of matrix[rows][:, columns]."""
    out = np.empty((len(columns), len(rows)), matrix.dtype)
    spread(lambda a, b: _gather(matrix, rows, columns[a:b], out[a:b]), len(columns), len(rows) / 2)
    return out


@kernel
def _gather(matrix: Array, rows: Array, columns: Array, out: Array) -> None:
    for first in range(0, len(columns), _COLUMNS_AT_ONCE):
        for top in range(0, len(rows), 32 * _COLUMNS_AT_ONCE):
            bottom = min(top + 32 * _COLUMNS_AT_ONCE, len(rows))
            for j in range(first, min(first + _COLUMNS_AT_ONCE, len(columns))):
                column = np.uint64(columns[j])
                for i in range(np.uint64(top), np.uint64(bottom)):
                    out[np.uint64(j), i] = matrix[np.uint64(rows[i]), column]


@kernel
def _differences(received: Array, expected: Array, start: int, stop: int, errors: Array) -> None:
    for first in range(start, stop, 16 * _COLUMNS_AT_ONCE):
        for row in range(len(received)):
            for j in range(np.uint64(first), np.uint64(min(first + 16 * _COLUMNS_AT_ONCE, stop))):
                errors[j] += np.int32(received[row, j] != expected[row, j])
