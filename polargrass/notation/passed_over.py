"""Text that is not taken as data. Whatever could mean something gives a warning or an error."""

from __future__ import annotations

import re
from itertools import pairwise

from polargrass.base.wording import quoted
from polargrass.errors import InputError
from polargrass.notation.paste import Paste
from polargrass.notation.tokens import Token

# <an immutable 6x27 matrix over GF2>, or: 21 x 297 dense matrix over Finite Field
_SUMMARY = r"<.*(?:matrix|vector).*>|\d+ x \d+ (?:dense|sparse) matrix"


def starts_with_an_empty_cell(paste: Paste, title: list[Token]) -> bool:
    """Whether a title begins like the header that R and pandas put above row names: `"","V1"`."""
    start = paste.text.rfind("\n", 0, title[0].offset) + 1
    return re.match(r'(?:"")?[,;\t]', paste.text[start:]) is not None


def warn_of_later_commands(paste: Paste, end_of_data: int) -> None:
    """A command such as `G = G.transpose()` may change typed data, and nothing is evaluated."""
    for (start, stop), (following, _) in pairwise([*paste.commands, (len(paste.text), 0)]):
        is_question = bool(paste.text[stop:following].strip())
        computes = re.search(r"\w *[.(^'*]", paste.text[start:stop])  # G.T, Transpose(G) or G'
        if start > end_of_data and computes and not is_question:
            paste.warn(start, "passed over this command, and read the data as they were typed")


def warn_of_title(paste: Paste, cells: list[Token], width: int) -> bool:
    """Warn if a title may be a misspelt row, or the header of other rows. Say whether it may."""
    words = [cell for cell in cells if cell.kind == "word"]
    has_elements = len(words) < len(cells)
    if len(cells) == width > 2 and has_elements and len({word.text for word in words}) == 1:
        raise unreadable(paste, words[0])
    shown = quoted(" ".join(cell.text for cell in cells))
    if len(cells) > width and not has_elements and _names_columns(paste, cells):
        problem = f"the header {shown} has {len(cells)} columns, and the rows have only {width}"
        paste.warn(cells[0].offset, problem)
        return True
    if len(cells) == width or (len(cells) > width and has_elements):
        paste.warn(cells[0].offset, f"passed over {shown} as a title")
        return True
    return False


def _names_columns(paste: Paste, cells: list[Token]) -> bool:
    """Whether words are parted as the cells of a table are, or numbered like V1 V2 V3."""
    gaps = (paste.text[a.offset : b.offset] for a, b in pairwise(cells))
    is_numbered = all(cell.text[-1].isdecimal() for cell in cells)
    return is_numbered or all(re.search(r"[,;\t]", gap) for gap in gaps)


def unreadable(paste: Paste, token: Token) -> InputError:
    """The error for a token that is no element, with the likeliest reason."""
    line = paste.text[paste.text.rfind("\n", 0, token.offset) + 1 :].partition("\n")[0]
    problem = "it is not an element in any notation read here"
    if token.text == "'":
        problem = "it transposes in MATLAB, and nothing is evaluated; paste the transposed matrix"
    elif re.fullmatch(r"\.\.\.+|…|\\[cldv]?dots", token.text):  # ... or \cdots
        problem = "the printout is abridged; print or save it whole"
    elif re.match(r"\s*Columns? \d", line):  # Columns 5 through 8
        problem = "MATLAB has cut the matrix into blocks of columns; print it with mat2str"
    elif re.search(_SUMMARY, line):
        problem = "this is a summary without the entries; use Display in GAP, or .str() in Sage"
    elif paste.text.startswith("(", token.offset + len(token.text)):
        problem = "functions are not evaluated; paste the result"
    return paste.error(token.offset, f"cannot read {quoted(token.text)}: {problem}")
