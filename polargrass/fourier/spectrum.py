"""Lays out the terms of a code, so that `scoring` can score its messages block by block."""

import numpy as np

from polargrass.fields import Array, Field
from polargrass.fourier.characters import characters_of
from polargrass.fourier.scoring import Spectrum
from polargrass.fourier.shape import LANES, Shape, planes_for, shape_of
from polargrass.fourier.transform import aligned_zeros


def spectrum_of(field: Field, columns: Array, weighted: bool = False) -> tuple[Shape, Spectrum]:
    """The terms of the code whose generator matrix has these (n, k) columns."""
    n, k = columns.shape
    shape = shape_of(field.order, n, k, weighted)
    characters = characters_of(field)
    p = field.characteristic
    middle = shape.lane_digits + shape.inner_digits
    # For each term, its lane and middle digits as one number, and its highest digits one by one.
    low = np.zeros((len(characters.multipliers), n), np.int64)
    outer = np.empty((shape.outer_digits, *low.shape), np.uint16 if p > 127 else np.uint8)
    digits = field.digits(characters.dual).T.astype(outer.dtype)
    for j in range(k):
        scaled = field.mul_each(characters.multipliers[:, None], columns[:, j])
        for place, digit in enumerate(digits, j * field.degree):
            if place < middle:
                low += digit[scaled].astype(np.int64) * p**place
            else:
                outer[place - middle] = digit[scaled]
    order = np.argsort(low, axis=None)
    lanes = p**shape.lane_digits
    stride = planes_for(p) * LANES
    index, lane = np.divmod(low.ravel()[order], lanes)
    which, position = np.divmod(order, n)
    return shape, Spectrum(
        p,
        characters.miss,
        lanes,
        position.astype(np.int32),
        characters.multipliers[which].astype(np.int32),
        (index * stride).astype(np.int32),
        (lane * stride).astype(np.int32),
        np.ascontiguousarray(outer.reshape(len(outer), low.size)[:, order]),
        _lane_patterns(p, shape.lane_digits),
    )


def _lane_patterns(p: int, digits: int) -> Array:
    """`Spectrum.patterns`: the transform over the lowest digits, written out."""
    vectors = np.arange(p**digits)[:, None] // p ** np.arange(digits) % p
    dots = vectors @ vectors.T % p
    patterns = np.zeros((len(vectors), planes_for(p), LANES), np.int32)
    patterns[..., : len(vectors)] = (
        1 - 2 * dots[:, None] if p == 2 else dots[:, None] == np.arange(p)[:, None]
    )
    return patterns.ravel()


def new_block(shape: Shape) -> Array:
    return aligned_zeros(shape.entries, np.int32)
