"""Finite fields: fast arithmetic on integers inside, galois arrays at the boundary."""

from polargrass.compiled.layout import Array
from polargrass.fields.field import Field, field_of_order, prime_power

__all__ = ["Array", "Field", "field_of_order", "prime_power"]
