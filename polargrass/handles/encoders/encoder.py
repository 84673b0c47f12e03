"""The encoder of any linear code. Its arguments are trusted, and batches have one leading axis."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from polargrass.base import costs
from polargrass.base.lazy import cached_property
from polargrass.compiled import products
from polargrass.compiled.simd import aligned_bytes
from polargrass.fields import Array, Field, linear

KEPT_ENTRIES = 2**23  # up to this n·k, G and its tables are built once and kept
_PIECE = 2**24  # symbols that are worked on at once
_WORTH_TABLES = 20_000  # multiplications; fewer are done sooner than tables are built
_EXPECTED_USES = 2**14  # of a kept table, which decides how many rows it combines
_HUGE_PAGE = 2**21


class InformationSet(NamedTuple):
    """k positions whose symbols determine the message: it is codeword[positions] @ inverse."""

    positions: Array
    inverse: Array


def _new_words(count: int, length: int, dtype: np.dtype[Any]) -> Array:
    """Room for codewords. A large one lies on whole huge pages, which spares 512 page faults."""
    size = count * length * dtype.itemsize
    if size < 8 * _HUGE_PAGE:
        return np.empty((count, length), dtype)
    return aligned_bytes(size, _HUGE_PAGE).view(dtype).reshape(count, length)


class Encoder(ABC):
    """Encodes and unencodes. A subclass only has to compute the columns of G at given positions.

    G is built and kept if the code is small, or if a decoder asks for `columns` or `table`. From
    then on they are used. Otherwise a word is computed from its columns, a window at a time.
    """

    _entries_a_position = 0  # that computing a column takes beside the column

    def __init__(self, field: Field, n: int, k: int) -> None:
        self.field = field
        self.n = n
        self.k = k
        self._has_columns = self._has_table = False

    @abstractmethod
    def computed_columns(self, positions: Array) -> Array:
        """Some columns of G, as rows."""

    @abstractmethod
    def coordinate_windows(self, start: int, stop: int) -> Iterator[tuple[int, Array]]:
        """(first position, consecutive columns as rows) in pieces of bounded memory."""

    @property
    def is_small(self) -> bool:
        return self.n * self.k <= KEPT_ENTRIES

    @property
    def listing_nanoseconds(self) -> int:
        """The estimated cost of building G."""
        return costs.listing(self.n, self.k)

    def random_positions(self, count: int, rng: np.random.Generator) -> Array:
        """Independent uniform positions."""
        return rng.integers(self.n, size=count)

    def columns_at(self, positions: Array) -> Array:
        """The columns of G at some positions, as rows."""
        if self.is_small or self._has_columns:
            held: Array = self.columns[positions]
            return held
        return self.computed_columns(positions)

    @cached_property
    def generator(self) -> Array:
        """G."""
        matrix = np.empty((self.k, self.n), self.field.dtype)
        for first, rows in self.coordinate_windows(0, self.n):
            matrix[:, first : first + len(rows)] = rows.T
        return matrix

    @cached_property
    def columns(self) -> Array:
        """The transpose of G, contiguous."""
        self._has_columns = True
        return self.field.contiguous(self.generator.T)

    @cached_property
    def table(self) -> products.RowSums:
        """G with tables of the sums of its rows, for quick products."""
        self._has_table = True
        return products.tabulate(self.field.tables, self.generator, _EXPECTED_USES)

    def _keeps_generator(self) -> bool:
        """Whether encoding goes by G. A decoder may have built a larger one than we would."""
        return self.is_small or self._has_table

    def encode(self, messages: Array, start: int = 0, stop: int | None = None) -> Array:
        """The symbols from `start` up to `stop` of each message's codeword."""
        stop = self.n if stop is None else stop
        if self._keeps_generator() and stop - start < self.n:
            return self._times(messages, self.generator[:, start:stop])
        out = _new_words(len(messages), stop - start, self.field.dtype)
        if not out.size:
            return out
        if not self._keeps_generator():
            self._encode_in_windows(messages, start, out)
        elif self._has_table or out.size * self.k >= _WORTH_TABLES:
            products.multiply_into(self.table, messages, out)
        else:
            return self.field.matmul(messages, self.generator)
        return out

    def _encode_in_windows(self, messages: Array, start: int, out: Array) -> None:
        for first, rows in self.coordinate_windows(start, start + out.shape[1]):
            out[:, first - start : first - start + len(rows)] = self._times(messages, rows.T)

    def pieces(self, messages: Array) -> Iterator[tuple[slice, slice, Array]]:
        """(words, positions, their symbols) for all of the codewords, in bounded memory."""
        width = min(self.n, _PIECE)
        height = max(1, _PIECE // width)
        for top in range(0, len(messages), height):
            words = slice(top, top + height)
            for start in range(0, self.n, width):
                stop = min(start + width, self.n)
                yield words, slice(start, stop), self.encode(messages[words], start, stop)

    def symbols(self, messages: Array, positions: Array) -> Array:
        """Each message's symbols at some positions, without G."""
        out = np.empty((len(messages), len(positions)), self.field.dtype)
        step = max(1, _PIECE // (self.k + self._entries_a_position))
        for at in range(0, len(positions), step):
            rows = self.computed_columns(positions[at : at + step])
            out[:, at : at + step] = self._times(messages, rows.T)
        return out

    def _times(self, messages: Array, matrix: Array) -> Array:
        return products.product(self.field.tables, messages, self.field.contiguous(matrix))

    @cached_property
    def information(self) -> InformationSet:
        """The positions that `unencode` reads."""
        return self._fixed_information_set()

    @abstractmethod
    def _fixed_information_set(self) -> InformationSet: ...

    def random_information_set(self, rng: np.random.Generator) -> InformationSet:
        """The first one among random positions. It tries ever more of them."""
        for spare in (20, 2 * self.k + 100, 30 * self.k + 1000):
            few = self.n <= self.k + spare
            draws = rng.permutation(self.n) if few else self.random_positions(self.k + spare, rng)
            if found := self.information_among(draws):
                return found
        return self._completed(draws)

    @abstractmethod
    def _completed(self, draws: Array) -> InformationSet:
        """An information set for when even the many random `draws` do not hold one."""

    def information_among(self, positions: Array) -> InformationSet | None:
        """The first information set among some positions, if they hold one."""
        rows = self.columns_at(positions)
        chosen = linear.independent_rows(self.field, rows)
        if len(chosen) < self.k:
            return None
        return InformationSet(positions[chosen], linear.inverse(self.field, rows[chosen].T))

    def unencode(self, words: Array) -> Array:
        """The message of each codeword."""
        positions, inverse = self.information
        return self._times(self.field.contiguous(words[:, positions]), inverse)
