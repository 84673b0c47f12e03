"""The file container. docs/format.md specifies it."""

from polargrass.formats.container.codec import FileReport, decode_file, encode_file

__all__ = ["FileReport", "decode_file", "encode_file"]
