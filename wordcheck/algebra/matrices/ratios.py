"""Quotients of polynomials with exact coefficients, and small matrices of them."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from math import inf

from flint import fmpq

from wordcheck.algebra.numbers.scalars import (
    ONE,
    ZERO,
    Number,
    Scalar,
    collect,
    in_one_ring,
    is_zero,
    length,
    unknowns_of,
)


@dataclass(frozen=True, eq=False)
class Ratio:
    above: Scalar
    below: Scalar = ONE

    def __bool__(self) -> bool:
        return not is_zero(self.above)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Ratio) and not self - other

    def __add__(self, other: Ratio) -> Ratio:
        if not self.above or not other.above:
            return self if self.above else other
        mine, theirs = _coprime(self.below, other.below)
        return quotient(self.above * theirs + other.above * mine, self.below * theirs)

    def __neg__(self) -> Ratio:
        return Ratio(-self.above, self.below)

    def __sub__(self, other: Ratio) -> Ratio:
        return self + -other

    def __mul__(self, other: Ratio) -> Ratio:
        return quotient(self.above * other.above, self.below * other.below)

    def __truediv__(self, other: Ratio) -> Ratio:
        if not other:
            raise ZeroDivisionError
        return self * Ratio(other.below, other.above)

    def __pow__(self, n: int) -> Ratio:
        return Ratio(self.above**n, self.below**n) if n >= 0 else UNIT / self**-n

    @property
    def unknowns(self) -> set[str]:
        return {*unknowns_of(self.above), *unknowns_of(self.below)}

    def linear_in(self, names: Sequence[str]) -> list[Ratio] | None:
        """The coefficient of each of these unknowns, and then the rest; None if not linear."""
        terms = collect(self.above, names)
        if set(unknowns_of(self.below)).intersection(names) or max(map(sum, terms), default=0) > 1:
            return None
        units = (tuple(int(j == k) for j in range(len(names))) for k in range(len(names) + 1))
        return [quotient(terms.get(unit, ZERO), self.below) for unit in units]


NOUGHT, UNIT, TWO = Ratio(ZERO), Ratio(ONE), Ratio(ONE + ONE)


def _coprime(x: Scalar, y: Scalar) -> tuple[Scalar, Scalar]:
    """Without their common factor. One that only a radical's relation would reveal stays."""
    x, y = in_one_ring([x, y])
    if not (isinstance(x, Number) and isinstance(y, Number)):
        return x, y
    common = x.poly.gcd(y.poly)
    return x.ring.scalar(x.poly / common), y.ring.scalar(y.poly / common)


def quotient(above: Scalar, below: Scalar) -> Ratio:
    if not above:
        return NOUGHT
    above, below = _coprime(above, below)
    leading = below.poly.leading_coefficient() if isinstance(below, Number) else below
    return Ratio(above * (1 / leading), below * (1 / leading))


@dataclass(frozen=True)
class Matrix:
    rows: tuple[tuple[Ratio, ...], ...]

    def __bool__(self) -> bool:
        return any(map(any, self.rows))

    def __getitem__(self, at: tuple[int, int]) -> Ratio:
        return self.rows[at[0]][at[1]]

    def __add__(self, other: Matrix) -> Matrix:
        return matrix(map(Ratio.__add__, x, y) for x, y in zip(self.rows, other.rows, strict=True))

    def __sub__(self, other: Matrix) -> Matrix:
        return self + other * -UNIT

    def __mul__(self, c: Ratio) -> Matrix:
        return matrix((x * c for x in row) for row in self.rows)

    def __matmul__(self, other: Matrix) -> Matrix:
        columns = other.transposed().rows
        return matrix(
            (sum(map(Ratio.__mul__, row, column), NOUGHT) for column in columns)
            for row in self.rows
        )

    def transposed(self) -> Matrix:
        return matrix(zip(*self.rows, strict=True))

    def trace(self) -> Ratio:
        return sum((row[k] for k, row in enumerate(self.rows)), NOUGHT)

    def kronecker(self, other: Matrix) -> Matrix:
        return matrix((x * y for x in r for y in s) for r in self.rows for s in other.rows)

    def solve(self, right: Matrix) -> Matrix:
        """By elimination, with the shortest pivots. Raises ZeroDivisionError if it is singular."""
        rows, size = [[*x, *y] for x, y in zip(self.rows, right.rows, strict=True)], len(self.rows)
        for k in range(size):
            rows[k:] = sorted(rows[k:], key=lambda row: length(row[k].above) if row[k] else inf)
            pivot = [x / rows[k][k] for x in rows[k]]
            rows = [[x - row[k] * y for x, y in zip(row, pivot, strict=True)] for row in rows]
            rows[k] = pivot
        return matrix(row[size:] for row in rows)

    def characteristic(self) -> list[tuple[Ratio, Matrix]]:
        """By Faddeev and LeVerrier: each coefficient after the first, and Horner's sum so far."""
        horner = one = identity(len(self.rows))
        found = []
        for k in range(1, len(self.rows) + 1):
            product = self @ horner
            found.append((-product.trace() / Ratio(fmpq(k)), horner))
            horner = product + one * found[-1][0]
        return found


def matrix(rows: Iterable[Iterable[Ratio]]) -> Matrix:
    return Matrix(tuple(map(tuple, rows)))


def identity(n: int) -> Matrix:
    return matrix((UNIT if i == j else NOUGHT for j in range(n)) for i in range(n))


def zeros(height: int, width: int) -> Matrix:
    return matrix([[NOUGHT] * width] * height)
