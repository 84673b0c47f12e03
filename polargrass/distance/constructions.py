"""Light words whose exact weight has a formula, in a paired form of any size.

docs/derivations.md derives the three kinds: single minors, and two ways to extend a smaller word.
"""

from collections.abc import Iterator, Mapping
from functools import lru_cache, partial
from math import comb
from typing import NamedTuple

import attrs

from polargrass.base.limits import beyond_bounding, refuse
from polargrass.form.frame import Frame
from polargrass.form.paired import PairedForm
from polargrass.form.provider import Provider
from polargrass.handles.polar import PolarHandle
from polargrass.ranking.counts import count_subspaces, count_totally_isotropic, count_with_radical
from polargrass.ranking.plugin_counters import count_all, points_apart


class LightWord(NamedTuple):
    """A form in the standard coordinates: a coefficient for the minor on each set of columns.

    Without geometry, each key is (a row of G,).
    """

    weight: int
    terms: Mapping[tuple[int, ...], int]


@lru_cache(256)
def constructed(code: PolarHandle) -> LightWord | None:
    """The plugin's word, or the lightest of the three kinds; None unless the form is paired."""
    provider, known = code.frame.provider, code.stated_distance
    if known and (offered := provider.ask("lightest_word", grade=code.grade)) is not None:
        return LightWord(known, offered)
    refuse(beyond_bounding(code.n, code.grade))
    if not (minors := sorted(coordinate_words(provider, code.grade))):
        return None
    word = LightWord(minors[0][0], {minors[0][1]: 1})
    return word if word.weight == known else _by_hyperplane(code, _by_residue(code, word))


def _by_residue(code: PolarHandle, best: LightWord) -> LightWord:
    """A coordinate of the last pair times the residue's word, if that is lighter."""
    if not code.residue or not (inner := constructed(code.residue)):
        return best
    weight = inner.weight * points_apart(code.frame.provider) // code.order ** (code.grade - 1)
    terms = {(*key, code.form.m - 2): c for key, c in inner.terms.items()}
    return LightWord(weight, terms) if weight < best.weight else best


def _by_hyperplane(code: PolarHandle, best: LightWord) -> LightWord:
    """The head's last coordinate times a word of the hyperplane without it, if that is lighter."""
    provider, grade = code.frame.provider, code.grade
    section = provider.hyperplane() if grade > 1 else None
    if not section or not (inner := constructed(PolarHandle(Frame(section), grade - 1))):
        return best
    weight = inner.weight * (_through_each(provider, grade) - _through_each(section, grade))
    if weight >= best.weight or not provider.restricts_to(section):
        return best
    # Sorting the columns may change a term's sign, so the new one stays in front.
    dropped = section.form.m - 2 * section.form.witt_index
    terms = {(dropped, *(i + (i >= dropped) for i in key)): c for key, c in inner.terms.items()}
    return LightWord(weight, terms)


def _through_each(provider: Provider, grade: int) -> int:
    """The subspaces of this grade through one of the grade below."""
    hyperplanes = count_subspaces(provider.form.order, grade, 1)
    return count_all(provider, grade) * hyperplanes // count_all(provider, grade - 1)


def coordinate_words(provider: Provider, grade: int) -> Iterator[tuple[int, tuple[int, ...]]]:
    """(weight, columns) for one minor of each kind; nothing unless the form is paired.

    A minor is non-zero on the subspaces that meet trivially the span K of the other coordinates.
    Möbius inversion counts those from the totally isotropic subspaces inside K.
    """
    if not isinstance(form := provider.form, PairedForm):
        return
    order, pairs = form.order, form.witt_index
    one_pair = attrs.evolve(provider, form=attrs.evolve(form, m=form.head + 2))
    e = count_all(one_pair, 1) - 1
    # The minor takes `in_head` coordinates of the head, both of `whole` pairs, and one of `single`.
    for in_head in range(min(form.head, grade) + 1):
        for whole in range((grade - in_head) // 2 + 1):
            single = grade - in_head - 2 * whole
            inside = partial(
                count_with_radical, order, single, pairs - single - whole, e // order**in_head
            )
            weight = sum(
                (-1) ** j
                * order ** comb(j, 2)
                * inside(j)
                * count_totally_isotropic(order, pairs - j, e, grade - j)
                for j in range(grade + 1)
            )
            # Whole pairs come first, so that the minor is one of the message's coordinates.
            after = form.head + 2 * whole
            columns = (*range(in_head), *range(form.head, after), *range(after, form.m, 2)[:single])
            if weight:
                yield weight, columns
