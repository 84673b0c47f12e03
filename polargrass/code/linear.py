"""What any linear code has. Modules that load numpy are imported by the methods that need them."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple, overload

import attrs

from polargrass import registry
from polargrass.base.arguments import integer, optional_seconds, optional_seed, window
from polargrass.base.lazy import cached_property, np, pickled_as
from polargrass.base.limits import MAX_STUDY_SECONDS
from polargrass.base.notebook import shows_progress
from polargrass.base.wording import brief, quoted
from polargrass.distance import lightest
from polargrass.distance.bounds import distance_bounds
from polargrass.distance.known import exact_distance
from polargrass.dual.weights import dual_distribution
from polargrass.errors import InputError, PluginError
from polargrass.fields import Array
from polargrass.fields.boundary import read_indices, read_rows, to_galois
from polargrass.geometry.display import Summarised
from polargrass.handles import advice, claims
from polargrass.handles.base import CodeHandle
from polargrass.weights.distribution import distribution_of
from polargrass.weights.workers import Workers

if TYPE_CHECKING:
    from concurrent.futures import Executor

    import numpy
    from galois import FieldArray
    from numpy.typing import ArrayLike, NDArray

    from polargrass.base.tasks import Progress
    from polargrass.classes.word_class import WordClass
    from polargrass.decoding.interface import Decoder, DecodeResult, DecoderWithGuarantee


class LinearCode(Summarised):
    """Any linear code, from its generator matrix: a baseline beside the Grassmann codes.

    It is meant for a small k. Decoding and weights take time that grows exponentially with k, and
    refuse at once what they cannot do. A `GrassmannCode` is one too, and adds what geometry gives.

    Args:
        G: A galois or Sage matrix, or an object with such a `.G`, like `galois.BCH(63, 16)`, or a
            linear code of Sage's. Zero and repeated columns are fine. Rows that depend on earlier
            ones are dropped; apart from that, `encode(m)` is `m @ G`.
        name: What tables and figures call it.
        automorphisms: Permutations of the positions 0 to n − 1, or (permutation, multipliers) pairs
            as `GrassmannCode.automorphism` gives them. They are checked. They make the weights
            quicker to count, and generate the group of `word_classes`.

    Raises:
        InputError: G is zero or tells no field, or a pair is no automorphism.
        LimitError: G has more than 2500 rows or 2²⁸ entries.

    Examples:
        >>> import polargrass as pg
        >>> code = pg.LinearCode(pg.parse_matrix("1 0 1 1; 0 1 1 2", 3), name="tetracode")
        >>> code.weight_distribution(), code.decode([1, 1, 2, 1]).message.tolist()
        ({0: 1, 3: 8}, [1, 1])
    """

    def __init__(
        self,
        G: Any,
        *,
        name: str | None = None,
        automorphisms: Iterable[ArrayLike | tuple[ArrayLike, ArrayLike]] = (),
    ) -> None:
        import polargrass.code.matrices as matrices

        vars(self)["_value"] = matrices.read_code(G, name, automorphisms)

    if TYPE_CHECKING:
        _value: tuple[CodeHandle, str]

    def __setattr__(self, name: str, value: object) -> None:
        raise attrs.exceptions.FrozenInstanceError

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and self._value == other._value

    def __hash__(self) -> int:
        return hash(self._value)

    def __reduce__(self) -> tuple[Any, ...]:
        if origin := origin_of(self):
            return origin.parent.derived, (origin.derivation,)
        from polargrass.handles.matrix import MatrixHandle, plain_parts

        assert isinstance(self.internal, MatrixHandle)
        return pickled_as("matrix code", name=self.name, **plain_parts(self.internal))

    def __repr__(self) -> str:
        return f"<{self._parameters()}: {self.name}>"

    def _parameters(self) -> str:
        known = ", ".join(brief(x) for x in (self.n, self.k, self.d) if x is not None)
        return f"[{known}] code over GF({self.internal.order})"

    def _summary(self) -> dict[str, object]:
        field = f"GF({self.internal.order})"
        return {"name": self.name, "field": field, "n": self.n, "k": self.k, "d": self.d}

    @cached_property
    def internal(self) -> CodeHandle:
        """The handle that the library's own layers use. It is no part of the API."""
        return self._value[0]

    @property
    def name(self) -> str:
        """What tables and figures call it; FORM:M:Q[:GRADE] for a Grassmann code."""
        return self._value[1]

    @property
    def field(self) -> type[FieldArray]:
        """The galois class of the symbols."""
        return self.internal.field.galois

    @property
    def n(self) -> int:
        """The length; for a Grassmann code, the number of subspaces."""
        return self.internal.n

    @property
    def k(self) -> int:
        """The dimension, which is the length of a message."""
        return self.internal.k

    @cached_property
    def d(self) -> int | None:
        """The minimum distance if a theorem gives it, else None; see `distance_bounds`."""
        return self.internal.stated_distance

    @property
    def t(self) -> int | None:
        """⌊(d − 1)/2⌋, the number of errors that can always be corrected."""
        return None if self.d is None else (self.d - 1) // 2

    @cached_property
    def G(self) -> FieldArray:
        """The read-only (k, n) generator matrix, built on first use.

        Raises:
            LimitError: It would take more than half of the memory.

        Examples:
            >>> import polargrass as pg
            >>> code = pg.line_code("hermitian", m=4, q=2)
            >>> code.G.shape
            (6, 27)
        """
        advice.require_room(self.internal, self.k, self.n, "G")
        identity = np.eye(self.k, dtype=self.internal.field.dtype)
        matrix = to_galois(self.internal.encoder.encode(identity), self.internal.field)
        matrix.flags.writeable = False
        return matrix

    @property
    def positions(self) -> list[int] | None:
        """For a derived code, the position of its parent that each of its own belongs to.

        It is None for the derived code "random", and for any code that is not derived.

        Examples:
            >>> import polargrass as pg
            >>> pg.line_code("symplectic", m=4, q=2).derived("affine").positions
            [4, 5, 6, 7, 10, 11, 13, 14]
        """
        positions = self.internal.positions
        return None if positions is None else list(positions.tolist())

    def _messages(self, message: Any) -> tuple[Array, tuple[int, ...]]:
        return read_rows(message, self.internal.field, self.k, "the message")

    def encode(self, message: ArrayLike, start: int = 0, stop: int | None = None) -> FieldArray:
        """Turn messages into codewords.

        Args:
            message: k symbols, or a batch of shape (..., k).
            start: The first position of a window of the codeword.
            stop: The position after its last; by default n.

        Returns:
            The codewords, (..., stop − start).

        Raises:
            InputError: The message has the wrong length, or entries outside the field.
            IndexRangeError: The window does not lie in the word.
            LimitError: The result would not fit in memory.

        Examples:
            >>> import polargrass as pg
            >>> code = pg.line_code("hermitian", m=4, q=2)
            >>> code.encode([1, 0, 2, 3, 0, 1], stop=8).tolist()
            [0, 3, 3, 2, 0, 2, 0, 2]
        """
        messages, batch = self._messages(message)
        start, stop = window(start, stop, self.n)
        advice.require_room(self.internal, max(1, len(messages)), stop - start, "the result")
        words = self.internal.encoder.encode(messages, start, stop)
        return to_galois(words.reshape(*batch, stop - start), self.internal.field)

    def symbols(self, message: ArrayLike, positions: Any) -> FieldArray:
        """Compute chosen symbols of a codeword, without the rest of it.

        Args:
            message: k symbols, or a batch of shape (..., k).
            positions: An int, a range or an array of positions; Python ints of any size will do.

        Returns:
            The symbols, with the axes of the batch and then those of `positions`.

        Raises:
            InputError: The message is malformed.
            IndexRangeError: A position is not below n.
            LimitError: The subspaces cannot be ranked, or have more than 2²² minors.

        Examples:
            >>> import polargrass as pg
            >>> code = pg.line_code("hermitian", m=15, q=2)
            >>> code.symbols([1] * code.k, [0, 10**14]).tolist()
            [1, 0]
        """
        messages, batch = self._messages(message)
        checked = read_indices(positions, self.n, "position")
        advice.require_room(self.internal, len(messages), checked.size, "the result")
        symbols = self.internal.encoder.symbols(messages, checked.ravel())
        return to_galois(symbols.reshape((*batch, *checked.shape)), self.internal.field)

    def unencode(self, codeword: ArrayLike) -> FieldArray:
        """Recover the message of a clean codeword, from its symbols at `information_set`.

        It checks nothing: `detect` tells whether a word is clean, and `decode` corrects it.

        Args:
            codeword: n symbols, or a batch of shape (..., n).

        Returns:
            The messages, (..., k).

        Raises:
            InputError: The word is malformed.
            LimitError: k is above 2500.

        Examples:
            >>> import polargrass as pg
            >>> code = pg.line_code("hermitian", m=4, q=2)
            >>> code.unencode(code.encode([1, 0, 2, 3, 0, 1])).tolist()
            [1, 0, 2, 3, 0, 1]
        """
        advice.require_solvable(self.internal)
        words, batch = read_rows(codeword, self.internal.field, self.n, "the codeword")
        return to_galois(
            self.internal.encoder.unencode(words).reshape(*batch, self.k), self.internal.field
        )

    @overload
    def detect(self, word: Sequence[int]) -> bool: ...
    @overload
    def detect(self, word: Sequence[Sequence[int]]) -> NDArray[numpy.bool]: ...
    @overload
    def detect(self, word: ArrayLike) -> bool | NDArray[numpy.bool]: ...
    def detect(self, word: ArrayLike) -> bool | NDArray[numpy.bool]:
        """Tell whether a word has errors, without correcting them.

        Args:
            word: n symbols, or a batch of shape (..., n).

        Returns:
            True if it is no codeword; for a batch, an array of such answers.

        Raises:
            InputError: The word is malformed.

        Examples:
            >>> import polargrass as pg
            >>> code = pg.line_code("hermitian", m=4, q=2)
            >>> code.detect([0] * 27), code.detect([1] + [0] * 26)
            (False, True)
        """
        advice.require_solvable(self.internal)
        words, batch = read_rows(word, self.internal.field, self.n, "the word")
        wrong = np.zeros(len(words), bool)
        for rows, positions, symbols in self.internal.encoder.pieces(
            self.internal.encoder.unencode(words)
        ):
            wrong[rows] |= (symbols != words[rows, positions]).any(axis=1)
        return wrong.reshape(batch) if batch else bool(wrong[0])

    def decoder(self, name: str = "auto") -> DecoderWithGuarantee:
        """Get a decoder, to pass to `decode` or to ask what it promises.

        Args:
            name: "auto", "ml", "stars", "information-sets", "planes", or that of a plugin's.

        Returns:
            The decoder. Its `radius` is the number of errors up to which it is meant to correct
            every pattern, and `guaranteed` says whether that is proven for this code.

        Raises:
            InputError: There is no such decoder, or it does not fit this code.

        Examples:
            >>> import polargrass as pg
            >>> code = pg.line_code("hermitian", m=5, q=2)
            >>> code.decoder().radius, code.decoder().guaranteed
            (95, True)
        """
        import polargrass.code.decoders as decoders

        try:
            decoder: DecoderWithGuarantee = registry.current().decoder(name, decoders, self)
        except PluginError as error:
            cause = error.__cause__
            if not isinstance(cause, AttributeError) or cause.obj is not self:
                raise
            problem = f"the decoder {name!r} asks for .{cause.name}, which {self.name} lacks"
            raise InputError(problem, advice="use 'auto'") from error
        return decoder

    def decode(
        self,
        received: ArrayLike,
        erasures: ArrayLike | None = None,
        decoder: str | Decoder = "auto",
        seed: int | None = None,
        time_limit: float | None = None,
    ) -> DecodeResult:
        """Correct errors and erasures, and say how far the answer can be trusted.

        Args:
            received: n symbols, or a batch of shape (..., n). Masked entries are erasures.
            erasures: A boolean mask, True where a symbol is unknown.
            decoder: A name, or what the method `decoder` gives.
            seed: Makes the search repeatable.
            time_limit: The most seconds of one core for a word. They are counted in work and not
                by the clock, so a seed gives the same result on every machine.

        Returns:
            The messages, with their error counts and statuses. A word that cannot be decoded
            raises nothing: it has the status `failed`.

        Raises:
            InputError: The words or the mask are malformed, or the decoder is unknown.
            LimitError: The decoder cannot handle so large a code.

        Examples:
            >>> import polargrass as pg
            >>> code = pg.line_code("hermitian", m=5, q=2)
            >>> word = code.encode([1, 2] * 5)
            >>> word[:90] += code.field(1)
            >>> result = code.decode(word)
            >>> result.message.tolist() == [1, 2] * 5, result.errors, str(result.status)
            (True, 90, 'certified')
        """
        import polargrass.code.received as calls

        chosen = self.decoder(decoder) if isinstance(decoder, str) else decoder
        if not hasattr(chosen, "decode"):
            raise InputError(f"decoder must be a name or a decoder, not {quoted(decoder)}")
        return calls.decode(self.internal, chosen, received, erasures, seed, time_limit)

    def decode_soft(
        self,
        log_likelihoods: ArrayLike,
        decoder: str | Decoder = "auto",
        seed: int | None = None,
        time_limit: float | None = None,
    ) -> DecodeResult:
        """Decode from how likely each symbol is, which bears more noise than hard decisions do.

        Args:
            log_likelihoods: Shape (..., n, Q): the natural logarithm of P(received | symbol), up
                to a constant at each position. Equal values make an erasure.
            decoder: "auto" or "ml", by name or as the method `decoder` gives it.
            seed: As for `decode`.
            time_limit: As for `decode`.

        Returns:
            As `decode` does; errors are counted against the likeliest symbols.

        Raises:
            InputError: The shape is wrong, or a position has NaN, +∞ or only −∞.
            LimitError: The code is too large to hold G.

        Examples:
            >>> import polargrass as pg
            >>> code = pg.line_code("hermitian", m=4, q=2)
            >>> sent = code.encode([1, 0, 2, 3, 0, 1]).tolist()
            >>> scores = [[float(symbol == x) for symbol in range(4)] for x in sent]
            >>> code.decode_soft(scores).message.tolist()
            [1, 0, 2, 3, 0, 1]
        """
        import polargrass.code.received as calls

        return calls.decode_soft(self.internal, log_likelihoods, decoder, seed, time_limit)

    def decode_local(
        self,
        read: Callable[[list[int]], ArrayLike],
        seed: int | None = None,
        max_reads: int | None = None,
    ) -> DecodeResult:
        """Find the message of a word that is too long to store, from a few of its symbols.

        Args:
            read: Takes a list of positions, and gives the received symbols there.
            seed: Makes the choice of positions repeatable.
            max_reads: The most symbols to read; by default the larger of 100,000 and 900·k.

        Returns:
            As `decode` does. Unless the whole word was read, `errors` counts those in the sample
            that judged the message.

        Raises:
            InputError: `read` gives something malformed, or `max_reads` is too small.
            LimitError: k is above 2500.

        Examples:
            >>> import polargrass as pg
            >>> code = pg.line_code("hermitian", m=15, q=2)
            >>> result = code.decode_local(lambda at: code.symbols([3] * code.k, at), seed=0)
            >>> set(result.message.tolist()), str(result.status)
            ({3}, 'likely')
        """
        import polargrass.code.received as calls

        return calls.decode_local(self.internal, self.decoder(), read, seed, max_reads)

    @overload
    def weight(self, message: Sequence[int]) -> int: ...
    @overload
    def weight(self, message: Sequence[Sequence[int]]) -> list[int]: ...
    @overload
    def weight(self, message: ArrayLike) -> int | list[Any]: ...
    def weight(self, message: ArrayLike) -> int | list[Any]:
        """Count the non-zero symbols of a message's codeword, without storing it.

        For points and lines it takes about m³ steps, whatever the length.

        Args:
            message: k symbols, or a batch of shape (..., k).

        Returns:
            A Python int; for a batch, (nested) lists of them.

        Raises:
            InputError: The message is malformed.
            LimitError: The grade is 3 or more, and n is above 2³¹.

        Examples:
            >>> import polargrass as pg
            >>> code = pg.line_code("hermitian", m=15, q=2)
            >>> code.weight([1] + [0] * (code.k - 1)) == code.d
            True
        """
        messages, batch = self._messages(message)
        weights = self._weights(messages)
        claims.check_weight(self.internal, min(filter(None, weights), default=0))
        nested: int | list[Any] = np.array(weights, object).reshape(batch).tolist()
        return nested

    def _weights(self, messages: Array) -> list[int]:
        from polargrass.weights.single import weights_by_symbols

        return weights_by_symbols(self.internal, messages)

    @shows_progress("Weights")
    def weight_distribution(
        self,
        *,
        time_limit: float | None = None,
        executor: Executor | None = None,
        progress: Progress | None = None,
    ) -> dict[int, int]:
        """Count the codewords of each weight, exactly.

        For points and lines the time is polynomial in m. Other codes take one transform for each
        orbit of cosets, which reaches about 2⁸⁰ codewords at best, and 2⁴⁰ without automorphisms.

        Args:
            time_limit: The most estimated seconds of one core; 600 by default.
            executor: A `concurrent.futures.Executor` to share the work with.
            progress: Called with (done, total) as the work goes on.

        Returns:
            {weight: count} in Python ints, in increasing order of weight and with 0: 1.

        Raises:
            LimitError: The estimate is above the time limit. That is raised at once for a
                hopeless code, and else as soon as the first orbits show it.

        Examples:
            >>> import polargrass as pg
            >>> code = pg.line_code("hermitian", m=4, q=2)
            >>> code.weight_distribution()
            {0: 1, 12: 108, 16: 81, 18: 720, 20: 1620, 22: 1296, 24: 270}
        """
        limit = optional_seconds(time_limit) or MAX_STUDY_SECONDS
        return distribution_of(self.internal, limit, workers_for(self, executor), progress)

    @shows_progress("Classes")
    def word_classes(
        self, *, time_limit: float | None = None, progress: Progress | None = None
    ) -> list[WordClass]:
        """List the classes of non-zero codewords: their orbits under automorphisms and scalars.

        For a Grassmann code the automorphisms are the similitudes of the space, or the isometries
        that a plugin gives, and field automorphisms are left out. A derived code has those that its
        plugin names, and any other code the `automorphisms` that it was given. Every run gives the
        same list.

        Args:
            time_limit: The most estimated seconds of one core; 600 by default. The weight
                distribution, which checks the result, gets as many.
            progress: Called with (done, total) as the work goes on.

        Returns:
            The classes, in increasing order of weight and then of count.

        Raises:
            InputError: The code's plugin gives no automorphisms, so the group is unknown.
            LimitError: The time or the memory does not suffice. That is raised at once for a
                hopeless code, and else as soon as the first orbits show it.

        Examples:
            >>> import polargrass as pg
            >>> code = pg.grassmann_code("symplectic", m=6, q=2, grade=3)
            >>> [(c.weight, c.count, c.stabiliser) for c in code.word_classes()[:3]]
            [(48, 630, 2304), (64, 135, 10752), (64, 7560, 192)]
        """
        from polargrass.automorphisms.whole_group import require_known_group
        from polargrass.classes.reach import classes_within

        require_known_group(self.internal)
        limit = optional_seconds(time_limit) or MAX_STUDY_SECONDS
        return classes_within(self.internal, limit, progress)

    @shows_progress("Minimum distance")
    def minimum_distance(
        self,
        *,
        time_limit: float | None = None,
        executor: Executor | None = None,
        progress: Progress | None = None,
    ) -> int:
        """Find d, from a theorem or else by computing, which reaches further than all weights do.

        Args:
            time_limit: The most estimated seconds of one core; 600 by default.
            executor: A `concurrent.futures.Executor` to share the work with.
            progress: Called with (done, total) as the work goes on.

        Returns:
            The least weight of a non-zero codeword.

        Raises:
            LimitError: The estimate is above the time limit; `distance_bounds` still works.

        Examples:
            >>> import polargrass as pg
            >>> pg.grassmann_code("parabolic", m=7, q=2, grade=3).minimum_distance()
            32
        """
        limit = optional_seconds(time_limit) or MAX_STUDY_SECONDS
        return exact_distance(
            self.internal, limit, workers_for(self, executor), None, progress
        ).value

    @shows_progress("Generalized weights")
    def generalized_weights(
        self,
        up_to: int | None = None,
        *,
        time_limit: float | None = None,
        progress: Progress | None = None,
    ) -> list[int]:
        """Find the least support of a subcode of each dimension, exactly.

        These are Wei's generalized Hamming weights d_1 < d_2 < … < d_k, of which d_1 is d. The
        search holds the weights of all Q^k words.

        Args:
            up_to: The largest dimension wanted; by default k.
            time_limit: The most seconds of one core, counted in work; 600 by default.
            progress: Called with (done, total) as each weight is found.

        Returns:
            [d_1, ..., d_r], in Python ints.

        Raises:
            InputError: `up_to` is above k.
            LimitError: The time or the memory does not suffice. The message gives the weights
                that were reached.

        Examples:
            >>> import polargrass as pg
            >>> pg.line_code("hermitian", m=4, q=2).generalized_weights()
            [12, 18, 22, 24, 26, 27]
        """
        from polargrass.distance.generalized import generalized_weights

        if (up_to := self.k if up_to is None else integer(up_to, "up_to", 0)) > self.k:
            raise InputError(f"up_to must be at most k = {brief(self.k)}, not {brief(up_to)}")
        limit = optional_seconds(time_limit) or MAX_STUDY_SECONDS
        return generalized_weights(self.internal.standard, up_to, limit, progress)

    def distance_bounds(self) -> tuple[int, int]:
        """Bound the minimum distance from both sides. It computes d if that takes a few seconds.

        Returns:
            (d, d) where a theorem gives d, or where it is so computed. Otherwise a proven lower
            bound, and the weight of `lightest_word()`.

        Examples:
            >>> import polargrass as pg
            >>> pg.line_code("hermitian", m=7, q=2).distance_bounds()
            (61440, 61440)
            >>> pg.grassmann_code("hermitian", m=8, q=2, grade=3).distance_bounds()
            (2056072, 2064384)
        """
        return distance_bounds(self.internal)

    def lightest_word(self, seed: int | None = None) -> FieldArray:
        """Find a message whose codeword has the least weight that is known.

        In a Grassmann code whose d is known, that weight is d.

        Args:
            seed: None gives a sparse message, always the same. A seed gives its image under a
                random automorphism, times a random scalar.

        Returns:
            A message of weight `distance_bounds()[1]`. Without geometry the word comes from a
            search, which warns if it ends above a d that is known.

        Raises:
            LimitError: A message would have more than 2²² symbols.

        Examples:
            >>> import polargrass as pg
            >>> code = pg.line_code("hermitian", m=4, q=2)
            >>> code.lightest_word().tolist(), code.weight(code.lightest_word(seed=1))
            ([1, 0, 0, 0, 0, 1], 12)
        """
        return to_galois(self._lightest(optional_seed(seed)), self.internal.field)

    def _lightest(self, seed: int | None) -> Array:
        from polargrass.distance.messages import plain_message

        word = lightest.lightest(self.internal)
        upper = self.distance_bounds()[1]
        if word.weight > upper:
            problem = f"d is {upper}, but the lightest word that was found has weight {word.weight}"
            warnings.warn(problem, stacklevel=3)
        return plain_message(self.internal, word.terms, seed)

    @property
    def information_set(self) -> list[int]:
        """The k positions that `unencode` reads. Their symbols determine the message.

        Raises:
            LimitError: k is above 2500.

        Examples:
            >>> import polargrass as pg
            >>> pg.line_code("hermitian", m=4, q=2).information_set
            [4, 3, 1, 0, 10, 8]
        """
        advice.require_solvable(self.internal)
        positions: list[int] = self.internal.encoder.information.positions.tolist()
        return positions

    @cached_property
    def H(self) -> FieldArray:
        """A read-only (n − k, n) parity-check matrix of full rank, built on first use.

        A word c is a codeword exactly when H @ c is 0. A row has at most k + 1 non-zero entries.

        Raises:
            LimitError: It would not fit in memory; see `parity_checks`.

        Examples:
            >>> import polargrass as pg
            >>> code = pg.line_code("hermitian", m=4, q=2)
            >>> code.H.shape, bool(code.H.any())
            ((21, 27), True)
        """
        from polargrass.dual.check_matrix import dense_matrix

        matrix = to_galois(dense_matrix(self.internal), self.internal.field)
        matrix.flags.writeable = False
        return matrix

    @shows_progress("Weights of the dual")
    def dual_weight_distribution(
        self,
        up_to: int | None = None,
        *,
        time_limit: float | None = None,
        executor: Executor | None = None,
        progress: Progress | None = None,
    ) -> dict[int, int]:
        """Count the words of each weight in the dual code, by the MacWilliams transform.

        It first needs `weight_distribution`. After that, the time grows with `up_to` and with the
        digits of n, and not with n itself.

        Args:
            up_to: The largest weight wanted; by default n.
            time_limit: The most estimated seconds of one core for each of the two steps; 600 by
                default.
            executor: A `concurrent.futures.Executor` to share the first step with.
            progress: Called with (done, total) as the work goes on.

        Returns:
            {weight: count} in Python ints, without zero counts and with 0: 1.

        Raises:
            LimitError: The code's own weights are out of reach, or so many terms are.

        Examples:
            >>> import polargrass as pg
            >>> code = pg.line_code("hermitian", m=4, q=2)
            >>> code.dual_weight_distribution(up_to=4)
            {0: 1, 3: 135, 4: 810}
        """
        up_to = None if up_to is None else integer(up_to, "up_to", 0)
        limit = optional_seconds(time_limit) or MAX_STUDY_SECONDS
        own_weights = partial(distribution_of, self.internal, limit, workers_for(self, executor))
        return dual_distribution(self.internal, own_weights, up_to, limit, progress)


class Origin(NamedTuple):
    """Where a derived code comes from."""

    parent: Any  # a `GrassmannCode`
    derivation: str


def code_of(handle: CodeHandle, name: str, origin: Origin | None = None) -> LinearCode:
    """A `LinearCode` around a handle, without any check."""
    code = object.__new__(LinearCode)
    vars(code).update(_value=(handle, name), _origin=origin)
    return code


def origin_of(code: LinearCode) -> Origin | None:
    """None unless it is a derived code."""
    origin: Origin | None = vars(code).get("_origin")
    return origin


def workers_for(code: LinearCode, executor: Executor | None) -> Workers | None:
    """The executor, with a way to build the code again on each worker."""
    return None if executor is None else Workers(executor, partial(_standard_handle, code))


def _standard_handle(code: LinearCode) -> CodeHandle:
    return code.internal.standard
