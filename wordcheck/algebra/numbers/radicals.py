"""Roots, conjugates and elementary functions of exact numbers."""

from collections.abc import Iterable
from contextlib import suppress
from functools import cache, cmp_to_key
from math import atan, log10, pi, prod

from flint import fmpq, fmpz

from wordcheck import limits
from wordcheck.algebra.numbers.scalars import (
    HALF,
    ONE,
    ZERO,
    Generator,
    Number,
    Scalar,
    accurate,
    approximate,
    as_scalar,
    generator,
    generators_of,
    height,
    inverse,
    is_zero,
    length,
    terms,
    unknowns_of,
)
from wordcheck.errors import InputError, Undecided

IMAGINARY_UNIT = generator("unity", n=4)
PI = generator("pi")
_PLAIN = 12  # exp of a fraction with no larger parts is a power of e, so that such powers cancel


def bounded(x: Scalar) -> Scalar:
    """x, unless it is beyond the limits on numbers that a file may make."""
    limits.check("digits", height(x) * log10(2), "this number is too large")
    if isinstance(x, Number):
        limits.check("terms", length(x), "this expression is too large")
        limits.check("degree", int(x.poly.total_degree()), "this power is too high")
    return x


def multiply(x: Scalar, y: Scalar) -> Scalar:
    limits.check("terms", length(x) * length(y), "this expression is too large")
    return bounded(x * y)


def _known(x: Scalar, use: str) -> None:
    if names := unknowns_of(x):
        raise InputError(f"the unknown {names[0]} is in {use}: keep it a polynomial")


def conjugate(x: Scalar) -> Scalar:
    """The complex conjugate; unknowns count as real."""
    if all(_conjugate(g) == as_scalar(g) for g in generators_of(x)):
        return x
    return sum((prod((_conjugate(g) ** n for g, n in p), start=c) for p, c in terms(x)), ZERO)


@cache
def _conjugate(g: Generator) -> Scalar:
    if g.kind == "unity":
        return as_scalar(g) ** (g.n - 1)
    # A root or a logarithm is only ever taken of a real number that is positive.
    with suppress(Undecided):
        if is_real(g.argument):
            return as_scalar(g)
    return generator(g.kind, conjugate(g.argument), g.n)


def is_real(x: Scalar) -> bool:
    return not isinstance(x, Number) or is_zero(x - conjugate(x))


def sign(x: Scalar) -> int:
    """Of a real number."""
    if is_zero(x):
        return 0
    return 1 if (accurate(x, 8).real > 0 if isinstance(x, Number) else x > 0) else -1


def ascending(reals: Iterable[Scalar]) -> list[Scalar]:
    def compare(x: Scalar, y: Scalar) -> int:
        return sign(x - y)

    return sorted(reals, key=cmp_to_key(compare))


def _integer_root(x: fmpz, n: int) -> Scalar:
    # Prime by prime, so that sqrt(6) and sqrt(2)*sqrt(3) have one normal form.
    factors = x.factor() if x.bit_length() <= 64 else x.factor_smooth(12)
    result: Scalar = ONE
    for p, multiplicity in factors:
        whole, rest = divmod(int(multiplicity), n)
        result *= fmpq(p) ** whole
        if rest:
            left = fmpq(rest, n)
            result *= generator("root", fmpq(p), int(left.q)) ** int(left.p)
    return result


def root(x: Scalar, n: int) -> Scalar:
    """The principal n-th root."""
    _known(x, "a root")
    limits.check("degree", n, "this root is too high")
    if is_zero(x):
        return ZERO
    if is_real(x) and sign(x) < 0:
        if n > 2:
            raise InputError(
                "this root of a negative number is ambiguous: take the sign outside for the real "
                "root, or multiply by exp(I*pi/n) for the principal one"
            )
        return IMAGINARY_UNIT * root(-x, 2)
    if isinstance(x, Number):
        return generator("root", x, n)
    return _integer_root(x.p, n) * _integer_root(x.q, n) ** (n - 1) / fmpq(x.q)


def power(x: Scalar, exponent: Scalar) -> Scalar:
    if isinstance(exponent, Number):
        _known(exponent, "an exponent")
        return exp(exponent * log(x))
    base = x if exponent.q == 1 else root(x, int(exponent.q))
    base = inverse(base) if exponent < 0 else base
    result: Scalar = ONE
    for bit in bin(abs(int(exponent.p)))[2:]:
        result = multiply(result, result)
        result = multiply(result, base) if bit == "1" else result
    return result


def _root_of_unity(turns: fmpq) -> Scalar:
    k, n = int(turns.p % turns.q), int(turns.q)
    if 24 % n:
        limits.check("degree", n, "this root of unity is too high")
        return generator("unity", n=n) ** k
    third = (IMAGINARY_UNIT * root(fmpq(3), 2) - 1) * HALF
    eighth = (IMAGINARY_UNIT + 1) * root(HALF, 2)
    return (third**2 * eighth**3) ** (k * 24 // n)


def _multiple_of(unit: Scalar, x: Scalar) -> fmpq | None:
    _, c = next(terms(x), ((), ZERO))
    return c if x == c * unit else None


def exp(x: Scalar) -> Scalar:
    _known(x, "a function")
    if is_zero(x):
        return ONE
    if (half_turns := _multiple_of(IMAGINARY_UNIT * PI, x)) is not None:
        return _root_of_unity(half_turns / 2)
    limits.check("digits", abs(approximate(x)), "this number is too large")
    if isinstance(x, fmpq) and x.q <= _PLAIN and abs(x) <= _PLAIN:
        return power(generator("exp", ONE), x)
    return generator("exp", x) if next(terms(x))[1] > 0 else inverse(generator("exp", -x))


def log(x: Scalar) -> Scalar:
    _known(x, "a function")
    if not is_real(x) or sign(x) <= 0:
        raise InputError("a logarithm needs a positive argument")
    if isinstance(x, fmpq) and height(x) <= 64:
        primes = ((p, n * s) for whole, s in ((x.p, 1), (x.q, -1)) for p, n in whole.factor())
        return sum((generator("log", fmpq(p)) * int(n) for p, n in primes), ZERO)
    return ZERO if is_zero(x - 1) else generator("log", x)


def _atan(x: Scalar) -> Scalar:
    if sign(x) < 0:
        return -_atan(-x)
    turns = fmpq(round(24 * atan(approximate(x).real) / pi), 24)
    with suppress(Undecided):
        if turns < HALF and is_zero(
            x * elementary("cos", PI * turns) - elementary("sin", PI * turns)
        ):
            return PI * turns
    return generator("atan", x)


def _arc(name: str, x: Scalar) -> Scalar:
    _known(x, "a function")
    if not is_real(x) or (name != "atan" and sign(1 - x * x) < 0):
        bounds = "" if name == "atan" else " from -1 to 1"
        raise InputError(f"{name} needs a real argument{bounds}")
    if name == "atan":
        return _atan(x)
    cosine = root(1 - x * x, 2)
    angle = PI * HALF * sign(x) if is_zero(cosine) else _atan(x * inverse(cosine))
    return angle if name == "asin" else PI * HALF - angle


def elementary(name: str, x: Scalar) -> Scalar:
    """One of the functions that an expression may call."""
    if name == "expm1":
        return exp(x) - 1
    if name in ("atan", "asin", "acos"):
        return _arc(name, x)
    if name in ("sqrt", "exp", "log"):
        return root(x, 2) if name == "sqrt" else exp(x) if name == "exp" else log(x)
    _known(x, "a function")
    unit = ONE if name.endswith("h") else IMAGINARY_UNIT
    if unit is not ONE and _multiple_of(PI, x) is None and is_real(x):
        # Kept apart from I, so that they are real on their face.
        sine, cosine = generator("sin", x), generator("cos", x)
    else:
        up, down = exp(unit * x), exp(-unit * x)
        sine, cosine = (up - down) * HALF / unit, (up + down) * HALF
    return sine if name.startswith("sin") else cosine if name.startswith("cos") else sine / cosine
