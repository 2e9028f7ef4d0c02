"""Bare assignments in the notation of the method file."""

import re
from collections.abc import Iterator
from dataclasses import replace

from wordcheck.algebra.numbers.expression import Expr
from wordcheck.errors import InputError, Place, located, quoted
from wordcheck.limits import LimitError
from wordcheck.reading.code import tree
from wordcheck.reading.code.parsing.pasted import NotInLanguage, Pasted
from wordcheck.reading.grammar.parser import Parser
from wordcheck.reading.yaml.document import Text, printable

_GOES_ON = ("\\", "+", "-", "*", "/", "=", ",")
_SUBSCRIPT, _ALL = "[]", ":"


class _Parser(Parser):
    """The grammar of formulas, with subscripts and with calls that have no argument."""

    def __init__(self, text: Text) -> None:
        super().__init__(text, (), code=True)
        self._integers: set[Expr] = set()

    def _atom(self) -> Expr:
        token = self._next
        ahead = [x.text for x in self._tokens[self._at + 1 : self._at + 3]]
        if token.kind == "name" and ahead == ["(", ")"]:
            self._at += 3
            atom = Expr("call", (), token.text)
        else:
            atom = super()._atom()
        if token.kind == "number" and self._text[token.start : token.end].isdecimal():
            self._integers.add(atom)
        items = []
        while self._take("["):
            items.append(self._subscript())
            while self._take(","):
                items.append(self._subscript())
            if not self._take("]"):
                self._unexpected("']'")
        return Expr("call", (atom, *items), _SUBSCRIPT) if items else atom

    def _subscript(self) -> Expr:
        return Expr("name", text=_ALL) if self._take(":") else self._sum()

    def listed(self) -> tree.Node:
        """Read one formula, or several with commas between them."""
        items = [self._lowered(self._sum())]
        while self._take(","):
            items.append(self._lowered(self._sum()))
        self.finish()
        return tree.Listing(tuple(items), "tuple") if items[1:] else items[0]

    def _lowered(self, expr: Expr) -> tree.Node:
        if expr.op == "name":
            return tree.Range() if expr.text == _ALL else tree.Name(expr.text)
        if expr.op in ("number", "decimal"):
            return tree.Constant(int(expr.value.p)) if expr in self._integers else tree.Real(expr)
        if expr.op == "product" and _is_added_minus(expr.args[0]):
            return tree.Unary("-", self._lowered(expr.args[1]))
        if expr.op == "product":
            return tree.Operation(self._lowered(expr.args[0]), (*map(self._factor, expr.args[1:]),))
        operands = tuple(map(self._lowered, expr.args))
        if expr.op == "call" and expr.text == _SUBSCRIPT:
            return tree.Subscript(operands[0], operands[1:])
        if expr.op == "call":
            return tree.call(expr.text, *operands)
        operator = "+" if expr.op == "sum" else "**"
        return tree.Operation(operands[0], tuple((operator, x) for x in operands[1:]))

    def _factor(self, expr: Expr) -> tuple[str, tree.Node]:
        if expr.op == "power" and _is_added_minus(expr.args[1]):
            return "/", self._lowered(expr.args[0])
        return "*", self._lowered(expr)


def _is_added_minus(expr: Expr) -> bool:
    """Tell whether this is the -1 with which the parser writes a minus sign or a division."""
    return expr.op == "number" and expr.value == -1


def formula(text: Text) -> tree.Node:
    """Lower one formula, such as the value of an entry of `names`."""
    with located(text.place):
        return _Parser(text).listed()


def _statements(pasted: Pasted) -> Iterator[Text]:
    pending, depth, start = list[str](), 0, pasted.place(0)
    for row, line in enumerate(pasted.text.split("\n")):
        line = printable(line.partition("#")[0])
        if not line:
            continue
        start = start if pending else pasted.place(row)
        pending.append(line.removesuffix("\\"))
        depth += sum(map(line.count, "([")) - sum(map(line.count, ")]"))
        if depth <= 0 and not line.endswith(_GOES_ON):
            yield from _split(" ".join(pending), start)
            pending, depth = [], 0
    yield from _split(" ".join(pending), start)


def _split(line: str, place: Place) -> list[Text]:
    return [Text(x.strip(), place) for x in line.split(";") if x.strip()]


def _is_target(node: tree.Node) -> bool:
    if isinstance(node, tree.Listing):
        return all(map(_is_target, node.items))
    return bool(tree.last_name(node))


def _assignment(statement: Text) -> tree.Node:
    left, equals, right = statement.value.partition("=")
    operator = re.search(r"(\*\*|[-+*/^]|)$", left.rstrip()[-2:])
    assert operator
    left = left.rstrip().removesuffix(operator[0])
    if not equals:
        action = formula(statement)
        if isinstance(action, tree.Call):
            return replace(action, is_statement=True, place=statement.place)
    elif left and _is_target(target := formula(replace(statement, value=left))):
        value = formula(replace(statement, value=right.strip()))
        return tree.Assign(target, value, operator[0].replace("^", "**"), place=statement.place)
    cause = f"{quoted(statement.value)} is no assignment"
    raise InputError(f"{cause}: write a name, =, and a formula", statement.place)


def parse(pasted: Pasted) -> tuple[tree.Node, ...]:
    statements = []
    for statement in _statements(pasted):
        try:
            statements.append(_assignment(statement))
        except LimitError:
            raise
        except InputError as error:
            raise NotInLanguage(error.cause, statement.place) from None
    return tuple(statements)
