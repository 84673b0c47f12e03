from itertools import accumulate

import pytest
from hypothesis import given
from hypothesis import strategies as st

from polargrass.distance import gilbert_varshamov
from polargrass.distance.gilbert_varshamov import gilbert_varshamov_distance


def by_integers(order, n, k):
    terms = accumulate(range(1, n), lambda term, i: term * (n - i) * (order - 1) // i, initial=1)
    limit = order ** (n - k)
    return next(count for count, total in enumerate(accumulate(terms), 1) if total >= limit)


@given(st.sampled_from([2, 3, 4, 9, 65536]), st.integers(1, 600), st.integers(1, 600))
def test_against_the_sum_in_integers(order, n, k):
    n, k = max(n, k), min(n, k)
    assert gilbert_varshamov_distance(order, n, k) == by_integers(order, n, k)


@pytest.mark.parametrize(
    "case",
    [(2, 24, 13), (3, 12, 7), (2, 1024, 1014), (2, 301, 1), (2, 302, 2), (4, 6237, 15)],
    ids=["Golay", "ternary Golay", "Hamming", "repetition", "half the space", "long"],
)
@pytest.mark.parametrize("digits", [2, 30])
def test_where_a_sum_meets_its_limit_or_rounding_cannot_decide(case, digits, monkeypatch):
    monkeypatch.setattr(gilbert_varshamov, "_FEW_DIGITS", digits)
    is_out_of_reach = digits == 2 and case[1] > 6000
    assert gilbert_varshamov_distance(*case) == (None if is_out_of_reach else by_integers(*case))


def test_the_column(cli, monkeypatch):
    monkeypatch.setattr("polargrass.studies.comparison.properties_of", None)
    names = (
        "hermitian:6:2:3 parabolic:7:2:3 hermitian:6:2:3/subfield hermitian:8:2:4 hermitian:200:3"
    )
    shown = cli(f"compare {names} --columns gv_distance").out.split()[3:]
    assert shown[:3] == ["577", "36", str(by_integers(2, 891, 20))]
    assert int(shown[2]) < 384
    assert shown[3].isdecimal()
    assert shown[4] == "?"
