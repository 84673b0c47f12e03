"""A BCH or Reed–Solomon code's own decoder as a stage, where our search has no guarantee."""

import numpy as np

from polargrass.base import costs
from polargrass.decoding.batch import erasure_counts
from polargrass.decoding.job import Job
from polargrass.decoding.prepared import Prepared
from polargrass.decoding.stages import information_sets, likelihood


def applies(code: Prepared) -> bool:
    """Whether the code came with galois's decoder, and no other stage guarantees the radius."""
    if code.algebra is None:
        return False
    return not (likelihood.is_cheapest(code, None) or information_sets.affords_guarantee(code))


def reaches_the_radius(code: Prepared) -> bool:
    """Whether it applies, and corrects as many errors as d allows: d may exceed the design."""
    return code.algebra is not None and applies(code) and code.distance == code.algebra.distance


def run(job: Job) -> None:
    """Offer the codeword within half the design distance. Failing proves that there is none."""
    code = job.code
    batch = job.batch
    chosen = job.open_words()
    assert code.algebra is not None
    cost = costs.algebraic_decoding(code.n, code.algebra.distance)
    if job.time_limit is not None:
        chosen = chosen[batch.budget[chosen] >= cost]
    spare = code.algebra.distance - 1 - erasure_counts(batch.words[chosen])
    chosen = chosen[spare >= 0]
    radius = spare[spare >= 0] // 2
    if not len(chosen):
        return
    codewords, found = code.algebra.decode(batch.words[chosen])
    job.offer(chosen[found], code.encoder.unencode(codewords[found]))
    floor = np.minimum(batch.errors[chosen], radius + 1)
    batch.floor[chosen] = np.maximum(batch.floor[chosen], floor)
    batch.budget[chosen] -= cost
