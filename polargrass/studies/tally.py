"""The counts that a simulation gives."""

from __future__ import annotations

import math
import warnings
from collections.abc import Iterable
from statistics import NormalDist

import attrs

from polargrass.base.wording import quoted
from polargrass.code.grassmann import label
from polargrass.errors import InputError

_COUNTS = ("words", "failures", "wrong")
_ENOUGH_TO_TELL = 5  # errors, to say what most of them are
OWN_REVISION_UNIT = 1000  # a stored revision is the release's, plus this times the decoder's own


@attrs.frozen
class Tally:
    """What became of the words sent with one code, decoder, channel, noise and seed.

    Attributes:
        form: The code's form type, or that of its parent; "matrix" if it has no geometry.
        m: The dimension of its vector space; 0 for a matrix.
        q: Its prime power.
        grade: The dimension of its subspaces; 0 for a matrix.
        decoder: The decoder's name.
        channel: The channel's name.
        noise: The channel's level of noise.
        seed: The seed that the words were drawn from.
        time_limit: The decoder's seconds for one word; None for its default.
        field_order: Q, the number of symbols.
        n: The code's length.
        k: Its dimension.
        distance: d, or the lower bound of it that results were certified against.
        first_word: The number of the first word counted.
        words: How many words were sent.
        failures: Words with the status `failed`.
        wrong: Words with a wrong message and any other status.
        revision: The decoder's revision. Counts of different revisions are never pooled.
        right_guesses: The failures whose guess was the sent message; None if not recorded.
        name: The name of a code that is no Grassmann code; else empty.
        digest: A hash of such a code's generator matrix, which tells two of one name apart.
    """

    form: str
    m: int
    q: int
    grade: int
    decoder: str
    channel: str
    noise: float
    seed: int
    time_limit: float | None
    field_order: int
    n: int
    k: int
    distance: int
    first_word: int = 0
    words: int = 0
    failures: int = 0
    wrong: int = 0
    revision: int = 1
    right_guesses: int | None = None
    name: str = ""
    digest: str = ""

    @property
    def label(self) -> str:
        """The code's name; FORM:M:Q[:GRADE] for a Grassmann code."""
        return self.name or label(self.form, self.m, self.q, self.grade)

    @property
    def errors(self) -> int:
        """The failures and the wrong words together."""
        return self.failures + self.wrong

    @property
    def word_error_rate(self) -> float:
        """`errors` divided by `words`."""
        return self.errors / self.words

    def interval(self, confidence: float = 0.95) -> tuple[float, float]:
        """Wilson's binomial confidence interval for the word error rate."""
        if not 0 < confidence < 1:
            raise InputError(f"confidence must lie between 0 and 1, not {quoted(confidence)}")
        z = NormalDist().inv_cdf((1 + confidence) / 2)
        spread = z * math.sqrt(self.errors * (1 - self.word_error_rate) + z * z / 4)
        low, high = (
            (self.errors + z * z / 2 + s) / (self.words + z * z) for s in (-spread, spread)
        )
        return low if self.errors else 0.0, high if self.errors < self.words else 1.0

    def row(self) -> dict[str, object]:
        """The tally as a row for `format_table`."""
        low, high = self.interval()
        names = ("decoder", "channel", "noise", "words", "failures", "wrong", "word_error_rate")
        return {
            "code": self.label,
            **{n: getattr(self, n) for n in names},
            "low": low,
            "high": high,
            "right_guesses": self.right_guesses,
        }


def setting_of(tally: Tally) -> tuple[object, ...]:
    """What decides the words and their outcomes."""
    code = tally.form, tally.m, tally.q, tally.grade, tally.name, tally.digest
    decoder = tally.decoder, tally.revision, tally.time_limit
    return code, decoder, tally.channel, tally.noise, tally.seed


def labels_of(tallies: list[Tally]) -> list[str]:
    """The label of each tally, with its digest where two codes have one name."""
    digests: dict[str, set[str]] = {}
    for tally in tallies:
        digests.setdefault(tally.label, set()).add(tally.digest)
    return [
        f"{t.label} ({t.digest})" if t.digest and len(digests[t.label]) > 1 else t.label
        for t in tallies
    ]


def added(first: Tally, second: Tally) -> Tally:
    """The sum of two tallies of one setting."""
    counts = {name: getattr(first, name) + getattr(second, name) for name in _COUNTS}
    a, b = first.right_guesses, second.right_guesses
    return attrs.evolve(first, **counts, right_guesses=None if a is None or b is None else a + b)


def totals(rows: Iterable[Tally]) -> dict[tuple[object, ...], Tally]:
    """The sum of the rows of each setting."""
    merged: dict[tuple[object, ...], Tally] = {}
    for row in rows:
        key = setting_of(row)
        merged[key] = added(merged[key], row) if key in merged else row
    return merged


def by_message(tally: Tally) -> Tally:
    """The tally in which only wrong messages are errors, so a right guess is no failure."""
    if not tally.right_guesses:
        return tally
    return attrs.evolve(tally, failures=tally.failures - tally.right_guesses, right_guesses=0)


def hint_at_textbook(tallies: Iterable[Tally]) -> None:
    """Warn once if most errors of a tally were right guesses, which a textbook would not count."""
    if found := [t for t in tallies if 2 * (t.right_guesses or 0) > t.errors >= _ENOUGH_TO_TELL]:
        worst = max(found, key=lambda tally: tally.right_guesses or 0)
        warnings.warn(
            f"{worst.label} at noise {worst.noise:g}: {worst.right_guesses} of its {worst.errors} "
            "errors are failures whose guess was right; to count wrong messages alone, as a "
            "textbook does, use textbook=True",
            stacklevel=3,
        )
