"""The conformance suite for plugin authors. In pytest::

    @pytest.mark.parametrize("case", polargrass.testing.cases("my-form"), ids=str)
    def test_conforms(case):
        polargrass.testing.check(case)

`polargrass check FORM` runs the same. Everything is compared with a list of all subspaces that is
made from the form's matrix alone.
"""

from __future__ import annotations

from collections import Counter
from contextlib import suppress
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from polargrass import registry
from polargrass.code import GrassmannCode, grassmann_code
from polargrass.encoding import plucker
from polargrass.encoding.matrix_code import MatrixHandle
from polargrass.errors import InputError, LimitError, PluginError, PolarGrassError
from polargrass.fields import Array, linear
from polargrass.form.abstract import Form
from polargrass.form.isometries import multiplier_of, standard_generators
from polargrass.geometry.space import PolarGrassmannian
from polargrass.ranking.echelon import EchelonCounter
from polargrass.ranking.pair_counter import count_subspaces
from polargrass.weights.distribution import by_transform, distribution_of
from polargrass.weights.moments import check_moments
from polargrass.weights.single import type_of, weights_by_symbols
from polargrass.weights.work import PlannedWork

__all__ = ["Case", "ConformanceError", "cases", "check"]

_PLAIN_WORDS = 2**28
_WEIGHT_SECONDS = 10


class ConformanceError(PluginError, AssertionError):
    """A plugin's answer differs from brute force."""


class Case(NamedTuple):
    """A code to check: its form type, m, q and grade."""

    form: str
    m: int
    q: int
    grade: int

    def __str__(self) -> str:
        return ":".join(map(str, self))


def cases(form: str, max_subspaces: int = 12_000) -> list[Case]:
    """List a form type's codes with m ≤ 8 and q ≤ 5 that brute force can handle.

    Args:
        form: The name of the form type.
        max_subspaces: The most subspaces of the vector space that a case has to look at.

    Returns:
        The cases, for `check`.

    Raises:
        InputError: The form type is unknown.
        ConformanceError: It has no space so small.

    Examples:
        >>> import polargrass as pg
        >>> str(pg.testing.cases("symplectic")[0])
        'symplectic:2:2:1'
    """
    registry.current().owner(form)
    found = []
    for q, m in product((2, 3, 4, 5), range(1, 9)):
        with suppress(InputError):
            built = registry.current().provider(form, m, q).form
            for grade in range(1, built.witt_index + 1):
                # The prefixes include the subspaces of every smaller dimension.
                if count_subspaces(built.order, m, grade) > max_subspaces:
                    break
                found.append(Case(form, m, q, grade))
    if not found:
        raise ConformanceError(f"{form!r} has no space small enough to check; build a Case by hand")
    return found


def check(case: Case) -> list[str]:
    """Compare all of a plugin's answers for one code with brute force.

    Args:
        case: One of `cases(form)`.

    Returns:
        The claims that were too costly to check in this case, which is no failure.

    Raises:
        ConformanceError: At the first answer that is wrong.

    Examples:
        >>> import polargrass as pg
        >>> pg.testing.check(pg.testing.Case("symplectic", 4, 2, 2))
        []
    """
    try:
        code = grassmann_code(*case)
        provider = code.internal.frame.provider
        listed = _all_subspaces(provider.form, case.grade)
        for name, counter in provider.ask("counters", grade=case.grade).items():
            _check_counts(name, EchelonCounter(counter, case.grade, provider.form.order), listed)
            _check_round_trips(code.space.subspaces(case.grade, name), listed)
        _check_generator(code, listed)
        _check_word_types(code)
        _check_structure(code)
        return _check_weights(code) + _check_derivations(code)
    except PolarGrassError as error:
        raise ConformanceError(f"{case}: {error}") from error


def _require(holds: object, problem: str) -> None:
    if not holds:
        raise ConformanceError(problem)


def _all_subspaces(form: Form, grade: int) -> Array:
    """The totally isotropic echelon matrices, in order."""
    field, matrices = form.field, linear.all_subspaces(form.field, form.m, grade)
    terms = field.mul_each(form.functionals(matrices)[:, :, None], matrices[:, None])
    products = field.matmul(terms, np.ones((form.m, 1)))
    kept = matrices[~products.any(axis=(1, 2, 3)) & ~form.values(matrices).any(axis=1)]
    _require(len(kept), f"the form has no subspace of grade {grade}: its Witt index is too high")
    ordered: Array = kept[np.lexsort(kept.transpose(2, 1, 0).reshape(-1, len(kept))[::-1])]
    return ordered


def _check_counts(name: str, counter: EchelonCounter, listed: Array) -> None:
    """ψ on every echelon prefix, whether it occurs or not."""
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
        if len(prefix) < m:
            stack += [((*prefix, c), counter.step(state, c)) for c in counter.letters(state)]


def _check_round_trips(subspaces: PolarGrassmannian, listed: Array) -> None:
    field, rng = subspaces.internal.field, np.random.default_rng(0)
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
    rng, field = np.random.default_rng(0), code.internal.field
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
    handle, provider = code.internal, code.internal.frame.provider
    bound = provider.ask("distance_bound", grade=code.grade)
    work = PlannedWork(handle.order, code.k, _WEIGHT_SECONDS, None)
    offered = provider.ask("weight_distribution", grade=code.grade, work=work)
    try:
        weights = by_transform(handle, work)
    except LimitError:
        if offered is not None:
            check_moments(offered, code.n, code.k, handle.order)
        claims = {"the minimum distance": code.d, "the distance bound": bound}
        unchecked = [f"{name} {value}" for name, value in claims.items() if value]
        return unchecked + ["the weights beyond their moments"] * (offered is not None)
    if offered is not None:
        offered = {weight: count for weight, count in offered.items() if count}
        _require(
            {type(x) for pair in offered.items() for x in pair} == {int}, "weights must be ints"
        )
        _require(offered == weights, f"the weights are {weights}, and the plugin gives {offered}")
    if handle.order**code.k <= _PLAIN_WORDS:
        for symmetric in (False, True):
            found = by_transform(
                handle, PlannedWork(handle.order, code.k, 60, None), None, symmetric
            )
            _require(weights == found, "the isometries give wrong weights")
    d = list(weights)[1]
    _require(code.d in (None, d), f"the minimum distance is {d}, and the plugin claims {code.d}")
    _require((bound or 0) <= d, f"the minimum distance is {d}, below the plugin's bound {bound}")
    return []


def _check_derivations(code: GrassmannCode) -> list[str]:
    unchecked = []
    for name in registry.current().derivations(code, code.internal.form):
        try:
            handle = code.derived(name).internal
            assert isinstance(handle, MatrixHandle)
            _ = handle.actions  # each is checked as it is found
            weights = distribution_of(MatrixHandle(handle.field, handle.matrix), _WEIGHT_SECONDS)
        except LimitError:
            claim = code.derived(name).d
            unchecked += [f"the distance {claim} of the derived code {name!r}"] if claim else []
            continue
        except PolarGrassError as error:
            raise ConformanceError(f"the derived code {name!r}: {error}") from error
        d, claim = list(weights)[1], handle.theorem
        _require(claim in (None, d), f"the derived code {name!r} has d = {d}, and not {claim}")
    return unchecked
