"""Balls around numbers, which also know how they move with the rounded entries of a table."""

from __future__ import annotations

from collections.abc import Mapping
from typing import cast

from flint import acb, acb_poly, arb, fmpq

from wordcheck.algebra.numbers.radicals import IMAGINARY_UNIT
from wordcheck.algebra.numbers.scalars import (
    ONE,
    ZERO,
    Number,
    Scalar,
    enclosure,
    is_zero,
    midpoint,
)

_STILL = acb_poly()
_SCALARS = (fmpq, int, Number)
_SECOND_ORDER = 1.5  # room for what a linear estimate leaves out


class Estimate:
    """x + the sum of m_k e_k, to first order in the e_k: differentiation in forward mode.

    Here m_k is the move of x when entry k of the table moves by its uncertainty. One series of
    estimates thus holds the derivatives by all entries. Arithmetic is at the precision in force.
    """

    __slots__ = ("ball", "moves")

    def __init__(self, ball: acb, moves: acb_poly = _STILL) -> None:
        # A polynomial serves as a vector that FLINT can add and scale.
        self.ball, self.moves = ball, moves

    @classmethod
    def of(cls, x: Scalar, moves: Mapping[int, Scalar] = {}) -> Estimate:
        if isinstance(x, Estimate):
            return x
        dense = [
            enclosure(moves[k]) if k in moves else 0 for k in range(max(moves, default=-1) + 1)
        ]
        return cls(enclosure(x), acb_poly(dense) if dense else _STILL)

    def as_scalar(self) -> Scalar:
        """The series only add and multiply their scalars, so an estimate can stand for one."""
        return cast(Scalar, self)

    def __bool__(self) -> bool:
        return not self.ball.is_zero() or self.moves.length() > 0

    def __add__(self, other: Estimate | Scalar | int) -> Estimate:
        if isinstance(other, Estimate):
            moves = self.moves if other.moves is _STILL else self.moves + other.moves
            return Estimate(self.ball + other.ball, moves)
        if isinstance(other, _SCALARS):
            return Estimate(self.ball + _ball(other), self.moves) if other else self
        return NotImplemented

    def __mul__(self, other: Estimate | Scalar | int) -> Estimate:
        if isinstance(other, Estimate):
            if other.moves is _STILL:
                moves = _STILL if self.moves is _STILL else self.moves * other.ball
            else:
                moves = self.moves * other.ball + other.moves * self.ball
            return Estimate(self.ball * other.ball, moves)
        if isinstance(other, _SCALARS):
            if other is ONE:
                return self
            factor = _ball(other)
            moves = _STILL if self.moves is _STILL else self.moves * factor
            return Estimate(self.ball * factor, moves)
        return NotImplemented

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> Estimate:
        return Estimate(-self.ball, _STILL if self.moves is _STILL else -self.moves)

    def __sub__(self, other: Estimate | Scalar | int) -> Estimate:
        return self + -other

    def __rsub__(self, other: Scalar | int) -> Estimate:
        return -self + other

    def __truediv__(self, other: Estimate | int) -> Estimate:
        return self * (fmpq(1, other) if isinstance(other, int) else other**-1)

    def __pow__(self, n: int) -> Estimate:
        if n == 0 or self.moves is _STILL:
            return Estimate(self.ball**n)
        return Estimate(self.ball**n, self.moves * (n * self.ball ** (n - 1)))

    @property
    def size(self) -> float:
        """Its absolute value, or 0 if the ball cannot tell it from zero."""
        return 0.0 if self.ball.contains(0) else float(abs(self.ball))

    @property
    def nearest(self) -> Scalar:
        """An exact number in the ball."""
        real, imaginary = (
            ZERO if x.contains(0) else midpoint(x) for x in (self.ball.real, self.ball.imag)
        )
        return real + IMAGINARY_UNIT * imaginary

    def blurred(self) -> acb:
        """A ball that holds every value that the rounding allows."""
        return self.ball + acb(arb(0, self.allowance), arb(0, self.allowance))

    @property
    def allowance(self) -> float:
        """How far from zero the rounding of the table alone could put it."""
        return _SECOND_ORDER * sum(float(move.abs_upper()) for move in self.moves.coeffs())

    @property
    def is_nonzero(self) -> bool:
        """Proved, and by more than rounding could account for."""
        return not self.ball.contains(0) and bool(abs(self.ball) > self.allowance)


def is_nonzero(x: Scalar) -> bool:
    """Tell whether a scalar, which may be an estimate, is known not to be zero."""
    return x.is_nonzero if isinstance(x, Estimate) else not is_zero(x)


def nearest(x: Scalar) -> Scalar:
    return x.nearest if isinstance(x, Estimate) else x


def _ball(x: Scalar | int) -> acb:
    return enclosure(x) if isinstance(x, Number) else acb(x)
