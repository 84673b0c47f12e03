import gc
import os
import re
import shutil
import subprocess
import sys
from collections import namedtuple
from types import FunctionType

import llvmlite.binding
import numba
import numpy as np
import pytest

from polargrass.compiled import disk_cache, notice, simd
from polargrass.compiled.fingerprint import fingerprint
from polargrass.compiled.jit import kernel
from polargrass.fields import field_of_order
from support import COMMAND, ROOT, on_a_terminal

PRODUCT = """import sys
from polargrass.compiled import elimination
from polargrass.fields import field_of_order
product = field_of_order(int(sys.argv[1])).matmul([2], [[2] * 10**6])
(dispatcher,) = elimination.multiply.compiled.dispatchers.values()
print(product[0], len(dispatcher.stats.cache_hits))"""


@pytest.fixture
def start(tmp_path):
    def launch(order=4, **options):
        env = {**os.environ, "NUMBA_CACHE_DIR": str(tmp_path)}
        command = [sys.executable, "-c", PRODUCT, str(order)]
        return subprocess.Popen(
            command, env=env, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, **options
        )

    return launch


def output(process):
    """The product, and whether the kernel came from the cache."""
    return process.communicate(timeout=200)[0]


def test_processes_that_start_cold_together(start):
    together = [start(order) for order in (4, 257, 4, 257)]
    assert [output(process).split()[0] for process in together] == ["3", "4", "3", "4"]
    assert [output(start(order)) for order in (4, 257)] == ["3 1\n", "4 1\n"]


@pytest.mark.parametrize(
    ("suffix", "damage"),
    [
        (".nbc", lambda whole: whole[:5000] + bytes(40) + whole[5040:]),
        (".nbc", lambda whole: whole[: len(whole) // 2]),
        (".nbi", lambda whole: whole[:20]),
        (".seal", lambda whole: b""),
    ],
    ids=["zeros", "cut", "index", "seal"],
)
def test_a_damaged_entry_is_noticed_and_replaced(start, tmp_path, suffix, damage):
    assert output(start()) == "3 0\n"
    (file,) = tmp_path.rglob(f"*{suffix}")
    file.write_bytes(damage(file.read_bytes()))
    assert [output(start()), output(start())] == ["3 0\n", "3 1\n"]


def test_a_full_quota_costs_only_time(start, tmp_path):
    resource = pytest.importorskip("resource")
    assert (
        output(start(preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (8192, 8192))))
        == "3 0\n"
    )
    assert [path for path in tmp_path.rglob("*") if path.is_file()] == []


def test_with_the_compiler_switched_off_small_work_runs_and_the_rest_gets_one_line():
    env = {**os.environ, "NUMBA_DISABLE_JIT": "1"}
    small, large = (
        subprocess.run([*COMMAND, *line.split()], env=env, capture_output=True, text=True)
        for line in ("unrank --form hermitian -m 4 -q 2 8", "simulate hermitian:5:2 --noise 0.4")
    )
    assert (small.returncode, small.stdout) == (0, "1 0 0 2\n0 1 2 0\n")
    assert (large.returncode, large.stderr.count("\n")) == (2, 1)
    assert "NUMBA_DISABLE_JIT is set" in large.stderr


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
def test_a_terminal_is_told_once_of_a_long_compilation(tmp_path):
    script = "from polargrass.compiled import notice; notice._PATIENCE = 0.01\n" + PRODUCT
    command, env = [sys.executable, "-c", script, "4"], {"NUMBA_CACHE_DIR": str(tmp_path)}
    assert [on_a_terminal(command, env)[1].strip() for _ in range(2)] == [
        b"polargrass: compiling kernels for this machine (this happens once)",
        b"",
    ]


EDITED = """import sys, pathlib, numpy as np
from polargrass.compiled import elimination
from polargrass.fields import field_of_order
if len(sys.argv) > 1:
    path = pathlib.Path(elimination.__file__).with_name(sys.argv[1])
    path.write_text(path.read_text().replace(*sys.argv[2:]))
print(field_of_order(4).matmul([2], [[2] * 10**6])[0])"""


@pytest.mark.parametrize(
    "edit",
    [("elimination.py", "out[:] = 0", "out[:] = 1"), ("arithmetic.py", "x ^ y", "x ^ y ^ 1")],
    ids=["the kernel", "a callee"],
)
def test_an_entry_belongs_to_the_code_that_was_imported(edit, tmp_path):
    ignored = shutil.ignore_patterns("*.seal", "*.nb?")
    shutil.copytree(ROOT / "polargrass", tmp_path / "polargrass", ignore=ignored)
    env = {**os.environ, "NUMBA_CACHE_DIR": ""}
    printed = [
        subprocess.check_output([sys.executable, "-c", EDITED, *more], cwd=tmp_path, env=env)
        for more in (edit, ())
    ]
    assert printed == [b"3\n", b"2\n"]


def test_a_fingerprint_covers_constants_fields_and_intrinsics():
    def stamp(limit=1, fields="a b", load=simd.load):
        names = {"LIMIT": limit, "Pair": namedtuple("Pair", fields), "load": load}
        return fingerprint(eval("lambda x: load(Pair(x, LIMIT).a, 0)", names))

    assert stamp() == stamp()
    assert len({stamp(), stamp(limit=2), stamp(fields="b a"), stamp(load=simd.gather)}) == 4
    assert len({stamp(limit=kind(1)) for kind in (int, np.uint8, np.int64)}) == 3
    assert stamp(limit=np.ones(2, np.uint8)) != stamp(limit=np.ones(2, np.int32))


def test_one_kernel_serves_arrays_of_several_types_in_turn():
    for order in (4, 257, 4):
        assert field_of_order(order).matmul([2], [[2, 1]]).tolist() == [3 if order == 4 else 4, 2]


def test_only_numbas_public_parts_are_used():
    sources = (ROOT / "polargrass").rglob("*.py")
    private = re.compile(r"numba\.core(?! import event\n)")
    assert [path.name for path in sources if private.search(path.read_text())] == []


@pytest.mark.parametrize("setting", ["NUMBA_BOUNDSCHECK=1", "NUMBA_ENABLE_AVX=0"])
def test_a_setting_that_changes_the_machine_code_has_entries_of_its_own(
    start, monkeypatch, setting
):
    assert output(start()) == "3 0\n"
    monkeypatch.setenv(*setting.split("="))
    assert [output(start()), output(start())] == ["3 0\n", "3 1\n"]


def test_the_key_has_the_processors_name_beside_its_features(monkeypatch):
    monkeypatch.setattr(disk_cache, "_processor", disk_cache._processor.__wrapped__)
    before = disk_cache._key((), "")
    monkeypatch.setattr(llvmlite.binding, "get_host_cpu_name", lambda: "another")
    assert disk_cache._key((), "") != before


@pytest.mark.parametrize("change", ["no stats", "other files"])
def test_if_numba_changes_what_it_does_not_document_nothing_is_cached(
    monkeypatch, tmp_path, change
):
    def twice(x):
        return 2 * x

    def compiled():
        function = FunctionType(twice.__code__, globals())
        return disk_cache.load_or_compile(function, (numba.int64,), "", {})

    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path))
    monkeypatch.setattr(notice._watcher, "kept", True)
    if change == "no stats":
        monkeypatch.setattr(type(numba.njit(twice)), "stats", None)
    else:
        monkeypatch.setattr(disk_cache, "_SUFFIXES", (".index", ".data"))
    first, second = compiled(), compiled()
    assert (first(2), second(3), notice._watcher.kept) == (4, 6, False)
    monkeypatch.undo()
    assert not second.stats.cache_hits


def test_compiling_leaves_the_collector_as_it_was():
    for switch in gc.disable, gc.enable:
        switch()
        assert kernel(lambda x: x + 1)(1) == 2
        assert gc.isenabled() == (switch is gc.enable)
