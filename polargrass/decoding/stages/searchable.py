"""Refuses to search a code of so many dimensions that the search would pass for a poor code."""

from polargrass.base.limits import refuse
from polargrass.decoding.job import Job
from polargrass.decoding.prepared import Prepared
from polargrass.decoding.stages import algebraic, information_sets
from polargrass.distance.known import proven_distance

_ALWAYS_SEARCHED = 64  # up to this k, information sets still find most words near the radius


def is_searchable(code: Prepared) -> bool:
    """Whether random information sets do the code justice."""
    if code.has_geometry or code.k <= _ALWAYS_SEARCHED:
        return True
    unknown = code.distance < 3 and proven_distance(code.handle).source == "bound"
    return not unknown and information_sets.affords_guarantee(code)


def refuse_search(code: Prepared) -> None:
    """Refuse a word with errors, in a code that is too large to search."""
    advice = (
        "use the decoder 'auto'"
        if code.algebra
        else "for a BCH or Reed–Solomon code, make the LinearCode from galois's object and not "
        "from its matrix; else use the code's own decoder"
    )
    refuse(
        f"with k = {code.k} and no geometry, our search corrects erasures but cannot decode "
        "errors up to half the distance",
        advice,
    )


def is_beyond_sets(code: Prepared) -> bool:
    """Whether the decoder `information-sets` mends only erasures in this code."""
    return not is_searchable(code)


def is_beyond_auto(code: Prepared) -> bool:
    """Whether the decoder `auto` mends only erasures: neither a search nor algebra applies."""
    return not is_searchable(code) and not algebraic.applies(code)


def refuse_errors(job: Job) -> None:
    """Raise if the short path has left a word with errors, which a search would have to find."""
    if len(job.open_words(by_likelihoods=True)):
        refuse_search(job.code)
