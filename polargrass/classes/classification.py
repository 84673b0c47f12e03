"""Lists the classes of a code's words. docs/derivations.md has the method.

1. Cut the code into fragments, which are orbits of a subgroup (`fragments.py`).
2. Join the fragments that random elements of the whole group relate (`joining.py`).
3. Choose a message in each class, weigh it, and test whether it is minimal.
4. Check the result against the weight distribution and the order of the group.
"""

from __future__ import annotations

from collections import Counter
from itertools import compress, starmap

import numpy as np

from polargrass.automorphisms.subcode_chain import kept_chain
from polargrass.automorphisms.whole_group import whole_group
from polargrass.base.meter import Meter
from polargrass.classes.budget import Budget
from polargrass.classes.fragments import Fragments
from polargrass.classes.joining import join
from polargrass.classes.minimal import are_minimal
from polargrass.classes.representatives import sparse_messages
from polargrass.classes.word_class import WordClass
from polargrass.compiled import products
from polargrass.errors import PluginError
from polargrass.fields import Array, linear
from polargrass.fields.boundary import to_galois
from polargrass.handles.base import CodeHandle
from polargrass.symmetry import chains, groups
from polargrass.weights.distribution import least_weight_in, weights_within
from polargrass.weights.single import weights_by_symbols

_BLAME = "the plugin's counter or isometries are wrong (`polargrass check` tells which)"


def classify(code: CodeHandle, meter: Meter) -> list[WordClass]:
    """All classes of non-zero words, by weight and then count. The seed is fixed."""
    field = code.field
    rng = np.random.default_rng(0)
    group = whole_group(code, rng)
    kept = kept_chain(code, group.subgroup, rng)
    basis = kept.chain.basis
    to_chain = linear.inverse(field, basis)

    budget = Budget(code, group, kept, meter)
    budget.look_ahead(rng)
    distribution = weights_within(code, meter.aside())
    fragments = Fragments(field, kept, rng, budget)
    budget.start_joining()

    generators = chains.in_basis(field, group.generators, basis)
    elements = groups.unrelated_elements(field, generators, rng)
    roots, labels = join(field, fragments, elements, budget.pay_moves)
    budget.require_room_for(len(roots))

    def classes_of(messages: Array) -> Array:
        budget.pay_moves(len(messages))
        found: Array = labels[fragments.locate(products.product(field.tables, messages, to_chain))]
        return found

    messages = products.product(field.tables, fragments.words(roots), basis)
    non_zero: Array = np.count_nonzero(messages, axis=1) > 0
    messages = sparse_messages(field, messages, classes_of, rng)[non_zero]
    counts = list(compress(fragments.total_sizes(labels, len(roots)), non_zero))
    weights = weights_by_symbols(code, messages)
    _check_weights(weights, counts, distribution)
    minimal = are_minimal(code, messages, weights, least_weight_in(distribution))

    frozen = to_galois(messages, field)
    frozen.flags.writeable = False
    stabilisers = [_stabiliser_order(group.order, code.order, count) for count in counts]
    found = starmap(WordClass, zip(frozen, weights, counts, minimal, stabilisers, strict=True))
    meter.finish()
    return sorted(found, key=lambda one: (one.weight, one.count))


def _check_weights(weights: list[int], counts: list[int], distribution: dict[int, int]) -> None:
    totals = Counter({0: 1})
    for weight, count in zip(weights, counts, strict=True):
        totals[weight] += count
    if totals != Counter(distribution):
        raise PluginError(f"the classes do not add up to the weight distribution: {_BLAME}")


def _stabiliser_order(group_order: int | None, order: int, count: int) -> int | None:
    """By the orbit–stabiliser theorem, for a class of count/(Q − 1) one-dimensional subcodes."""
    if group_order is None:
        return None
    stabiliser, remainder = divmod(group_order * (order - 1), count)
    if remainder:
        raise PluginError(f"the size of a class does not divide the order of the group: {_BLAME}")
    return stabiliser
