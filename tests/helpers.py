"""What several test files build with polargrass itself."""

import io
import shutil
import subprocess
from types import SimpleNamespace

import numpy as np
import pytest
import typer

import polargrass as pg
import polargrass_ordinary as ordinary
import polargrass_symplectic as symplectic
from polargrass import registry
from polargrass.base.meter import Meter
from polargrass.cli import build
from polargrass.plugin import hookimpl
from polargrass.weights import distribution

M5 = pg.line_code("hermitian", 5, 2)


def random_bytes(size, seed=0):
    return np.random.default_rng(seed).bytes(size)


def encoded(content, code=M5):
    out = io.BytesIO()
    report = pg.encode_file(io.BytesIO(content), out, code)
    assert (report.content_bytes, report.container_bytes) == (len(content), out.tell())
    return out.getvalue()


def decoded(container, **options):
    out = io.BytesIO()
    pg.decode_file(io.BytesIO(container), out, **options)
    return out.getvalue()


def subspaces_of(form, m, q, grade):
    return pg.polar_space(form, m, q).subspaces(grade)


def unranked(subspaces, way, indices):
    """The matrices that one of the `Ways` gives, whichever would have been chosen."""
    ranker = subspaces.internal
    matrices = np.empty((len(indices), ranker.grade, ranker.form.m), ranker.field.dtype)
    getattr(ranker.ways, way).unrank(np.array(indices, ranker.index_type), matrices)
    return matrices


def ranked(subspaces, way, matrices):
    ranker = subspaces.internal
    indices = np.empty(len(matrices), ranker.index_type)
    getattr(ranker.ways, way).rank(np.array(matrices, ranker.field.dtype, order="C"), indices)
    return indices.tolist()


class NoisyWord:
    """A codeword with random errors that stay where they are."""

    def __init__(self, code, rate, seed=0):
        self.code, self.rate, self.rng = code, rate, np.random.default_rng(seed)
        self.message = self.rng.integers(code.field.order, size=code.k)
        self.errors, self.reads = {}, 0

    def __call__(self, positions):
        assert type(positions) is list
        assert {type(position) for position in positions} <= {int}
        order, count = self.code.field.order, len(positions)
        draws = self.rng.integers(1, order, count) * (self.rng.random(count) < self.rate)
        errors = [self.errors.setdefault(p, e) for p, e in zip(positions, draws, strict=True)]
        self.reads += count
        return (np.array(self.code.symbols(self.message, positions), int) + errors) % order


POLAR_FORMS = ["elliptic", "hermitian", "hyperbolic", "parabolic", "symplectic"]


def plugin_named(name="copy", **hooks):
    """The symplectic form and its ψ under another name, with these further hooks."""
    hooks = {
        "forms": lambda: [name],
        "form": lambda name, m, q: symplectic.polargrass_form(name, m, q),
        "counters": lambda form, grade: {"bare": Bare(symplectic.SymplecticCounter(form, grade))},
        **hooks,
    }
    return SimpleNamespace(
        __name__="mine", **{f"polargrass_{k}": hookimpl(v) for k, v in hooks.items()}
    )


class Bare:
    """A counter that the core knows nothing more about."""

    def __init__(self, inner):
        self.start, self.step, self.count = inner.start, inner.step, inner.count


def command_names():
    """Every command, with `word encode` as one name."""
    for name, command in typer.main.get_command(build()).commands.items():
        yield from (f"{name} {inner}".strip() for inner in getattr(command, "commands", [""]))


def lightest_word(code, d):
    word = np.array(code.encode(code.lightest_word(seed=0)))
    assert np.count_nonzero(word) == d
    return word


def code_named(spec):
    (code,) = pg.studies.parse_codes(spec)
    return code


def from_rows(rows, order, **options):
    field = type(pg.parse_matrix("1", order))  # galois.GF would compile a check of the field
    return pg.LinearCode(field(np.asarray(rows, int)), **options)


def in_other_coordinates(code):
    form, rng = code.space.internal.form, np.random.default_rng(0)
    lower, upper = (np.tril(rng.integers(form.order, size=(form.m, form.m)), -1) for _ in "LU")
    identity = np.eye(form.m, dtype=int)
    gram = form.restricted(form.field.matmul(lower + identity, upper.T + identity))
    return pg.GrassmannCode(pg.polar_space(code.form, q=code.q, gram=gram), code.grade)


def grassmann_without(hook):
    """A plugin that takes the place of the one for `grassmann`, and lacks one of its hooks."""
    hooks = {k: v for k, v in vars(ordinary).items() if k.startswith("polargrass_")}
    del hooks[f"polargrass_{hook}"]
    return SimpleNamespace(**hooks)


def in_gap(script, folder, package="GAPDoc"):
    """What GAP prints, with no line breaks of its own; the test is skipped without GAP."""
    if not shutil.which("gap"):
        pytest.skip("GAP is not installed")
    opening = f"""if LoadPackage("{package}", false) = fail then QuitGap(77); fi;
        SetPrintFormattingStatus("*stdout*", false);"""
    run = subprocess.run(
        ["gap", "-q"],
        input=opening + script,
        text=True,
        capture_output=True,
        cwd=folder,
        timeout=200,
    )
    if run.returncode == 77:
        pytest.skip(f"GAP lacks the package {package}")
    return run.stdout


def by_transform(code, symmetric=None):
    """The weights without any plugin's formulas."""
    return distribution.by_transform(code.internal, Meter("the weights", 600), None, symmetric)


def without_distances(form):
    """The plugin of a built-in form under the name "plain", with no word on d or its words."""
    module = registry.current().owner(form).implementation
    hidden = ("forms", "aliases", "default_code", "derivations")
    hidden += ("minimum_distance", "distance_bound", "lightest_word")
    hooks = {k: v for k, v in vars(module).items() if k.startswith("polargrass_")}
    hooks = {k: v for k, v in hooks.items() if k.removeprefix("polargrass_") not in hidden}
    hooks["polargrass_forms"] = hookimpl(lambda: ["plain"])
    hooks["polargrass_form"] = hookimpl(
        lambda name, m, q: module.polargrass_form(form if name == "plain" else name, m, q)
    )
    return SimpleNamespace(__name__="plain", **hooks)
