"""A counter with few states, compiled into tables that rank a word in one look-up a letter.

That is a finite automaton whose edges carry counts. A *word* is here a word of the enumerated set:
its letters are columns of digits, and a batch is an array (word, digit, position).
"""

from collections.abc import Hashable
from typing import NamedTuple

import numpy as np

from polargrass.compiled.arithmetic import look_up
from polargrass.compiled.jit import kernel
from polargrass.compiled.layout import Array
from polargrass.enumeration.engine import Walker

MAX_ENTRIES = 2**18


class Tables(NamedTuple):
    """Entry s + x is for the state whose entries begin at s, and the letter of number x."""

    before: Array  # the words that continue the state with a smaller letter
    following: Array  # where the entries of the next state begin; −1 if no word continues so
    letters: Array  # the digits of each letter
    base: int


def compile_tables(walker: Walker, base: int, digits: int) -> Tables | None:
    """The tables of a set of fewer than 2⁶³ words, or None if it has too many states."""
    width = base**digits
    if width * walker.length > MAX_ENTRIES:
        return None
    letters = list(np.ndindex(*[base] * digits))
    number = {letter: i for i, letter in enumerate(letters)}
    counts: list[int] = []
    following: list[int] = []
    layer: dict[Hashable, int] = {walker.counter.start(): 0}
    used = width
    for position in range(walker.length):
        upcoming: dict[Hashable, int] = {}
        for state, at in layer.items():
            counts += [0] * width
            following += [-1] * width
            fork = walker.fork(position, state, None)
            for i, (letter, target) in enumerate(zip(fork.letters, fork.states, strict=True)):
                if target not in upcoming:
                    upcoming[target] = used
                    used += width
                counts[at + number[letter]] = fork.starts[i + 1] - fork.starts[i]
                following[at + number[letter]] = upcoming[target]
            if used > MAX_ENTRIES:
                return None
        layer = upcoming
    sizes = np.array(counts, np.int64).reshape(-1, width)
    before = (sizes.cumsum(axis=1) - sizes).ravel()
    return Tables(before, np.array(following, np.int32), np.array(letters, np.int32), base)


@kernel
def rank_words(tables: Tables, words: Array, indices: Array) -> None:
    """The index of each word, or −1 if it is not in the set."""
    for which in range(len(words)):
        at = index = 0
        for position in range(words.shape[2]):
            letter = 0
            for digit in range(words.shape[1]):
                letter = letter * tables.base + words[which, digit, position]
            index += look_up(tables.before, at + letter)
            at = look_up(tables.following, at + letter)
            if at < 0:
                index = -1
                break
        indices[which] = index


@kernel
def unrank_words(tables: Tables, indices: Array, words: Array) -> None:
    """The word of each index."""
    for which in range(len(words)):
        at = 0
        index = indices[which]
        for position in range(words.shape[2]):
            letter = 0
            span = len(tables.letters)
            while span > 1:  # the last letter with at most `index` words before it
                half = span >> 1
                letter += half * (look_up(tables.before, at + letter + half) <= index)
                span -= half
            index -= look_up(tables.before, at + letter)
            at = look_up(tables.following, at + letter)
            for digit in range(words.shape[1]):
                words[which, digit, position] = tables.letters[letter, digit]
