"""Complex functions of real variables. Every atom stays real, and only coefficients have I."""

from flint import fmpq

from wordcheck.algebra.functions import elementary
from wordcheck.algebra.functions.differential import Function
from wordcheck.algebra.numbers import radicals
from wordcheck.algebra.numbers.expression import COMPLEX_FUNCTIONS
from wordcheck.algebra.numbers.radicals import IMAGINARY_UNIT, is_real
from wordcheck.algebra.numbers.scalars import HALF, ONE, ZERO, inverse
from wordcheck.errors import InputError


def conjugate(z: Function) -> Function:
    return Function(z.ring, {m: radicals.conjugate(c) for m, c in z.terms.items()})


def parts(z: Function) -> tuple[Function, Function]:
    """Its real part and its imaginary part."""
    return (z + conjugate(z)).scaled(HALF), (conjugate(z) - z).scaled(HALF * IMAGINARY_UNIT)


def has_imaginary_part(z: Function) -> bool:
    return not all(map(is_real, z.terms.values()))


def modulus(z: Function, exponent: Function) -> Function:
    """A power of |z|. An even one is a polynomial in the parts."""
    return elementary.power(elementary.multiply(z, conjugate(z)), exponent.scaled(HALF))


def power(z: Function, exponent: Function) -> Function:
    if has_imaginary_part(exponent) and not has_imaginary_part(z):
        return apply("exp", elementary.multiply(exponent, elementary.log(z)))
    if not has_imaginary_part(z):
        return elementary.power(z, exponent)
    if not isinstance(n := exponent.as_constant(), fmpq) or n.q > 1:
        raise InputError("a root of a complex value is ambiguous: write it with abs, re and im")
    if n < 0:
        return elementary.power(conjugate(z), -exponent) * modulus(z, exponent + exponent)
    return elementary.power(z, exponent)


def apply(name: str, z: Function) -> Function:
    """An elementary function, or one of abs, conj, re and im."""
    (x, y), one = parts(z), z.ring.constant(ONE)
    if name in COMPLEX_FUNCTIONS:
        return modulus(z, one) if name == "abs" else {"conj": conjugate(z), "re": x, "im": y}[name]
    if not y:
        return elementary.apply(name, z)
    if name in ("exp", "expm1"):
        turn = elementary.apply("cos", y) + elementary.apply("sin", y).scaled(IMAGINARY_UNIT)
        return elementary.exp(x) * turn - one.scaled(ONE if name == "expm1" else ZERO)
    if name not in ("sin", "cos", "sinh", "cosh"):
        raise InputError(
            f"{name} of a complex value is not read: write it with exp, abs, re and im"
        )
    unit = ONE if name.endswith("h") else IMAGINARY_UNIT
    rising, falling = (apply("exp", z.scaled(c)) for c in (unit, -unit))
    return (
        (rising + falling).scaled(HALF)
        if "cos" in name
        else (rising - falling).scaled(HALF * inverse(unit))
    )
