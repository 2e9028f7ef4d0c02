"""Numbers, names and operators, as people type them or paste them from PDFs and Fortran."""

import re
import unicodedata
from collections.abc import Container, Iterator
from decimal import Decimal, localcontext
from math import ceil, log10
from typing import Literal, NamedTuple

from flint import fmpq, fmpz

from wordcheck import limits
from wordcheck.errors import InputError, quoted

_MINUS = "\\-−–—‐‑‒"
_SIGNS = dict.fromkeys(_MINUS[1:], "-") | dict.fromkeys("×·⋅∗∙", "*") | dict.fromkeys("÷⁄∕", "/")
_VULGAR = "¼-¾⅐-⅞"
_SUPERSCRIPT = "⁰¹²³⁴-⁹"
_SUBSCRIPT = "₀-₉ᵢⱼₖ"
# Groups of three to ten digits after the point, or of three before it.
_FRACTION = (
    "|".join(rf"\d{{{n}}}(?: \d{{{n}}})* \d{{1,{n}}}(?![\d./])" for n in range(3, 11))
    + r"|\d+(?:_\d{3,})*"
)
_NUMBER = re.compile(
    rf"(?=\.?\d)(?P<whole>\d{{1,3}}(?: \d{{3}})+(?!\d)|\d+(?:_\d{{3}})*|)"
    rf"(?P<point>\.(?P<fraction>{_FRACTION}|))?"
    rf"(?:(?P<letter>[eEdD])(?P<exponent>[+{_MINUS}]?\d+))?(?:_[dwq]p\b)?",
    re.ASCII,
)
# What may follow a number that has a point or an exponent: 0.5f of C, 0.5f0 of Julia, 1.0_8.
_SUFFIX = re.compile(r"(?:f0|[fFL]|_(?:\d\d?|real(?:32|64)|[a-z]{1,2}k|sp|[DW]P))(?![\w(])")
_HEXADECIMAL = re.compile(
    rf"0[xX](?=\.?[0-9a-fA-F])([0-9a-fA-F]*)(?:\.([0-9a-fA-F]*))?[pP]([+{_MINUS}]?[0-9]{{1,6}})\b"
)
NAME = re.compile(
    rf"[^\W\d{_VULGAR}{_SUPERSCRIPT}](?:[^\W{_VULGAR}{_SUPERSCRIPT}]|[\u0300-\u036f])*"
)
_OFFSET = rf"(?<=_)\( *[^\W\d_]\w* *[+{_MINUS}] *[0-9]{{1,6}} *\)"
SHIFTED = re.compile(rf"{NAME.pattern}(?:{_OFFSET}(?:_\w*)?)+")
DERIVATIVE = re.compile(rf"D\[([0-9]{{1,4}}(?:,[0-9]{{1,4}})*)\]({NAME.pattern})")
_SHORT_HEXADECIMAL = 4  # digits: such a number, as 0x1.8p-1, is meant exactly
_RAISED = re.compile(f"⁻?[{_SUPERSCRIPT}]+")
_FLATTENED = re.compile(rf"[×x] ?10(?:[{_MINUS}]\d|[1-9]\d?(?![\d.]))")


class Token(NamedTuple):
    kind: Literal["number", "decimal", "name", "operator"]
    text: str  # for a decimal: its digits as written, and its exponent
    start: int
    end: int
    value: fmpq = fmpq(0)
    # A name that the exponent of `2e-3` or `2d-3` could be mistaken for.
    lookalike: str = ""


def canonical(name: str) -> str:
    """One spelling for names that look alike: q₁ is q_1, and the micro sign is mu."""
    name = re.sub(_OFFSET, lambda m: re.sub(f"[{_MINUS}]", "-", m[0].replace(" ", "")), name)
    return unicodedata.normalize("NFKC", re.sub(f"_?([{_SUBSCRIPT}]+)", r"_\1", name))


def _number(match: re.Match[str]) -> Token:
    whole, fraction = (re.sub("[ _]", "", match[part] or "") for part in ("whole", "fraction"))
    written = re.sub(f"[{_MINUS}]", "-", match["exponent"] or "0")
    too_large = "this number is too large"
    limits.check("digits", max(len(whole + fraction), len(written)), too_large)
    limits.check("digits", abs(int(written[:18])), too_large)
    digits = (whole + fraction).lstrip("0")
    exponent = int(written) - len(fraction)
    value = fmpq(fmpz(digits or "0")) * fmpq(10) ** exponent
    limits.check("digits", value.height_bits() * log10(2), too_large)
    lookalike = "" if match["point"] else match["letter"] or ""
    kind: Literal["number", "decimal"] = "number" if value.q == 1 else "decimal"
    return Token(kind, f"{digits}e{exponent}", *match.span(), value, lookalike)


def _hexadecimal(match: re.Match[str]) -> Token:
    """0x1.8p-1, as C prints a double. A long one is a rounded decimal of the same precision."""
    digits, fraction = match[1] + (match[2] or ""), match[2] or ""
    exponent = int(re.sub(f"[{_MINUS}]", "-", match[3])) - 4 * len(fraction)
    limits.check("digits", max(len(digits), abs(exponent) * log10(2)), "this number is too large")
    mantissa = int(digits, 16)
    value = fmpq(mantissa) * fmpq(2) ** exponent
    if len(f"{mantissa:x}".rstrip("0")) <= _SHORT_HEXADECIMAL or value.q == 1:
        return Token("number", "", *match.span(), value)
    with localcontext(prec=ceil(mantissa.bit_length() * log10(2)) + 1):
        decimal = _NUMBER.match(f"{Decimal(int(value.p)) / int(value.q):e}")
    assert decimal
    return _number(decimal)._replace(start=match.start(), end=match.end())


def tokenize(text: str, declared: Container[str] = (), code: bool = False) -> Iterator[Token]:
    """In `code`, 0.5f is a number even where f is declared."""
    at = 0
    while at < len(text):
        character, end = text[at], at + 1
        if _FLATTENED.match(text, at) and re.search(r"\d ?$", text[max(0, at - 2) : at]):
            raise InputError(
                f"{quoted(text)} looks like a power of ten that lost its superscript: "
                "write it as 1.5e-3 or 1.5*10^-3"
            )
        if match := _HEXADECIMAL.match(text, at):
            end = match.end()
            yield _hexadecimal(match)
        elif match := _NUMBER.match(text, at):
            token, end = _number(match), match.end()
            suffix = _SUFFIX.match(text, end) if match["point"] or match["letter"] else None
            if suffix and (code or suffix[0] not in declared):
                token = token._replace(end=(end := suffix.end()))
            if token.kind == "number" and (
                mixed := re.match(f" ?[{_VULGAR}]", text[end : end + 2])
            ):
                end += mixed.end()
                token = token._replace(end=end, value=token.value + _vulgar(text[end - 1]))
            yield token
        elif re.match(f"[{_VULGAR}]", character):
            yield Token("number", "", at, end, _vulgar(character))
        elif match := _RAISED.match(text, at):
            end = match.end()
            exponent = unicodedata.normalize("NFKC", match[0]).replace("−", "-")
            yield Token("operator", "^", at, at)
            yield Token("number", "", at, end, fmpq(fmpz(exponent)))
        elif match := DERIVATIVE.match(text, at):
            end = match.end()
            yield Token("name", canonical(match[0]), at, end)
        elif match := NAME.match(text, at):
            # g_(j+2) is one name, unless g_ is a function.
            match = (match[0] not in declared and SHIFTED.match(text, at)) or match
            end = match.end()
            yield Token("name", canonical(match[0]), at, end)
        elif text.startswith("**", at):
            end += 1
            yield Token("operator", "^", at, end)
        elif not character.isspace():
            yield Token("operator", _SIGNS.get(character, character), at, end)
        at = end


def _vulgar(character: str) -> fmpq:
    return fmpq(*map(int, unicodedata.normalize("NFKC", character).split("⁄")))
