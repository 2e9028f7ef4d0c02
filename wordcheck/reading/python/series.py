"""The Taylor series of a coefficient in gamma*h, found from its values, in exact numbers."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import product
from math import ceil, floor, isqrt, log10
from typing import NamedTuple

import numpy as np
from numpy.polynomial import chebyshev

from wordcheck.algebra.numbers.decimals import DOUBLE, LONG, SHORT, SHORT_SLACK, SLACK
from wordcheck.reading.python.probe import Array

NODES, DEGREE = 24, 6  # values of gamma*h that are run, and the last power that is read
ROUNDING = 2e-15  # of a coefficient that is read directly
_SAFETY = 10
_CHANCE = 1e-3  # the odds that a number is near a simple one by accident


class Measured(NamedTuple):
    value: float
    error: float = ROUNDING

    @property
    def simple(self) -> str | None:
        """The short fraction, or root of one, that it is, unless that could be chance."""
        # A fit can be a few roundings further off than it seems.
        x, error = self.value, max(self.error, min(10 * self.error, 1e-13))
        if abs(x) <= error:
            return "0" if error < _CHANCE / 100 else None
        for power in (1, 2):
            slack = error * power * abs(x) ** (power - 1)
            most = min(isqrt(int(_CHANCE / 10 ** (power - 1) / slack)), 10**5)
            found = Fraction(abs(x) ** power).limit_denominator(max(most, 1))
            if most and found and abs(found - abs(x) ** power) <= slack:
                return ("-" if x < 0 else "") + (f"sqrt({found})" if power == 2 else str(found))
        return None

    @property
    def text(self) -> str | None:
        """As a method file would have it: a decimal has as many digits as allow for its error."""
        if simple := self.simple:
            return simple
        leading = floor(log10(abs(self.value) or 1)) + 1
        for places in range(DOUBLE - max(leading, 0), LONG - leading - 1, -1):
            is_short = max(places + leading, places) < SHORT
            if (SHORT_SLACK - 1 if is_short else SLACK - 1) * 10.0**-places >= self.error:
                return f"{self.value:.{max(places, 1)}f}"
        return None


def nodes(largest: float) -> Array:
    """Chebyshev's, up to this value of gamma*h."""
    return np.asarray((chebyshev.chebpts1(NODES) + 1) / 2 * largest)


class Fit(NamedTuple):
    """A series, and how far the values are from any smooth function."""

    terms: Sequence[Measured]
    roughness: float = 0.0


class Fitter:
    """Least squares in polynomials of each degree. Each term comes from the fit that suits it best.

    Codes lose digits by cancellation at small gamma*h, so fits that trust those less are tried too.
    """

    def __init__(self, largest: float) -> None:
        self.nodes = z = nodes(largest)
        self._fits = []
        for trust, degree in product(range(4), range(NODES - 5)):
            basis = (chebyshev.Chebyshev.basis(k, (0, largest)) for k in range(degree + 1))
            series = np.zeros((DEGREE + 1, degree + 1))
            for k, polynomial in enumerate(basis):
                powers = polynomial.convert(kind=np.polynomial.Polynomial).coef[: DEGREE + 1]
                series[: len(powers), k] = powers
            weights = (z / largest) ** trust
            design = weights[:, None] * chebyshev.chebvander(2 * z / largest - 1, degree)
            inverse = np.linalg.pinv(design)
            self._fits.append((degree, weights, design @ inverse, series @ inverse))

    def __call__(self, values: Array) -> Fit:
        found, errors, noises = [], [], []
        for degree, weights, projection, series in self._fits:
            y = weights * (values - values[0])
            misfit = np.linalg.norm(y - projection @ y) / (NODES - degree - 1) ** 0.5
            noises.append(max(misfit, ROUNDING / 10 * max(1, np.abs(values).max())))
            found.append(series @ y + np.eye(1, DEGREE + 1)[0] * values[0])
            errors.append(noises[-1] * np.linalg.norm(series, axis=1))
        # What two more degrees change of a term is a part of its error too.
        usable = [k for k, fit in enumerate(self._fits) if fit[0] + 2 < NODES - 5]
        total = np.array(
            [
                _SAFETY * (errors[k] + errors[k + 2] / 2) + 2 * abs(found[k + 2] - found[k])
                for k in usable
            ]
        )
        total[[[self._fits[k][0] + 2 < n for n in range(DEGREE + 1)] for k in usable]] = np.inf
        best = total.argmin(axis=0)
        terms = [
            Measured(found[usable[k]][n], max(total[k, n], ROUNDING)) for n, k in enumerate(best)
        ]
        return Fit(terms, min(noises[: NODES - 5]))


def digits_in(terms: Sequence[Measured]) -> int:
    """To how many places they are all known."""
    return min((-ceil(log10(x.error)) for x in terms), default=DOUBLE - 1)
