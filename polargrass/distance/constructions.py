"""Light words whose exact weight has a formula, in a paired form of any size.

They are the single minors, the words that a plugin gives, and what these become in a larger space.
docs/distances.md derives their weights, under "The lightest words".
"""

from collections.abc import Iterator, Mapping
from functools import lru_cache
from math import comb
from typing import NamedTuple

import attrs

from polargrass.base.limits import KEPT_CODES
from polargrass.form.abstract import Form
from polargrass.form.paired import PairedForm, has_known_group
from polargrass.form.provider import Provider
from polargrass.ranking.counts import count_totally_isotropic
from polargrass.ranking.plugin_counters import count_all, points_apart


class LightWord(NamedTuple):
    """A form in the standard coordinates: a coefficient for the minor on each set of columns.

    Without geometry, each key is (a row of G,).
    """

    weight: int
    terms: Mapping[tuple[int, ...], int]


@lru_cache(KEPT_CODES)
def constructed(provider: Provider, grade: int) -> LightWord | None:
    """The plugin's word, or else the lightest that can be built; None unless the form is paired."""
    if word := _offered(provider, grade):
        return word
    if not isinstance(provider.form, PairedForm):
        return None
    weight, columns = min(single_minors(provider, grade))
    minor = LightWord(weight, {columns: 1})
    if weight == provider.ask("minimum_distance", grade=grade):
        return minor
    words = (minor, _from_a_residue(provider, grade), _from_the_hyperplane(provider, grade))
    return min(filter(None, words), key=lambda word: word.weight)


def _offered(provider: Provider, grade: int) -> LightWord | None:
    """The word of weight d that the plugin gives, if it gives both."""
    terms = provider.ask("lightest_word", grade=grade)
    d = None if terms is None else provider.ask("minimum_distance", grade=grade)
    return LightWord(int(d), terms) if d else None


def _from_a_residue(provider: Provider, grade: int) -> LightWord | None:
    """The plugin's word of the nearest residue, times one coordinate of each pair beyond that."""
    factor = 1
    columns = list[int]()
    while grade > 1 and (residue := provider.residue()):
        factor *= points_apart(provider) // provider.form.order ** (grade - 1)
        columns.insert(0, residue.form.m)
        provider = residue
        grade -= 1
        if inner := _offered(provider, grade):
            terms = {(*key, *columns): c for key, c in inner.terms.items()}
            return LightWord(factor * inner.weight, terms)
    return None


def _from_the_hyperplane(provider: Provider, grade: int) -> LightWord | None:
    """The head's last coordinate times the lightest word of the hyperplane without it."""
    section = provider.hyperplane() if grade > 1 and _usable_head(provider.form) else None
    if not section or not provider.restricts_to(section):
        return None
    inner = constructed(section, grade - 1)
    assert inner is not None
    spare = provider.form.witt_index - grade
    factor = _points_off_the_hyperplane(provider.form.order, spare + 1, _parameter_e(provider))
    # Sorting the columns may change a term's sign, so the new one stays in front.
    dropped = section.form.m - 2 * section.form.witt_index
    terms = {(dropped, *(i + (i >= dropped) for i in key)): c for key, c in inner.terms.items()}
    return LightWord(factor * inner.weight, terms)


def single_minors(provider: Provider, grade: int) -> Iterator[tuple[int, tuple[int, ...]]]:
    """(weight, columns) for one minor of each kind; nothing unless the form is paired.

    A minor takes some coordinates of the head, both of some pairs, and one of some further pairs.
    """
    if not isinstance(form := provider.form, PairedForm):
        return
    order = form.order
    e = _parameter_e(provider)
    spare = form.witt_index - grade
    for_the_head = 1
    for in_head in range(min(_usable_head(form), grade) + 1):
        if in_head:  # go on in the hyperplane without that coordinate, with one grade less
            spare += 1
            for_the_head *= _points_off_the_hyperplane(order, spare, e)
            e //= order
        in_pairs = grade - in_head
        # Without a whole pair, the support is the subspaces opposite a given one.
        opposite = e**in_pairs * order ** (2 * spare * in_pairs + comb(in_pairs, 2))
        weight = for_the_head * opposite
        for whole in range(in_pairs // 2 + 1):
            if whole:  # the factor (1 − Q^−t)·(1 + Q^(1 − t)/e)
                t = spare + whole
                weight = weight * (order**t - 1) * (e * order ** (t - 1) + 1)
                weight //= e * order ** (2 * t - 1)
            # Whole pairs come first, so that the minor is one of the message's coordinates.
            after = form.head + 2 * whole
            singles = range(after, form.m, 2)[: in_pairs - 2 * whole]
            yield weight, (*range(in_head), *range(form.head, after), *singles)


def _usable_head(form: Form) -> int:
    """How many coordinates of the head give words that are not 0."""
    return form.head if has_known_group(form) else 0


def _parameter_e(provider: Provider) -> int:
    """The e of `count_totally_isotropic`: one less than the points of the head with one pair."""
    form = provider.form
    one_pair = attrs.evolve(form, m=form.m - 2 * form.witt_index + 2)
    return count_all(attrs.evolve(provider, form=one_pair), 1) - 1


def _points_off_the_hyperplane(order: int, witt_index: int, e: int) -> int:
    """The points of a space on which the last coordinate of its head is not 0."""
    inside = count_totally_isotropic(order, witt_index, e // order, 1)
    return count_totally_isotropic(order, witt_index, e, 1) - inside
