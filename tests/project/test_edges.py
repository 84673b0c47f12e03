"""What the manual promises whatever the length, at the edges of docs/limits.md."""

import numpy as np
import pytest

from helpers import code_named

pytestmark = pytest.mark.slow


@pytest.mark.parametrize("spec", ["hermitian:2000:2", "symplectic:2000:65536:1"])
def test_the_largest_spaces_have_a_word_of_weight_d(spec):
    code = code_named(spec)
    assert code.distance_bounds() == (code.d, code.d)
    assert code.weight(code.lightest_word()) == code.d


@pytest.mark.parametrize("spec", ["hermitian:2000:2", "symplectic:4:65536", "symplectic:20:2:10"])
def test_a_parity_check_at_the_largest_m_field_and_grade(spec):
    code = code_named(spec)
    positions, coefficients = code.parity_checks(1, seed=0)
    message = np.random.default_rng(0).integers(code.internal.order, size=code.k)
    symbols, field = np.asarray(code.symbols(message, positions)), code.internal.field
    assert len(set(positions[0])) == 3
    assert not field.matmul(symbols, np.asarray(coefficients).T).any()


def test_the_first_dual_weights_of_the_longest_point_code():
    code = code_named("symplectic:2000:65536:1")  # its dual is a Hamming code
    n, units = code.n, 65535
    assert code.dual_weight_distribution(3) == {0: 1, 3: n * (n - 1) * units**2 // 6}


def test_erasures_at_the_largest_k():
    code, rng = code_named("hermitian:71:2"), np.random.default_rng(0)
    message = rng.integers(4, size=code.k)

    def read(at):
        return np.ma.array(np.asarray(code.symbols(message, at)), mask=rng.random(len(at)) < 0.3)

    assert code.k == 2485
    assert code.decode_local(read, seed=0).message.tolist() == message.tolist()
