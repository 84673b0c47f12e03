"""Users' text files, however an editor or a spreadsheet saved them."""

import codecs

from polargrass.errors import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)

# A pattern for the # that opens a comment. It matches in `# note`, and not in a spreadsheet's
# `#DIV/0!`, `#N/A` or `#####,`: those are cells, and a row must not vanish behind them.
COMMENT_SIGN = r"(?<!#)#(?![A-Z][A-Z/0_]*[!?,;\t]|N/A|#+[,;\t])"


def decode_text(data: str | bytes) -> str:
    """The text, with "\\n" for line ends and without a byte-order mark or a closing Ctrl-Z."""
    text = data if isinstance(data, str) else _decode(data)
    return text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")


def _decode(data: bytes) -> str:
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    if encoding is None and b"\0" in data[:200]:  # UTF-16 with no mark
        encoding = "utf-16-be" if data[:200:2].count(0) > data[1:200:2].count(0) else "utf-16-le"
    try:
        return data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding:
            raise InputError(
                f"the input is not text: byte {error.start} is not {encoding}"
            ) from None
        # Data are ASCII in every code page, so a wrong guess can only touch titles and comments.
        return data.decode("cp1252", "replace")


def error_at(text: str, offset: int, problem: str) -> InputError:
    """The error for a fault at a place in a text."""
    line, column = text.count("\n", 0, offset) + 1, offset - text.rfind("\n", 0, offset)
    return InputError(f"line {line}, column {column}: {problem}")
