"""Putting a formula in place of each generic function."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache

from wordcheck.algebra.functions import elementary
from wordcheck.algebra.functions.differential import Atom, Exponent, Function, rational


def with_jets(f: Function, value: Callable[[Atom], Function]) -> Function:
    """`value` is given each jet, with its arguments already replaced."""
    ring = f.ring

    @cache
    def atom(number: int) -> Function:
        own = ring.atoms[number]
        arguments = tuple(map(replaced, own.arguments))
        if own.kind == "jet":
            return value(replace(own, arguments=arguments))
        if arguments == own.arguments:
            return ring.power(own)
        return arguments[0] if own.kind == "base" else elementary.apply(own.kind, arguments[0])

    def raised(number: int, n: Exponent) -> Function:
        return elementary.power(atom(number), ring.constant(rational(n)))

    def replaced(g: Function) -> Function:
        return ring.image(g, raised) if g.jets() else g

    return replaced(f)
