import pickle

import pytest

import polargrass as pg


def test_an_error_has_its_cause_and_its_advice_apart_also_after_a_pickle():
    with pytest.raises(pg.LimitError) as caught:
        pg.grassmann_code("symplectic", 12, 2, 3).weight_distribution()
    for error in (caught.value, pickle.loads(pickle.dumps(caught.value))):
        assert error.cause.endswith("above the limit of 600")
        assert error.advice.startswith("otherwise use weight(message)")
        assert str(error) == f"{error.cause}; {error.advice}"


def test_errors_take_the_arguments_of_any_exception():
    assert (str(pg.InputError()), pg.InputError("a", 1).args) == ("", ("a", 1))
