"""What a text says about its field, wherever it says so. Each statement is honoured or refused."""

from __future__ import annotations

import re
from collections.abc import Iterator

from polargrass.errors import InputError
from polargrass.notation import elements
from polargrass.notation.paste import Paste

NAME = r"[^\W\d]\w{0,30}"  # F or alpha2
# 9, q, 3^2, 3**2 or 3,2
_SIZE = r"\w{1,20}(?: ?(?:\^|\*\*|,) ?\{?\d{1,20}\}?(?![\w*+^]))?"
_FIELD_CALL = r"\b(?:GF|FiniteField|GaloisField)\}? ?\("  # GF( or \mathrm{GF}(
_ARGUMENTS = r"(?:[^()\n]|\([^()\n]{0,80}\)){0,200}"
# GF(9, name="a") or galois.GF(3**2); but not the array GF([1, 2])
FIELD = rf"(?:galois\.)?{_FIELD_CALL}(?!\s{{0,99}}\[){_ARGUMENTS}\)"

# 9, 3^2 or 3^{2}
_NUMERIC = r"\d{1,20}(?: ?(?:\^|\*\*) ?\{?\d{1,20}\}?)?"
_ORDERS = (
    # GF(9)
    rf"{_FIELD_CALL} ?({_SIZE})(?= ?[,)])(?! ?, ?order)",
    # GF9
    r"\bGF_?(\d{1,20})\b",
    # Finite Field in a of size 3^2
    rf"(?i:(?:finite|galois) field (?:in {NAME} )?(?:of size|of order|with)) ({_NUMERIC})",
    # , order=3^2
    rf"(?:[(,] ?order ?=|^ {{0,9}}order:) ?({_NUMERIC})",
    # \mathbb{F}_{9}
    rf"(?:\\(?:mathbb|Bold|mathbf) ?\{{?F\}}?|𝔽|\bover F)_?\{{?({_NUMERIC})",
    # Zmod(5), and then: integers modulo 5. The empty group marks a ring.
    rf"\b(?:Zmod|Integers|IntegerModRing|ZmodnZ)\( ?({_NUMERIC}) ?\)(?P<ring>)",
    rf"\b[Ii]ntegers mod(?:ulo)? ({_NUMERIC})(?P<ring>)",
    # FinInG's H(3, 2^2)
    rf"\b(?:ProjectiveSpace|PG|[HWQ][+-]?)\( ?\d{{1,9}}, ?({_NUMERIC}) ?\)",
)
# These name the prime field only for a polynomial's sake: PolynomialRing(GF(3)) or GF(3)['x'].
_COEFFICIENTS = (
    rf"(?:PolynomialRing|Indeterminate|polygen|\bX)\( ?{FIELD}|{FIELD} ?\[ ?(?:['\"]\w+['\"] ?)?\]"
)
_POLYNOMIAL = r"[\w ^*+-]{1,200}"  # x^2 + 2*x + 2
_POLYNOMIALS = (
    # modulus=x^2+1
    rf"(?:irreducible_poly ?[=:]|modulus ?=) ?['\"]?({_POLYNOMIAL})?",
    # Primitive polynomial = D^4+D+1
    rf"(?i:(?:primitive|defining) polynomial ?(?:[=:]|is)) ?({_POLYNOMIAL})",
    # Root(x^2 + 2*x + 2)
    rf"\bRoots?\( ?({_POLYNOMIAL})",
    # ext<GF(3) | x^2 + 1>
    rf"\bext ?<[^|\n]{{1,80}}\| ?({_POLYNOMIAL})",
    # GF(3, x^2 + 1)
    rf"{_FIELD_CALL} ?\d{{1,20}} ?, ?([a-z](?:\^\d| ?[+-]){_POLYNOMIAL})",
)
# The b in F<b> := GF(9), in GF(9, 'b'), and in: Finite Field in b of size
_GENERATOR_NAMES = (
    rf"<({NAME})> ?:?= ?(?:{_FIELD_CALL}|ext ?<)",
    rf"{_FIELD_CALL} ?{_SIZE} ?, ?(?:names? ?= ?)?['\"]({NAME})['\"]",
    rf"Finite Field in ({NAME}) of size",
)
# b = F.gen(), b := Z(9), or: where b is F.1
_ASSIGNMENT = (
    rf"(?<![^;\s])(?P<where>where +)?(?P<name>{NAME}) ?(?(where)(?::?=|is\b)|:?=) ?"
    r"(?P<value>(?:(?! where )[^;\n]){1,200})"
)
# PrimitiveElement(F), Root(...) or F.primitive_element
_PRIMITIVE = (
    r"(?:Primitive(?:Element|Root)\(.*\)|Root\(.*|"
    r".*\.(?:primitive_element|multiplicative_generator)(?:\(\))?)"
)


def check(paste: Paste) -> None:
    """Refuse a statement of another field, polynomial or primitive element."""
    field = paste.field
    for offset, said in other_orders(paste, paste.text):
        raise paste.error(offset, f"the text says {said}, and the work is over {field}")
    for match in _all(_POLYNOMIALS, paste.text):
        given = (match[1] or "").strip()
        named = given in ("conway", "default", "None") or given.startswith("ConwayPolynomial")
        if (
            not named
            and field.degree > 1
            and _number_of(given, field.characteristic) != field.polynomial
        ):
            raise paste.error(match.start(), other_polynomial(paste, given or "another polynomial"))
    for match in re.finditer(r"primitive_element ?[=:] ?['\"]?([\w ^*+-]{1,80})", paste.text):
        if _number_of(match[1].strip(), field.characteristic) != field.primitive_element:
            problem = f"the text takes {match[1].strip()} as the primitive element of {field}"
            raise paste.error(match.start(), f"{problem}, and here it is {field.primitive_element}")


def other_polynomial(paste: Paste, given: str) -> str:
    """The message for a text that builds the field from the polynomial `given`."""
    field = paste.field
    conway = field.spelt_polynomial
    return f"the text builds {field} from {given}; elements must use the Conway polynomial {conway}"


def _integer_variables(text: str) -> dict[str, str]:
    """The variables that are set to an integer, as in `q := 9;`."""
    return dict(re.findall(rf"\b({NAME}) ?:?= ?(\d{{1,9}}) ?(?:;|$)", text, re.MULTILINE))


def value_in(paste: Paste, match: re.Match[str], group: int) -> int | None:
    """The integer that an argument stands for, if it is there."""
    if (given := match[group]) is None:
        return None
    if not (value := _integer_variables(paste.original).get(given, given)).isdecimal():
        raise paste.error(match.start(group), f"the text does not say what {given} is")
    return int(value)


def other_orders(paste: Paste, text: str) -> Iterator[tuple[int, str]]:
    """(offset, words) of each statement in `text` of an order that is not the field's."""
    field = paste.field
    text = re.sub(rf"{_COEFFICIENTS}|(?<=ext<) ?{FIELD}", lambda m: " " * len(m[0]), text)
    values = _integer_variables(text)
    for match in _all(_ORDERS, text):
        size = re.sub(NAME, lambda name: values.get(name[0], name[0]), match[1])
        if re.search(r"[^\W\d]", size) or re.match(
            r" ?, ?[a-z](?:\^| ?[+-])", text[match.end() : match.end() + 9]
        ):
            continue  # a variable that the text does not set, or GF(p, polynomial)
        try:
            order = elements.order_in(size)
        except InputError as error:
            raise paste.error(match.start(), str(error)) from None
        if order != field.order or ("ring" in match.groupdict() and field.degree > 1):
            said = match[0].lstrip("(, ").replace(match[1], size)
            skipped = len(match[0]) - len(match[0].lstrip("(, "))
            yield match.start() + skipped, said + ")" * (said.count("(") - said.count(")"))


def read_names(paste: Paste) -> None:
    """Note the names that the text gives to elements, and take the declarations out."""
    field = paste.field
    primitive = f"Z({field.order})"
    generator = primitive if field.degree > 1 else "1"  # as Sage and Magma have it
    for match in _all(_GENERATOR_NAMES, paste.text):
        paste.declare(match[1], 0, generator)
    for match in paste.matches(_ASSIGNMENT):
        name = match["name"]
        value = match["value"].strip()
        trailing = bool(match["where"])
        start = 0 if trailing else match.start()
        element = None
        if re.fullmatch(rf"{NAME}\.(?:gen\(\)|0|1)", value):
            element = generator
        elif re.fullmatch(_PRIMITIVE, value):
            element = primitive
        elif re.fullmatch(elements.pattern(paste.names), value):
            element = value
        if element:
            paste.declare(name, start, element)
            paste.blank(*match.span())
        elif (elements.is_default_name(name) or name in paste.names) and "[" not in value:
            paste.declare(name, start, None)
    # What is left of a closing `where F := GF(9);`, and then whole lines like `F = GF(9)`.
    paste.blank_all(rf"\bwhere\b[^\n\[(]{{0,99}}(?:{FIELD})? ?;?[ \t]*$")
    paste.blank_all(
        rf"^[ \t]*(?:[\w.<>]{{1,40}} ?:?= ?(?:{FIELD}|ext ?<[^>\n]{{1,200}}>)|{FIELD}(?=[ ;]*$))"
    )


def _all(patterns: tuple[str, ...], text: str) -> list[re.Match[str]]:
    found = [match for pattern in patterns for match in re.finditer(pattern, text, re.MULTILINE)]
    return sorted(found, key=lambda match: match.start())


def _number_of(polynomial: str, p: int) -> int | None:
    """A polynomial in one letter with its coefficients as digits in base p; a number is itself."""
    if re.fullmatch(r"\d{1,9}", polynomial):
        return int(polynomial)
    # -2*x^3: (sign, factor, letter, power)
    term = r"([+-]?)(\d{0,9})\*?(?:([a-zA-Z]|_\w{1,9})(?:(?:\^|\*\*)(\d\d?))?)?"
    digits: dict[int, int] = {}
    for part in re.split(r"(?<=.)(?=[+-])", polynomial.replace(" ", "")):
        if not (found := re.fullmatch(term, part)) or not (found[2] or found[3]):
            return None
        power = int(found[4] or 1) if found[3] else 0
        digits[power] = digits.get(power, 0) + int(found[1] + (found[2] or "1"))
    return sum(digit % p * p**power for power, digit in digits.items())
