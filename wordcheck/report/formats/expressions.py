"""Printed formulas as SymPy expressions. They are built node by node: no text is evaluated."""

from collections.abc import Container
from typing import Any

import sympy

from wordcheck.algebra.numbers.expression import FUNCTIONS
from wordcheck.report.formats.formulas import FormulaNode, tree_of

_CONSTANTS = {"I": sympy.I, "pi": sympy.pi}


def _spelled(node: FormulaNode) -> str:
    """The name of the symbol for a word, a bracket or an iterated integral."""
    if node.kind == "integral":
        word, *ends = node.args
        piece = "..".join(str(_built(end, ())) for end in ends)
        return f"{node.text}[{_spelled(word)}{piece and '; ' + piece}]"
    inner = [*map(_spelled, node.args)]
    return f"[{','.join(inner)}]" if node.text == "[]" else " ".join(inner) or node.text


def _built(node: FormulaNode, declared: Container[str]) -> Any:
    if node.kind in ("integral", "word") or node.text == "[]":
        return sympy.Symbol(_spelled(node), commutative=node.kind == "integral")
    args = [_built(arg, declared) for arg in node.args]
    pairs = zip(node.signs, args, strict=False)
    match node.kind:
        case "number":
            digits = len(node.text.partition("e")[0].replace(".", "").lstrip("0"))
            return (
                sympy.Integer(node.text)
                if node.text.isdigit()
                else sympy.Float(node.text, max(digits, 15))
            )
        case "name":
            known = node.text in _CONSTANTS and node.text not in declared
            return _CONSTANTS[node.text] if known else sympy.Symbol(node.text)
        case "sum":
            return sympy.Add(*(-x if sign == "-" else x for sign, x in pairs))
        case "product":
            return sympy.Mul(*(1 / x if sign == "/" else x for sign, x in pairs))
        case "power":
            return args[0] ** args[1]
        case "list":
            return sympy.Tuple(*args) if args[1:] else args[0]
    if node.text == "diff" and args[0].free_symbols >= {*args[1:]}:
        return sympy.Derivative(*args)
    if node.text in FUNCTIONS and node.text not in declared:
        return getattr(sympy, node.text)(*args)
    return sympy.Function(node.text)(*args)


def as_sympy(text: str, declared: Container[str] = ()) -> Any:
    """A `declared` name is a symbol or an undefined function, whatever SymPy means by it.

    >>> as_sympy("h*J[A_1; 0..1/2] - gamma*diff(V(q), q)/12")
    J[A_1; 0..1/2]*h - gamma*Derivative(V(q), q)/12
    """
    tree = tree_of(text)
    return _built(tree, declared) if tree else sympy.Symbol(text)
