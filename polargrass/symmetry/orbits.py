"""The orbits of a group on all the vectors of a small space, and their stabilisers.

A breadth-first search notes for each vector the generator that first reached it. That is a Schreier
vector: it gives the way back to the orbit's first vector, and so random Schreier generators of that
vector's stabiliser.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from itertools import islice
from typing import NamedTuple

import numpy as np

from polargrass.base.lazy import cached_property
from polargrass.compiled.arithmetic import look_up, widen
from polargrass.compiled.jit import inline, kernel
from polargrass.fields import Array, Field, linear
from polargrass.symmetry import groups

FIRST = 255  # in `reached_by`, in place of a generator's number at the start of an orbit

_CHUNK_TABLE = 2**17  # entries; the table that reduces digits stays in the second-level cache
_BATCH = 64  # vectors whose images are computed together
_MIXING = 10  # steps of product replacement; the generators are random already


class Orbits:
    """The orbits of some affine maps, found as they are asked for.

    A generator g takes x to the y in (1, x, …) @ g = (1, y, …), where x has `width` entries.

    So the maps are affine, and may carry further coordinates along. A vector is known by its
    number: its entries are the digits in base Q, lowest first.
    """

    def __init__(
        self, field: Field, generators: Sequence[Array], width: int, rng: np.random.Generator
    ) -> None:
        self._field = field
        self._generators = generators
        self._width = width
        self._rng = rng
        self._maps = _tabulated(field, np.array(generators)[:, : width + 1, 1 : width + 1])
        self.reached_by = np.zeros(field.order**width, np.uint8)  # a generator's number, from 1
        self._queue = np.empty(len(self.reached_by) + 1, np.uint32)

    def all(self) -> tuple[Array, Array]:
        """The first vector of each orbit, and its size."""
        found = np.empty((2, len(self.reached_by)), np.uint32)
        count = _search(self._maps, self.reached_by, self._queue, 0, len(found[0]), found)
        return found[0, :count].astype(np.int64), found[1, :count].astype(np.int64)

    def of(self, first: int) -> Array:
        """The members of a new orbit, which starts at this vector."""
        found = np.zeros((2, 1), np.uint32)
        _search(self._maps, self.reached_by, self._queue, first, first + 1, found)
        return self._queue[: found[1, 0]].copy()

    @cached_property
    def inverses(self) -> list[Array]:
        """The inverse of each generator, which undoes one step of the search."""
        return [linear.inverse(self._field, generator) for generator in self._generators]

    @cached_property
    def _random(self) -> list[Array]:
        elements = groups.random_elements(self._field, self._generators, self._rng, mixing=_MIXING)
        return list(islice(elements, 0, 2 * groups.GENERATORS, 2))

    def stabiliser(self, first: int) -> list[Array]:
        """Random elements that fix an orbit's first vector: any element, and then the way back."""
        field = self._field
        width = self._width
        found = []
        start = np.append(1, linear.vectors_of(field, np.array([first]), width))
        places = field.order ** np.arange(width)
        for element in self._random:
            while True:
                image = field.matmul(start, element[: width + 1])[1 : width + 1] @ places
                if (step := self.reached_by[image]) == FIRST:
                    break
                element = field.matmul(element, self.inverses[step - 1])
            found.append(element)
        return groups.distinct(found)


def as_affine(matrices: Sequence[Array]) -> list[Array]:
    """Linear maps as `Orbits` takes them."""
    bordered = [np.pad(matrix, (1, 0)) for matrix in matrices]
    for matrix in bordered:
        matrix[0, 0] = 1
    return bordered


class _Maps(NamedTuple):
    """The generators as lookup tables on the numbers of vectors."""

    tables: Array  # (low half or `half` + high half, generator, chunk)
    half: int  # how many values the low half of a number has
    reduction: Array  # from a chunk of digits in base 2p − 1 to the same digits modulo p
    chunk_size: int  # 0 for p = 2, where sums are exclusive ors


def _tabulated(field: Field, maps: Array) -> _Maps:
    """Tabulate affine maps. An image is the sum of the images of a number's two halves.

    For p odd, digits in base 2p − 1 add without carries, and one table for each chunk of digits
    reduces them modulo p.
    """
    count, _, width = maps.shape
    p = field.characteristic
    digits = width * field.degree
    half = p ** (digits // 2)
    halves = np.concatenate([np.arange(half), np.arange(p**digits // half) * half])
    vectors = np.column_stack(
        [np.arange(len(halves)) < half, linear.vectors_of(field, halves, width)]
    )
    images = field.matmul(vectors, np.hstack(list(maps))).reshape(len(halves), count, width)
    if p == 2:
        numbers = images @ field.order ** np.arange(width)
        return _Maps(numbers[..., None].astype(np.int32), half, np.empty(0, np.int32), 0)
    reduction, chunk = _reduction(p)
    spread = np.zeros((len(halves), count, -(-digits // chunk) * chunk), np.int64)
    spread[..., :digits] = field.digits(images).reshape(len(halves), count, digits)
    tables = spread.reshape(len(halves), count, -1, chunk) @ (2 * p - 1) ** np.arange(chunk)
    return _Maps(tables.astype(np.int32), half, reduction, p**chunk)


@cache
def _reduction(p: int) -> tuple[Array, int]:
    """The table `_Maps.reduction`, and the number of digits in a chunk."""
    base = 2 * p - 1
    chunk = 1
    while base ** (chunk + 1) <= _CHUNK_TABLE:
        chunk += 1
    reduced = np.arange(base**chunk)[:, None] // base ** np.arange(chunk) % base % p
    return (reduced @ p ** np.arange(chunk)).astype(np.int32), chunk


@inline
def _image(maps: _Maps, vector: int, generator: int) -> int:
    high, low = divmod(np.uint32(vector), np.uint32(maps.half))
    tables = maps.tables
    a = np.uint64(low)
    b = np.uint64(high + maps.half)
    g = np.uint64(generator)
    if not maps.chunk_size:
        return widen(tables[a, g, 0] ^ tables[b, g, 0])
    image = 0
    place = 1
    for chunk in range(np.uint64(tables.shape[2])):
        image += place * look_up(maps.reduction, tables[a, g, chunk] + tables[b, g, chunk])
        place *= maps.chunk_size
    return image


@kernel
def _search(
    maps: _Maps, reached_by: Array, queue: Array, start: int, stop: int, found: Array
) -> int:
    """Breadth first, from each new vector in a range. `found` gets each, and its orbit's size."""
    count = 0
    generators = maps.tables.shape[1]
    images = np.empty(_BATCH * generators, np.uint32)
    for first in range(start, stop):
        if reached_by[first]:
            continue
        reached_by[first] = FIRST
        queue[0] = first
        done = 0
        size = 1
        while done < size:
            # All of a batch's images come first, so that the look-ups below can overlap.
            batch = min(size - done, _BATCH)
            at = 0
            for vector in queue[done : done + batch]:
                for generator in range(generators):
                    images[at] = _image(maps, vector, generator)
                    at += 1
            done += batch
            for at in range(0, batch * generators, generators):
                for generator in range(generators):
                    image = images[np.uint64(at + generator)]
                    if not reached_by[image]:
                        reached_by[image] = generator + 1
                        queue[np.uint64(size)] = image
                        size += 1
        found[0, count] = first
        found[1, count] = size
        count += 1
    return count
