"""The orbits of a matrix group on all the vectors of a small space."""

from collections.abc import Sequence

import numpy as np

from polargrass.compiled.arithmetic import look_up
from polargrass.compiled.jit import kernel
from polargrass.fields import Array, Field
from polargrass.fields.linear import vectors_of

_CHUNK_TABLE = 2**15


def orbits(field: Field, generators: Sequence[Array]) -> tuple[Array, list[int]]:
    """A vector of each orbit under x ↦ x @ g, and the orbits' sizes."""
    length, p = len(generators[0]), field.characteristic
    digits = length * field.degree
    # An image is the sum of the images of two halves. Written in base 2p − 1, digits add without
    # carries, and one table for each chunk of digits reduces them modulo p.
    base, chunk = 2 * p - 1, 1
    while base ** (chunk + 1) <= _CHUNK_TABLE:
        chunk += 1
    chunks, half = -(-digits // chunk), p ** (digits // 2)
    reduced = np.arange(base**chunk)[:, None] // base ** np.arange(chunk) % base % p
    halves = np.concatenate([np.arange(half), np.arange(p**digits // half) * half])
    spread = np.zeros((len(halves), len(generators), chunks * chunk), np.int64)
    for which, generator in enumerate(generators):
        images = field.matmul(vectors_of(field, halves, length), generator)
        spread[:, which, :digits] = field.digits(images).reshape(len(halves), digits)
    tables = spread.reshape(len(halves), -1, chunks, chunk) @ base ** np.arange(chunk)
    reduction = (reduced @ p ** np.arange(chunk)).astype(np.int32)
    found = _search(tables.astype(np.int32), half, reduction, p**chunk, p**digits)
    first, sizes = np.array(found).T
    return vectors_of(field, first, length), sizes.tolist()


@kernel
def _search(
    tables: Array, half: int, reduction: Array, chunk_size: int, count: int
) -> list[tuple[int, int]]:
    seen = np.zeros(count // 8 + 1, np.uint8)
    queue = np.empty(count + 1, np.uint32)
    found = []
    for first in range(count):
        if seen[first >> 3] >> (first & 7) & 1:
            continue
        seen[first >> 3] |= 1 << (first & 7)
        queue[0], done, size = first, 0, 1
        while done < size:
            high, low = divmod(queue[done], np.uint32(half))
            done += 1
            for generator in range(tables.shape[1]):
                image = 0
                for chunk in range(tables.shape[2] - 1, -1, -1):
                    total = tables[low, generator, chunk] + tables[half + high, generator, chunk]
                    image = image * chunk_size + look_up(reduction, total)
                queue[size] = image
                size += 1 - (look_up(seen, image >> 3) >> (image & 7) & 1)
                seen[np.uint64(image >> 3)] |= 1 << (image & 7)
        found.append((first, size))
    return found
