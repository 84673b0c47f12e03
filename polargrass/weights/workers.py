"""Where a long computation on a code may run."""

from collections.abc import Callable
from concurrent.futures import Executor
from typing import NamedTuple

from polargrass.handles.base import CodeHandle


class Workers(NamedTuple):
    """An executor, and a function that pickles and gives a worker the code."""

    executor: Executor
    rebuild: Callable[[], CodeHandle]
