import pickle
from pathlib import Path

import pytest

import polargrass as pg


def test_an_error_has_its_cause_and_its_advice_apart_also_after_a_pickle():
    with pytest.raises(pg.LimitError) as caught:
        pg.grassmann_code("symplectic", 12, 2, 3).weight_distribution()
    for error in (caught.value, pickle.loads(pickle.dumps(caught.value))):
        assert error.cause.endswith("above the limit of 600")
        assert error.advice.startswith("use weight(message)")
        assert str(error) == f"{error.cause}; {error.advice}"


def test_errors_take_the_arguments_of_any_exception():
    assert (str(pg.InputError()), pg.InputError("a", 1).args) == ("", ("a", 1))


def test_advice_may_be_given_by_position():
    made = pg.InputError("the cause", "the advice")
    for error in (made, pickle.loads(pickle.dumps(made))):
        assert str(error) == "the cause; the advice"
        assert (error.cause, error.advice) == error.args == ("the cause", "the advice")


def test_one_function_makes_every_limit_error():
    sources = Path(pg.__file__).parent.rglob("*.py")
    makers = [path.name for path in sources if " LimitError(" in path.read_text("utf-8")]
    assert sorted(makers) == ["errors.py", "limits.py"]


def test_a_class_is_refused_as_a_plugin_only_if_its_hooks_need_an_instance():
    class Needy:
        @pg.plugin.hookimpl
        def polargrass_derivations(self):
            return {}

    class Static:
        @staticmethod
        @pg.plugin.hookimpl
        def polargrass_decoders():
            return {"best": lambda code: code.decoder("ml")}

    with pytest.raises(pg.PluginError, match=r"an instance, Needy\(\)"):
        pg.plugin.registered(Needy).__enter__()
    with pg.plugin.registered(Static):
        assert pg.line_code("hermitian", 4, 2).decoder("best").radius == 5
