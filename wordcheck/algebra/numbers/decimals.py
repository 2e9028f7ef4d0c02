"""Which decimals are rounded, and by how much. docs/mathematics.md gives the reasons."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from flint import fmpq

from wordcheck.algebra.numbers.expression import Expr
from wordcheck.algebra.numbers.scalars import fraction
from wordcheck.errors import Place

LONG = 7  # digits from which a decimal is a rounded value
TABULATED = 4  # with fewer digits before its trailing zeros, a decimal is always exact
DOUBLE = 15  # digits that a computation in double precision gets right
EXTENDED = 20  # digits that such a computation is often printed with
MOST = 200  # digits beyond these are read, but not relied on
# Units in the last place. The last two digits of a long table are often wrong, since it was
# computed to no more. A table of fewer digits was cut from a better one.
SLACK, SHORT_SLACK, SHORT = 100, 3, 12


@dataclass(frozen=True)
class Decimal:
    """A decimal without its sign. Wherever the same digits stand, they are the same number."""

    text: str  # its digits from the first that is not zero, and its exponent, such as 13512e-4
    value: fmpq = field(compare=False)
    label: str = field(compare=False, default="")  # the coefficient that it defines, or its ordinal
    negated: bool = field(compare=False, default=False)  # whether it is written with a minus
    place: Place | None = field(compare=False, default=None)

    @property
    def digits(self) -> int:
        return len(self.text.partition("e")[0])

    @property
    def significant(self) -> int:
        """Its digits without trailing zeros."""
        return len(self.text.partition("e")[0].rstrip("0"))

    @property
    def exponent(self) -> int:
        return int(self.text.partition("e")[2])

    def unit(self, digits: int = MOST) -> fmpq:
        """One unit in its last place, if no more than `digits` digits or places count."""
        whole = max(0, self.exponent + self.digits)
        return fmpq(10) ** max(self.exponent, whole - digits)

    @property
    def trusted(self) -> int:
        """How many digits count. Zeros past those of a double are padding."""
        if self.significant <= EXTENDED or self._is_printed_double:
            return DOUBLE
        leading_zeros = max(0, -self.exponent - self.digits)
        return min(self.significant + leading_zeros, MOST)

    @property
    def uncertainty(self) -> fmpq:
        short = max(self.digits, -self.exponent) < SHORT
        return (SHORT_SLACK if short else SLACK) * self.unit(self.trusted)

    @property
    def _is_printed_double(self) -> bool:
        value = fraction(self.value)
        if abs(self.exponent + self.digits) > 300:
            return False
        last = self.exponent + self.digits - self.significant
        return abs(Fraction(float(value)) - value) <= Fraction(10) ** last


class Copy(NamedTuple):
    """One place where a decimal is written."""

    key: str  # by which it alone can be replaced
    text: str
    negated: bool
    place: Place


def uncertainties(decimals: Iterable[Decimal], tolerance: fmpq | None) -> Mapping[Decimal, fmpq]:
    """How far each rounded decimal may be from the number it stands for."""
    if tolerance is not None:
        return dict.fromkeys(decimals, tolerance) if tolerance else {}
    entries = [d for d in decimals if d.significant >= TABULATED]
    long = {d: d.uncertainty for d in entries if d.digits >= LONG}
    # The others have lost trailing zeros, or are small: they are as good as the table.
    return {d: long.get(d, max(long.values())) for d in entries} if long else {}


def long_fraction(expr: Expr) -> tuple[int, fmpq] | None:
    """Find a quotient of long whole numbers among the factors: its position, and its value."""
    for k, (above, below) in enumerate(pairwise(expr.args if expr.op == "product" else ())):
        negative = above.op == "product" and above.text == "-"
        above = above.args[1] if negative else above
        is_quotient = (
            below.op == "power" and [x.op for x in (above, below.args[0])] == ["number"] * 2
        )
        if is_quotient and below.args[1].value == -1 and below.args[0].value >= 10 ** (LONG - 2):
            value = (-above.value if negative else above.value) / below.args[0].value
            return (k, value) if abs(value.p) >= 10**TABULATED else None
    return None
