"""Putting a formula in place of each generic function."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache

from wordcheck.algebra.functions import elementary
from wordcheck.algebra.functions.differential import Atom, Exponent, Function, rational


def with_jets(f: Function, value: Callable[[Atom], Function]) -> Function:
    """Replace each jet in f by its `value`, which sees the arguments already replaced."""
    ring = f.ring

    @cache
    def of_atom(number: int) -> Function:
        atom = ring.atoms[number]
        arguments = tuple(map(replaced, atom.arguments))
        if atom.kind == "jet":
            return value(replace(atom, arguments=arguments))
        if arguments == atom.arguments:
            return ring.power(atom)
        return arguments[0] if atom.kind == "base" else elementary.apply(atom.kind, arguments[0])

    def raised(number: int, n: Exponent) -> Function:
        return elementary.power(of_atom(number), ring.constant(rational(n)))

    def replaced(g: Function) -> Function:
        return ring.image(g, raised) if g.jets() else g

    return replaced(f)
