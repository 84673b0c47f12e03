"""Building blocks for compiled kernels. Only `layout` and `threads` load without numba."""
