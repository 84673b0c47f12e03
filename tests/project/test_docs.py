"""The examples in the manual run, and its links lead somewhere."""

import doctest
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

import polargrass as pg
from helpers import command_names
from polargrass import hookspecs, plugin, studies, testing
from polargrass.decoding.pipeline import STAGES
from support import ROOT

PAGES = [
    ROOT / "README.md",
    ROOT / "CONTRIBUTING.md",
    *sorted(ROOT.glob("docs/*.md")),
    *sorted(ROOT.glob("plugins/*/README.md")),
]


def pages_with(text):
    found = [page for page in PAGES if text in page.read_text()]
    return pytest.mark.parametrize("page", found, ids=lambda page: str(page.relative_to(ROOT)))


@pages_with("```pycon")
def test_python_examples(page):
    results = doctest.testfile(str(page), module_relative=False, encoding="utf-8")
    assert results.attempted
    assert not results.failed


@pages_with("```console")
def test_command_examples(page, tmp_path):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    for block in re.findall(r"```console\n(.*?)```", page.read_text(), re.DOTALL):
        assert block.startswith("$ ")
        for command, shown in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", block, re.MULTILINE):
            run = subprocess.run(
                ["bash", "-o", "pipefail", "-c", command],
                cwd=tmp_path,
                capture_output=True,
                text=True,
                env={**os.environ, "PATH": path},
            )
            assert run.returncode == 0, (command, run.stderr)
            assert run.stdout == shown, command


@pages_with("](")
def test_links(page):
    for target, anchor in re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)\)", page.read_text()):
        linked = page.parent / (target or page.name)
        assert linked.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", linked.read_text(), re.MULTILINE)
            assert anchor in [
                re.sub(r"[^\w-]", "", heading.lower().replace(" ", "-")) for heading in headings
            ]


def names_in_tables(page):
    """The identifiers that stand as code in a table's cells, and not merely in prose."""
    rows = re.findall(r"^\|.*", (ROOT / "docs" / page).read_text(), re.MULTILINE)
    return {
        word
        for code in re.findall(r"`([^`]*)`", "\n".join(rows))
        for word in re.findall(r"\w+", code)
    }


def test_the_api_page_lists_every_public_name():
    listed = names_in_tables("api.md")
    for module in (pg, plugin, studies, testing):
        assert all(getattr(module, name) for name in module.__all__)
        assert set(module.__all__) - listed == set()
    for kind in (pg.GrassmannCode, pg.PolarSpace, pg.PolarGrassmannian):
        assert {name for name in dir(kind) if name[0] != "_"} - listed == {"internal"} & set(
            dir(kind)
        )


def test_every_command_has_a_row_in_the_table_of_commands():
    table = (ROOT / "docs/commands.md").read_text().split("| Command | Does |")[1].split("\n\n")[0]
    listed = {
        name
        for row in table.strip().splitlines()
        for name in re.findall(r"`([^`]*)`", row.split("|")[1])
    }
    assert listed == set(command_names())


def test_the_stages_are_listed_as_they_run():
    table = (ROOT / "docs/decoders.md").read_text().split("| What it does |")[1].split("\n\n")[0]
    rows = [row.split("|")[1:3] for row in table.strip().splitlines()[1:]]
    listed = [(name.strip(), ("auto", *re.findall(r"`(.*?)`", also))) for name, also in rows]
    assert listed == [(stage.name, stage.decoders) for stage in STAGES if "auto" in stage.decoders]


def test_every_page_is_in_one_of_the_readmes_groups():
    listed = re.findall(r"(?m)^\| \[.*?\]\(docs/(.*?)\)", (ROOT / "README.md").read_text())
    pages = [page.name for page in ROOT.glob("docs/*") if page.suffix in (".md", ".rst")]
    assert sorted(listed) == sorted(pages)


def test_every_hook_has_a_row_in_the_guide():
    hooks = {
        name.removeprefix("polargrass_")
        for name in vars(hookspecs)
        if name.startswith("polargrass_")
    }
    assert hooks - names_in_tables("plugins.md") == set()


def test_the_worked_study(tmp_path):
    command = [sys.executable, ROOT / "examples/study.py", tmp_path, "--small", "--words", "30"]
    subprocess.run(command, capture_output=True, check=True)
    row = r"hermitian:4:2 & 27 & 6 & 12 & 108 & 16 & 2 & 3 & {[}{[}27, 15]] \\"
    assert row in (tmp_path / "codes.tex").read_text().splitlines()
    figures = {path.stem for path in tmp_path.glob("*.pdf")}
    assert figures == {"codes", "weights", "symmetric", "awgn", "baselines"}
    assert len(studies.read_results(tmp_path / "results.csv")) == 2 * (16 + 8) + 3 * 9
    assert "?" not in (tmp_path / "noise.tex").read_text().split("\\hline")[2].split("&")[3]


def test_the_examples_in_the_table_of_notations_are_read():
    table = (ROOT / "docs/notations.md").read_text().split("over GF(9) |")[1].split("\n\n")[0]
    examples = re.findall(
        r"`([^`]*)`", "".join(row.split("|")[2] for row in table.splitlines()[2:])
    )
    assert len(examples) > 15
    assert all(pg.parse_matrix(text, 9).size > 1 for text in examples if text != ".npy")


@pages_with("`")
def test_the_source_files_that_a_page_names_exist(page):
    roots = ROOT, ROOT / "polargrass", ROOT / "polargrass/decoding", ROOT / "tests"
    for path in re.findall(r"`(\w+/[\w/]*(?:\.py)?)(?<=/|y)`", page.read_text()):
        inside = (ROOT / "polargrass").glob(f"*/{path}")
        assert any((root / path).exists() for root in roots) or any(inside), path
