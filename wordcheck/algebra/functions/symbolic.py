"""Numbers and functions as SymPy objects. They are built node by node: no text is parsed."""

from collections.abc import Callable, Sequence
from typing import Any

import sympy

from wordcheck.algebra.functions.differential import Atom, Function
from wordcheck.algebra.numbers.scalars import Generator, Scalar, terms

# SymPy's `simplify` can take minutes on longer sums; those stay undecided.
_LONGEST = 200


def _generator(g: Generator) -> Any:
    x = scalar(g.argument)
    match g.kind:
        case "unknown":
            return sympy.Symbol(g.name)
        case "root":
            return sympy.sqrtdenest(sympy.root(x, g.n))
        case "unity":
            return sympy.exp(2 * sympy.pi * sympy.I / g.n)
        case "pi":
            return sympy.pi
        case "inverse":
            return 1 / x
    return getattr(sympy, g.kind)(x)


def scalar(x: Scalar) -> Any:
    return sympy.Add(
        *(
            sympy.Mul(sympy.Rational(int(c.p), int(c.q)), *(_generator(g) ** n for g, n in powers))
            for powers, c in terms(x)
        )
    )


def function(f: Function, leaf: Callable[[Atom], Any]) -> Any:
    """Convert a function to SymPy. `leaf` gives the form of each symbol and jet."""

    def of_atom(number: int) -> Any:
        atom = f.ring.atoms[number]
        if atom.kind in ("symbol", "jet"):
            return leaf(atom)
        argument = function(atom.arguments[0], leaf)
        return argument if atom.kind == "base" else getattr(sympy, atom.kind)(argument)

    return sympy.Add(
        *(
            sympy.Mul(scalar(c), *(of_atom(a) ** sympy.Rational(n) for a, n in f.ring.monomials[m]))
            for m, c in f.terms.items()
        )
    )


def simplifies_to_zero(f: Function, positive: Sequence[Function]) -> bool:
    if len(f.terms) + 5 * len(f.atoms()) > _LONGEST:
        return False

    def leaf(atom: Atom) -> Any:
        sign = {"positive": True} if f.ring.power(atom) in positive else {"real": True}
        if atom.kind == "symbol":
            return sympy.Symbol(atom.name, **sign)
        jet = sympy.Function(f"{atom.name}{atom.derivatives}", **sign)
        return jet(*(sympy.expand(sympy.simplify(function(x, leaf))) for x in atom.arguments))

    expr = function(f, leaf)
    numerator = sympy.together(sympy.expand(expr.rewrite(sympy.exp))).as_numer_denom()[0]
    return bool(sympy.expand(numerator) == 0 or sympy.simplify(expr) == 0)
