import pytest

from polargrass import testing


@pytest.mark.parametrize("case", testing.cases("grassmann", max_subspaces=1500), ids=str)
def test_conforms(case):
    testing.check(case)
