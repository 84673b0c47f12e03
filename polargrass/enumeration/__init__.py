"""Ranking and unranking of words over any ordered alphabet. Nothing here knows geometry."""

from polargrass.enumeration.engine import Counter, Enumerator, PrefixCounter

__all__ = ["Counter", "Enumerator", "PrefixCounter"]
