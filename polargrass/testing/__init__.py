"""The conformance suite for plugin authors. In pytest::

    @pytest.mark.parametrize("case", polargrass.testing.cases("my-form"), ids=str)
    def test_conforms(case):
        polargrass.testing.check(case)

`polargrass check FORM` runs the same. Everything is compared with a list of all subspaces that is
made from the form's matrix alone.
"""

from __future__ import annotations

from contextlib import suppress
from itertools import product
from typing import NamedTuple

from polargrass import registry
from polargrass.code import grassmann_code
from polargrass.errors import InputError, PolarGrassError
from polargrass.ranking.counts import count_subspaces
from polargrass.testing.checks import ConformanceError, examine

__all__ = ["Case", "ConformanceError", "cases", "check"]

_FIELDS = (2, 3, 4, 5)  # values of q
_LARGEST_M, _LARGEST_M_FOR_PLANES = 8, 12


class Case(NamedTuple):
    """A code to check: its form type, m, q and grade."""

    form: str
    m: int
    q: int
    grade: int

    def __str__(self) -> str:
        return ":".join(map(str, self))


def cases(form: str, max_subspaces: int = 12_000) -> list[Case]:
    """List a form type's codes with m ≤ 8 and q ≤ 5 that brute force can handle.

    If none of them has grade 3, the smallest code of that grade is added.

    Args:
        form: The name of the form type.
        max_subspaces: The most subspaces of the vector space that a case has to look at.

    Returns:
        The cases, for `check`.

    Raises:
        InputError: The form type is unknown.
        ConformanceError: It has no space so small.

    Examples:
        >>> import polargrass as pg
        >>> str(pg.testing.cases("symplectic")[0])
        'symplectic:2:2:1'
    """
    registry.current().owner(form)
    found = []
    planes = []
    for q, m in product(_FIELDS, range(1, _LARGEST_M_FOR_PLANES + 1)):
        with suppress(InputError):
            built = registry.current().provider(form, m, q).form
            if built.witt_index >= 3:
                planes.append((count_subspaces(built.order, m, 3), Case(form, m, q, 3)))
            for grade in range(1, built.witt_index + 1):
                # The prefixes include the subspaces of every smaller dimension.
                if m > _LARGEST_M or count_subspaces(built.order, m, grade) > max_subspaces:
                    break
                found.append(Case(form, m, q, grade))
    if planes and all(case.grade != 3 for case in found):
        found.append(min(planes)[1])
    if not found:
        raise ConformanceError(
            f"{form!r} has no space small enough to check", advice="build a Case by hand"
        )
    return found


def check(case: Case) -> list[str]:
    """Compare all of a plugin's answers for one code with brute force.

    Args:
        case: One of `cases(form)`.

    Returns:
        The claims that were too costly to check in this case, which is no failure.

    Raises:
        ConformanceError: At the first answer that is wrong.

    Examples:
        >>> import polargrass as pg
        >>> pg.testing.check(pg.testing.Case("symplectic", 4, 2, 2))
        []
    """
    try:
        code = grassmann_code(*case)
    except PolarGrassError as error:
        raise ConformanceError(f"{case}: {error}") from error
    return examine(code).unchecked
