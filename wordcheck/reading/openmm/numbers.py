"""The numbers that were meant, from the balls that a program gives."""

from fractions import Fraction
from math import log10

from flint import arb, fmpq

from wordcheck.algebra.numbers.decimals import LONG

BOLTZMANN = 0.00831446261815324  # in kJ/(mol K), as OpenMM has it
_LARGEST, _CHANCE = 1000, 1e-3  # denominator that is recognised; the odds of that being an accident


def kelvin(kT: arb) -> float:
    return float(kT) / BOLTZMANN


def simple_fraction(x: arb) -> Fraction | None:
    """The one that it is, if the ball is too small for that to be chance."""
    if not abs(x) < _LARGEST**2:
        return None
    found = Fraction(float(x)).limit_denominator(_LARGEST)
    near = (x - fmpq(found.numerator, found.denominator)).contains(0)
    return found if near and x.rad() * found.denominator**2 < _CHANCE else None


def decimal(x: arb, most: int = 15) -> str:
    """A simple fraction if it is one, or else the digits that are known."""
    if (fraction := simple_fraction(x)) is not None:
        return str(fraction)
    digits = max(LONG, min(most, int(x.rel_accuracy_bits() * log10(2))))
    short = f"{float(x):.{digits}g}"
    # If digits were cut, trailing zeros must stay, to show that it is a rounded value.
    return short if short == f"{float(x):.15g}" else f"{float(x):#.{digits}g}"
