"""Numbers to first order in the decimals of a table."""

from __future__ import annotations

from wordcheck import effort
from wordcheck.algebra.numbers.scalars import ZERO, Scalar, length


class Linearised:
    """x + Σ m_k e_k, exactly but for products of the e_k, which are the moves of some decimals.

    That is all that the test of rounding needs. A polynomial in the decimals would be far longer.
    It stands in for a `Scalar` wherever those are only added and multiplied.
    """

    __slots__ = ("slope", "value")

    def __init__(self, value: Scalar, slope: Scalar) -> None:
        self.value, self.slope = value, slope  # the slope is linear in unknowns e_k

    @classmethod
    def of(cls, x: Scalar | Linearised) -> Linearised:
        return x if isinstance(x, Linearised) else cls(x, ZERO)

    def __bool__(self) -> bool:
        return bool(self.value or self.slope)

    def __add__(self, other: Linearised | Scalar) -> Linearised:
        if isinstance(other, Linearised):
            return Linearised(self.value + other.value, self.slope + other.slope)
        return Linearised(self.value + other, self.slope)

    def __mul__(self, other: Linearised | Scalar) -> Linearised:
        effort.spend(10 + length(self.slope))
        if isinstance(other, Linearised):
            slope = self.slope * other.value + other.slope * self.value
            return Linearised(self.value * other.value, slope)
        return Linearised(self.value * other, self.slope * other)

    __radd__, __rmul__ = __add__, __mul__
