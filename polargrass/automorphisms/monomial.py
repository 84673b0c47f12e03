"""The monomial map that a similitude of the space induces on the positions."""

import numpy as np

from polargrass.base.limits import require_memory
from polargrass.base.wording import brief
from polargrass.errors import InputError
from polargrass.fields import Array
from polargrass.form.isometries import multiplier_of
from polargrass.handles import advice
from polargrass.handles.local_geometry import locate
from polargrass.handles.polar import PolarHandle
from polargrass.ranking.ranker import ranker_for


def monomial_map(code: PolarHandle, matrix: Array) -> tuple[Array, Array]:
    """(permutation, multipliers): ω(X·T) is a multiple of the symbol of the image of X."""
    field = code.field
    m = code.form.m
    if matrix.shape != (m, m):
        raise InputError(f"the matrix must have shape {(m, m)}, not {matrix.shape}")
    require_memory(
        code.n * (8 + field.dtype.itemsize),
        f"a permutation of {brief(code.n)} positions",
        advice.instead(code, "rank_many"),
    )
    multiplier_of(code.form, matrix)
    ranker = ranker_for(code.frame, code.grade, None)
    permutation, multipliers = np.empty(code.n, np.int64), np.empty(code.n, field.dtype)
    for first, bases in ranker.windows(0, code.n, 8 * code.grade * m):
        window = slice(first, first + len(bases))
        permutation[window], multipliers[window] = locate(ranker, field.matmul(bases, matrix))
    return permutation, multipliers
