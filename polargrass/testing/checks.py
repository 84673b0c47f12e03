"""Compares all that a plugin says about one code with brute force."""

from __future__ import annotations

from collections import Counter
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np

from polargrass import registry
from polargrass.base.meter import Meter
from polargrass.code import GrassmannCode, LinearCode
from polargrass.errors import LimitError, PluginError, PolarGrassError
from polargrass.fields import Array, linear
from polargrass.form.abstract import Form
from polargrass.form.isometries import multiplier_of, standard_generators
from polargrass.geometry.space import PolarGrassmannian
from polargrass.handles import claims
from polargrass.handles.encoders import plucker
from polargrass.handles.matrix import MatrixHandle
from polargrass.ranking.counts import count_subspaces
from polargrass.ranking.echelon import EchelonCounter
from polargrass.ranking.listing import list_all
from polargrass.weights.distribution import by_transform, distribution_of, least_weight_in
from polargrass.weights.moments import check_moments
from polargrass.weights.single import type_of, weights_by_symbols
from polargrass.weights.work import work_on

_PLAIN_WORDS = 2**28  # up to here, the weights are also counted without any isometry
_ALL_PREFIXES = 50_000  # subspaces of the vector space, up to which ψ is asked about dead ends too
_MOST_QUESTIONS = 2**23  # n·Q^grade, about the number of times that ψ is asked; a few minutes
_WEIGHT_SECONDS = 10


class ConformanceError(PluginError, AssertionError):
    """A plugin's answer differs from brute force."""


class Report(NamedTuple):
    """What became of a code that passed."""

    unchecked: list[str]  # the claims that were too costly to check
    derived: list[str]  # the names of the derived codes that were built


def case_name(code: LinearCode) -> str:
    """A code's name, with the grade of a Grassmann code always spelt out."""
    if isinstance(code, GrassmannCode):
        return f"{code.form}:{code.m}:{code.q}:{code.grade}"
    return code.name


def examine(code: LinearCode) -> Report:
    """Check a code, or raise `ConformanceError` at the first answer that is wrong."""
    try:
        if not isinstance(code, GrassmannCode):
            return Report(_check_matrix_code(code), [])
        unchecked = _check_enumeration(code) + _check_weights(code)
        _check_structure(code)
        derived = _check_derivations(code)
        return Report(unchecked + derived.unchecked, derived.derived)
    except PolarGrassError as error:
        raise ConformanceError(f"{case_name(code)}: {error}") from error
    except Exception as error:  # a plugin's code can raise anything, or make ours raise it
        problem = registry.current().blame(error) or f"{type(error).__name__}: {error}"
        raise ConformanceError(f"{case_name(code)}: {problem}") from error


def _check_enumeration(code: GrassmannCode) -> list[str]:
    """The counters, the order, G and the word types, against a list of the subspaces."""
    provider = code.internal.frame.provider
    order = code.internal.order
    if code.n * order**code.grade > _MOST_QUESTIONS or order ** (code.m - 1) > _MOST_QUESTIONS:
        return ["ψ, the order, the dimension and the word types"]
    is_small = count_subspaces(order, code.m, code.grade) <= _ALL_PREFIXES
    listed = (_all_subspaces if is_small else list_all)(provider.form, code.grade)
    for name, counter in provider.ask("counters", grade=code.grade).items():
        _check_counts(name, EchelonCounter(counter, code.grade, order), listed, is_small)
        _check_round_trips(code.space.subspaces(code.grade, name), listed)
    _check_generator(code, listed)
    _check_word_types(code)
    return []


def _require(holds: object, problem: str) -> None:
    if not holds:
        raise ConformanceError(problem)


def _all_subspaces(form: Form, grade: int) -> Array:
    """The totally isotropic echelon matrices, in order."""
    field = form.field
    matrices = linear.all_subspaces(field, form.m, grade)
    terms = field.mul_each(form.functionals(matrices)[:, :, None], matrices[:, None])
    products = field.matmul(terms, np.ones((form.m, 1)))
    kept = matrices[~products.any(axis=(1, 2, 3)) & ~form.values(matrices).any(axis=1)]
    _require(len(kept), f"the form has no subspace of grade {grade}: its Witt index is too high")
    ordered: Array = kept[np.lexsort(kept.transpose(2, 1, 0).reshape(-1, len(kept))[::-1])]
    return ordered


def _check_counts(name: str, counter: EchelonCounter, listed: Array, dead_ends: bool) -> None:
    """ψ on each prefix that occurs and on its extensions; with `dead_ends`, on every prefix."""
    m = listed.shape[2]
    words = [tuple(map(tuple, matrix.T.tolist())) for matrix in listed]
    expected = Counter(word[:length] for word in words for length in range(m + 1))
    stack: list[tuple[tuple[tuple[int, ...], ...], Any]] = [((), counter.start())]
    while stack:
        prefix, state = stack.pop()
        count = counter.count(state)
        if type(count) is not int or count != expected[prefix]:
            raise ConformanceError(
                f"the counter {name!r} gives ψ = {count!r} for the columns {list(prefix)}, and "
                f"brute force gives the int {expected[prefix]}"
            )
        if len(prefix) < m and (count or dead_ends):
            stack += [((*prefix, c), counter.step(state, c)) for c in counter.letters(state)]


def _check_round_trips(subspaces: PolarGrassmannian, listed: Array) -> None:
    field = subspaces.internal.field
    rng = np.random.default_rng(0)
    indices = sorted({0, len(listed) - 1, *rng.integers(len(listed), size=25).tolist()})
    found = subspaces.unrank_many(indices).view(np.ndarray)
    _require(np.array_equal(found, listed[indices]), "unrank differs from brute force")
    other_bases = field.mul_each(found[:, ::-1], field.primitive_element)
    other_bases[:, 1:] = field.add_each(other_bases[:, 1:], other_bases[:, :1])
    _require(subspaces.rank_many(other_bases) == indices, "rank does not invert unrank")


def _check_generator(code: GrassmannCode, listed: Array) -> None:
    field = code.internal.field
    minors = plucker.minors(field, listed, plucker.all_column_sets(code.m, code.grade))
    kept = linear.pivots(linear.echelon(field, minors))
    _require(code.k == len(kept), f"the dimension is {len(kept)}, and the plugin gives {code.k}")
    generator = code.G.view(np.ndarray)
    _require(np.array_equal(generator, minors[:, kept].T), "the plugin keeps the wrong coordinates")
    _require(np.array_equal(code.unencode(generator), np.eye(code.k)), "unencode does not invert")


def _check_word_types(code: GrassmannCode) -> None:
    rng = np.random.default_rng(0)
    field = code.internal.field
    dense = rng.integers(field.order, size=(24, code.k))
    sparse = field.contiguous(dense * (rng.random(dense.shape) < np.linspace(0, 1, 24)[:, None]))
    for message, weight in zip(sparse, weights_by_symbols(code.internal, sparse), strict=True):
        if (found := type_of(code.internal, message)) is not None:
            problem = f"the word of {message.tolist()} has weight {weight}, and its type says"
            _require(found.weight == weight, f"{problem} {found.weight}")


def _check_structure(code: GrassmannCode) -> None:
    provider = code.internal.frame.provider
    identity = np.eye(code.m, dtype=provider.form.field.dtype)
    offered = map(provider.form.field.contiguous, provider.ask("isometries", basis=identity) or ())
    for matrix in (*(standard_generators(provider, quiet=True) or ()), *offered):
        _require(multiplier_of(provider.form, matrix) == 1, "a generator scales the form")
    if code.d and provider.ask("lightest_word", grade=code.grade) is not None:
        weight = np.count_nonzero(code.encode(code.lightest_word()))
        _require(weight == code.d, f"the plugin's lightest word has weight {weight}, not {code.d}")


def _check_weights(code: GrassmannCode) -> list[str]:
    handle = code.internal
    provider = handle.frame.provider
    meter = Meter("the weights", _WEIGHT_SECONDS)
    offered = provider.ask("weight_distribution", grade=code.grade, work=work_on(meter))
    try:
        weights = by_transform(handle, meter)
    except LimitError:
        if offered is not None:
            check_moments(offered, code.n, code.k, handle.order)
        unchecked = [f"the minimum distance {code.d}"] * bool(code.d)
        unchecked += ["the distance bound"] * (handle.stated_bound > 1)
        return unchecked + ["the weights beyond their moments"] * (offered is not None)
    if offered is not None:
        offered = {weight: count for weight, count in offered.items() if count}
        _require(
            {type(x) for pair in offered.items() for x in pair} == {int}, "weights must be ints"
        )
        _require(offered == weights, f"the weights are {weights}, and the plugin gives {offered}")
    if handle.order**code.k <= _PLAIN_WORDS:
        for symmetric in (False, True):
            found = by_transform(handle, Meter("the weights", 60), None, symmetric)
            _require(weights == found, "the isometries give wrong weights")
    d = least_weight_in(weights)
    _require(code.d in (None, d), f"the minimum distance is {d}, and the plugin claims {code.d}")
    residue = handle.residue
    bound = handle.bound_given(least_weight_in(by_transform(residue, meter)) if residue else 1)
    _require(bound <= d, f"the minimum distance is {d}, below the plugin's bound {bound}")
    return []


def _check_derivations(code: GrassmannCode) -> Report:
    """Build and check each code that a plugin derives from this one."""
    report = Report([], [])
    for name in registry.current().derivations(code, code.internal.form):
        try:
            unchecked = _check_matrix_code(code.derived(name))
        except LimitError:
            report.unchecked.append(f"the derived code {name!r}")
        except PolarGrassError as error:
            raise ConformanceError(f"the derived code {name!r}: {error}") from error
        else:
            report.unchecked.extend(f"{claim} of the derived code {name!r}" for claim in unchecked)
            report.derived.append(name)
    return report


def _check_matrix_code(code: LinearCode) -> list[str]:
    """Check a matrix's automorphisms, and any stated d: if possible, by weights without them."""
    handle = code.internal
    assert isinstance(handle, MatrixHandle)
    _ = handle.actions  # each is checked as it is found
    for counted in (MatrixHandle(handle.field, handle.matrix), handle):
        with suppress(LimitError):
            weights = distribution_of(counted, _WEIGHT_SECONDS)
            claims.check_distance(handle, least_weight_in(weights))
            return []
    return [f"the distance {code.d}"] if code.d else []
