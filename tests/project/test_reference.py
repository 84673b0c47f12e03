"""Every public name is documented, and has real types in a user's program."""

import inspect
import re
import subprocess
import sys

import pytest

import polargrass as pg
from polargrass import plugin, studies, testing
from support import ROOT

CLASSES = (pg.LinearCode, pg.GrassmannCode, pg.PolarSpace, pg.PolarGrassmannian, pg.Enumerator)
NAMES = [getattr(module, name) for module in (pg, studies, testing) for name in module.__all__]
MEMBERS = [getattr(kind, name) for kind in CLASSES for name in vars(kind) if name[0] != "_"]
FUNCTIONS = [found for found in NAMES + MEMBERS if inspect.isfunction(found)]


@pytest.mark.parametrize("function", FUNCTIONS, ids=lambda function: function.__qualname__)
def test_a_function_has_its_parameters_its_result_and_an_example(function):
    text, signature = inspect.getdoc(function), inspect.signature(function)
    explained = re.findall(r"(?m)^    (\w+): ", text.partition("Args:")[2].split("\n\n")[0])
    assert explained == [name for name in signature.parameters if name != "self"]
    assert "Returns:" in text or signature.return_annotation == "None"
    assert ">>>" in text.partition("Examples:")[2]


def test_no_public_name_lacks_a_docstring():
    offered = [getattr(plugin, name) for name in plugin.__all__ if name != "Array"]
    assert [found for found in NAMES + offered if not found.__doc__] == []
    slots = inspect.ismemberdescriptor  # these are explained under their class's Attributes
    assert [found for found in MEMBERS if not (found.__doc__ or slots(found))] == []


def test_the_reference_page_has_every_name_of_the_package():
    listed = re.findall(r"auto\w+:: (\w+)\n", (ROOT / "docs/reference.rst").read_text())
    modules = {name for name in pg.__all__ if inspect.ismodule(getattr(pg, name))}
    assert sorted(listed) == sorted(set(pg.__all__) - modules)


PROGRAM = """
from typing import Any, assert_type

import numpy as np
from galois import FieldArray
from numpy.typing import NDArray

import polargrass as pg

code = pg.line_code("hermitian", 4, 2)
word = code.encode([0] * 6)
result = code.decode(word, decoder=code.decoder("ml"))
assert_type(pg.__version__, str)
assert_type(pg.studies.compare(code)[0].d, int | None)
assert_type(word, FieldArray)
assert_type(result.errors, int | NDArray[np.int64])
assert_type(result.status, pg.Status | NDArray[Any])
assert_type(code.detect([0] * 27), bool)
assert_type(code.detect([[0] * 27]), NDArray[np.bool])
assert_type(code.weight([0] * 6), int)
assert_type(code.weight([[0] * 6]), list[int])
assert_type(code.weight(result.message), int | list[Any])
assert_type(code.decoder().guaranteed, bool)
assert_type(code.distance_bounds(), tuple[int, int])
pg.line_cod  # type: ignore[attr-defined]
pg.studies.simulated  # type: ignore[attr-defined]
"""


def test_a_users_program_type_checks(tmp_path):
    (tmp_path / "program.py").write_text(PROGRAM)
    (tmp_path / "mypy.ini").write_text(f"[mypy]\nmypy_path = {ROOT}\nfollow_imports = silent\n")
    command = [sys.executable, "-m", "mypy", "--strict", "program.py"]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert run.returncode == 0, run.stdout
