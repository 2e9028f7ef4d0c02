"""The formulas that this program prints, read back as trees, to be typeset or given to SymPy."""

import re
from typing import Literal, NamedTuple

from wordcheck.algebra.stochastic.integrals import SPARE

_TOKEN = re.compile(r"<\w+>|[^\W\d]\w*\.\d+\w*|\d+(?:\.\d+)?(?:e[-+]?\d+)?|\w+|\.\.|\*\*|\S")
_INTEGRALS = ("J", "I", "W", "H", "K", "X", *SPARE)


class FormulaNode(NamedTuple):
    """A node of a parsed formula. `signs` precede the arguments of a sum, a product or a list."""

    kind: Literal["number", "name", "sum", "product", "power", "call", "list", "word", "integral"]
    text: str = ""  # of a list: its brackets
    args: tuple["FormulaNode", ...] = ()
    signs: tuple[str, ...] = ()


class _Reader:
    def __init__(self, text: str) -> None:
        self._tokens = ["", *_TOKEN.findall(text)[::-1]]

    def take(self, *wanted: str) -> str:
        return self._tokens.pop() if self._tokens[-1] in wanted else ""

    def whole(self, closer: str, brackets: str = "") -> FormulaNode:
        """Several formulas, with commas or other signs between them."""
        args, signs = [self._sum()], [""]
        while sign := self.take(",", "=", "..", ":"):
            signs.append(sign)
            args.append(self._sum())
        if self._tokens.pop() != closer:
            raise ValueError("not a formula")
        return (
            FormulaNode("list", brackets, tuple(args), tuple(signs))
            if brackets or args[1:]
            else args[0]
        )

    def _sum(self) -> FormulaNode:
        signs, args = [self.take("-", "+")], [self._product()]
        while sign := self.take("+", "-"):
            signs.append(sign)
            args.append(self._product())
        return FormulaNode("sum", "", tuple(args), tuple(signs)) if any(signs) else args[0]

    def _product(self) -> FormulaNode:
        signs, args = ["*"], [self._word()]
        while sign := self.take("*", "/"):
            signs.append(sign)
            args.append(self._word())
        return FormulaNode("product", "", tuple(args), tuple(signs)) if args[1:] else args[0]

    def _word(self) -> FormulaNode:
        letters = [self._power()]
        while re.match(r"[\w<]", self._tokens[-1]):
            letters.append(self._power())
        return FormulaNode("word", "", tuple(letters)) if letters[1:] else letters[0]

    def _power(self) -> FormulaNode:
        base = self._atom()
        return FormulaNode("power", "", (base, self._power())) if self.take("^", "**") else base

    def _atom(self) -> FormulaNode:
        if opener := self.take("(", "["):
            return self.whole(")", "()") if opener == "(" else self.whole("]", "[]")
        if not re.match(r"[\w<]", token := self._tokens[-1]):
            raise ValueError("not a formula")
        self._tokens.pop()
        if token[0].isdigit():
            return FormulaNode("number", token)
        if token in _INTEGRALS and self.take("["):
            word = self._word()
            ends = self.whole("]", "()").args if self.take(";") else ()
            if not ends and not self.take("]"):
                raise ValueError("not a formula")
            return FormulaNode("integral", token, (word, *ends))
        if token == "D" and self.take("["):
            token += f"[{','.join(x.text for x in self.whole(']', '[]').args)}]{self._tokens.pop()}"
        return (
            FormulaNode("call", token, self.whole(")", "()").args)
            if self.take("(")
            else FormulaNode("name", token)
        )


def tree_of(text: str) -> FormulaNode | None:
    """Parse a printed formula, or return None if the text is not one."""
    try:
        return _Reader(text).whole("")
    except (ValueError, IndexError):
        return None


def bare(node: FormulaNode) -> FormulaNode:
    """Strip the parentheses around a node."""
    return node.args[0] if node.text == "()" and len(node.args) == 1 else node
