"""The meter of a weight distribution, as a plugin's hook sees it."""

from polargrass.base.meter import Meter
from polargrass.base.tasks import Progress
from polargrass.base.wording import brief


class Work:
    """Handed to the hook `polargrass_weight_distribution`, which may leave it unused."""

    def __init__(self, order: int, k: int, seconds: float, progress: Progress | None) -> None:
        self.internal = Meter(task_of("weight distribution", order, k), seconds, progress)

    def expect(self, nanoseconds: float) -> None:
        """State the estimated cost before the work. Raises `LimitError` if that is too much."""
        self.internal.expect(nanoseconds)

    def advance(self, nanoseconds: float) -> None:
        """Report so much of the estimate as done."""
        self.internal.advance(nanoseconds)

    def finish(self) -> None:
        """Report that all is done; the core calls this."""
        self.internal.finish()


def task_of(what: str, order: int, k: int) -> str:
    """How a refusal names some work on all the words of a code."""
    return f"the {what} of {brief(order)}^{brief(k)} codewords"


def work_on(meter: Meter) -> Work:
    """The `Work` that reports to this meter."""
    work = object.__new__(Work)
    work.internal = meter
    return work
