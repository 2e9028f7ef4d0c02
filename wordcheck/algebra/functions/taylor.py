"""Functions of the state on a curve, as power series in h with balls for coefficients."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from functools import cache
from math import prod
from operator import mul
from random import Random

import flint
from flint import acb, acb_series

from wordcheck import effort
from wordcheck.algebra.functions.differential import Exponent, Function, Ring, rational
from wordcheck.algebra.numbers.scalars import enclosure

_WAVES = 6  # exponentials in the sum that stands for a generic function


@contextmanager
def truncated(terms: int) -> Iterator[None]:
    before, flint.ctx.cap = flint.ctx.cap, terms
    try:
        yield
    finally:
        flint.ctx.cap = before


class Instance:
    """One choice of the generic constants and functions. A witness needs no more than one."""

    def __init__(self, ring: Ring, seed: int) -> None:
        self._ring, self._seed = ring, seed
        self._solved: dict[str, acb] = {}  # the value of a symbol, or what is added to a function
        for relation in reversed(ring.manifold.relations if ring.manifold else []):
            value, atom = self.on({}), ring.atoms[relation.pivot]
            root = acb(relation.root(lambda f: self.on({})(f)[0], seed))
            self._solved[atom.name] = root - value(ring.power(atom))[0] if atom.arguments else root

    @property
    def is_on_manifold(self) -> bool:
        equations = self._ring.manifold.functions if self._ring.manifold else ()
        return all(x[0].is_finite() and x[0].contains(0) for x in map(self.on({}), equations))

    def number(self, name: str) -> acb:
        """Positive at first, since that is the likeliest to lie in the domain."""
        if name in self._solved:
            return self._solved[name]
        random = Random(f"{self._seed} {name}")
        size = random.uniform(0.2, 1.5) * (random.choice((1, -1)) if self._seed > 3 else 1)
        return acb(size) + (self._ring.manifold.centres.get(name, 0) if self._ring.manifold else 0)

    def on(self, curve: Mapping[str, acb_series]) -> Callable[[Function], acb_series]:
        """Make an evaluator of functions along a curve. Any other symbol is a constant."""

        @cache
        def of_atom(number: int) -> acb_series:
            atom = self._ring.atoms[number]
            if atom.kind == "symbol":
                return (
                    curve[atom.name] if atom.name in curve else acb_series([self.number(atom.name)])
                )
            if atom.kind == "jet":
                waves = _waves(self._seed, atom.name, len(atom.arguments))
                slopes = (prod((k[j] for j in atom.derivatives), start=c) for c, k in waves)
                added = [] if atom.derivatives else [self._solved.get(atom.name, 0)]
                return sum(map(mul, phases(atom.name, atom.arguments), slopes), acb_series(added))
            return _outer(atom.kind, value(atom.arguments[0]))

        @cache
        def phases(name: str, arguments: tuple[Function, ...]) -> list[acb_series]:
            at = [*map(value, arguments)]
            waves = _waves(self._seed, name, len(at))
            return [sum(map(mul, at, k), acb_series([])).exp() for _, k in waves]

        @cache
        def power(number: int, n: Exponent) -> acb_series:
            if isinstance(n, int) and n > 0:
                return of_atom(number) if n == 1 else power(number, n - 1) * of_atom(number)
            if isinstance(n, int):
                return power(number, -n).inv()
            return acb_series((of_atom(number).log() * acb(rational(n))).exp())

        def value(function: Function) -> acb_series:
            effort.spend(30 * len(function.terms))
            total = acb_series([])
            for monomial, c in function.terms.items():
                factors = (power(*factor) for factor in self._ring.monomials[monomial])
                total += prod(factors, start=acb_series([enclosure(c)]))
            return total

        return value


@cache
def _waves(seed: int, name: str, arity: int) -> list[tuple[acb, list[acb]]]:
    """The function is the sum of c exp(k . x) over these c and k."""
    random = Random(f"{seed} {name}")
    return [
        (acb(random.uniform(0.1, 0.5)), [acb(random.uniform(-1, 1)) for _ in range(arity)])
        for _ in range(_WAVES)
    ]


def _outer(kind: str, x: acb_series) -> acb_series:
    if kind in ("sinh", "cosh"):
        return (x.exp() + (-x).exp() * (1 if kind == "cosh" else -1)) / 2
    if kind == "asin":
        return (x / (1 - x * x).sqrt()).atan()
    return x if kind == "base" else getattr(x, kind)()
