"""What a long exact computation is told of its time limit, and where it reports progress."""

import math

from polargrass.base.limits import require_weights_in_reach
from polargrass.base.tasks import Progress

_STEPS = 1000


class Work:
    """Handed to the hook `polargrass_weight_distribution`, which may leave it unused."""

    def __init__(self, order: int, k: int, seconds: float, progress: Progress | None) -> None:
        self._order, self._k, self._seconds, self._progress = order, k, seconds, progress
        self._total, self._done, self._shown = 1.0, 0.0, -1

    def expect(self, nanoseconds: float) -> None:
        """State the estimated cost before the work. Raises `LimitError` if that is too much."""
        digits = math.log10(max(1, min(nanoseconds, 1e300))) - 9
        require_weights_in_reach(self._order, self._k, self._seconds, digits)
        self._total = max(1.0, nanoseconds)

    def advance(self, nanoseconds: float) -> None:
        """Report so much of the estimate as done."""
        self._done += nanoseconds
        self._show(min(_STEPS - 1, int(_STEPS * self._done / self._total)))

    def finish(self) -> None:
        """Report that all is done; the core calls this."""
        self._show(_STEPS)

    def _show(self, step: int) -> None:
        if self._progress and step > self._shown:
            self._progress(step, _STEPS)
        self._shown = step


class PlannedWork(Work):
    """The core's own, whose estimate grows as it is planned."""

    def at_least(self, nanoseconds: int) -> None:
        self.at_least_digits(math.log10(max(1, nanoseconds)))
        self._show(0)

    def at_least_digits(self, digits: float) -> None:
        require_weights_in_reach(self._order, self._k, self._seconds, digits - 9, at_least=True)
