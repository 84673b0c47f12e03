"""The spin code: each largest subspace of a parabolic quadric has one pure spinor.

A spinor has a coordinate for each set of hyperbolic pairs. A pair's first vector adds that pair to
a set, its second takes it away, and the head multiplies by the set's parity. Then each vector x
squares to its value. The product of a subspace's basis vectors has rank 1, and its image is the
pure spinor. Scaled to begin with 1, its coordinates are the principal Pfaffians of the big cell.
"""

import numpy as np

from polargrass.plugin import Array, Derived, Field


def spin_code(field: Field, bases: Array) -> Derived:
    count, grade, _ = bases.shape
    spinors = np.zeros((2**grade, count), field.dtype)
    for start in range(2**grade):
        missing = np.flatnonzero(~spinors.any(axis=0))
        images = np.zeros((2**grade, len(missing)), field.dtype)
        images[start] = 1
        for row in range(grade):
            images = _acting(field, bases[missing, row].T, images)
        spinors[:, missing] = images
    leads = spinors[(spinors != 0).argmax(axis=0), np.arange(count)]
    return Derived(field.mul_each(spinors, field.power_each(leads, -1)), keeps=())


def _acting(field: Field, vectors: Array, spinors: Array) -> Array:
    """Each column of `vectors` on that of `spinors`."""
    images = np.zeros_like(spinors)
    for members in np.flatnonzero(spinors.any(axis=1)).tolist():
        moves = [(members, vectors[0], members.bit_count())]
        for pair in range(len(vectors) // 2):
            coordinate = vectors[1 + 2 * pair + (members >> pair & 1)]
            moves.append((members ^ 1 << pair, coordinate, (members % (1 << pair)).bit_count()))
        for target, factor, swaps in moves:
            term = field.mul_each(factor, spinors[members])
            images[target] = (field.sub_each if swaps % 2 else field.add_each)(images[target], term)
    return images
