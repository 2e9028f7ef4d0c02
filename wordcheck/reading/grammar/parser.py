"""The grammar of expressions. Text becomes a tree, and is never executed."""

import re
from collections.abc import Container
from dataclasses import replace
from typing import NoReturn

from flint import fmpq

from wordcheck import limits
from wordcheck.algebra.numbers.expression import FUNCTIONS, Expr, exactly
from wordcheck.errors import InputError, quoted
from wordcheck.reading.grammar.tokens import NAME, SHIFTED, Token, canonical, tokenize
from wordcheck.reading.yaml.document import Node, Text, text_of

_END = Token("operator", "", 0, 0)


def name_of(node: Node, what: str, offsets: bool = False) -> str:
    text = text_of(node, what).value
    if offsets and SHIFTED.fullmatch(text):
        return canonical(text)
    if not NAME.fullmatch(text) or not NAME.fullmatch(canonical(text)):
        several = re.fullmatch(r"\w+([ ,]+\w+)+", text)
        mend = "write several as a list, [a, b]" if several else "use letters, digits and _"
        # The rate x' or dx/dt, the call V(q), and the assignment m = 1.
        if adorned := re.fullmatch(r"d(\w+) */ *dt|(\w+)(?:['′]|\(.*\)| *=.*)", text):
            mend = f"write the name alone, as {quoted(adorned[1] or adorned[2])}"
        raise InputError(f"{quoted(text)} is not a name for {what}: {mend}", node.place)
    return canonical(text)


class Parser:
    """sum = product {(+|-) product};  product = signed {(*|/) signed};
    signed = {+|-} power;  power = atom [^ signed].
    """

    def __init__(self, text: Text, declared: Container[str], code: bool = False) -> None:
        self._text, self._place, self._declared = text.value, text.place, declared
        self._tokens = [*tokenize(text.value, declared, code), _END]
        self._at = self._depth = 0

    @property
    def _next(self) -> Token:
        return self._tokens[self._at]

    def _take(self, *operators: str) -> str:
        token = self._next
        if token.kind != "operator" or token.text not in operators:
            return ""
        self._at += 1
        return token.text

    def _fail(self, cause: str) -> NoReturn:
        raise InputError(f"cannot read {quoted(self._text)}: {cause}")

    def _unexpected(self, wanted: str) -> NoReturn:
        token = self._next
        found = self._text[token.start : token.end]
        if token is _END:
            self._fail(f"it ends where {wanted} should follow")
        if re.search(r"\d,\d", self._text[max(0, token.start - 1) : token.end + 1]):
            self._fail("it has a decimal comma; write a decimal point")
        if found in ("'", "′", "″", "∂", "∇"):
            self._fail("derivatives are written with diff, as in diff(V(q), q)")
        before = self._tokens[self._at - 1].text
        if found == "." and before in ("np", "numpy", "math", "jnp", "sp", "sympy", "torch"):
            self._fail(f"leave out the prefix {quoted(before + found)}")
        if member := re.match(r"\[(\w+)\]", self._text[token.start :]):
            self._fail(f"an index is written as _{member[1]} at the end of a name")
        if token.kind != "operator":
            self._fail(f"an operator is missing before {quoted(found)}")
        self._fail(f"{quoted(found)} stands where {wanted} should")

    def whole(self) -> Expr:
        if self._next is _END:
            raise InputError("a value is missing here")
        result = self._sum()
        self.finish()
        return result

    def finish(self) -> None:
        if self._next is not _END:
            self._unexpected("an operator")

    def _sum(self) -> Expr:
        terms = [self._product()]
        while sign := self._take("+", "-"):
            terms.append(self._product() if sign == "+" else -self._product())
        return terms[0] if len(terms) == 1 else Expr("sum", tuple(terms), place=self._place)

    def _product(self) -> Expr:
        factors, operator = [self._signed()], ""
        while True:
            if self._juxtaposed():
                if operator == "/":
                    self._fail("a product after a division is ambiguous; add * or parentheses")
                operator = "*"
            elif not (operator := self._take("*", "/")):
                break
            factor = self._signed()
            factors.append(factor if operator == "*" else factor ** exactly(-1))
        return (
            factors[0] if len(factors) == 1 else Expr("product", tuple(factors), place=self._place)
        )

    def _juxtaposed(self) -> bool:
        """A number before a name, a parenthesis or a root multiplies it: 2x."""
        follows = self._next.kind == "name" or self._next.text in ("(", "√")
        after_number = self._tokens[self._at - 1].kind in ("number", "decimal")
        if follows and after_number and self._tokens[self._at - 2].text == "^":
            self._fail("a product after an exponent is ambiguous; add * or parentheses")
        return follows and after_number

    def _signed(self) -> Expr:
        self._depth += 1
        limits.check("nesting", self._depth, "this expression is nested too deeply")
        if sign := self._take("+", "-"):
            result = self._signed() if sign == "+" else replace(-self._signed(), text="-")
        elif self._take("√"):
            result = Expr("call", (self._signed(),), "sqrt", place=self._place)
        else:
            result = self._atom()
            if self._take("^"):
                result **= self._signed()
        self._depth -= 1
        return result

    def _closed(self) -> None:
        if not self._take(")"):
            self._unexpected("')'")

    def _atom(self) -> Expr:
        token = self._next
        if self._take("("):
            inner = self._sum()
            self._closed()
            return inner
        if token.kind == "operator":
            self._unexpected("a number or a name")
        self._at += 1
        if token.lookalike in self._declared:
            self._fail(
                f"{token.lookalike} may be the name or an exponent; add * or a decimal point"
            )
        if token.kind != "name":
            return Expr(token.kind, (), token.text, token.value, self._place)
        if not self._take("("):
            name = "pi" if token.text == "π" and "π" not in self._declared else token.text
            return Expr("name", text=name, place=self._place)
        arguments = [self._sum()]
        while self._take(","):
            arguments.append(self._sum())
        self._closed()
        if token.text in FUNCTIONS and token.text not in self._declared and len(arguments) != 1:
            self._fail(f"{token.text} takes one argument (and decimals have a point, not a comma)")
        return Expr("call", tuple(arguments), token.text, place=self._place)


def expression(node: Node, declared: Container[str] = (), code: bool = False) -> Expr:
    """The tree of an expression. Its names are not yet resolved."""
    try:
        return Parser(text_of(node, "an expression"), declared, code).whole()
    except InputError as error:
        raise error.at(node.place) from None


def rational(node: Node, what: str) -> fmpq:
    """An integer, a fraction or a decimal."""
    text = text_of(node, what).value
    try:
        tokens = list(tokenize(text))
    except InputError as error:
        raise error.at(node.place) from None
    match [t.text if t.kind in ("operator", "name") else t.value for t in tokens]:
        case [fmpq() as value]:
            return value
        case [fmpq() as above, "/", fmpq() as below] if below:
            return above / below
    comma = " (with a decimal point, not a decimal comma)" if "," in text else ""
    raise InputError(f"{what} must be a number such as 2{comma}, not {quoted(text)}", node.place)
