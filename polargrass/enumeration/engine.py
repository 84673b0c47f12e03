"""The enumerator ι and its inverse, driven by the prefix count ψ (the paper's Section 2.1)."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from typing import Any, ClassVar, NamedTuple, Protocol

import attrs

from polargrass.base.arguments import index_below, integer
from polargrass.base.wording import quoted
from polargrass.errors import InputError, PluginError

_REMEMBERED_BRANCHES = 2**18


class Counter(Protocol):
    """ψ as a state that advances one letter at a time.

    States are hashable. Prefixes with equal states must have the same completions, and the
    fewer states there are, the more work is shared.
    """

    def start(self) -> Hashable:
        """The state of the empty prefix."""

    def step(self, state: Any, letter: Any, /) -> Hashable:
        """The state after one more letter."""

    def count(self, state: Any, /) -> int:
        """How many words begin with a prefix in this state."""


@attrs.frozen
class PrefixCounter:
    """The counter for a plain function `psi(prefix)`: the state is the prefix, as a tuple."""

    psi: Callable[[tuple[Any, ...]], int]

    shares_states: ClassVar[bool] = False  # so sums over a state's letters are not worth keeping

    def start(self) -> tuple[Any, ...]:
        """The empty prefix."""
        return ()

    def step(self, state: tuple[Any, ...], letter: Any) -> tuple[Any, ...]:
        """The prefix with one more letter."""
        return (*state, letter)

    def count(self, state: tuple[Any, ...]) -> int:
        """ψ of the prefix."""
        return self.psi(state)


class Fork(NamedTuple):
    """The letters that can follow a state, in order."""

    letters: list[Any]
    states: list[Hashable]
    starts: list[int]  # how many words come before each letter, and then the total


class Walker:
    """ι and ι⁻¹ for a counter, where `letters(state)` lists in order what may come next.

    With `remember`, the sums over the letters after a state are kept as a table, and a word
    costs one look-up a letter.
    """

    def __init__(
        self,
        counter: Counter,
        letters: Callable[[Any], Iterable[Any]],
        length: int,
        remember: bool,
    ) -> None:
        self.counter = counter
        self.letters = letters
        self.length = length
        self.remember = remember
        self._forks: dict[tuple[int, Hashable], Fork] = {}
        self._branches = 0

    def branches(self, state: Hashable) -> Iterator[tuple[Any, Hashable, int]]:
        """(letter, next state, count) for each letter that some word continues with."""
        step, count = self.counter.step, self.counter.count
        for letter in self.letters(state):
            following = step(state, letter)
            if completions := count(following):
                yield letter, following, int(completions)

    def fork(self, position: int, state: Hashable, enough: Callable[[Fork], bool] | None) -> Fork:
        """The `Fork` of a state. If forks are not remembered, it ends once it is `enough`."""
        if known := self._forks.get((position, state)):
            return known
        fork = Fork([], [], [0])
        for letter, following, completions in self.branches(state):
            fork.letters.append(letter)
            fork.states.append(following)
            fork.starts.append(fork.starts[-1] + completions)
            if not self.remember and enough is not None and enough(fork):
                break
        if self.remember:
            if self._branches > _REMEMBERED_BRANCHES:
                self._forks = {}
                self._branches = 0
            self._forks[position, state] = fork
            self._branches += len(fork.letters) + 1
        return fork

    def rank(self, word: Iterable[Any]) -> int | None:
        """ι: the number of words before `word`, or None if it is not in the set."""
        state = self.counter.start()
        index = 0
        for position, letter in enumerate(word):
            fork = self.fork(position, state, _ends_with(letter))
            try:
                branch = fork.letters.index(letter)
            except ValueError:
                return None
            state = fork.states[branch]
            index += fork.starts[branch]
        return index

    def unrank(self, index: int) -> tuple[Any, ...]:
        """ι⁻¹: the word with `index` words before it (the paper's Table 1, from i₁ = i)."""
        state = self.counter.start()
        word = list[Any]()
        for position in range(self.length):
            fork = self.fork(position, state, _passes(index))
            branch = bisect_right(fork.starts, index) - 1
            if branch == len(fork.letters):
                raise PluginError(
                    f"the counter is inconsistent: ψ of the prefix {quoted(word)} is more than "
                    "the sum of ψ over its extensions"
                )
            word.append(fork.letters[branch])
            state = fork.states[branch]
            index -= fork.starts[branch]
        return tuple(word)


def _ends_with(letter: Any) -> Callable[[Fork], bool]:
    return lambda fork: bool(fork.letters[-1] == letter)


def _passes(index: int) -> Callable[[Fork], bool]:
    return lambda fork: fork.starts[-1] > index


class Enumerator:
    """Numbers any set of words of one length, given only how many begin with each prefix.

    This is Cover's enumerative coding, and the engine under every Grassmannian. The order is
    lexicographic. It has a `size`, and can be iterated.

    Args:
        alphabet: The letters, in order.
        length: The length of a word.
        psi: ψ, which takes a tuple of letters and gives the number of words that begin so.

    Examples:
        >>> import polargrass as pg
        >>> from math import comb
        >>> def psi(prefix):  # binary words of length 6 and weight 2
        ...     ones = 2 - sum(prefix)
        ...     return comb(6 - len(prefix), ones) if ones >= 0 else 0
        >>> words = pg.Enumerator(alphabet=(0, 1), length=6, psi=psi)
        >>> words.size, words.unrank(7), words.rank((0, 1, 0, 0, 1, 0))
        (15, (0, 1, 0, 0, 1, 0), 7)
    """

    def __init__(
        self, alphabet: Iterable[Any], length: int, psi: Callable[[tuple[Any, ...]], int]
    ) -> None:
        letters = tuple(alphabet)
        length = integer(length, "length", 0)
        self._walker = Walker(PrefixCounter(psi), lambda _: letters, length, remember=False)
        self.size = int(psi(()))

    def rank(self, word: Sequence[Any]) -> int:
        """ι: get the index of a word.

        Args:
            word: Its letters.

        Returns:
            The number of words before it.

        Raises:
            InputError: It is not in the set.

        Examples:
            >>> import polargrass as pg
            >>> pg.Enumerator("ab", 3, lambda prefix: 2 ** (3 - len(prefix))).rank("bab")
            5
        """
        index = self._walker.rank(word) if len(word) == self._walker.length else None
        if index is None or not self.size:
            raise InputError(f"the word {quoted(word)} is not in the set")
        return index

    def unrank(self, index: int) -> tuple[Any, ...]:
        """ι⁻¹: get the word with an index.

        Args:
            index: From 0 to `size` − 1.

        Returns:
            Its letters.

        Raises:
            IndexRangeError: The index is out of range.

        Examples:
            >>> import polargrass as pg
            >>> pg.Enumerator("ab", 3, lambda prefix: 2 ** (3 - len(prefix))).unrank(5)
            ('b', 'a', 'b')
        """
        return self._walker.unrank(index_below(index, self.size))

    def __iter__(self) -> Iterator[tuple[Any, ...]]:
        return map(self._walker.unrank, range(self.size))
