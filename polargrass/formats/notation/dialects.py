"""What each system writes around its data. A dialect takes that out, and notes what it means."""

from __future__ import annotations

import re
from collections.abc import Iterator

from polargrass.formats.notation import elements, statements
from polargrass.formats.notation.paste import Integers, Paste, Stretch
from polargrass.formats.notation.statements import FIELD, NAME

_GAP = r"\s{0,99}"
_RING = rf"(?:{FIELD}|(?:Zmod|Integers|IntegerModRing)\(\d{{0,20}}\)|{NAME})"
_NEXT = rf"{_GAP},{_GAP}"
_LAST_ARGUMENT = rf"(?:{_NEXT}(?P<ring>{_RING}))?"

_CHARACTERS = 36

# MATLAB's default polynomial for GF(2^m) is the Conway polynomial for just these m.
_MATLAB_CONWAY = (1, 2, 3, 4, 5, 8, 9, 11, 13)


def _calls(
    paste: Paste, head: str, tail: str = ""
) -> Iterator[tuple[re.Match[str], re.Match[str], range]]:
    """Take out each `head [data] tail )`, and give the two matches with the offsets of the data.

    The data may also be a variable that was set to a list.
    """
    ending, variable = re.compile(rf"{tail}{_GAP}\)"), re.compile(NAME)
    for match in paste.matches(rf"(?<![\w.]){head}{_GAP}(?=\[|{NAME} ?[,)])"):
        if name := variable.match(paste.text, match.end()):
            if (rest := ending.match(paste.text, name.end())) and (
                data := paste.list_named(name[0], match.start())
            ):
                paste.blank(match.start(), rest.end())
                yield match, rest, data
        elif (end := paste.closing(match.end())) and (rest := ending.match(paste.text, end + 1)):
            paste.blank(*match.span())
            paste.blank(*rest.span())
            yield match, rest, range(match.end(), end + 1)


def _unwrap(paste: Paste, head: str, tail: str = "", integers: Integers | None = None) -> None:
    for _, _, data in _calls(paste, head, tail):
        if integers:
            paste.mark(Stretch(data.start, data.stop, integers))


def latex(paste: Paste) -> None:
    environment = r"\{(?:[pbvBV]?matrix|smallmatrix|array)\}"
    opening = rf"\\begin{environment}(?:\{{(?:[rcl| ]+|\*\{{\d+\}}\{{[rcl]\}})\}})?"
    for match in paste.matches(rf"({opening})((?:[^\\]|\\(?!end|begin))*+)(\\end{environment})"):
        paste.blank(*match.span(1), "[")
        paste.blank(*match.span(3), "]")
        for part in re.finditer(
            r"(&|\\\\(?:\[\w+\])?|\\hline)|((?:[^&\\\n]|\\(?!\\|hline))+)", match[2]
        ):
            start, stop = (match.start(2) + offset for offset in part.span())
            squeezed = re.sub(r"\s|\\[,;!]", "", part[0])  # spaces mean nothing inside a cell
            cell = squeezed.rjust(len(part[0]) - len(part[0].lstrip()) + len(squeezed))[
                -len(part[0]) :
            ]
            paste.blank(
                start, stop, {"&": ",", "\\\\": ";", "\\h": ""}[part[0][:2]] if part[1] else cell
            )
    if r"\begin" in paste.original:
        paste.blank_all(
            r"\\(?:left|right)(?:\\?[()\[\]|.])|\\[\[\]()]|\$(?!\.1)|\\(?:begin|end)\{equation\*?\}"
        )


def _scale(paste: Paste, start: int, stop: int, element: str) -> None:
    paste.mark(Stretch(start, stop, Integers.RESIDUE, "" if element[0] == "O" else element))


def gap(paste: Paste) -> None:
    """GAP, with GUAVA and FinInG."""
    factor = (
        rf"(?:Z\( ?\d{{1,20}}(?: ?[\^,] ?\d{{1,20}})? ?\)(?:\^-?\d{{1,20}})?|One\( ?{_RING} ?\))"
    )
    openers = (
        {paste.closing(m.start()): m.start() for m in paste.matches(r"\[")}
        if "*" in paste.text
        else {}
    )
    for match in paste.matches(rf"(?<=\]){_GAP}\* ?({factor})|({factor}) ?\*{_GAP}(?=\[)"):
        ends = (
            (openers.get(match.start() - 1), match.start())
            if match[1]
            else (match.end(), paste.closing(match.end()))
        )
        if ends[0] is not None and ends[1] is not None:
            paste.blank(*match.span())
            _scale(paste, ends[0], ends[1], match[1] or match[2])
    for match in paste.matches(rf"(?<![\w.])({NAME}) ?\* ?({factor})|({factor}) ?\* ?({NAME})"):
        if data := paste.list_named(match[1] or match[4], match.start()):
            paste.blank(*match.span())
            _scale(paste, data.start, data.stop, match[2] or match[3])
    _unwrap(paste, rf"New(?:Matrix|(?:Row)?Vector)\({_GAP}\w+{_NEXT}{_RING}{_NEXT}(?:\d+{_NEXT})?")
    _unwrap(
        paste, rf"(?:Immutable(?:Matrix|Vector)|VectorSpaceToElement)\({_GAP}(?:\d+|{_RING}){_NEXT}"
    )
    for _, rest, data in _calls(paste, r"CVec\(", r", ?(\d{1,9}(?:, ?\d{1,9})?)"):
        if (order := elements.order_in(rest[1])) not in elements.subfields(paste.field):
            said = f"GF({rest[1].replace(',', '^').replace(' ', '')})"
            raise paste.error(
                rest.start(), f"the text says {said}, and the work is over {paste.field}"
            )
        paste.mark(Stretch(data.start, data.stop, subfield=order))
    _unwrap(
        paste,
        rf"(?:\w{{1,40}} ?:= ?)?rec\({_GAP}matrix ?:=",
        rf"(?:{_NEXT}\w+ ?:= ?(?:{FIELD}|[\w\"]+))*",
    )
    _unwrap(paste, r"(?:GeneratorMatCode|Display|Print)\(", _LAST_ARGUMENT)
    for _, rest, data in _calls(paste, r"Codeword\(", _LAST_ARGUMENT):
        meaning = Integers.RESIDUE if paste.field.degree == 1 else Integers.SORTED
        paste.mark(Stretch(data.start, data.stop, meaning if rest["ring"] else Integers.PRIME))
    _compact_rows(paste)
    paste.blank_all(r"^[ \t]*a (?:linear|cyclic) \[\d.*$")
    paste.blank_all(r"^[ \t]*<a (?:point|line|plane|solid|proj\. \d+-space) in .*>$")


def _compact_rows(paste: Paste) -> None:
    """FinInG displays an entry as one character, in fields of up to 36 elements."""
    row = r"\[[.0-9a-z]{2,}+\]"
    if paste.field.order > _CHARACTERS:
        return
    for match in paste.matches(rf"^[ \t]*\[{row}(?:\n {{1,9}}{row})*+\n\]"):
        paste.mark(Stretch(*match.span(), Integers.CHARACTER))
    for match in paste.matches(rf"^[ \t]*({row})(?=[ \t]*$)"):
        inside = match[1][1:-1]
        if re.fullmatch(r"[1-9]\d?\.?0*|0\.0*", inside) and float(inside) < paste.field.order:
            if not re.search(r"^(?:gap|brk\w*)>", paste.original, re.MULTILINE):
                continue  # GAP would print spaces around one number, and other systems do not
        elif re.fullmatch(r"alpha|omega|nan|null|\d?(?:[aw]|z\d?)|\d.*e\d+", inside):
            continue
        if "0" not in inside:  # it shows zero as a point
            paste.mark(Stretch(*match.span(), Integers.CHARACTER))


def sage_and_magma(paste: Paste) -> None:
    """They share most constructors, in which an integer is a residue."""
    sizes = rf"(?:(?P<first>\d{{1,9}}){_NEXT})?(?:(?P<second>\d{{1,9}}){_NEXT})?"
    for head, _, data in _calls(
        paste, rf"(?P<name>[mM]atrix|[vV]ector)\({_GAP}(?P<ring>{_RING}){_NEXT}{sizes}"
    ):
        meaning = Integers.PRIME if head["ring"] in ("ZZ", "QQ", "Integers()") else Integers.RESIDUE
        rows, columns = int(head["first"] or 0), int(head["second"] or 0)
        if rows and not columns and head["name"] != "matrix":
            if head["name"] == "Matrix" and ":=" not in paste.original:
                problem = "one size counts the rows in Sage and the columns in Magma; give both"
                raise paste.error(head.start("first"), problem)
            rows, columns = 0, rows
        paste.mark(Stretch(data.start, data.stop, meaning, "", rows, columns))
    _unwrap(paste, r"(?:LinearCode|codes\.LinearCode)\(")
    for match in paste.matches(rf"(?<=\[){_GAP}{_RING} ?\|"):  # the universe of a sequence
        if (close := paste.closing(match.start() - 1)) and not re.match(
            elements.pattern(paste.names), match[0].strip()
        ):
            paste.blank(*match.span())
            paste.mark(Stretch(match.start(), close, Integers.RESIDUE))
    space = rf"[KR]MatrixSpace\( ?{_RING}, ?(\d{{1,9}}), ?(\d{{1,9}}) ?\)|"
    space += rf"VectorSpace\( ?{_RING}, ?\d+ ?\)|\bV"
    for match in paste.matches(rf"(?:{space}) ?!{_GAP}(?=\[)"):
        paste.blank(*match.span())
        shape = int(match[1] or 0), int(match[2] or 0)
        paste.mark(
            Stretch(match.end(), paste.closing(match.end()) or 0, Integers.RESIDUE, "", *shape)
        )
    for match in paste.matches(r"(?<![\w.])[FKk](?:\( ?(-?\d{1,20}) ?\)| ?! ?(-?\d{1,20}))"):
        paste.blank(*match.span(), match[1] or match[2])
        paste.mark(Stretch(*match.span(), Integers.RESIDUE))
    paste.blank_all(
        r"^[ \t]*(?:\[\d+, \d+(?:, \d+)?\] (?:[\w -]+ )?[Cc]ode over .*|"
        r"(?:Generator|Basis|User basis) matrix:|Echelonized basis:|"
        r"Vector space of (?:degree|dimension) \d.*|Finite [Ff]ield (?:in \w+ )?of size .*)$"
    )


def python(paste: Paste) -> None:
    """NumPy and galois, whose integers are the elements' numbers."""
    scalar = r"(?:GF|np\.u?int\d+|np\.float\d+)\(([^(),\[\]\n]{1,80}?)(?:, order=[\d^*]+)?\)"
    for match in paste.matches(rf"(?<![\w.])(?=np\.|GF\([^()\[\]\n]{{1,80}}, order=){scalar}"):
        paste.blank(*match.span(), match[1])
    options = rf"(?:{_NEXT}(?:order|dtype|shape) ?= ?(?:[\w^*.]+|\([\d, ]*\)))*"
    _unwrap(
        paste,
        rf"(?:(?:np\.)?array|GF\d*|[mM]atrix|[vV]ector|{FIELD})\(",
        rf"(?:{_NEXT}{FIELD})?{options}",
    )
    if paste.field.degree == 1 and "α" not in paste.names:  # galois's power display
        paste.declare("α", 0, f"Z({paste.field.order})")
    paste.blank_all(r"^(?:Galois Field:\n(?:  \w+: .*\n?)+|<class 'galois\.GF\(.*>$)")


def matlab(paste: Paste) -> None:
    field = paste.field
    argument = rf"(?:{_NEXT}(\w{{1,9}}))?"
    for _, rest, _ in _calls(paste, r"gf\(", 2 * argument):
        degree, polynomial = (statements.value_in(paste, rest, group) for group in (1, 2))
        if min(degree := degree or 1, 17) != field.degree or field.characteristic != 2:
            raise paste.error(
                rest.start(), f"the text says GF(2^{degree}), and the work is over {field}"
            )
        if polynomial != field.polynomial if polynomial else degree not in _MATLAB_CONWAY:
            given = (
                f"the polynomial of number {polynomial}"
                if polynomial
                else "MATLAB's default polynomial"
            )
            raise paste.error(rest.start(), statements.other_polynomial(paste, given))
    paste.blank_all(rf"^[ \t]*(?:(?:{FIELD} )?array\. (?:Primitive.*)?|Array elements =[ \t]*)$")


DIALECTS = (gap, sage_and_magma, python, matlab)
