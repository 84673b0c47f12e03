"""The weights of the dual code, by the MacWilliams transform in exact integers."""

from collections.abc import Callable, Mapping

from polargrass.base import costs
from polargrass.handles.base import CodeHandle


def most_bits(code: CodeHandle, last: int) -> int:
    """At least the length in bits of any number in the transform up to the weight `last`."""
    symbol = code.order.bit_length()
    return min(last * (code.n.bit_length() + symbol), code.n * symbol) + code.k * symbol


def estimate(code: CodeHandle, last: int, weights: int) -> int:
    """The nanoseconds that `transform` takes."""
    return last * weights * costs.krawtchouk_step(most_bits(code, last) // 2, code.n.bit_length())


def transform(
    weights: Mapping[int, int],
    n: int,
    order: int,
    last: int,
    step: Callable[[], object] = lambda: None,
) -> dict[int, int]:
    """The non-zero counts of the dual's weights up to `last`. `step` is called after each.

    >>> transform({0: 1, 4: 7}, n=7, order=2, last=7)
    {0: 1, 3: 7, 4: 7, 7: 1}
    """
    words = sum(weights.values())
    dual = {}
    slopes = [(order - 1) * n - order * weight for weight in weights]
    # Each count times the Krawtchouk polynomial K_j at its weight, by the three-term recurrence.
    before = [0] * len(weights)
    terms = list(weights.values())
    for j in range(last + 1):
        count, remainder = divmod(sum(terms), words)
        if remainder or count < 0:
            raise ArithmeticError(f"the dual would have no whole number of words of weight {j}")
        step()
        if count:
            dual[j] = count
        shift = (order - 2) * j
        back = (order - 1) * (n - j + 1)
        steps = zip(slopes, terms, before, strict=True)
        before = terms
        terms = [((s - shift) * a - back * b) // (j + 1) for s, a, b in steps]
    return dual
