import numpy as np
import pytest

import polargrass as pg
from polargrass.decoding.job import Job
from polargrass.decoding.prepared import prepared_for
from polargrass.decoding.stages import stars
from support import damaged, name, random_words


@pytest.mark.parametrize(
    "case", [("hermitian", 5, 2), ("parabolic", 5, 3), ("symplectic", 6, 2)], ids=name
)
def test_the_stars_lower_bound_is_never_above_the_nearest_codeword(case):
    code = pg.line_code(*case)
    words = np.vstack(
        [damaged(code, random_words(code, 12)[1], code.n * r // 100) for r in range(20, 80, 5)]
    )
    words[::3, : code.n // 4] = -1
    job = Job(prepared_for(code.internal), words.astype(np.int32), 0, None)
    stars.run(job)
    nearest = code.decode(np.maximum(words, 0), words < 0, decoder="ml").errors
    assert (job.batch.floor <= nearest).all()
    assert (job.batch.floor > job.batch.radius).any()
