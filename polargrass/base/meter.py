"""The meter of long exact work: it holds estimates against a time limit, and reports progress.

Work is counted in the estimated nanoseconds of `costs`, and never by the clock.
"""

import math

from polargrass.base.limits import Advice, refuse
from polargrass.base.tasks import Progress

STEPS = 1000  # of a progress bar
HOPELESS = 10**18  # nanoseconds, which are 30 years: more time is not worth advising
_FLOAT_DIGITS = 15  # above 10¹⁵ seconds only the exponent is shown, and no limit is high enough
_BARELY = 1.1  # a running total stops so near the limit that it says nothing about the whole
_LARGEST_ESTIMATE = 1e300  # nanoseconds; a larger one is cut to this, so that it fits a float


class Meter:
    """Measures one `task`, which a refusal names. `instead` is its advice beside more time.

    While planning, `require` each lower bound of the cost. Then `expect` the whole estimate,
    `advance` through it, and `finish`.
    """

    def __init__(
        self, task: str, seconds: float, progress: Progress | None = None, instead: Advice = ""
    ) -> None:
        self.task = task
        self.instead = instead
        self.spent = 0.0
        self._seconds = seconds
        self._progress = progress
        self._total = 1.0
        self._shown = -1

    def aside(self) -> "Meter":
        """A meter for a step that has the whole time limit to itself, and shows no progress."""
        return Meter(self.task, self._seconds, None, self.instead)

    def require(self, nanoseconds: float) -> None:
        """Refuse if a lower bound of the whole cost, an int of any size, is above the limit."""
        self._refuse_above_limit(nanoseconds, "at least")
        self._show(0)

    def expect(self, nanoseconds: float) -> None:
        """State the whole estimate, which progress is a share of. It too must be in the limit."""
        self._total = max(1.0, min(nanoseconds, _LARGEST_ESTIMATE))
        self._refuse_above_limit(self._total, "about")

    def advance(self, nanoseconds: float) -> None:
        """Report so much of the estimate as done."""
        self.spent += nanoseconds
        self._show(min(STEPS - 1, int(STEPS * self.spent / self._total)))

    def finish(self) -> None:
        """Report that all is done."""
        self._show(STEPS)

    def _show(self, step: int) -> None:
        if self._progress and step > self._shown:
            self._progress(step, STEPS)
        self._shown = max(self._shown, step)

    def _refuse_above_limit(self, nanoseconds: float, qualifier: str) -> None:
        digits = math.log10(max(1, nanoseconds)) - 9  # of the seconds
        if digits <= min(_FLOAT_DIGITS, math.log10(self._seconds)):
            return
        is_float = digits < _FLOAT_DIGITS
        limit = f"the limit of {self._seconds:g}"
        if qualifier == "at least" and is_float and 10**digits < _BARELY * self._seconds:
            cost = f"its first steps alone pass {limit} seconds on one core"
        else:
            figure = _rounded_above(10**digits, self._seconds) if is_float else f"1e+{int(digits)}"
            cost = f"its estimated cost is {qualifier} {figure} seconds on one core, above {limit}"
        more_time = "raise time_limit" if nanoseconds <= HOPELESS else ""
        refuse(f"{self.task} is out of reach: {cost}", more_time, self.instead)


def _rounded_above(seconds: float, limit: float) -> str:
    """Two digits of a time, or as many more as it takes to show that it is above the limit."""
    texts = (f"{seconds:.{places}g}" for places in range(2, _FLOAT_DIGITS))
    return next((text for text in texts if float(text) > limit), repr(seconds))
