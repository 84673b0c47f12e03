"""A pasted text, as the dialects mark it up before it is cut into tokens.

Every change keeps the offsets, so that an error can give its line and column.
"""

from __future__ import annotations

import re
import warnings
from bisect import bisect_right
from collections.abc import Iterator
from enum import Enum, auto
from typing import NamedTuple

from polargrass.base.text_files import error_at
from polargrass.errors import InputError
from polargrass.fields import Field

_BRACKET = re.compile(r"[\[\](){}]")


class Integers(Enum):
    """What a bare integer stands for."""

    NUMBER = auto()  # galois's number of an element
    MODULO_P = auto()  # itself modulo p, as in Sage and Magma
    SORTED = auto()  # a place in GAP's sorted list of the elements, as in GUAVA
    PRIME = auto()  # no system says, so only those below p are safe
    CHARACTER = auto()  # a number again, but each character is an entry


class Stretch(NamedTuple):
    """What a constructor says about the data inside it."""

    start: int
    stop: int
    integers: Integers = Integers.NUMBER
    factor: str = ""  # an element that multiplies each entry
    rows: int = 0  # of a flat list, where stated
    columns: int = 0
    subfield: int = 0  # the order of the field whose numbers these are, if it is a smaller one


_PLAIN = Stretch(0, 0)


class Paste:
    """`text` is the `original` with all blanked that has been understood and is no data."""

    def __init__(self, text: str, field: Field) -> None:
        text = text.replace("\N{NO-BREAK SPACE}", " ")  # as a web page gives a printout
        self.original = text
        self.field = field
        self.text = text
        self.commands: list[tuple[int, int]] = []  # the offsets of what was typed at a prompt
        self.names: dict[str, list[tuple[int, str | None]]] = {}
        """For each name, from which offset it stands for which element; None if unknown."""
        self._joins: list[int] = []
        self._stretches: list[Stretch] = []
        self._edits: list[tuple[int, int, str]] = []
        self._pairs: dict[int, int] = {}  # of brackets, in the text `_pairs_of`
        self._pairs_of: str | None = None

    def join_lines(self) -> None:
        """Undo GAP's line continuations. It must come before anything notes an offset."""
        breaks = [match.start() for match in re.finditer(r"\\\n", self.text)]
        self._joins = [offset - 2 * i for i, offset in enumerate(breaks)]
        self.text = self.text.replace("\\\n", "")

    def error(self, offset: int, problem: str) -> InputError:
        return error_at(self.original, offset + 2 * bisect_right(self._joins, offset), problem)

    def warn(self, offset: int, problem: str) -> None:
        warnings.warn(str(self.error(offset, problem)), stacklevel=2)

    def matches(self, pattern: str) -> Iterator[re.Match[str]]:
        """The matches in the text as it stands. Edits show once the last has been taken."""
        yield from re.finditer(pattern, self.text, re.MULTILINE)
        self.apply()

    def blank(self, start: int, stop: int, instead: str = "") -> None:
        """Overwrite a stretch with `instead` and then spaces; line ends stay."""
        self._edits.append((start, stop, instead))

    def blank_all(self, pattern: str) -> None:
        for match in self.matches(pattern):
            self.blank(*match.span())

    def apply(self) -> None:
        """Carry out the edits that `blank` has noted."""
        parts = list[str]()
        done = 0
        for start, stop, instead in sorted(self._edits):
            if stop > (start := max(start, done)):
                parts += (
                    self.text[done:start],
                    instead,
                    blanked(self.text[start + len(instead) : stop]),
                )
                done = stop
        self.text = "".join(parts) + self.text[done:]
        self._edits = []

    def closing(self, opener: int) -> int | None:
        """The offset of the bracket that closes the one at `opener`."""
        if self._pairs_of is not self.text:
            self._pairs = {}
            self._pairs_of = self.text
            stack = []
            for bracket in _BRACKET.finditer(self.text):
                if bracket[0] in "([{":
                    stack.append(bracket.start())
                elif stack:
                    self._pairs[stack.pop()] = bracket.start()
        return self._pairs.get(opener)

    def mark(self, stretch: Stretch) -> None:
        self._stretches.append(stretch)

    def stretches_at(self, offsets: list[int]) -> list[Stretch]:
        """For increasing offsets, the innermost stretch around each."""
        waiting = sorted(self._stretches, key=lambda s: (-s.start, s.stop))
        around = list[Stretch]()
        found = []
        for offset in offsets:
            while waiting and waiting[-1].start <= offset:
                around.append(waiting.pop())
            while around and around[-1].stop <= offset:
                around.pop()
            found.append(around[-1] if around else _PLAIN)
        return found

    def list_named(self, name: str, before: int) -> range | None:
        """The offsets of the bracketed data that a variable was last set to."""
        # M = [ or M := [
        bound = re.compile(rf"(?<![\w.]){name} ?:?=\s{{0,99}}(?=\[)").finditer(self.text, 0, before)
        start = max((match.end() for match in bound), default=None)
        close = start and self.closing(start)
        return range(start, close + 1) if start and close else None

    def declare(self, name: str, offset: int, element: str | None) -> None:
        """Note that from this offset on a name stands for an element, or for something unknown."""
        self.names.setdefault(name, []).append((offset, element))


def blanked(text: str) -> str:
    return re.sub(r"[^\n]", " ", text)
