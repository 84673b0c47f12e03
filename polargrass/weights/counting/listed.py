"""The weights of a tiny code, by encoding one word of each set of multiples."""

from collections import Counter

import numpy as np

from polargrass.fields import linear
from polargrass.handles.base import CodeHandle
from polargrass.weights.single import weights_by_symbols


def listed_distribution(code: CodeHandle) -> dict[int, int]:
    """{weight: count}, from the messages whose last non-zero entry is 1."""
    order = code.order
    numbers = np.concatenate([np.arange(order**i, 2 * order**i) for i in range(code.k)])
    counts = Counter(weights_by_symbols(code, linear.vectors_of(code.field, numbers, code.k)))
    return {0: 1} | {weight: counts[weight] * (order - 1) for weight in sorted(counts)}
