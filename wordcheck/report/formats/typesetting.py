"""How a formula is laid out: subscripts, fractions and sums. LaTeX and MathML share it."""

import re
import unicodedata
from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence

from wordcheck.report.formats.formulas import FormulaNode, bare

_CAPITALS = "Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega"
_SMALL = "alpha beta epsilon zeta eta iota kappa mu nu rho tau chi"


def _greek(name: str) -> str:
    size = "CAPITAL" if name.istitle() else "SMALL"
    return unicodedata.lookup(f"GREEK {size} LETTER {name.upper().replace('LAMBDA', 'LAMDA')}")


GREEK = {name: _greek(name) for name in f"{_CAPITALS} {_CAPITALS.lower()} {_SMALL}".split()}


def _is_operator(node: FormulaNode) -> bool:
    return node.kind == "call" and node.text in ("diff", "sum") and len(node.args) > 1


class Typesetter(ABC):
    @abstractmethod
    def symbol(self, name: str) -> str:
        """A name without a subscript, or a number."""

    @abstractmethod
    def sign(self, sign: str) -> str:
        """An operator or a bracket; also ∑, ∂, × and a space."""

    @abstractmethod
    def script(self, base: str, below: str = "", above: str = "") -> str: ...

    @abstractmethod
    def fraction(self, above: str, below: str) -> str: ...

    @abstractmethod
    def root(self, inside: str) -> str: ...

    def _joined(self, sign: str, pieces: Iterable[str]) -> str:
        return self.sign(sign).join(pieces)

    def _in(self, brackets: str, inside: str) -> str:
        return self.sign(brackets[0]) + inside + self.sign(brackets[1]) if brackets else inside

    def _name(self, name: str) -> str:
        if name.startswith("<"):
            return self._in("⟨⟩", self._name(name[1:-1]))
        if solver := re.fullmatch(r"(\w+)\.(\d+)(\w*)", name):
            return self.script(
                self._name(solver[1] + solver[3]), above=self._in("()", self.symbol(solver[2]))
            )
        if derivative := re.fullmatch(r"D\[(.*)\](.*)", name):
            places = self._joined(",", map(self.symbol, derivative[1].split(",")))
            return self.script(self.sign("∂"), places) + self._name(derivative[2])
        numbered = re.fullmatch(r"([^\W\d_]+)(\d+)", name)
        stem, *indices = numbered.groups() if numbered else name.split("_")
        below = self._joined(",", map(self.symbol, indices))
        return self.script(self.symbol(stem), below) if below else self.symbol(stem)

    def _number(self, text: str) -> str:
        digits, _, exponent = text.partition("e")
        if not exponent:
            return self.symbol(digits)
        minus = self.sign("-") if exponent.startswith("-") else ""
        power = minus + self.symbol(str(abs(int(exponent))))
        return self.symbol(digits) + self.sign("×") + self.script(self.symbol("10"), above=power)

    def __call__(self, node: FormulaNode) -> str:
        match node.kind:
            case "number":
                return self._number(node.text)
            case "name":
                return self._name(node.text)
            case "word":
                return self._joined(" ", map(self, node.args))
            case "power":
                base, exponent = node.args
                brackets = "()" if _is_operator(base) else ""
                return self.script(self._in(brackets, self(base)), above=self(bare(exponent)))
            case "integral":
                word, *ends = map(self, node.args)
                name = self.script(self.symbol(node.text), word)
                return name + self._in("()" if ends else "", self._joined(",", ends))
            case "product":
                return self._product(node)
            case "call":
                return self._call(node.text, [*map(self, node.args)], node.args[0].kind == "sum")
        pieces = (
            (self.sign(s) if s else "") + self(x)
            for s, x in zip(node.signs, node.args, strict=True)
        )
        return self._in(node.text, "".join(pieces))

    def _product(self, node: FormulaNode) -> str:
        """Derivatives and sums stand last, after one fraction with all the other factors."""
        factors = [*zip(node.signs, node.args, strict=True)]
        last = sorted((x for s, x in factors if s == "*" and _is_operator(x)), key=lambda x: x.text)
        if not last:
            return self(node.args[0]) + "".join(self.sign(s) + self(x) for s, x in factors[1:])
        above = self._joined("*", (self(x) for s, x in factors if s == "*" and x not in last))
        divisors = [x for s, x in factors if s == "/"]
        below = self._joined(" ", map(self, divisors if divisors[1:] else map(bare, divisors)))
        front = self.fraction(above or self.symbol("1"), below) if below else above
        closed = (self._in("()" if x.text == "sum" else "", self(x)) for x in last[:-1])
        return self._joined("*", filter(None, (front, *closed, self(last[-1]))))

    def _call(self, name: str, arguments: Sequence[str], of_a_sum: bool) -> str:
        first, *rest = arguments
        brackets = "()" if of_a_sum else ""
        if name == "sqrt":
            return self.root(first)
        if name == "sum" and rest:
            return self.script(self.sign("∑"), self._joined(",", rest)) + self._in(brackets, first)
        if name == "diff" and rest:
            return "".join(self.script(self.sign("∂"), x) for x in rest) + self._in(brackets, first)
        if name == "delta" and rest:
            return self.script(self.symbol(name), self._joined(",", arguments))
        return self._name(name) + self._in("()", self._joined(",", arguments))
