"""The wheel and the example plugin, installed and used outside the checkout."""

import os
import re
import subprocess
import sys
import zipfile

import pytest

import polargrass as pg
from support import ROOT

USE = """
import numpy as np, polargrass as pg, polargrass_skew_hermitian
code = pg.line_code("skew-hermitian", m=5, q=3)
assert (code.n, code.k, code.minimum_distance()) == (6832, 10, 5832)
assert code.subspaces.rank(code.subspaces[123]) == 123
word = np.array(code.encode([1] * 10))
word[:2915] = (word[:2915] + 1) % 9
result = code.decode(word)
assert (result.message.tolist(), result.status) == ([1] * 10, "certified")
print(polargrass_skew_hermitian.__file__)
"""


def install(project, target):
    """Build a wheel and install it alone into a directory, without the network."""
    wheels = target.with_name("wheels")
    subprocess.run(
        [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", wheels],
        cwd=project,
        check=True,
        capture_output=True,
    )
    (wheel,) = wheels.iterdir()
    pip = [sys.executable, "-m", "pip", "install", "--quiet", "--no-index", "--no-deps"]
    subprocess.run([*pip, "--target", target, wheel], check=True, capture_output=True)
    return wheel


@pytest.fixture
def python(tmp_path):
    def run(*arguments, **env):
        env = {**os.environ, "PYTHONPATH": str(tmp_path / "site"), **env}
        done = subprocess.run(
            [sys.executable, *arguments], cwd=tmp_path, env=env, capture_output=True, text=True
        )
        assert done.returncode == 0, done.stderr
        return done.stdout

    return run


def test_the_wheel_holds_the_library_the_command_and_the_plugins(tmp_path, python):
    names = zipfile.ZipFile(install(ROOT, tmp_path / "site")).namelist()
    packages = {
        "polargrass",
        *(f"polargrass_{n}" for n in ("hermitian", "symplectic", "orthogonal", "ordinary")),
    }
    assert {name.split("/")[0] for name in names if ".dist-info" not in name} == packages
    assert {f"{package}/py.typed" for package in packages} <= set(names)
    assert not [name for name in names if "__pycache__" in name]
    assert "n           297" in python(
        tmp_path / "site/bin/polargrass", "info", "--form", "hermitian", "-m", "5", "-q", "2"
    )
    table = python(
        tmp_path / "site/bin/polargrass", "compare", "hermitian:6:2:3", "grassmann:6:4:3"
    )
    assert re.search(r"grassmann +6 +4 +3 +376805 +20 +262144", table)

    # A file in the place of a directory stops root too from writing a cache there.
    for package in (tmp_path / "site").rglob("__init__.py"):
        if (cache := package.with_name("__pycache__")).is_dir():
            cache.rename(cache.with_name("unused"))
        cache.touch()
    script = """import polargrass as pg
field = pg.polar_space("hermitian", 4, 2).lines.internal.field
print(pg.__file__, field.matmul([2], [[2] * 10**6])[:1])"""
    expected = f"{tmp_path}/site/polargrass/__init__.py [3]\n"
    assert (
        python("-c", script, XDG_CACHE_HOME=str(tmp_path / "cache"), NUMBA_CACHE_DIR="") == expected
    )
    assert sys.platform != "linux" or list((tmp_path / "cache").rglob("*.nbc"))
    assert python("-c", script, XDG_CACHE_HOME=os.devnull, NUMBA_CACHE_DIR="") == expected


def test_the_example_plugin_works_once_installed(tmp_path, python):
    install(ROOT / "examples/skew-hermitian-plugin", tmp_path / "site")
    assert python("-c", USE).startswith(str(tmp_path))
    assert "skew-hermitian" in python("-m", "polargrass", "forms").split()
    (tmp_path / "in").write_text("a plugin from outside")
    python(
        "-m",
        "polargrass",
        "encode",
        "in",
        "-o",
        "pg",
        "--form",
        "skew-hermitian",
        "-m",
        "5",
        "-q",
        "2",
    )
    python("-m", "polargrass", "noise", "pg", "-o", "bad", "--rate", "0.2", "--seed", "1")
    assert python("-m", "polargrass", "decode", "bad", "-o", "-") == "a plugin from outside"


def test_the_guides_recipe_passes_on_the_example_as_printed(tmp_path, python):
    install(ROOT / "examples/skew-hermitian-plugin", tmp_path / "site")
    (recipe,) = re.findall(
        r"```python\n(.*?)```", (ROOT / "docs/plugins.md").read_text(), re.DOTALL
    )
    assert recipe == (ROOT / "examples/skew-hermitian-plugin/test_conformance.py").read_text()
    (tmp_path / "test_recipe.py").write_text(recipe)
    assert re.search(r"\b\d\d passed", python("-m", "pytest", "-q", "test_recipe.py"))


def test_the_citation_names_this_version():
    assert f"\nversion: {pg.__version__}\n" in (ROOT / "CITATION.cff").read_text()
