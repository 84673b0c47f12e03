"""Names for many codes at once: FORM:M:Q[:GRADE][/DERIVED] with ranges, or a matrix's file."""

from __future__ import annotations

import re
from collections.abc import Iterable
from itertools import product
from math import prod
from typing import Any

from polargrass import registry
from polargrass.base.limits import refuse
from polargrass.base.wording import quoted
from polargrass.code import LinearCode, grassmann_code
from polargrass.errors import InputError

_MAX_CODES = 10_000

Codes = str | LinearCode | Iterable[str | LinearCode]


def parse_codes(codes: Codes) -> list[Any]:
    """Turn names like "hermitian:4-9:2,3" into codes.

    A name is FORM:M:Q or FORM:M:Q:GRADE. Each number may be a list or a range, which passes over
    what does not exist, such as an m of the wrong parity. A name like "hermitian:6:2:3/affine"
    gives a derived code. matrix:Q:PATH is the code of a generator matrix in a file, and
    checks:Q:PATH that of a parity-check matrix.

    Args:
        codes: One name or several. Code objects may stand among them.

    Returns:
        The codes, in order and each once: a `GrassmannCode` for a plain name, else a `LinearCode`.

    Raises:
        InputError: A name cannot be read, or names no code.

    Examples:
        >>> import polargrass as pg
        >>> [code.n for code in pg.studies.parse_codes("symplectic:4-8:2")]
        [15, 315, 5355]
    """
    found: list[LinearCode] = []
    for item in [codes] if isinstance(codes, str | LinearCode) else codes:
        found += [item] if isinstance(item, LinearCode) else _expand(item)
    if not found:
        raise InputError("name at least one code, as FORM:M:Q[:GRADE]")
    return list(dict.fromkeys(found))


def names_a_file(spec: str) -> bool:
    """Whether it is matrix:Q:PATH or checks:Q:PATH, and not a code of a form type of that name."""
    file = re.fullmatch(r"(matrix|checks):\d{1,12}:(.+)", spec.strip())
    return file is not None and not (file[1] in registry.forms() and file[2][0].isdecimal())


def _expand(spec: str) -> list[LinearCode]:
    """All the codes of one name."""
    text = spec.strip() if isinstance(spec, str) else ""
    if names_a_file(text):
        from polargrass.formats.matrix_files import code_in_file  # loads numpy

        kind, order, path = text.split(":", 2)
        return [code_in_file(kind, int(order), path)]
    plain, slash, derived = "".join(text.split()).partition("/")
    form, *fields = plain.split(":")
    numbers = r"\d{1,12}(?:[-–]\d{1,12})?"  # 4 or 4-9
    if len(fields) not in (2, 3) or not all(
        re.fullmatch(f"{numbers}(,{numbers})*", f) for f in fields
    ):
        raise InputError(
            f"cannot read the code {quoted(spec)}: write FORM:M:Q or FORM:M:Q:GRADE, where each "
            "number may be a list or a range such as 4-9 or 2,3",
            advice="add /NAME for a derived code, or write matrix:Q:PATH or checks:Q:PATH",
        )
    registry.current().owner(form)
    ranges = [[_range(part) for part in field.split(",")] for field in fields]
    if prod(sum(map(len, parts)) for parts in ranges) > _MAX_CODES:
        refuse(f"{quoted(spec)} names more than {_MAX_CODES} codes")
    codes = list[LinearCode]()
    problem = "a range runs backwards"
    for parameters in product(*([x for part in parts for x in part] for parts in ranges)):
        try:
            code = grassmann_code(form, *parameters)
            codes.append(code.derived(derived) if slash else code)
        except InputError as error:
            problem = str(error)
    if not codes:
        raise InputError(f"{quoted(spec)} names no code: {problem}")
    return codes


def _range(text: str) -> range:
    ends = [int(end) for end in re.split("[-–]", text)]
    return range(ends[0], ends[-1] + 1)
