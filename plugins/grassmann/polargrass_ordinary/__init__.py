"""The form type `grassmann`: the zero form, whose codes are the ordinary Grassmann codes.

An earlier example plugin, the module `polargrass_grassmann`, has the same names. So this package is
called otherwise, and `trylast` lets that plugin take over where it is installed.
"""

from collections.abc import Callable, Iterable
from math import comb, prod
from typing import Any

import attrs

from polargrass.plugin import (
    Array,
    Counter,
    Derived,
    Form,
    Kernel,
    WordType,
    count_subspaces,
    hookimpl,
)


class ZeroForm(Form):
    """Every subspace is totally isotropic."""

    @property
    def witt_index(self) -> int:
        return self.m

    def terms(self) -> Iterable[tuple[int, int, int]]:
        return ()


State = tuple[int, int]  # (columns read, rows started)


@attrs.frozen
class SubspaceCounter:
    """ψ for all subspaces of one dimension."""

    form: Form
    grade: int

    def start(self) -> State:
        return 0, 0

    def step(self, state: State, column: tuple[int, ...]) -> State:
        position, started = state
        return position + 1, started + any(column[started:])

    def count(self, state: State) -> int:
        """The rows yet to start span any subspace of the columns left.

        The started rows go on freely, except for zeros above the new pivots.
        """
        position, started = state
        left = self.form.m - position
        unstarted = self.grade - started
        if unstarted > left:
            return 0
        free_entries = started * (left - unstarted)
        return count_subspaces(self.form.q, left, unstarted) * int(self.form.q**free_entries)


# These three hooks make a form type, with every feature of polargrass.


@hookimpl(trylast=True)
def polargrass_forms() -> list[str]:
    return ["grassmann"]


@hookimpl
def polargrass_form(name: str, m: int, q: int) -> Form:
    return ZeroForm(name, m, q)


@hookimpl
def polargrass_counters(form: Form, grade: int) -> dict[str, Counter]:
    return {"closed-form": SubspaceCounter(form, grade)}


# These two spare the core some work: without them it computes k, and leaves d unknown.


@hookimpl
def polargrass_dimension(form: Form, grade: int) -> int:
    """The coordinate subspaces alone span the exterior power."""
    return comb(form.m, grade)


@hookimpl
def polargrass_minimum_distance(form: Form, grade: int) -> int:
    """Nogin's theorem."""
    return int(form.q ** (grade * (form.m - grade)))


# These two give the weights of points and lines at any size, where the core's transform would stop.


def line_weight(form: Form, rank: int) -> int:
    """ω(x, ·) is not zero for x outside the kernel, and then misses all but one y in q."""
    m, q = form.m, form.q
    pairs = (q**m - q ** (m - rank)) * (q**m - q ** (m - 1))
    return int(pairs // ((q**2 - 1) * (q**2 - q)))


@hookimpl
def polargrass_weight_distribution(form: Form, grade: int) -> dict[int, int] | None:
    """An alternating form of rank 2r is a kernel, and a non-degenerate form on the quotient."""
    m, q = form.m, form.q
    if grade == 1:  # the simplex code
        return {0: 1, q ** (m - 1): q**m - 1}
    if grade > 2:
        return None
    weights = {}
    for r in range(m // 2 + 1):
        invertible = q ** (r * (r - 1)) * prod(q ** (2 * i + 1) - 1 for i in range(r))
        weights[line_weight(form, 2 * r)] = count_subspaces(q, m, 2 * r) * invertible
    return weights


@hookimpl
def polargrass_word_type(form: Form, grade: int, omega: Array) -> WordType:
    from polargrass.plugin import linear  # loads numpy

    if grade == 1:
        rank = int(omega.any())
        return WordType(rank * form.q ** (form.m - 1), [Kernel("f", form.m - rank)])
    dimension = len(linear.left_kernel(form.field, omega))
    return WordType(line_weight(form, form.m - dimension), [Kernel("W", dimension)])


# These two give lightest words and symmetries. A form of hyperbolic pairs needs neither.


@hookimpl
def polargrass_lightest_word(grade: int) -> dict[tuple[int, ...], int]:
    """Any single minor, by Nogin's theorem again."""
    return {tuple(range(grade)): 1}


@hookimpl
def polargrass_isometry_generators(form: Form) -> Iterable[list[list[int]]]:
    """A scaling, a cycle, a swap and a shear generate the general linear group."""
    units = [[int(i == j) for j in range(form.m)] for i in range(form.m)]
    yield [[form.field.primitive_element, *units[0][1:]], *units[1:]]
    if form.m > 1:
        yield [*units[1:], units[0]]
        yield [units[1], units[0], *units[2:]]
        yield [[1, 1, *units[0][2:]], *units[1:]]


# This one adds a relative: the code of a Schubert divisor.


@hookimpl(trylast=True)
def polargrass_derivations(code: Any, form: Form) -> dict[str, Callable[[], Derived]]:
    def divisor() -> Derived:
        """The subspaces that meet the span of the last m − grade coordinates."""
        import numpy as np

        matrix = np.asarray(code.G)
        positions = np.flatnonzero(matrix[0] == 0)  # that row is the first minor
        return Derived(
            matrix[:, positions], positions, keeps=[np.eye(form.m, dtype=int)[code.grade :]]
        )

    return {"schubert": divisor} if isinstance(form, ZeroForm) and code.grade < form.m else {}
