"""What is loaded or made only on first use, so that a small command starts at once."""

import sys
from collections.abc import Callable
from importlib import import_module
from typing import TYPE_CHECKING

__all__ = ["cached_property", "names_from", "np", "pickled_as"]


def names_from(package: str, /, **homes: tuple[str, ...]) -> Callable[[str], object]:
    """A package's `__getattr__`, which imports each name from the module that is its home."""

    def find(name: str) -> object:
        for home, names in homes.items():
            if name in names:
                value: object = getattr(import_module(f"{package}.{home}"), name)
                setattr(sys.modules[package], name, value)
                return value
        raise AttributeError(f"module {package!r} has no attribute {name!r}")

    return find


def pickled_as(kind: str, **parts: object) -> tuple[object, ...]:
    """What `__reduce__` gives so that `code.pickles.restore` builds the object again."""
    return vars(sys.modules["polargrass"])["_unpickle"], (kind, parts)


if TYPE_CHECKING:
    import numpy as np
else:

    class _Numpy:
        def __getattr__(self, name: str) -> object:
            setattr(self, name, value := getattr(import_module("numpy"), name))
            return value

    np = _Numpy()


if TYPE_CHECKING or sys.version_info >= (3, 12):
    from functools import cached_property
else:

    class cached_property:  # noqa: N801
        """Python 3.11's holds one lock for all instances, which a forked child can inherit held."""

        def __init__(self, function):
            self.function = function
            self.__doc__ = function.__doc__

        def __get__(self, instance, owner=None):
            if instance is None:
                return self
            return vars(instance).setdefault(self.function.__name__, self.function(instance))
