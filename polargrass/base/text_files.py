"""Users' text files, however an editor or a spreadsheet saved them."""

import codecs
import re

from polargrass.errors import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)

_AS_CSV = "save the sheet as CSV"
_UNPACK = "unpack it first"
# How a binary file begins, what it is, and what to do. The first that fits counts.
_BINARY_FORMATS = (
    (rb"PK\x03\x04.{26,300}?\.npy", "NumPy's .npz archive", "save one array by numpy.save"),
    (
        rb"PK\x03\x04.*(?:xl/|Content_Types|opendocument)",
        "a workbook such as .xlsx or .ods",
        _AS_CSV,
    ),
    (rb"PK\x03\x04", "a zip archive", _UNPACK),
    (rb"\xd0\xcf\x11\xe0", "an old Excel or Word file", _AS_CSV),
    (
        rb"MATLAB \d\.\d MAT-file",
        "MATLAB's .mat file",
        "save it by writematrix(double(G), 'G.csv')",
    ),
    (rb"\x89HDF", "an HDF5 file", "save the matrix as CSV"),
    (rb"\x1f\x8b|\xfd7zXZ|BZh\d1AY", "a compressed file", _UNPACK),
    (rb"\x80[\x02-\x05]|\x78\x9c", "a pickle or Sage's .sobj file", "print the matrix to a file"),
)

# A pattern for the # that opens a comment. It matches in `# note`, and not in a spreadsheet's
# `#DIV/0!`, `#N/A` or `#####,`: those are cells, and a row must not vanish behind them.
COMMENT_SIGN = r"(?<!#)#(?![A-Z][A-Z/0_]*[!?,;\t]|N/A|#+[,;\t])"


def decode_text(data: str | bytes) -> str:
    """The text, with "\\n" for line ends and without a byte-order mark or a closing Ctrl-Z."""
    text = data if isinstance(data, str) else _decode(data)
    return text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")


def _decode(data: bytes) -> str:
    for start, kind, advice in _BINARY_FORMATS:
        if re.match(start, data, re.DOTALL):
            raise InputError(f"the input is {kind}, which is not read here", advice=advice)
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    if encoding is None and b"\0" in data[:200]:
        encoding = _utf16_without_a_mark(data[:200])
    try:
        return data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding:
            raise InputError(
                f"the input is not text: byte {error.start} is not {encoding}"
            ) from None
        # Data are ASCII in every code page, so a wrong guess can only touch titles and comments.
        return data.decode("cp1252", "replace")


def _utf16_without_a_mark(start: bytes) -> str:
    """The byte order of a text that has zeros. Most of its characters are taken to be ASCII."""
    for encoding, high_bytes in ("utf-16-le", start[1::2]), ("utf-16-be", start[::2]):
        if 2 * high_bytes.count(0) > len(high_bytes):
            return encoding
    raise InputError("the input is not text, and no binary format that is read here")


def error_at(text: str, offset: int, problem: str) -> InputError:
    """The error for a fault at a place in a text."""
    line, column = text.count("\n", 0, offset) + 1, offset - text.rfind("\n", 0, offset)
    return InputError(f"line {line}, column {column}: {problem}")
