"""The numbers of a method at h = 1: exactly, or as estimates."""

from collections.abc import Mapping, Sequence
from functools import reduce
from math import log2, prod
from operator import add, mul

from flint import fmpq

from wordcheck.algebra.numbers.decimals import Decimal
from wordcheck.algebra.numbers.estimates import Estimate
from wordcheck.algebra.numbers.expression import Evaluator, Expr, nodes
from wordcheck.algebra.numbers.linear import by_key
from wordcheck.algebra.numbers.radicals import IMAGINARY_UNIT
from wordcheck.algebra.numbers.scalars import (
    ONE,
    WIELDY,
    ZERO,
    Scalar,
    collect,
    generators_of,
    on_grid,
    precision,
)
from wordcheck.model.method import Method
from wordcheck.stages.symbols import STEP

# A polynomial in named variables: the coefficient of each tuple of exponents.
Polynomial = Mapping[tuple[int, ...], Scalar]

RESOLUTION = 1e-50


class Values:
    """Evaluates a method's numbers exactly. `given` replaces unknowns by name, decimals by text."""

    def __init__(self, given: Mapping[str, Scalar] = {}) -> None:
        self.exact = Evaluator({STEP: ONE, **given})

    def number(self, expr: Expr) -> Scalar:
        return self.exact(expr)

    def polynomial(self, expr: Expr, names: Sequence[str]) -> Polynomial:
        return collect(self.exact(expr), names)


class Estimates(Values):
    """Evaluates numbers as balls, with their moves under rounding, at the precision of `bits_for`.

    Sums and products are taken in balls, so radicals never meet in one large field.
    """

    def __init__(
        self, uncertainty: Mapping[Decimal, fmpq], given: Mapping[str, Scalar] = {}
    ) -> None:
        super().__init__(given)
        self._nudged = {
            d.text: (k, Values({**given, d.text: given.get(d.text, d.value) + u}))
            for k, (d, u) in enumerate(uncertainty.items())
        }
        self._known: dict[Expr, Scalar] = {}

    def number(self, expr: Expr) -> Scalar:
        for node in nodes([expr], skip=self._known):
            if node.op == "number":
                self._known[node] = node.value
            elif node.op in ("sum", "product"):
                arguments = map(self._known.__getitem__, node.args)
                self._known[node] = reduce(add if node.op == "sum" else mul, arguments)
            elif node.op == "power" and node.args[1].op == "number" and _is_whole(node.args[1]):
                self._known[node] = self._known[node.args[0]] ** int(node.args[1].value)
            else:
                self._known[node] = self.polynomial(node, ()).get((), Estimate.of(ZERO).as_scalar())
        return self._known[expr]

    def polynomial(self, expr: Expr, names: Sequence[str]) -> Polynomial:
        digits = {node.text for node in nodes([expr]) if node.op == "decimal"} & self._nudged.keys()
        value = self.exact(expr)
        nudged = map(self._nudged.__getitem__, digits)
        moves = by_key({k: collect(values.exact(expr) - value, names) for k, values in nudged})
        terms = collect(value, names)
        return {
            powers: Estimate.of(terms.get(powers, ZERO), moves[powers]).as_scalar()
            for powers in sorted({*terms, *moves})
        }


class Decimals(Values):
    """Evaluates numbers as rationals so close that only errors below RESOLUTION are blurred."""

    def __init__(self) -> None:
        super().__init__()
        self._balls = Estimates({})

    def number(self, expr: Expr) -> Scalar:
        with precision(400):
            ball = Estimate.of(self._balls.number(expr)).ball
            return on_grid(ball.real, 75) + IMAGINARY_UNIT * on_grid(ball.imag, 75)


def _is_whole(exponent: Expr) -> bool:
    return exponent.value.q == 1 and exponent.value >= 0


def bits_for(method: Method) -> int:
    """Choose a precision at which the radius of a ball is far below the rounding of the table."""
    return 160 - int(log2(min(map(float, method.uncertainty.values()), default=1.0)))


def is_unwieldy(method: Method) -> bool:
    """Whether the levels of a composition together span too large a field for exact tables."""
    if not (method.composition and method.composition.inner) or method.unknowns:
        return False
    value = Values().exact
    found = {g for expr in method.composition.expressions() for g in generators_of(value(expr))}
    return prod(g.degree or 1 for g in found) > WIELDY


def for_tables(method: Method) -> Values:
    return Decimals() if is_unwieldy(method) else Values()
