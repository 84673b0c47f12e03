"""Vectors of 64 bytes for kernels, with +, −, ×, ^, & and shifts. `intrinsics` defines each."""

from functools import partial
from importlib import import_module
from typing import Any

import numpy as np

from polargrass.compiled.jit import Deferred, inline
from polargrass.compiled.layout import VECTOR_BYTES, Array

BYTES = VECTOR_BYTES


def _intrinsic(name: str) -> Deferred:
    module = partial(import_module, "polargrass.compiled.intrinsics")
    return Deferred(lambda: getattr(module(), name), lambda: (name, module().ORIGIN))


load, store, store_first = map(_intrinsic, ("load", "store", "store_first"))
gather, scatter = map(_intrinsic, ("gather", "scatter"))
add_modulo, where_greater = map(_intrinsic, ("add_modulo", "where_greater"))


@inline
def maximum(left: Any, right: Any) -> Any:
    """Lane by lane, for signed integers or floats."""
    return where_greater(left, right, left, right)


def aligned_bytes(size: int, boundary: int = BYTES) -> Array:
    """Uninitialised memory that starts on a boundary, with all of its last stretch allocated."""
    memory = np.empty(size + 2 * boundary, np.uint8)
    return memory[-memory.ctypes.data % boundary :][:size]
