"""Polar Grassmann codes: exact enumeration, encoding, decoding and weight distributions.

Names load on first use, so importing the package costs next to nothing.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from polargrass.base import forks as _forks  # noqa: F401 (it has to see every fork)
from polargrass.base.lazy import names_from
from polargrass.errors import (
    IndexRangeError,
    InputError,
    LimitError,
    PluginError,
    PluginWarning,
    PolarGrassError,
    RecoveryError,
)

if TYPE_CHECKING:
    from polargrass import plugin as plugin
    from polargrass import studies as studies
    from polargrass import testing as testing
    from polargrass.classes.word_class import WordClass
    from polargrass.code import GrassmannCode, LinearCode, grassmann_code, line_code
    from polargrass.decoding.interface import Decoder, DecodeResult, Status
    from polargrass.enumeration import Enumerator
    from polargrass.formats.container import decode_file, encode_file
    from polargrass.formats.export import export
    from polargrass.geometry.space import PolarGrassmannian, PolarSpace, polar_space
    from polargrass.notation import parse_matrix, parse_received
    from polargrass.registry import forms
    from polargrass.weights.word_type import WordType

    __version__: str

_HOMES = {
    "classes.word_class": ("WordClass",),
    "code": ("GrassmannCode", "LinearCode", "grassmann_code", "line_code"),
    "decoding.interface": ("DecodeResult", "Decoder", "Status"),
    "enumeration": ("Enumerator",),
    "formats.container": ("decode_file", "encode_file"),
    "formats.export": ("export",),
    "notation": ("parse_matrix", "parse_received"),
    "geometry.space": ("PolarGrassmannian", "PolarSpace", "polar_space"),
    "registry": ("forms",),
    "weights.word_type": ("WordType",),
}

__all__ = [
    "DecodeResult",
    "Decoder",
    "Enumerator",
    "GrassmannCode",
    "IndexRangeError",
    "InputError",
    "LimitError",
    "LinearCode",
    "PluginError",
    "PluginWarning",
    "PolarGrassError",
    "PolarGrassmannian",
    "PolarSpace",
    "RecoveryError",
    "Status",
    "WordClass",
    "WordType",
    "decode_file",
    "encode_file",
    "export",
    "forms",
    "grassmann_code",
    "line_code",
    "parse_matrix",
    "parse_received",
    "polar_space",
]


def _unpickle(kind: str, parts: dict[str, object]) -> object:
    """The one name that stored pickles hold. It has to stay here."""
    return import_module(f"{__name__}.code.pickles").restore(kind, parts)


if not TYPE_CHECKING:  # type checkers then still report a misspelt name
    _from_home = names_from(__name__, **_HOMES)

    def __getattr__(name: str) -> object:
        if name == "__version__":
            return import_module("importlib.metadata").version(__name__)
        if name in ("plugin", "studies", "testing"):
            return import_module(f"{__name__}.{name}")
        return _from_home(name)

    def __dir__() -> list[str]:
        return [*__all__, "plugin", "studies", "testing"]
