"""Text and formulas in LaTeX."""

import unicodedata

from wordcheck.report.formats.formulas import tree_of
from wordcheck.report.formats.sheet import TIE
from wordcheck.report.formats.typesetting import GREEK, Typesetter

_SPECIAL = {
    **{c: "\\" + c for c in "&%$#_{}"},
    **{"\\": r"\textbackslash{}", "^": r"\textasciicircum{}", "~": r"\textasciitilde{}"},
    **{"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", "[": "{[}", "]": "{]}"},
    **{
        "*": "{*}",
        TIE: "~",
        "–": "--",
        "—": "---",
        "ß": r"\ss{}",
        "ø": r"\o{}",
        "Ø": r"\O{}",
        "ł": r"\l{}",
    },
}
_ACCENTS = dict(
    zip("\u0300\u0301\u0302\u0303\u0304\u0308\u030a\u030b\u030c\u0327", "`'^~=\"rHvc", strict=True)
)
_GREEK_NAMES = {letter: name for name, letter in GREEK.items()}
_COMMANDS = {*GREEK, "exp", "log", "sin", "cos", "sinh", "cosh"}
_SIGNS = {"*": r"\,", " ": r"\,", "..": ",", "×": r"{\times}", "∑": r"\sum", "∂": r"\partial"}
_SIGNS |= {"⟨": r"\langle ", "⟩": r"\rangle ", "+": " + ", "-": " - ", "=": " = "}


def _character(character: str) -> str:
    if character in _SPECIAL or character.isascii():
        return _SPECIAL.get(character, character)
    if character in _GREEK_NAMES:
        return rf"\ensuremath{{\{_GREEK_NAMES[character]}}}"
    parts = unicodedata.normalize("NFD", character)
    if parts[0].isalpha() and parts[0].isascii() and parts[1:] in _ACCENTS:
        return f"\\{_ACCENTS[parts[1:]]}{{{parts[0]}}}"
    return f"(U+{ord(character):04X})"


def escape(text: str) -> str:
    return "".join(map(_character, text))


class _TeX(Typesetter):
    def __init__(self, breakable: bool) -> None:
        self._breakable = breakable

    def symbol(self, name: str) -> str:
        if name in _COMMANDS:
            return f"\\{name} "
        if name.isascii() and (len(name) == 1 or name[:1].isdigit()):
            return name
        return rf"\mathrm{{{name}}}" if name.isascii() else rf"\mbox{{{escape(name)}}}"

    def sign(self, sign: str) -> str:
        may_break = self._breakable and sign in ("*", ",")
        return _SIGNS.get(sign, sign) + (r"\allowbreak " if may_break else "")

    def script(self, base: str, below: str = "", above: str = "") -> str:
        simple = len(base) == 1 or base in _SIGNS.values() or base.isdigit() or base[-1:] == ")"
        return (
            (base if simple else f"{{{base}}}")
            + (below and f"_{{{below}}}")
            + (above and f"^{{{above}}}")
        )

    def fraction(self, above: str, below: str) -> str:
        return rf"\frac{{{above}}}{{{below}}}"

    def root(self, inside: str) -> str:
        return rf"\sqrt{{{inside}}}"


def formula(text: str, breakable: bool = False) -> str:
    r"""If it is `breakable`, a line may end inside a long product too.

    >>> print(formula("h^2*J[A_1 c; 0..1/2]/4 - 2^(1/3)*sqrt(x)"))
    h^{2}\,J_{A_{1}\,c}(0,1/2)/4 - 2^{1/3}\,\sqrt{x}
    >>> print(formula("gamma*sum(p_j*diff(V(q), q_j), j)/12"))
    \frac{\gamma }{12}\,\sum_{j}p_{j}\,\partial_{q_{j}}V(q)
    """
    tree = tree_of(text)
    return _TeX(breakable)(tree).strip() if tree else rf"\mbox{{{escape(text)}}}"
