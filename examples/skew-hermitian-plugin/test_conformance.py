import pytest

from polargrass import testing


@pytest.mark.parametrize("case", testing.cases("skew-hermitian"), ids=str)
def test_conforms(case):
    testing.check(case)
