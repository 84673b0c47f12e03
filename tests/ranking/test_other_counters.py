"""Counters from other plugins: a `PairCounter` gains the kernel, and others keep the engine."""

from types import SimpleNamespace

import numpy as np
import pytest

import polargrass as pg
from helpers import plugin_named, ranked, subspaces_of, unranked
from polargrass.plugin import GramType, PairCounter, PairedForm, hookimpl, registered
from polargrass.ranking.listing import list_all
from polargrass_skew_hermitian import SkewHermitianCounter, SkewHermitianForm


class SymmetricCounter(PairCounter):
    """For q odd. It tells the two types of even rank apart by counting isotropic vectors."""

    e = 1

    def count_grams(self, rows):
        return self.form.q ** (rows * (rows + 1) // 2)

    def classify(self, gram):
        size, rank, q = len(gram), gram.rank(), self.form.q
        vectors = np.indices([q] * size).reshape(size, q**size)
        values = (np.array(gram.entries).reshape(size, size) @ vectors * vectors).sum(axis=0)
        anisotropic = rank % 2 or 2 * (q * np.count_nonzero(values % q == 0) < q**size)
        return GramType(size - rank, (rank - anisotropic) // 2, int(anisotropic))


def plugin_of(form_type, counter_type):
    return SimpleNamespace(
        __name__="mine",
        polargrass_forms=hookimpl(lambda: ["mine"]),
        polargrass_form=hookimpl(lambda name, m, q: form_type(name, m, q)),
        polargrass_counters=hookimpl(lambda form, grade: {"own": counter_type(form, grade)}),
    )


@pytest.mark.parametrize(
    ("form_type", "counter_type", "m", "q", "grade"),
    [
        (SkewHermitianForm, SkewHermitianCounter, 5, 3, 2),
        (SkewHermitianForm, SkewHermitianCounter, 6, 3, 3),
        (PairedForm, SymmetricCounter, 7, 3, 3),
        (PairedForm, SymmetricCounter, 6, 5, 3),
    ],
)
def test_a_pair_counter_of_another_form_gets_the_kernel(form_type, counter_type, m, q, grade):
    with registered(plugin_of(form_type, counter_type)):
        subspaces = subspaces_of("mine", m, q, grade)
        expected = list_all(subspaces.internal.form, grade)
        indices = list(range(subspaces.size))
        assert np.array_equal(unranked(subspaces, "by_kernel", indices), expected)
        assert ranked(subspaces, "by_kernel", expected) == indices
        assert np.array_equal(unranked(subspaces, "by_entries", indices[::97]), expected[::97])


def test_a_pair_counter_from_elsewhere_ranks_where_columns_are_too_many():
    with registered(plugin_of(SkewHermitianForm, SkewHermitianCounter)):
        subspaces = subspaces_of("mine", 13, 7, 6)
        assert subspaces.rank(subspaces.unrank(subspaces.size // 3)) == subspaces.size // 3


def test_another_counter_keeps_the_plain_engine_and_its_limit():
    with registered(plugin_named()):
        ours, theirs = (subspaces_of(form, 8, 3, 4) for form in ("symplectic", "copy"))
        assert np.array_equal(theirs.unrank(12345), ours.unrank(12345))
        with pytest.raises(pg.LimitError, match="asks the counter about 16777216 columns"):
            subspaces_of("copy", 6, 256, 3).unrank(0)


def test_a_pair_counter_that_is_wrong_is_named():
    class Miscounting(SkewHermitianCounter):
        def count(self, state):
            return super().count(state) + 1000 * (state.position == 0)

    with registered(plugin_of(SkewHermitianForm, Miscounting)):
        subspaces = subspaces_of("mine", 6, 2, 3)
        with pytest.raises(pg.PluginError, match="the counter of 'mine' disagrees with its form"):
            subspaces.unrank(subspaces.size - 1)
