"""Tells what a person typed from what the system printed."""

from __future__ import annotations

import re

from polargrass.notation.paste import Paste

_PROMPT = r"gap>|brk(?:_\d+)?>|sage:|magma>|>>>?|In \[\d+\]:"  # gap>, >>> or In [3]:
_CONTINUATION = r"\.\.\.\.:| *\.\.\.:|>|\.\.\.(?= |$)"  # ....:, > or ...
_LINE = rf"^(?:(?P<prompt>{_PROMPT})|(?P<more>{_CONTINUATION})|(?P<out>Out\[\d+\]:)).*"


def find_commands(paste: Paste) -> None:
    """Take the prompts out, and note where the commands are."""
    for match in paste.matches(_LINE):
        kind = match.lastgroup or ""
        inside = bool(paste.commands) and match.start() < paste.commands[-1][1]
        if kind == "more" and match[kind] == "..." and not inside:
            continue  # rows were left out
        paste.blank(*match.span(kind))
        if kind != "out" and not inside:
            paste.commands.append((match.start(), _end_of(paste, match)))


def _end_of(paste: Paste, line: re.Match[str]) -> int:
    """The offset at which a command ends: that of the line in which its brackets have closed."""
    stop = at = line.end()
    for opener in re.finditer(r"[\[(]", line[0]):
        at = max(at, paste.closing(line.start() + opener.start()) or 0)
    if at > stop:
        line_end = paste.text.find("\n", at)
        stop = len(paste.text) if line_end < 0 else line_end
    return stop
