"""The weight of one codeword, without storing it."""

import numpy as np

from polargrass.base.limits import MAX_WEIGHED_SYMBOLS
from polargrass.base.wording import brief
from polargrass.errors import LimitError
from polargrass.fields import Array
from polargrass.handles.encoders.line_runs import alternating_matrices
from polargrass.handles.polar import CodeHandle, PolarHandle
from polargrass.weights.word_type import WordType

_RANKS_FROM = 2**19  # the length from which ranks are quicker than the symbols
_TABLES_A_RANK = 2**16  # the n·Q whose tables take as long as the ranks of one word
_MAX_SYMBOLS = {True: 2**38, False: MAX_WEIGHED_SYMBOLS}  # for lines, and for other grades


def type_of(code: PolarHandle, message: Array) -> WordType | None:
    """None unless the plugin knows the types of this grade."""
    if code.grade > 2:
        return None
    field, basis, omega = code.field, code.frame.basis, message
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
    worth_it = code.n >= _RANKS_FROM or code.n * code.order > _TABLES_A_RANK * (32 + len(messages))
    types = (type_of(code, message) for message in messages) if worth_it else iter(())
    if first := next(types, None):
        return [first.weight, *(found.weight for found in types if found)]
    return weights_by_symbols(code, messages)


def weights_by_symbols(code: CodeHandle, messages: Array) -> list[int]:
    if len(messages) and code.n > _MAX_SYMBOLS[isinstance(code, PolarHandle) and code.grade == 2]:
        raise LimitError(
            f"the weight of a word of {brief(code.n)} symbols is out of reach, except by a sample; "
            + code.instead("symbols")
        )
    weights = np.zeros(len(messages), np.int64)
    for words, _, symbols in code.encoder.pieces(messages):
        weights[words] += (
            np.count_nonzero(symbols, axis=1) if len(symbols) > 1 else np.count_nonzero(symbols)
        )
    listed: list[int] = weights.tolist()
    return listed
