"""The public codes."""

from polargrass.code.grassmann import GrassmannCode, grassmann_code, line_code
from polargrass.code.linear import LinearCode

__all__ = ["GrassmannCode", "LinearCode", "grassmann_code", "line_code"]
