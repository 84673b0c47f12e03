"""The weight of one codeword, without storing it."""

import numpy as np

from polargrass.base.limits import beyond_weighing, refuse
from polargrass.fields import Array
from polargrass.handles import advice
from polargrass.handles.base import CodeHandle
from polargrass.handles.encoders.line_runs import alternating_matrices
from polargrass.handles.polar import PolarHandle
from polargrass.weights.word_type import WordType

_RANKS_FROM = 2**19  # the length from which ranks are quicker than the symbols
_TABLES_A_RANK = 2**16  # the n·Q whose tables take as long as the ranks of one word
_WORDS_FOR_TABLES = 32  # starting on the ranks costs as much as this many further words


def type_of(code: PolarHandle, message: Array) -> WordType | None:
    """A word's weight and kernels, from its plugin; None unless that knows them at this grade."""
    if code.grade > 2:
        return None
    field = code.field
    basis = code.frame.basis
    omega = message
    if code.grade == 2:
        omega = alternating_matrices(field, code.form.m, code.encoder.column_sets, message[None])[0]
    elif code.k < code.form.m:
        omega = np.zeros(code.form.m, field.dtype)
        omega[code.encoder.column_sets[:, 0]] = message
    if basis is not None:
        for _ in range(code.grade):  # each argument, to the standard coordinates
            omega = field.matmul(omega.T, basis.T)
    found: WordType | None = code.frame.provider.ask(
        "word_type", grade=code.grade, omega=omega.copy()
    )
    return found


def weights_of(code: PolarHandle, messages: Array) -> list[int]:
    """The weight of each message's codeword: by its type or by its symbols, as is quicker."""
    break_even = _TABLES_A_RANK * (_WORDS_FOR_TABLES + len(messages))
    by_types = code.n >= _RANKS_FROM or code.n * code.order > break_even
    types = (type_of(code, message) for message in messages) if by_types else iter(())
    if first := next(types, None):
        return [first.weight, *(found.weight for found in types if found)]
    return weights_by_symbols(code, messages)


def weights_by_symbols(code: CodeHandle, messages: Array) -> list[int]:
    """The weight of each message's codeword, by encoding it a piece at a time."""
    if len(messages):
        of_lines = isinstance(code, PolarHandle) and code.grade == 2
        refuse(beyond_weighing(code.n, of_lines), advice.instead(code, "symbols"))
    weights = np.zeros(len(messages), np.int64)
    for words, _, symbols in code.encoder.pieces(messages):
        weights[words] += (
            np.count_nonzero(symbols, axis=1) if len(symbols) > 1 else np.count_nonzero(symbols)
        )
    listed: list[int] = weights.tolist()
    return listed
