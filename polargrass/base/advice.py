"""What a refusal advises. It may name only calls that work for the code at hand."""

from collections.abc import Container

CALLS = {
    "symbols": "symbols(message, positions)",
    "encode": "a window encode(message, start, stop)",
    "decode": "decode(word) with the decoder 'auto'",
    "decode_local": "decode_local(read)",
    "correct_symbol": "correct_symbol(read, position)",
    "detect": "detect(word) to check a word",
    "parity_checks": "parity_checks(count) for light checks",
    "rank_many": "subspaces.rank_many(subspaces.unrank_many(positions) @ T) for single positions",
    "weight": "weight(message) for single words",
    "distance_bounds": "distance_bounds() for d",
}


def advise(working: Container[str], *calls: str) -> str:
    """Those of `calls` that are `working`, in words."""
    listed = [CALLS[call] for call in calls if call in working]
    if not listed:
        return "the code's parameters are still available"
    return "use " + ", or ".join(filter(None, [", ".join(listed[:-1]), listed[-1]]))
