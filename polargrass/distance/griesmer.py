"""The Griesmer bound."""


def griesmer_length(order: int, k: int, d: int) -> int:
    """Σ ⌈d/Qⁱ⌉ over i < k: no linear code with this k and d is shorter.

    It also bounds the support of each subcode of dimension k in a code of distance d.

    >>> griesmer_length(2, 4, 3)
    7
    """
    total = 0
    while k and d > 1:
        total += d
        d = -(-d // order)
        k -= 1
    return total + k * d
