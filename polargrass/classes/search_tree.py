"""Finds the fragment of a word, by sifting it through the searches of a lifting.

In each layer, the search noted which generator first reached each vector. Undoing these generators
takes the word's entries in that layer to the first vector of their orbit, and moves the entries
below along with them. The word then lies in the coset that stands for that orbit, so the next
layer's search applies to it. This is the sifting of the Schreier–Sims algorithm, on words.

The kernel takes words and matrices over the prime field, where a product is a sum of small
integers that the compiler can vectorise. An entry of GF(pᵉ) is e *digits*, the lowest first.
"""

from typing import NamedTuple

import numpy as np

from polargrass.base.threads import spread
from polargrass.compiled.arithmetic import widen
from polargrass.compiled.jit import inline, kernel
from polargrass.fields import Array, Field
from polargrass.symmetry.orbits import FIRST

NO_SPLIT = -1


class SearchTree(NamedTuple):
    """The searches of a lifting, called *splits*, end to end. Split 0 is that of the top layer.

    An array `x_at` tells for each split where its part of the array before it starts.
    """

    p: int
    layer_start: Array  # for each split, the first digit of its layer
    layer_stop: Array
    reached_by: Array  # for each vector of a layer: a generator's number from 1, or `FIRST`
    reached_by_at: Array
    inverses: Array  # of the generators, from `over_prime_field`
    inverses_at: Array
    firsts: Array  # for each orbit, its first vector; they increase within a split
    orbits_at: Array
    below: Array  # for each orbit, the split of its first coset, or `NO_SPLIT`
    first_fragment: Array  # for each orbit without a split; the words of its coset count on from it


def over_prime_field(field: Field, maps: Array) -> Array:
    """Affine maps of r entries, (count, 1 + r, 1 + r), as those of d digits, (count, 1 + d, d)."""
    count = len(maps)
    entries = maps.shape[1] - 1
    units = field.characteristic ** np.arange(field.degree)
    rows = field.mul_each(maps[:, 1:, None, 1:], units[:, None]).reshape(count, -1, entries)
    digits = field.digits(np.concatenate([maps[:, :1, 1:], rows], axis=1))
    return field.contiguous(digits.reshape(count, -1, entries * field.degree))


def locate(field: Field, tree: SearchTree, words: Array) -> Array:
    """The number of each word's fragment."""
    digits_of = field.contiguous(field.digits(np.arange(field.order)))
    digits = np.take(digits_of, words, axis=0).reshape(len(words), -1)
    found = np.empty(len(words), np.int32)
    length = digits.shape[1]
    sum_type = np.uint32 if field.dtype == np.uint8 else np.uint64  # it holds length·p²

    def sift(first: int, last: int) -> None:
        _sift(tree, digits[first:last], np.empty(length, sum_type), found[first:last])

    spread(sift, len(words), length**2)
    return found


@inline
def _number(word: Array, start: int, stop: int, p: int) -> int:
    """Some digits of a word as one number in base p."""
    number = 0
    for at in range(stop - 1, start - 1, -1):
        number = number * p + widen(word[np.uint64(at)])
    return number


@inline
def _move(tree: SearchTree, split: int, generator: int, word: Array, sums: Array) -> None:
    """Apply the inverse of one of a split's generators to the digits from its layer on."""
    digits = word[tree.layer_start[split] :]
    length = len(digits)
    matrix = tree.inverses[tree.inverses_at[split] + generator * (1 + length) * length :]
    for j in range(length):
        sums[j] = matrix[j]
    for i in range(length):
        digit = digits[i]
        row = matrix[(1 + i) * length :]
        if digit:
            for j in range(length):
                sums[j] += digit * row[j]
    if tree.p == 2:
        for j in range(length):
            digits[j] = sums[j] & 1
    else:
        for j in range(length):
            digits[j] = sums[j] % np.uint32(tree.p)


@inline
def _orbit_starting_at(tree: SearchTree, split: int, vector: int) -> int:
    """A binary search among the first vectors of a split."""
    low, high = widen(tree.orbits_at[split]), widen(tree.orbits_at[split + 1]) - 1
    while low < high:
        middle = (low + high) // 2
        if tree.firsts[middle] < vector:
            low = middle + 1
        else:
            high = middle
    return low


@kernel
def _sift(tree: SearchTree, words: Array, sums: Array, found: Array) -> None:
    """Put each word's fragment into `found`. The words are used up, and `sums` is scratch."""
    for index in range(len(words)):
        word = words[index]
        split = widen(0)
        orbit = 0
        stop = 0
        while split != NO_SPLIT:
            start, stop = tree.layer_start[split], tree.layer_stop[split]
            vector = _number(word, start, stop, tree.p)
            reached_by = tree.reached_by[tree.reached_by_at[split] :]
            while reached_by[vector] != FIRST:
                _move(tree, split, reached_by[vector] - 1, word, sums)
                vector = _number(word, start, stop, tree.p)
            orbit = _orbit_starting_at(tree, split, vector)
            split = widen(tree.below[orbit])
        found[index] = tree.first_fragment[orbit] + _number(word, stop, len(word), tree.p)
