"""The exceptions and the warning that polargrass raises."""


class PolarGrassError(Exception):
    """The base of every error that polargrass raises on purpose.

    Its message is its `cause`, and then its `advice` if there is any.
    """

    def __init__(self, *cause: object, advice: str = "") -> None:
        super().__init__(*([f"{Exception(*cause)}; {advice}"] if advice else cause))
        if len(cause) == 2 and not advice and isinstance(cause[1], str):  # both given by position
            advice = cause[1]
            cause = cause[:1]
        self.cause = str(Exception(*cause))
        self.advice = advice

    def __str__(self) -> str:
        return "; ".join(filter(None, [self.cause, self.advice]))


class InputError(PolarGrassError, ValueError):
    """An argument, a text or a file is not what it has to be."""


class IndexRangeError(PolarGrassError, IndexError):
    """An index or a position lies outside its range."""


class LimitError(PolarGrassError, ValueError):
    """A sound request needs more time or memory than polargrass will spend."""


class PluginError(PolarGrassError, RuntimeError):
    """A plugin breaks its contract or clashes with another."""


class RecoveryError(PolarGrassError):
    """Damaged data could not be restored.

    `bad_ranges` holds the (start, stop) byte ranges of the content that are wrong or missing.
    """

    def __init__(
        self, message: str, bad_ranges: tuple[tuple[int, int], ...] = (), *, advice: str = ""
    ) -> None:
        super().__init__(message, advice=advice)
        self.bad_ranges = bad_ranges


class PluginWarning(UserWarning):
    """A plugin failed to load; the others still work."""
