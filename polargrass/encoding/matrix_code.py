"""Where pickles of version 1 look for the handle of a `LinearCode`."""

from polargrass.handles.matrix import MatrixHandle

__all__ = ["MatrixHandle"]
