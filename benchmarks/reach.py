"""The most random symbol errors that `auto` bears, for every form type."""

from bisect import bisect_left
from collections.abc import Iterator

import polargrass as pg
from harness import Row, name_of
from polargrass import studies
from polargrass.decoding.significance import capacity_error_rate

WORDS, MISSES = 200, 4
CODES = [
    (("hermitian", 5, 2), 48),
    (("hermitian", 6, 2), 60),
    (("hermitian", 7, 2), 66),
    (("hermitian", 5, 3), None),
    *(
        ((form, m, q), None)
        for form, m in (("symplectic", 8), ("parabolic", 7), ("hyperbolic", 8), ("elliptic", 8))
        for q in (2, 3)
    ),
]


def rows() -> Iterator[Row]:
    for parameters, target in CODES:
        code = pg.line_code(*parameters)
        limit = capacity_error_rate(code.field.order, code.k / code.n)

        def too_noisy(percent: int, code: pg.GrassmannCode = code) -> bool:
            (tally,) = studies.simulate(code, percent / 100, max_words=WORDS, max_errors=MISSES + 1)
            return tally.errors > MISSES

        reached = bisect_left(range(int(100 * limit) + 1), True, key=too_noisy) - 1
        yield Row(
            f"Error rate with 98% of {WORDS} words decoded, {name_of(code)}",
            f"{reached}%",
            f"t/n {code.decoder().radius / code.n:.0%}, capacity {limit:.1%}",
            target=""
            if target is None
            else f"≥ {target}%: {'met' if reached >= target else 'MISSED'}",
        )
