"""The hooks that a plugin may implement. docs/plugins.md is the guide.

The first three make a form type; the core derives whatever the others leave out. But for the
last, a hook that takes a `form` is called only on the plugin that built it. None is called once
per symbol.
"""

# mypy: disable-error-code="empty-body"

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import pluggy

if TYPE_CHECKING:
    from collections.abc import Callable, Iterable, Mapping, Sequence

    from numpy.typing import ArrayLike

    from polargrass.decoding.interface import Decoder
    from polargrass.enumeration import Counter
    from polargrass.fields import Array
    from polargrass.form.abstract import Form
    from polargrass.handles.derived import Derived
    from polargrass.weights.word_type import WordType
    from polargrass.weights.work import Work

PROJECT = "polargrass"

hookspec = pluggy.HookspecMarker(PROJECT)
hookimpl = pluggy.HookimplMarker(PROJECT)


@hookspec
def polargrass_forms() -> Sequence[str]:
    """The names of the plugin's form types: a small letter, then up to 31 of a-z, 0-9, _ and -."""


@hookspec(firstresult=True)
def polargrass_form(name: str, m: int, q: int) -> Form:
    """The form of this type on m coordinates. Raise `InputError` if there is none.

    m is positive and q is a prime power.
    """


@hookspec(firstresult=True)
def polargrass_counters(form: Form, grade: int) -> Mapping[str, Counter]:
    """ψ for the totally isotropic subspaces of a dimension, by name; the first is the default.

    A letter is a column of the reduced row echelon matrix: a tuple of `grade` ints. A counter
    sees only columns that keep the matrix in that form.
    """


@hookspec
def polargrass_aliases() -> Sequence[str]:
    """Further names that `polargrass_form` accepts, and resolves to one of its form types."""


@hookspec(firstresult=True)
def polargrass_dimension(form: Form, grade: int) -> int | None:
    """The dimension k of the code, where a theorem gives it."""


@hookspec(firstresult=True)
def polargrass_coordinates(form: Form, grade: int) -> Iterable[Sequence[int]] | None:
    """The column sets, in lexicographic order, of the minors that depend on no earlier ones.

    Asked only where k is less than the number of minors.
    """


@hookspec(firstresult=True)
def polargrass_minimum_distance(form: Form, grade: int) -> int | None:
    """The minimum distance d of the code, where a theorem gives it."""


@hookspec(firstresult=True)
def polargrass_lightest_word(form: Form, grade: int) -> Mapping[tuple[int, ...], int] | None:
    """A word whose weight is the d of `polargrass_minimum_distance`, as {columns: coefficient}.

    Each key names a minor. For a `PairedForm` it is needed only where no single minor has weight d,
    and no word of a smaller code extends to one that has.
    """


@hookspec(firstresult=True)
def polargrass_distance_bound(form: Form, grade: int, residue_distance: int) -> int | None:
    """A proven lower bound of d, where d itself is not known.

    `residue_distance` is a lower bound of d for the code of one grade less in the residue of a
    point, and 1 if none is known. A bound that does not rest on it can leave the argument out.
    """


@hookspec(firstresult=True)
def polargrass_weight_distribution(form: Form, grade: int, work: Work) -> Mapping[int, int] | None:
    """{weight: number of codewords} with 0: 1, in Python ints, where formulas give it.

    If it can take long, first call `work.expect` with an estimate, and then `work.advance`.
    """


@hookspec(firstresult=True)
def polargrass_word_type(form: Form, grade: int, omega: Array) -> WordType | None:
    """The weight of one word of grade 1 or 2, and the invariants that fix it.

    `omega` is the word's form: m coefficients for points, an alternating matrix for lines.
    """


@hookspec(firstresult=True)
def polargrass_information_set(form: Form, grade: int) -> ArrayLike | None:
    """Bases, (k, grade, m), of k subspaces whose symbols determine the message."""


@hookspec(firstresult=True)
def polargrass_isometries(form: Form, basis: Array) -> Iterable[Array] | None:
    """Isometries x ↦ x·T that keep the span of the rows of `basis` and fix its perp.

    They stand in for `polargrass_isometry_generators` in a form that is no `PairedForm`. Any set
    gives right weights, and one that generates a larger group gives them sooner.
    """


@hookspec(firstresult=True)
def polargrass_isometry_generators(form: Form) -> Iterable[ArrayLike] | None:
    """Matrices T that generate the whole isometry group, acting as x ↦ x·T.

    The core knows those of a `PairedForm`.
    """


@hookspec(firstresult=True)
def polargrass_default_code() -> tuple[str, int, int] | None:
    """(form, m, q) for `polargrass encode` when it is given no code. For the primary plugin."""


@hookspec
def polargrass_decoders() -> Mapping[str, Callable[..., Decoder]]:
    """Decoders for any form type: for each name, what builds one from a code.

    That may be a `LinearCode` without geometry, if the user asks so.
    """


@hookspec
def polargrass_derivations(code: Any, form: Form) -> Mapping[str, Callable[[], Derived]] | None:
    """The codes that can be derived from a `GrassmannCode`: for each name, what builds it.

    Every plugin is asked about every code, always in the standard coordinates, so answer at once
    and leave the work to the builder. `form` is the code's.
    """
