"""What geometry adds to a linear code."""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache
from typing import TYPE_CHECKING, Any

import attrs

import polargrass.code.derivations as derivations
from polargrass import registry
from polargrass.base.arguments import index_below, integer, optional_seed
from polargrass.base.lazy import cached_property, np, pickled_as
from polargrass.base.limits import KEPT_CODES
from polargrass.base.text_files import decode_text
from polargrass.base.wording import quoted, unknown
from polargrass.code.linear import LinearCode, Origin, code_of
from polargrass.distance import lightest
from polargrass.errors import InputError, LimitError
from polargrass.fields import Array
from polargrass.fields.boundary import read_elements, to_galois
from polargrass.geometry.display import summary_of
from polargrass.geometry.space import PolarGrassmannian, PolarSpace, polar_space
from polargrass.handles.polar import PolarHandle

if TYPE_CHECKING:
    import numpy
    from galois import FieldArray
    from numpy.typing import ArrayLike, NDArray

    from polargrass.weights.word_type import WordType


@attrs.frozen(slots=False, repr=False, init=False)
class GrassmannCode(LinearCode):
    """A polar Grassmann code: one position for each totally isotropic subspace of one dimension.

    A message holds the coefficients of an alternating form ω in `grade` arguments. The symbol at
    position i is ω of the echelon basis of `subspaces[i]`; for lines that is A·W·Bᵀ, with rows A
    and B and an alternating matrix W. `line_code` and `grassmann_code` build the codes of the
    standard forms. A code is a frozen value, and building one lists nothing.

    Args:
        space: A polar space, in the standard coordinates or in your own.
        grade: The dimension of the subspaces, from 1 to the Witt index.

    Raises:
        InputError: The space has no subspaces of that dimension.

    Examples:
        >>> import polargrass as pg
        >>> space = pg.polar_space("symplectic", q=3, gram=[[0, 2], [1, 0]])
        >>> code = pg.GrassmannCode(space, grade=1)
        >>> code.n, code.k, code.d
        (4, 2, 3)
    """

    space: PolarSpace
    grade: int

    def __init__(self, space: PolarSpace, grade: int) -> None:
        if not isinstance(space, PolarSpace):
            raise InputError(f"space must come from polar_space, not {quoted(space)}")
        self.__attrs_init__(space, space.subspaces(grade).grade)

    def __reduce__(self) -> tuple[Any, ...]:
        return pickled_as("grassmann code", space=self.space, grade=self.grade)

    @cached_property
    def internal(self) -> PolarHandle:
        """The handle that the library's own layers use. It is no part of the API."""
        return PolarHandle(self.space.internal, self.grade)

    def __repr__(self) -> str:
        call = f"grassmann_code({self.form!r}, m={self.m}, q={self.q}, grade={self.grade})"
        if not self.internal.frame.is_standard:
            call = f"GrassmannCode({self.space!r}, grade={self.grade})"
        return f"<{self._parameters()}: {call}>"

    def _summary(self) -> dict[str, object]:
        parameters = {"grade": self.grade, "n": self.n, "k": self.k, "d": self.d, "t": self.t}
        return {**summary_of(self.internal.form), **parameters}

    @property
    def name(self) -> str:
        """FORM:M:Q[:GRADE], as tables and figures call it."""
        return label(self.form, self.m, self.q, self.grade)

    @property
    def form(self) -> str:
        """The name of the form type."""
        return self.space.form

    @property
    def m(self) -> int:
        """The dimension of the vector space."""
        return self.space.m

    @property
    def q(self) -> int:
        """The prime power; the field has q² elements for a Hermitian form, and else q."""
        return self.space.q

    @cached_property
    def subspaces(self) -> PolarGrassmannian:
        """The subspace at each position."""
        return self.space.subspaces(self.grade)

    @property
    def minors(self) -> list[tuple[int, ...]]:
        """For each entry of a message, the columns of the minor that it multiplies, from 0.

        So a message is the alternating form Σ message[i]·x_a ∧ x_b ∧ …, with (a, b, …) = minors[i].

        Raises:
            LimitError: A subspace has more than 2²² minors.

        Examples:
            >>> import polargrass as pg
            >>> pg.line_code("symplectic", m=4, q=3).minors
            [(0, 1), (0, 2), (0, 3), (1, 2), (1, 3)]
        """
        return [tuple(columns) for columns in self.internal.encoder.column_sets.tolist()]

    def format_form(self, message: ArrayLike) -> str:
        """Write a message as an alternating form in the coordinates x1 to xm.

        Args:
            message: One message of k symbols.

        Returns:
            A sum of minors, or "0". A coefficient a is the root of the field's Conway polynomial.

        Raises:
            InputError: The message is malformed.

        Examples:
            >>> import polargrass as pg
            >>> pg.line_code("hermitian", m=4, q=2).format_form([1, 0, 0, 0, 0, 3])
            'x1∧x2 + a^2·x3∧x4'
        """
        from polargrass.notation.forms import write_form

        entries = self._one_message(message, "format_form").tolist()
        return write_form(self.internal.field, entries, self.minors)

    def parse_form(self, text: str) -> FieldArray:
        """Read an alternating form as a message. It is the inverse of `format_form`.

        Args:
            text: A sum of products of the coordinates x1 to xm and field elements, with ∧, ^, ·
                or * between the factors. The factors may stand in any order, and the minors need
                not be among `minors`.

        Returns:
            The message whose codeword lists the values of that form.

        Raises:
            InputError: The text is no form of this grade; the message gives the line and column.

        Examples:
            >>> import polargrass as pg
            >>> code = pg.line_code("symplectic", m=4, q=3)
            >>> code.format_form(code.parse_form("x3^x1 + 2*x3^x4"))
            'x1∧x2 + 2·x1∧x3'
        """
        from polargrass.handles.straightening import message_of_minors
        from polargrass.notation.forms import read_form

        if not isinstance(text, str):
            raise InputError(f"a form must be a text such as 'x1^x2', not {quoted(text)}")
        field = self.internal.field
        terms = read_form(decode_text(text), field, self.m, self.grade)
        return to_galois(message_of_minors(self.internal, terms), field)

    def _one_message(self, message: ArrayLike, call: str) -> Array:
        messages, batch = self._messages(message)
        if batch:
            raise InputError(f"{call} takes one message, not a batch of shape {batch}")
        only: Array = messages[0]
        return only

    def correct_symbol(
        self, read: Callable[[list[int]], ArrayLike], position: int, seed: int | None = None
    ) -> FieldArray:
        """Correct one position by a vote of the subspaces around it, as Cardinali and Giuzzi do.

        Args:
            read: Takes a list of positions, and gives the received symbols there.
            position: The position to correct.
            seed: Makes the choice of voters repeatable.

        Returns:
            The symbol with the most votes.

        Raises:
            InputError: The grade is the Witt index, so that no larger subspaces can vote.
            IndexRangeError: The position is not below n.

        Examples:
            >>> import polargrass as pg
            >>> code = pg.line_code("hermitian", m=6, q=2)
            >>> int(code.correct_symbol(lambda at: [int(i == 7) for i in at], position=7))
            0
        """
        import polargrass.code.received as calls

        position = index_below(position, self.n, "position")
        symbol = calls.correct_symbol(self.internal, read, position, seed)
        return to_galois(symbol, self.internal.field)

    def _weights(self, messages: Array) -> list[int]:
        """If the word is too long to count, another plugin may know types for the same form."""
        from polargrass.weights.single import weights_of

        try:
            return weights_of(self.internal, messages)
        except LimitError:
            from polargrass.geometry.user_gram import twin_of

            if self.grade > 2 or (twin := twin_of(self.internal.form)) is None:
                raise
            return weights_of(PolarHandle(twin, self.grade), messages)

    def _lightest(self, seed: int | None) -> Array:
        from polargrass.distance.messages import message_of

        return message_of(self.internal, lightest.lightest(self.internal.standard).terms, seed)

    def word_type(self, message: ArrayLike) -> WordType:
        """Find the kernels that fix the weight of a word of a point or line code.

        Args:
            message: One message of k symbols.

        Returns:
            The weight and the kernels. Words that an isometry relates have equal types.

        Raises:
            InputError: The message is malformed, or no types are known at this grade.

        Examples:
            >>> import polargrass as pg
            >>> code = pg.line_code("hermitian", m=7, q=2)
            >>> print(code.word_type(code.lightest_word()))
            ker(W) of dimension 5 (radical 1, Witt index 2, anisotropic 0)
        """
        from polargrass.weights.single import type_of

        found = type_of(self.internal, self._one_message(message, "word_type"))
        if found is None:
            raise InputError(
                f"no word types are known for {self.form} codes of grade {self.grade}",
                advice="weight(message) still gives the weight",
            )
        return found

    def derivations(self) -> list[str]:
        """List the codes that `derived` can make of this one.

        Returns:
            Their names, in alphabetical order.

        Examples:
            >>> import polargrass as pg
            >>> pg.grassmann_code("parabolic", m=7, q=2, grade=3).derivations()
            ['affine', 'random', 'spin']
        """
        return list(_offers(standard_of(self)))

    def derived(self, name: str) -> LinearCode:
        """Build a relative of this code, with other positions or other coordinates.

        It comes from the standard coordinates, also if the space has your own.

        Args:
            name: "affine" keeps the subspaces opposite a fixed one. "random" has the same n, k
                and field, and is the same everywhere. Plugins add others, such as "spin".

        Returns:
            The code. It holds its matrix, and knows the automorphisms that keep it.

        Raises:
            InputError: The name is not among `derivations()`.
            LimitError: n·k is above 2²⁸.

        Examples:
            >>> import polargrass as pg
            >>> affine = pg.line_code("hermitian", m=4, q=2).derived("affine")
            >>> affine.n, affine.k, affine.minimum_distance()
            (16, 6, 6)
        """
        offers = _offers(standard := standard_of(self))
        if name not in list(offers):
            raise unknown(f"derivation of {self.name}:", name, offers)
        return _derived(standard, name, offers[name])

    def parity_checks(self, count: int, seed: int | None = None) -> tuple[NDArray[Any], FieldArray]:
        """Draw light words of the dual code, without listing the code.

        Each lies on a few subspaces through a common one. Its weight w is 3 below the top grade,
        and from 3 to 6 at it. The checks are drawn independently, and may repeat.

        Args:
            count: How many checks to draw.
            seed: Makes the draw repeatable.

        Returns:
            (positions, coefficients), both (count, w). For each codeword c, every row of
            `coefficients * c[positions]` adds up to 0. Beyond 2⁶³, positions are Python ints.

        Raises:
            InputError: The code has n = k, and so no checks.
            LimitError: The subspaces cannot be ranked, or so many checks would not fit in memory.

        Examples:
            >>> import polargrass as pg
            >>> code = pg.line_code("hermitian", m=15, q=2)
            >>> positions, coefficients = code.parity_checks(2, seed=0)
            >>> terms = coefficients * code.symbols([1] * code.k, positions)
            >>> positions.shape, terms.sum(axis=1).tolist()
            ((2, 3), [0, 0])
        """
        from polargrass.dual.light_checks import light_checks

        rng = np.random.default_rng(optional_seed(seed))
        positions, coefficients = light_checks(self.internal, integer(count, "count", 0), rng)
        return positions, to_galois(coefficients, self.internal.field)

    def automorphism(self, T: ArrayLike) -> tuple[NDArray[numpy.int64], FieldArray]:
        """Find the monomial map that an isometry or a similitude induces on the codewords.

        A similitude multiplies the form by a constant. Position i takes the symbol of the image
        of subspace i, so the word of ω(x, y) goes to that of ω(x @ T, y @ T).

        Args:
            T: An m × m matrix that acts on row vectors, such as one of `space.isometries()`.

        Returns:
            (permutation, multipliers), both of length n: for each codeword c,
            `multipliers * c[..., permutation]` is a codeword.

        Raises:
            InputError: T does not keep the form up to a constant.
            LimitError: n positions would not fit in memory.

        Examples:
            >>> import polargrass as pg
            >>> code = pg.line_code("hermitian", m=4, q=2)
            >>> permutation, multipliers = code.automorphism(code.space.isometries()[0])
            >>> code.detect(multipliers * code.encode([1, 0, 2, 3, 0, 1])[permutation])
            False
        """
        from polargrass.automorphisms.monomial import monomial_map

        matrix = read_elements(T, self.internal.field, "the matrix")
        permutation, multipliers = monomial_map(self.internal, matrix)
        return permutation, to_galois(multipliers, self.internal.field)


def standard_of(code: GrassmannCode) -> GrassmannCode:
    """The code of the same form in the standard coordinates."""
    return GrassmannCode(PolarSpace(code.internal.frame.standard), code.grade)


def _offers(code: GrassmannCode) -> dict[str, registry.Offer]:
    return registry.current().derivations(code, code.internal.form, derivations)


@lru_cache(KEPT_CODES)
def _derived(code: GrassmannCode, name: str, offer: registry.Offer) -> LinearCode:
    handle = derivations.build(code.internal, name, offer)
    return code_of(handle, f"{code.name}/{name}", Origin(code, name))


def label(form: str, m: int, q: int, grade: int) -> str:
    """FORM:M:Q, with :GRADE unless that is 2."""
    return f"{form}:{m}:{q}" + (f":{grade}" if grade != 2 else "")


def grassmann_code(form: str, m: int, q: int, grade: int = 2) -> GrassmannCode:
    """Build the code of the totally isotropic subspaces of any dimension.

    Its dimension k is C(m, grade), less C(m, grade − 2) for a symplectic form and for a quadric
    with q even.

    Args:
        form: The form type; `forms()` lists them.
        m: The dimension of the vector space.
        q: A prime power. The field is GF(q²) for a Hermitian form, and else GF(q).
        grade: The dimension of the subspaces: 1 for points, 2 for lines, up to the Witt index.

    Returns:
        The code. Nothing large is built until it is needed.

    Raises:
        InputError: The form type is unknown, or has no such space or subspaces.
        LimitError: m is above 2000, or an index would have millions of bits.

    Examples:
        >>> import polargrass as pg
        >>> code = pg.grassmann_code("hermitian", m=6, q=2, grade=3)
        >>> code.n, code.k
        (891, 20)
    """
    return GrassmannCode(polar_space(form, m, q), grade)


def line_code(form: str, m: int, q: int) -> GrassmannCode:
    """Build the code of the totally isotropic lines; the same as `grassmann_code` at grade 2.

    For a Hermitian form, Cardinali and Giuzzi (arXiv:1804.03024) give these parameters, where
    μ(m) = (qᵐ − (−1)ᵐ)·(qᵐ⁻¹ + (−1)ᵐ)/(q² − 1) is the number of points:

    - n = μ(m)·μ(m − 2)/(q² + 1) and k = m·(m − 1)/2;
    - d = q⁴ᵐ⁻¹², less q³ᵐ⁻⁹ if m is odd, and less q²ᵐ⁻⁶ if m is 4 or 6.

    Args:
        form: The form type; `forms()` lists them.
        m: The dimension of the vector space.
        q: A prime power. The field is GF(q²) for a Hermitian form, and else GF(q).

    Returns:
        The code. Nothing large is built until it is needed.

    Raises:
        InputError: The form type is unknown, or its space has no lines.
        LimitError: m is above 2000.

    Examples:
        >>> import polargrass as pg
        >>> code = pg.line_code("hermitian", m=5, q=2)
        >>> code.n, code.k, code.d
        (297, 10, 192)
    """
    return grassmann_code(form, m, q, 2)
