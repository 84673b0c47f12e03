"""Cuts a pasted text into tokens, and passes over what is not data."""

from __future__ import annotations

import json
import re
from bisect import bisect_right
from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

from polargrass.base.text_files import COMMENT_SIGN, error_at
from polargrass.fields import Field
from polargrass.notation import dialects, elements, statements, transcript
from polargrass.notation.paste import Integers, Paste, Stretch, blanked

# From # or // on, or a line that starts with % or ```
_COMMENT = rf"(?:{COMMENT_SIGN}|//|^[ \t]*(?:%|```)).*"
_JSON_KEYS = ("matrices", "matrix", "words", "word", "messages", "message", "G")
_MAX_TITLE_LINES = 20

# The kinds of token, in the order in which they are tried. A *word* is any text that is no element.
_KINDS = {
    # Spaces, the bar between blocks, and the `G :=` before a bracket.
    "skip": r"[^\S\n]+|[\ufeff\u200b|]|[A-Za-z_]\w{0,40} ?:?=(?=\s{0,999}[\[({])",
    "open": r"[\[({]",
    "close": r"[\])}]",
    "newline": r"\n",
    "separator": r"[,;]",
    "decimal": r'"\d+,\d+"',  # a spreadsheet's "1,0"
    "quote": r"\"|(?<![\])}])'",  # after a bracket, ' transposes
    "element": "",  # it depends on the names that the text declares
    "word": r"[^\s,;\[\](){}\"']+|'",
}
CELLS = ("element", "word", "decimal")


class Token(NamedTuple):
    """A piece of the text, of one of the `_KINDS`, with what its constructor says of it."""

    kind: str
    text: str
    offset: int
    around: Stretch = Stretch(0, 0)


class Parts(NamedTuple):
    """A text's tokens. A transcript has data in what was printed, or else in what was typed."""

    printed: list[list[Token]]  # one list for the output of each command
    typed: list[list[Token]]
    titles: list[list[Token]]


def prepared(text: str, field: Field) -> Paste:
    """The text without comments, prompts, declarations and constructors."""
    paste = Paste(text, field)
    if text.lstrip().lower().startswith("%%matrixmarket"):  # it would pass for a comment
        raise paste.error(0, "this is the format Matrix Market; save the matrix as plain rows")
    for comment in paste.matches(_COMMENT):
        paste.blank(*comment.span())
        for offset, said in statements.other_orders(paste, comment[0]):
            paste.warn(
                comment.start() + offset, f"a comment says {said}, and the work is over {field}"
            )
    if brace := re.match(r'\s*(?=\{\s*")', paste.text):
        statements.check(paste)
        paste.text = _json_member(paste, brace.end())
        return paste
    dialects.latex(paste)
    paste.join_lines()
    transcript.find_commands(paste)
    statements.check(paste)
    statements.read_names(paste)
    for dialect in dialects.DIALECTS:
        dialect(paste)
    return paste


def _json_member(paste: Paste, brace: int) -> str:
    """The text with all blanked but the member of a JSON object that holds the data."""
    decoder = json.JSONDecoder(parse_int=str, parse_float=str)
    text = paste.original
    try:
        members, end = decoder.raw_decode(text, brace)
        if re.sub(_COMMENT, "", text[end:], flags=re.MULTILINE).strip():
            raise paste.error(end, "more follows the JSON object")
        lists = [key for key, value in members.items() if isinstance(value, list)]
        key = next((k for k in _JSON_KEYS if k in lists), lists[0] if len(lists) == 1 else None)
        places = list(re.finditer(rf'"{re.escape(key)}"\s*:\s*(?=\[)', text)) if key else []
        if len(places) != 1:
            raise paste.error(
                0, f"a JSON object needs its data under one of {', '.join(_JSON_KEYS)}"
            )
        start = places[0].end()
        return blanked(text[:start]) + text[start : decoder.raw_decode(text, start)[1]]
    except json.JSONDecodeError as error:
        raise error_at(text, error.pos, f"bad JSON: {error.msg}") from None
    except RecursionError:
        raise paste.error(0, "the text is nested too deeply") from None


def _scan(paste: Paste) -> Iterator[Token]:
    kinds = _KINDS | {"element": elements.pattern(paste.names)}
    pattern = re.compile("|".join(f"(?P<{kind}>{text})" for kind, text in kinds.items()))
    found = [m for m in pattern.finditer(paste.text) if m.lastgroup not in ("skip", "quote")]
    for match, around in zip(found, paste.stretches_at([m.start() for m in found]), strict=True):
        if around.integers is Integers.CHARACTER and match.lastgroup in CELLS:
            yield from (
                Token("element", c, at, around) for at, c in enumerate(match[0], match.start())
            )
        else:
            yield Token(match.lastgroup or "", match[0], match.start(), around)


def parts_of(paste: Paste) -> Parts:
    """Sort the tokens by whether they were typed or printed. Without prompts, all is printed."""
    parts = Parts([], [], [])
    bounds = [offset for command in paste.commands for offset in command]
    for place, group in groupby(_scan(paste), lambda token: bisect_right(bounds, token.offset)):
        tokens = list(group)
        if place % 2 == 0:  # between two commands
            parts.printed.append(_after_titles(tokens, parts.titles))
        else:
            parts.typed.extend(filter(_holds_data, _statements(tokens)))
    blank = ("newline", "separator")
    return parts._replace(printed=[p for p in parts.printed if any(t.kind not in blank for t in p)])


def _statements(command: list[Token]) -> Iterator[list[Token]]:
    """Split a command at the semicolons outside its brackets."""
    start = depth = 0
    for at, token in enumerate(command):
        depth += (token.kind == "open") - (token.kind == "close")
        if token.text == ";" and not depth:
            yield command[start:at]
            start = at + 1
    yield command[start:]


def labels_of(paste: Paste) -> tuple[str, ...]:
    """The names that the text assigns to, its commands and its comments."""
    names = re.findall(r"(?m)^[ \t]*([^\W\d]\w{0,40}) ?:?=", paste.original)
    lines = paste.original.split("\n")
    commands = (lines[paste.text.count("\n", 0, start)] for start, _ in paste.commands[-1:])
    return (*names, *commands, *re.findall(_COMMENT, paste.original, re.MULTILINE))


def cells_in(tokens: list[Token]) -> list[Token]:
    return [token for token in tokens if token.kind in CELLS]


def _holds_data(command: list[Token]) -> bool:
    """Whether it has a list of elements, unlike `Display(M)` or `M[1,2]`."""
    # Each token as the first letter of its kind, but for [ and (. Then a list starts like `[ese`,
    # unless it follows a word or a closing bracket, as an index does.
    kinds = "".join(token.text if token.text in "[(" else token.kind[0] for token in command)
    plain = re.fullmatch(r"[edsn]*", kinds) and len(cells_in(command)) > 1
    return bool(plain or re.search(r"(?<![wc])\[n*\(?e[sn]*[ew]|^\(e[sn]*e", kinds))


def _after_titles(tokens: list[Token], titles: list[list[Token]]) -> list[Token]:
    """The tokens from the first line of data on. The lines before it are added to `titles`."""
    start = count = 0
    while start < len(tokens) and count <= _MAX_TITLE_LINES:
        stop = next(
            (i for i in range(start, len(tokens)) if tokens[i].kind == "newline"), len(tokens)
        )
        if line := [token for token in tokens[start:stop] if token.kind != "separator"]:
            if not _is_title(line):
                break
            titles.append(line)
            count += 1
        start = stop + 1
    return tokens[start:]


def _is_title(line: list[Token]) -> bool:
    """Whether a line is mostly words. A row with a slip in it is no title, and must not vanish."""
    cells = cells_in(line)
    words = sum(token.kind == "word" for token in cells)
    if not words or line[0].text == "[" or any(re.match(r"Z\(|#", token.text) for token in cells):
        return False
    # Prose has three letters in a row.
    prose = [bool(t.kind == "word" and re.search(r"[^\W\d]{3}", t.text)) for t in cells]
    if not any(prose) and any(token.kind != "word" and token.text[0].isdigit() for token in cells):
        return False  # numbers beside short words may be a row in a notation that we do not know
    allowance = 2 if prose[0] else 0  # as in: Matrix 2 4
    return len(cells) - words < words + allowance
