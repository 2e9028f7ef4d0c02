"""The moments of independent numbers that are symmetric about zero."""

from collections.abc import Mapping
from math import prod
from typing import Literal

from flint import fmpq

from wordcheck.algebra.functions.differential import Exponent, Function
from wordcheck.algebra.numbers.scalars import ONE, ZERO
from wordcheck.algebra.stochastic.integrals import SPARE

Law = Literal["normal", "two-point", "three-point", "uniform"]
# On a piece of length 1.
VARIANCES = {"H": fmpq(1, 12), "K": fmpq(1, 720), **dict.fromkeys(("W", "X", *SPARE), ONE)}


def standard_moment(n: int, law: Law = "normal") -> fmpq:
    """The mean of the n-th power of a number with this law and with variance 1.

    >>> standard_moment(3), standard_moment(4), standard_moment(4, "uniform")
    (0, 3, 9/5)
    """
    moments = {
        "normal": fmpq(prod(range(1, n, 2))),
        "two-point": ONE,
        "three-point": fmpq(3) ** max(n // 2 - 1, 0),
        "uniform": fmpq(3 ** (n // 2), n + 1),
    }
    return ZERO if n % 2 else moments[law]


def gaussian_mean(f: Function, variances: Mapping[str, Function]) -> Function:
    """The mean of a polynomial in these symbols, if they are independent centred Gaussians."""
    ring = f.ring

    def mean(atom: int, n: Exponent) -> Function:
        if (variance := variances.get(ring.atoms[atom].name)) is None:
            return ring.power(ring.atoms[atom], n)
        return prod([variance] * (int(n) // 2), start=ring.constant(standard_moment(int(n))))

    return ring.image(f, mean)
