"""The weights of all words in a coset of a subcode, by one integer Fourier transform."""

from collections import Counter

import numpy as np

from polargrass.base.threads import spread
from polargrass.compiled.jit import kernel
from polargrass.compiled.scoring import score_block, shift_phases
from polargrass.compiled.transform import LANES, planes_for
from polargrass.encoding import spectrum
from polargrass.encoding.encoder import Encoder
from polargrass.fields import Array
from polargrass.fields.characters import characters_of

_COPIES = 4  # of the histogram, so that equal scores in a row do not wait for one another


class CosetCounter:
    """For the subcode that the messages `fibre` span."""

    def __init__(self, encoder: Encoder, fibre: Array) -> None:
        self._encoder = encoder
        self.shape, self._spectrum = spectrum.spectrum_of(encoder.field, encoder.encode(fibre).T)

    def weights(self, message: Array, first: int, last: int) -> Counter[int]:
        """The weights in some blocks of the coset of `message`."""
        parts: list[Counter[int]] = []
        word = self._encoder.encode(message[None])[0]
        spread(
            lambda a, b: parts.append(self._weights(word, first + a, first + b)),
            last - first,
            # Each piece sets up its phases anew, so keep the pieces few.
            min(self.shape.nanoseconds // self.shape.blocks, 2 * 10**8 // (last - first)),
        )
        return sum(parts, Counter())

    def _weights(self, word: Array, first: int, last: int) -> Counter[int]:
        field, terms, n = self._encoder.field, self._spectrum, len(word)
        characters, p = characters_of(field), terms.p
        zeroing = field.mul_each(terms.multiplier, field.neg_each(word)[terms.position])
        phases = characters.trace[zeroing].astype(np.int32)
        ones, block = np.ones((len(phases), 1), np.int32), spectrum.new_block(self.shape)
        # A message with z zeros scores `base` + z·Q/p, or for p = 2, `base` + z·Q.
        base, unit = (-n, field.order) if p == 2 else (n * characters.spurious, field.order // p)
        histogram = np.zeros((n * unit + 1, _COPIES), np.int64)
        for number in range(first, last):
            shift_phases(terms, phases, number - 1 if number > first else 0, number)
            score_block(terms, phases, ones, block)
            _tally(block, planes_for(p) * LANES, terms.lanes, base, histogram)
        by_zeros = histogram[::unit].sum(axis=1)
        return Counter({n - int(zeros): int(by_zeros[zeros]) for zeros in np.flatnonzero(by_zeros)})


@kernel
def _tally(block: Array, stride: int, lanes: int, base: int, histogram: Array) -> None:
    for at in range(0, len(block), stride):
        for lane in range(lanes):
            histogram[np.uint64(block[np.uint64(at + lane)] - base), lane & (_COPIES - 1)] += 1
