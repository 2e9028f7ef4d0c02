"""Operators are grouped here, by the table of each language's standard.

The grammars of tree-sitter were made to colour text, and group some wrongly: they read Fortran's
`a**b**c` from the left, Julia's `2x^2` as `(2x)^2`, and C's `(a) - b` as a cast.
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from wordcheck import limits
from wordcheck.reading.code.tree import Node, Operation, Unary, call


class Operator(NamedTuple):
    """An operator under the interpreter's name for it, and how tightly it binds."""

    name: str
    strength: int
    from_right: bool = False


def levels(*rows: Mapping[str, str]) -> dict[str, Operator]:
    """Make a table of binary operators from rows of spellings, the weakest row first.

    The rows get the strengths 10, 20 and so on, which leaves room for prefixes between them.
    """
    return {
        spelling: Operator(name, 10 * strength, from_right=name.lstrip(".") in ("**", "^"))
        for strength, row in enumerate(rows, 1)
        for spelling, name in row.items()
    }


def alike(spellings: str) -> dict[str, str]:
    return {x: x for x in spellings.split()}


def grouped(items: Sequence[Node | Operator]) -> Node:
    """Build the tree of operands and operators that stand in the order of the text."""
    waiting = list(reversed(items))
    return _climb(waiting, 0, 0)


def _climb(waiting: list[Node | Operator], weakest: int, depth: int) -> Node:
    limits.check("nesting", depth, "this expression is nested too deeply")
    first = waiting.pop()
    if isinstance(first, Operator):
        operand = _climb(waiting, max(first.strength, weakest), depth + 1)
        first = _prefixed(first.name, operand)
    rest = []
    while waiting:
        operator = waiting[-1]
        assert isinstance(operator, Operator)
        if operator.strength < weakest:
            break
        waiting.pop()
        strength = operator.strength + (0 if operator.from_right else 1)
        rest.append((operator.name, _climb(waiting, strength, depth + 1)))
    return Operation(first, tuple(rest)) if rest else first


def _prefixed(name: str, operand: Node) -> Node:
    match name:
        case "+":
            return operand
        case "-":
            return Unary("-", operand)
        case "not":
            return Unary("not", operand)
        case "address":
            return Unary("address", operand)
        case "pointee":
            return Unary("pointee", operand)
    return call(name, operand)
