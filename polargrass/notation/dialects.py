"""What each system writes around its data. A dialect blanks that, and notes what it means.

For `matrix(GF(3), [[1, -1]])` the text `[[1, -1]]` is left, with a `Stretch` that says its integers
are taken modulo p. Above each pattern stands a text that it matches.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from polargrass.notation import elements, statements
from polargrass.notation.paste import Integers, Paste, Stretch
from polargrass.notation.statements import FIELD, NAME

_SPACE = r"\s{0,99}"
_COMMA = rf"{_SPACE},{_SPACE}"
# GF(9), Zmod(5) or F
_RING = rf"(?:{FIELD}|(?:Zmod|Integers|IntegerModRing)\(\d{{0,20}}\)|{NAME})"
_MAYBE_RING = rf"(?:{_COMMA}(?P<ring>{_RING}))?"
# Z(9), Z(3^2)^5 or One(F)
_GAP_SCALAR = (
    rf"(?:Z\( ?\d{{1,20}}(?: ?[\^,] ?\d{{1,20}})? ?\)(?:\^-?\d{{1,20}})?|One\( ?{_RING} ?\))"
)

_LONGEST_ASSIGNMENT = 50  # characters of `name := `
_CHARACTERS = 36  # 0 to 9 and a to z
# MATLAB's default polynomial for GF(2^m) is the Conway polynomial for just these m.
_MATLAB_CONWAY = (1, 2, 3, 4, 5, 8, 9, 11, 13)


class _Call(NamedTuple):
    """A constructor around data."""

    head: re.Match[str]  # its name, and the arguments before the data
    tail: re.Match[str]  # the arguments after them
    data: range  # the offsets of their list


def _calls(paste: Paste, head: str, tail: str = "") -> Iterator[_Call]:
    """Find and blank each `head [data] tail )`. The data may also be a variable set to a list."""
    ending, variable = re.compile(rf"{tail}{_SPACE}\)"), re.compile(NAME)
    for match in paste.matches(rf"(?<![\w.]){head}{_SPACE}(?=\[|{NAME} ?[,)])"):
        if name := variable.match(paste.text, match.end()):
            rest = ending.match(paste.text, name.end())
            if rest and (data := paste.list_named(name[0], match.start())):
                # The `C :=` before such a call would be left with nothing after it.
                before = paste.text[max(0, match.start() - _LONGEST_ASSIGNMENT) : match.start()]
                assigned = re.search(rf"(?<![\w.]){NAME} ?:?= ?\Z", before)
                paste.blank(match.start() - (len(assigned[0]) if assigned else 0), rest.end())
                yield _Call(match, rest, data)
        elif (end := paste.closing(match.end())) and (rest := ending.match(paste.text, end + 1)):
            paste.blank(*match.span())
            paste.blank(*rest.span())
            yield _Call(match, rest, range(match.end(), end + 1))


def _unwrap(paste: Paste, head: str, tail: str = "") -> None:
    """Blank a constructor that says nothing about its data."""
    list(_calls(paste, head, tail))


def latex(paste: Paste) -> None:
    r"""Turn \begin{pmatrix} 1 & 0 \\ 0 & 1 \end{pmatrix} into [1, 0; 0, 1]."""
    environment = r"\{(?:[pbvBV]?matrix|smallmatrix|array)\}"
    # \begin{bmatrix}, \begin{array}{cc|c} or \begin{array}{*{27}{c}}
    opening = rf"\\begin{environment}(?:\{{(?:[rcl| ]+|\*\{{\d+\}}\{{[rcl]\}})\}})?"
    # Group 1 is &, \\, \\[2pt] or \hline, and group 2 is a cell between those.
    pieces = r"(&|\\\\(?:\[\w+\])?|\\hline)|((?:[^&\\\n]|\\(?!\\|hline))+)"
    separators = {"&": ",", "\\\\": ";", "\\h": ""}
    for match in paste.matches(rf"({opening})((?:[^\\]|\\(?!end|begin))*+)(\\end{environment})"):
        paste.blank(*match.span(1), "[")
        paste.blank(*match.span(3), "]")
        for piece in re.finditer(pieces, match[2]):
            start, stop = (match.start(2) + offset for offset in piece.span())
            paste.blank(start, stop, separators[piece[0][:2]] if piece[1] else _squeezed(piece[0]))
    if r"\begin" in paste.original:
        # \left(, \], $ or \begin{equation*}; but not the $ of Magma's $.1
        paste.blank_all(
            r"\\(?:left|right)(?:\\?[()\[\]|.])|\\[\[\]()]|\$(?!\.1)|\\(?:begin|end)\{equation\*?\}"
        )


def _squeezed(cell: str) -> str:
    r"""A LaTeX cell without its inner spaces and \, which mean nothing. It keeps its indent."""
    indent = len(cell) - len(cell.lstrip())
    return " " * indent + re.sub(r"\s|\\[,;!]", "", cell)


def gap(paste: Paste) -> None:
    """GAP, with GUAVA and FinInG."""
    _gap_products(paste)
    # NewMatrix(IsCMatRep, GF(9), 2, [...])
    new = r"New(?:Matrix|(?:Row)?Vector)"
    _unwrap(paste, rf"{new}\({_SPACE}\w+{_COMMA}{_RING}{_COMMA}(?:\d+{_COMMA})?")
    # ImmutableMatrix(9, [...]) or VectorSpaceToElement(space, [...])
    wrapper = r"(?:Immutable(?:Matrix|Vector)|VectorSpaceToElement)"
    _unwrap(paste, rf"{wrapper}\({_SPACE}(?:\d+|{_RING}){_COMMA}")
    # CVec([...], 3, 2) or CVec([...], 9)
    for _, tail, data in _calls(paste, r"CVec\(", r", ?(\d{1,9}(?:, ?\d{1,9})?)"):
        if (order := elements.order_in(tail[1])) not in elements.subfields(paste.field):
            said = f"GF({tail[1].replace(',', '^').replace(' ', '')})"
            problem = f"the text says {said}, and the work is over {paste.field}"
            raise paste.error(tail.start(), problem)
        paste.mark(Stretch(data.start, data.stop, subfield=order))
    # form := rec( matrix := [...], basefield := GF(9), type := "hermitian" )
    members = rf"(?:{_COMMA}\w+ ?:= ?(?:{FIELD}|[\w\"]+))*"
    _unwrap(paste, rf"(?:\w{{1,40}} ?:= ?)?rec\({_SPACE}matrix ?:=", members)
    # GeneratorMatCode([...], GF(9)) or Display([...])
    _unwrap(paste, r"(?:GeneratorMatCode|Display|Print)\(", _MAYBE_RING)
    # Codeword([...], GF(9))
    for _, tail, data in _calls(paste, r"Codeword\(", _MAYBE_RING):
        meaning = Integers.MODULO_P if paste.field.degree == 1 else Integers.SORTED
        paste.mark(Stretch(data.start, data.stop, meaning if tail["ring"] else Integers.PRIME))
    _compact_rows(paste)
    # a linear [27,6,12]10..15 code defined by generator matrix over GF(4)
    paste.blank_all(r"^[ \t]*a (?:linear|cyclic) \[\d.*$")
    # What Display prints around a form's matrix: Hyperbolic quadratic form; Witt Index: 2
    if re.search(r"(?m)^Gram Matrix:", paste.text):
        paste.blank_all(
            r"^(?:[A-Z][\w -]* form|Gram Matrix:|Witt Index: \d+|Polynomial: .*)[ \t]*$"
        )
    # <a line in H(3, 2^2)>
    paste.blank_all(r"^[ \t]*<a (?:point|line|plane|solid|proj\. \d+-space) in .*>$")


def _gap_products(paste: Paste) -> None:
    """A list of integers times a scalar, which is how GAP's users write a matrix over a field."""

    def scale(start: int, stop: int, scalar: str) -> None:
        factor = "" if scalar.startswith("One") else scalar
        paste.mark(Stretch(start, stop, Integers.MODULO_P, factor))

    brackets = paste.matches(r"\[") if "*" in paste.text else ()
    openers = {paste.closing(bracket.start()): bracket.start() for bracket in brackets}
    # [...] * Z(9) or Z(9) * [...]
    after, before = rf"(?<=\]){_SPACE}\* ?({_GAP_SCALAR})", rf"({_GAP_SCALAR}) ?\*{_SPACE}(?=\[)"
    for match in paste.matches(f"{after}|{before}"):
        start = openers.get(match.start() - 1) if match[1] else match.end()
        stop = match.start() if match[1] else paste.closing(match.end())
        if start is not None and stop is not None:
            paste.blank(*match.span())
            scale(start, stop, match[1] or match[2])
    # M * Z(9) or Z(9) * M
    after, before = rf"(?<![\w.])({NAME}) ?\* ?({_GAP_SCALAR})", rf"({_GAP_SCALAR}) ?\* ?({NAME})"
    for match in paste.matches(f"{after}|{before}"):
        if data := paste.list_named(match[1] or match[4], match.start()):
            paste.blank(*match.span())
            scale(data.start, data.stop, match[2] or match[3])


def _compact_rows(paste: Paste) -> None:
    """FinInG displays an entry as one character, in fields of up to 36 elements."""
    row = r"\[[.0-9a-z]{2,}+\]"  # [.13a]
    if paste.field.order > _CHARACTERS:
        return
    # Several rows, one a line, inside a further bracket.
    for match in paste.matches(rf"^[ \t]*\[{row}(?:\n {{1,9}}{row})*+\n\]"):
        paste.mark(Stretch(*match.span(), Integers.CHARACTER))
    # One row alone, unless it reads as a single element: [12], [1.0], [alpha] or [2a].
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
    """Sage and Magma share most constructors, in which an integer is taken modulo p."""
    # matrix(GF(9), 2, 3, [...]), Matrix(F, [...]) or vector(F, [...])
    sizes = rf"(?:(?P<first>\d{{1,9}}){_COMMA})?(?:(?P<second>\d{{1,9}}){_COMMA})?"
    constructor = rf"(?P<name>[mM]atrix|[vV]ector)\({_SPACE}(?P<ring>{_RING}){_COMMA}{sizes}"
    for head, _, data in _calls(paste, constructor):
        meaning = (
            Integers.PRIME if head["ring"] in ("ZZ", "QQ", "Integers()") else Integers.MODULO_P
        )
        rows, columns = int(head["first"] or 0), int(head["second"] or 0)
        if rows and not columns and head["name"] != "matrix":
            if head["name"] == "Matrix" and ":=" not in paste.original:
                problem = "one size counts the rows in Sage and the columns in Magma; give both"
                raise paste.error(head.start("first"), problem)
            rows, columns = 0, rows
        paste.mark(Stretch(data.start, data.stop, meaning, rows=rows, columns=columns))
    _unwrap(paste, r"(?:LinearCode|codes\.LinearCode)\(")
    _magma_coercions(paste)
    # [5, 2, 3] "A name" Linear Code over GF(2); Generator matrix:; Vector space of degree 4 and …
    paste.blank_all(
        r'^[ \t]*(?:\[\d+, \d+(?:, \d+)?\] (?:"[^"\n]*" )?(?:[\w -]+ )?[Cc]ode over .*|'
        r"(?:Generator|Basis|User basis) matrix:|Echelonized basis:|"
        r"Vector space of (?:degree|dimension) \d.*|Finite [Ff]ield (?:in \w+ )?of size .*)$"
    )


def _magma_coercions(paste: Paste) -> None:
    """The ways in which Magma says that integers are meant as elements of a field."""
    # The `F |` in [F | 1, 2]
    for match in paste.matches(rf"(?<=\[){_SPACE}{_RING} ?\|"):
        close = paste.closing(match.start() - 1)
        if close and not re.match(elements.pattern(paste.names), match[0].strip()):
            paste.blank(*match.span())
            paste.mark(Stretch(match.start(), close, Integers.MODULO_P))
    # KMatrixSpace(F, 2, 3) ! [...], VectorSpace(F, 3) ! [...] or V![...]
    space = rf"[KR]MatrixSpace\( ?{_RING}, ?(\d{{1,9}}), ?(\d{{1,9}}) ?\)|"
    space += rf"VectorSpace\( ?{_RING}, ?\d+ ?\)|\bV"
    for match in paste.matches(rf"(?:{space}) ?!{_SPACE}(?=\[)"):
        paste.blank(*match.span())
        rows, columns = int(match[1] or 0), int(match[2] or 0)
        stop = paste.closing(match.end()) or 0
        paste.mark(Stretch(match.end(), stop, Integers.MODULO_P, rows=rows, columns=columns))
    # F!2, or Sage's F(2)
    for match in paste.matches(r"(?<![\w.])[FKk](?:\( ?(-?\d{1,20}) ?\)| ?! ?(-?\d{1,20}))"):
        paste.blank(*match.span(), match[1] or match[2])
        paste.mark(Stretch(*match.span(), Integers.MODULO_P))


def python(paste: Paste) -> None:
    """NumPy and galois, whose integers are the elements' numbers."""
    # np.int64(3) or GF(3, order=3^2); a bare GF(3) is a field
    scalar = r"(?:GF|np\.u?int\d+|np\.float\d+)\(([^(),\[\]\n]{1,80}?)(?:, order=[\d^*]+)?\)"
    for match in paste.matches(rf"(?<![\w.])(?=np\.|GF\([^()\[\]\n]{{1,80}}, order=){scalar}"):
        paste.blank(*match.span(), match[1])
    # array([...], dtype=uint8), GF([...], order=3^2) or galois.GF(9)([...])
    options = rf"(?:{_COMMA}(?:order|dtype|shape) ?= ?(?:[\w^*.]+|\([\d, ]*\)))*"
    constructor = rf"(?:(?:np\.)?array|GF\d*|[mM]atrix|[vV]ector|{FIELD})\("
    _unwrap(paste, constructor, rf"(?:{_COMMA}{FIELD})?{options}")
    if paste.field.degree == 1 and "α" not in paste.names:  # galois's power display
        paste.declare("α", 0, f"Z({paste.field.order})")
    # The printout of GF.properties, or <class 'galois.GF(3^2)'>
    paste.blank_all(r"^(?:Galois Field:\n(?:  \w+: .*\n?)+|<class 'galois\.GF\(.*>$)")


def matlab(paste: Paste) -> None:
    """MATLAB's gf arrays, which must be over this field and with the Conway polynomial."""
    field = paste.field
    # gf([...], 4, 19), where both the degree and the polynomial may be left out
    argument = rf"(?:{_COMMA}(\w{{1,9}}))?"
    for _, tail, _ in _calls(paste, r"gf\(", 2 * argument):
        degree = statements.value_in(paste, tail, 1) or 1
        polynomial = statements.value_in(paste, tail, 2)
        if (field.characteristic, field.degree) != (2, degree):
            problem = f"the text says GF(2^{degree}), and the work is over {field}"
            raise paste.error(tail.start(), problem)
        if polynomial and polynomial != field.polynomial:
            given = f"the polynomial of number {polynomial}"
            raise paste.error(tail.start(), statements.other_polynomial(paste, given))
        if not polynomial and degree not in _MATLAB_CONWAY:
            given = "MATLAB's default polynomial"
            raise paste.error(tail.start(), statements.other_polynomial(paste, given))
    # GF(2^4) array. Primitive polynomial = D^4+D+1 (19 decimal); and then: Array elements =
    paste.blank_all(rf"^[ \t]*(?:(?:{FIELD} )?array\. (?:Primitive.*)?|Array elements =[ \t]*)$")


DIALECTS = (gap, sage_and_magma, python, matlab)
