"""Plain linear algebra over a finite field: products, echelon forms and solving."""

import numpy as np

from polargrass.compiled.arithmetic import add, inv, log, neg, scale, widen
from polargrass.compiled.jit import inline, kernel, small_kernel
from polargrass.compiled.layout import Array


@small_kernel(lambda field, left, right, out: left.size * right.shape[1])
def multiply(field: Array, left: Array, right: Array, out: Array) -> None:
    """out = left @ right."""
    out[:] = 0
    for row in range(left.shape[0]):
        for inner in range(left.shape[1]):
            if left[row, inner]:
                factor = log(field, left[row, inner])
                for column in range(right.shape[1]):
                    term = scale(field, factor, right[inner, column])
                    out[row, column] = add(field, out[row, column], term)


@inline
def reduce_one(field: Array, matrices: Array, which: int) -> int:
    """Bring matrices[which] to reduced row echelon form, and return its rank."""
    _, height, width = matrices.shape
    rank = 0
    for column in range(width):
        if rank == height:
            break
        pivot = rank
        while pivot < height and matrices[which, pivot, column] == 0:
            pivot += 1
        if pivot == height:
            continue
        if pivot != rank or matrices[which, pivot, column] != 1:
            factor = log(field, inv(field, matrices[which, pivot, column]))
            for j in range(column, width):
                scaled = scale(field, factor, matrices[which, pivot, j])
                matrices[which, pivot, j] = matrices[which, rank, j]
                matrices[which, rank, j] = scaled
        for row in range(height):
            if row != rank and matrices[which, row, column]:
                factor = log(field, neg(field, matrices[which, row, column]))
                for j in range(column, width):
                    term = scale(field, factor, matrices[which, rank, j])
                    matrices[which, row, j] = add(field, matrices[which, row, j], term)
        rank += 1
    return rank


@small_kernel(lambda field, matrices, ranks: matrices.size * matrices.shape[1])
def reduce_rows(field: Array, matrices: Array, ranks: Array) -> None:
    """Bring each matrix to reduced row echelon form, in place."""
    for which in range(len(matrices)):
        ranks[which] = reduce_one(field, matrices, which)


def new_system(unknowns: int) -> Array:
    """A system for `absorb` that has no equation yet."""
    return np.zeros((unknowns + 1, unknowns + 1), np.uint16)


@kernel
def absorb(field: Array, system: Array, rows: Array, row: int, value: int) -> bool:
    """Add the equation rows[row]·x = value to a triangular system, unless it depends on it.

    `system` comes from `new_system(k)`. Its row i holds the equation whose first
    unknown is i, with the value last; row k is scratch space, and after a dependent equation
    ends in 0 just if that agrees with the others.
    """
    k = rows.shape[1]
    for j in range(k):
        system[k, j] = rows[row, j]
    system[k, k] = value
    for i in range(k):
        if system[k, i] == 0:
            continue
        if system[i, i] == 0:
            factor = log(field, inv(field, system[k, i]))
            for j in range(i, k + 1):
                system[i, j] = scale(field, factor, system[k, j])
            return True
        factor = log(field, neg(field, system[k, i]))
        for j in range(i + 1, k + 1):
            system[k, j] = add(field, system[k, j], scale(field, factor, system[i, j]))
    return False


@kernel
def absorb_groups(
    field: Array, system: Array, rows: Array, groups: Array, values: Array, order: Array, most: int
) -> int:
    """Start `system` afresh from groups of equations, taken in `order`, until it is complete.

    Group g says rows[groups[g, i]]·x = values[g, i]. One that contradicts those before it is left
    out whole, up to `most` times. Return the rank.
    """
    k = rows.shape[1]
    rank = 0
    system[:] = 0
    had = np.empty(k, np.int64)  # whether each unknown had an equation before this group
    had[:] = 0
    for group in order:
        gained = 0
        agrees = True
        for i in range(groups.shape[1]):
            if absorb(field, system, rows, groups[group, i], widen(values[group, i])):
                gained += 1
            elif system[k, k] and most:
                agrees = False
                break
        for unknown in range(k):
            if agrees:
                had[unknown] = system[unknown, unknown] != 0
            elif system[unknown, unknown] and not had[unknown]:
                system[unknown] = 0
        rank += gained * agrees
        most -= not agrees
        if rank == k:
            break
    return rank


@kernel
def substitute_back(field: Array, system: Array, solution: Array) -> None:
    """Solve a system that `absorb` built; unknowns that it leaves free become 0."""
    k = len(solution)
    for i in range(k - 1, -1, -1):
        total = widen(system[i, k])
        for j in range(i + 1, k):
            term = scale(field, log(field, neg(field, system[i, j])), solution[j])
            total = add(field, total, term)
        solution[i] = total


@kernel
def independent_rows(field: Array, system: Array, rows: Array, order: Array, chosen: Array) -> int:
    """Take rows in the given order, each outside the span of those before; return how many."""
    k = rows.shape[1]
    count = 0
    for row in order:
        if count < k and absorb(field, system, rows, row, 0):
            chosen[count] = row
            count += 1
    return count
