"""Notices when a baseline's error rate is that of our search, and not of the code.

If the sent codeword is likelier than the decoder's answer, a maximum-likelihood decoder would not
have given that answer. So the error is the search's.
"""

import warnings

import numpy as np

from polargrass.base import costs
from polargrass.code import LinearCode
from polargrass.decoding.prepared import prepared_for
from polargrass.fields import Array
from polargrass.studies.channels import CHANNELS
from polargrass.studies.tally import Tally

# Below these, the search's errors would not move a point visibly on a logarithmic axis.
_REAL_SHARE = 0.1
_LEAST_MISSES = 3
_LONGEST_ADVISED = 60  # seconds a word, for maximum likelihood


def sent_was_likelier(received: Array, sent: Array, answers: Array) -> Array:
    """For each word. `received` has symbols, or log-likelihoods on a third axis."""

    def fit(codewords: Array) -> Array:
        soft = received.ndim == 3
        each = (
            np.take_along_axis(received, codewords[..., None], 2) if soft else received == codewords
        )
        total: Array = each.reshape(len(received), -1).sum(axis=1)
        return total

    return fit(sent) > fit(answers)


def warn_if_unfair(code: LinearCode, tally: Tally, misses: int, wrong_messages: int) -> None:
    """Warn if the search's `misses` are a real share of a setting's new `wrong_messages`."""
    if misses >= max(_LEAST_MISSES, _REAL_SHARE * wrong_messages):
        advice = _advice(code, tally.channel)
        warnings.warn(
            f"{tally.label} at noise {tally.noise:g}: in {misses} of {wrong_messages} wrong "
            f"messages the sent word was likelier than the answer, so this is the error rate of "
            f"the decoder {tally.decoder!r}, and the code can do better; {advice}",
            stacklevel=4,
        )


def _advice(code: LinearCode, channel: str) -> str:
    prepared = prepared_for(code.internal)
    seconds = prepared.likelihood_cost(CHANNELS[channel].soft) / costs.SECOND
    if seconds <= _LONGEST_ADVISED:
        return f"use the decoder 'ml', with a time limit above {seconds:.2g} s"
    if prepared.algebra:
        return "its algebra corrects half the distance, and beyond that it needs a list decoder"
    return (
        "for a BCH or Reed–Solomon code, make the LinearCode from galois's object; else raise the "
        "time limit, or add the code's own decoder as a plugin"
    )
