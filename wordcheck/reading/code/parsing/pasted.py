"""The text of pasted code, with the place in the file of each of its lines."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from textwrap import dedent

from wordcheck import limits
from wordcheck.algebra.numbers.expression import Expr
from wordcheck.errors import InputError, Place, located, quoted
from wordcheck.reading.code.tree import Real
from wordcheck.reading.grammar.tokens import tokenize
from wordcheck.reading.yaml.document import Text, printable

# What a word processor makes of spaces and operators. No language has a use of its own for them.
_TYPESET = str.maketrans({"\xa0": " ", "−": "-", "–": "-", "∗": "*", "\r": " ", "\f": " "})
TOO_DEEP = "this code is nested too deeply: split it into statements and functions"
IMAGINARY_UNIT = Real(Expr("name", text="I"))


class NotInLanguage(InputError):
    """The parser of a language does not accept the text."""


@dataclass(frozen=True)
class Pasted:
    """A block of code, or a list of statements, as one text."""

    text: str
    places: tuple[Place, ...]

    @classmethod
    def of(cls, texts: Sequence[Text]) -> "Pasted":
        lines, places = [], []
        for text in texts:
            file, first = text.place
            for k, line in enumerate(text.lines or [text.value]):
                lines.append(line.encode(errors="replace").decode().translate(_TYPESET).rstrip())
                places.append(Place(file, first and first + text.skipped + k))
        return cls(dedent("\n".join(lines)), tuple(places))

    def place(self, row: int) -> Place:
        """Give the place of a line, counted from 0."""
        return self.places[max(0, min(row, len(self.places) - 1))]

    def syntax_error(self, language: str, row: int, detail: str = "") -> NotInLanguage:
        lines = self.text.rstrip().split("\n")
        row = max(0, min(row, len(lines) - 1))
        cause = f"cannot read {quoted(printable(lines[row]))} as {language}"
        mend = "paste whole statements or functions, or name another `language`"
        detail = f" ({printable(detail)[:80]})" if detail else ""
        return NotInLanguage(f"{cause}{detail}: {mend}", self.place(row))


def check_depth(depth: int, place: Place) -> None:
    """Bound the depth of a syntax tree, which has about two levels for each that one sees."""
    limits.check("nesting", depth / 2, "this is nested too deeply", place)


def real(digits: str, place: Place) -> Real:
    """Make the node of a decimal number, which has lost the suffix of its language."""
    with located(place):
        token, *rest = tokenize(re.sub("[_']", "", digits))
        if rest or token.kind not in ("number", "decimal"):
            raise InputError(f"cannot read the number {quoted(digits)}: write it as 1.5e-3")
    return Real(Expr(token.kind, (), token.text, token.value, place))


def integer(digits: str, base: int, place: Place) -> int:
    if base == 10:
        return int(real(digits, place).value.value.p)
    try:
        return int(re.sub("[_']", "", digits)[:100], base)
    except ValueError:
        raise InputError(f"cannot read the number {quoted(digits)}", place) from None
