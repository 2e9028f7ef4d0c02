"""The single changes that would mend a table: a sign, or the digits of one entry."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from flint import acb, arb, fmpq, fmpq_poly

from wordcheck.algebra.numbers import printing
from wordcheck.algebra.numbers.decimals import Copy, Decimal
from wordcheck.algebra.numbers.scalars import (
    ZERO,
    Scalar,
    collect,
    enclosure,
    midpoint,
    on_grid,
    unknown,
)
from wordcheck.algebra.solving.newton import descend, norm
from wordcheck.analysis.refine.residuals import Residuals
from wordcheck.engine.series.values import Values
from wordcheck.errors import InputError

# Whether the file, with these decimals or copies replaced, has the target orders.
Mends = Callable[[Mapping[str, str]], bool]

_FURTHEST = 10  # that a slip of one digit can move an entry


@dataclass(frozen=True)
class DecimalChange:
    """A change to one decimal. `old` and `new` omit the sign that it is written with."""

    decimal: Decimal
    old: str
    new: str
    distance: float
    key: str  # what to replace in the file: the decimal, or one copy of it

    @property
    def is_one_slip(self) -> bool:
        """Whether old and new differ by their sign, or by one digit before the last few."""
        old, new = (text.lstrip("-")[: max(len(self.old) - 3, 4)] for text in (self.old, self.new))
        differing = sum(x != y for x, y in zip(old, new, strict=False))
        return differing == (0 if self.new.startswith("-") else 1)


def move_to(decimal: Decimal, x: acb, digits: int) -> DecimalChange:
    old = printing.decimal(decimal.value, decimal.digits)
    new = printing.decimal(
        on_grid(x.real, digits + 5 - min(0, decimal.exponent + decimal.digits)), digits
    )
    return DecimalChange(
        decimal, old, new, float(arb(midpoint(x.real) - decimal.value)), decimal.text
    )


def wrong_signs(
    movable: Sequence[Decimal], copies: Sequence[Copy], mends: Mends
) -> Iterator[DecimalChange]:
    """A decimal that is written twice may have lost its sign in one place only."""
    for decimal in movable:
        flip = move_to(decimal, acb(-decimal.value), decimal.digits)
        occurrences = [copy for copy in copies if copy.text == decimal.text]
        one_copy = (
            replace(flip, decimal=replace(decimal, negated=c.negated, place=c.place), key=c.key)
            for c in (occurrences if occurrences[1:] else ())
        )
        yield from (move for move in (flip, *one_copy) if mends({move.key: move.new}))


def wrong_digits(
    residuals: Residuals, movable: Sequence[Decimal], digits: int, mends: Mends
) -> Iterator[DecimalChange]:
    places = 2 * digits + 10
    for decimal in movable:
        system = partial(residuals.linearised, [decimal], places=places)
        before = norm(system([acb(decimal.value)])[0])
        for start in _roots(residuals, decimal):
            if start != decimal.value and not norm(system([acb(start)])[0]) < before:
                continue
            (x,), after = descend(system, [acb(start)], arb(10) ** -(digits + 2), 12)
            move = move_to(decimal, x, digits)
            if after < before / 10 and mends({move.key: move.new}):
                yield move
                break


def _roots(residuals: Residuals, decimal: Decimal) -> list[fmpq]:
    """The values, nearest first, at which the first condition that depends on a decimal holds.

    A slip in a leading digit is too far for Newton's method. Where the conditions are no
    polynomials in the decimal, the only start is its own value.
    """
    with suppress(InputError):
        for weight in residuals.by_weight(Values({decimal.text: unknown("<x>")})):
            if polynomials := [p for p in map(_real_polynomial, weight) if p.degree() > 0]:
                steepest = max(polynomials, key=lambda p: abs(p.derivative()(decimal.value)))
                balls: list[Any] = steepest.complex_roots()
                roots = sorted({midpoint(z.real) - decimal.value for z, _ in balls}, key=abs)
                return [decimal.value + shift for shift in roots if abs(shift) <= _FURTHEST]
    return [decimal.value]


def _real_polynomial(residual: Scalar) -> fmpq_poly:
    terms = {n: midpoint(enclosure(c).real) for (n,), c in collect(residual, ["<x>"]).items()}
    return fmpq_poly([terms.get(n, ZERO) for n in range(max(terms, default=0) + 1)])
