"""All that a plugin imports. docs/plugins.md is the guide, and `hookspecs` lists the hooks."""

from polargrass.enumeration import Counter, PrefixCounter
from polargrass.errors import InputError
from polargrass.fields import Array, Field
from polargrass.form.abstract import Form
from polargrass.form.gram import Gram, GramType
from polargrass.handles.derived import Derived
from polargrass.hookspecs import hookimpl
from polargrass.plugin.paired import PairedForm
from polargrass.ranking.counts import count_subspaces
from polargrass.ranking.pair_counter import PairCounter
from polargrass.registry import registered
from polargrass.weights.formulas.series import ScoreCounter, Term
from polargrass.weights.formulas.space_classes import Space, SpaceClasses
from polargrass.weights.word_type import Kernel, WordType
from polargrass.weights.work import Work

__all__ = [
    "Array",
    "Counter",
    "Derived",
    "Field",
    "Form",
    "Gram",
    "GramType",
    "InputError",
    "Kernel",
    "PairCounter",
    "PairedForm",
    "PrefixCounter",
    "ScoreCounter",
    "Space",
    "SpaceClasses",
    "Term",
    "WordType",
    "Work",
    "count_subspaces",
    "hookimpl",
    "registered",
]
