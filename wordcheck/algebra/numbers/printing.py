"""Exact numbers, products and sums as text that the expression parser reads back."""

from collections.abc import Iterable, Sequence
from decimal import Context
from fractions import Fraction

from flint import fmpq

from wordcheck.algebra.numbers.scalars import (
    ZERO,
    Generator,
    Number,
    Powers,
    Scalar,
    accurate,
    collect,
    generators_of,
    height,
    length,
    midpoint,
    terms,
    unknowns_of,
)

NESTING = {"(": 1, "[": 1, ")": -1, "]": -1}  # how a character changes the depth of brackets
# A number this short is shown exactly even where decimals were asked for.
_SHORT_BITS = 20


def number(x: Scalar, digits: int | None = None) -> str:
    """x exactly or, with `digits`, as a decimal unless it is short.

    >>> number(fmpq(-1, 4)), number(fmpq(10**9, 3**19), digits=4)
    ('-1/4', '0.8604')
    """
    if digits and not _short(x):
        return decimal(x, digits)
    if not isinstance(x, Number):
        return str(x)
    if len(unknowns_of(x)) == len(generators_of(x)) and all(c.q == 1 for c in x.poly.coeffs()):
        # FLINT prints the long equations of `conditions` far faster than the loop below.
        text = str(x.poly)
        for k, g in enumerate(x.ring.generators):
            text = text.replace(g.symbol, f"{{{k}}}")
        return text.format(*(g.name for g in x.ring.generators))
    ordered = list(terms(x)) if unknowns_of(x) else list(terms(x))[::-1]
    return total(product(c, _factors(powers)) for powers, c in ordered)


def polynomial(x: Scalar, names: Sequence[str], digits: int | None = None) -> str:
    """As `number`, but with `digits` the coefficients of these unknowns may be decimals."""
    if not digits:
        return number(x)
    return total(
        product(
            c, [power(name, n) for name, n in zip(names, exponents, strict=True) if n], (), digits
        )
        for exponents, c in collect(x, names).items()
    )


def _short(x: Scalar) -> bool:
    return (height(x) <= _SHORT_BITS and length(x) <= 2) or bool(unknowns_of(x))


def decimal(x: Scalar, digits: int) -> str:
    if not isinstance(x, Number):
        return _decimal(x, digits)
    ball = accurate(x, 4 * digits + 10)
    parts = (ZERO if part.contains(0) else midpoint(part) for part in (ball.real, ball.imag))
    real, imaginary = (_decimal(part, digits) for part in parts)
    if imaginary == "0":
        return real
    return total([f"{imaginary}*I"] if real == "0" else [real, f"{imaginary}*I"])


def _decimal(x: fmpq, digits: int) -> str:
    context = Context(prec=digits)
    rounded = context.divide(int(x.p), int(x.q))
    # Zeros that rounding leaves say how good the number is; a short number needs none.
    short = context.normalize(rounded)
    value = short if len(short.as_tuple().digits) < min(4, digits - 1) else rounded
    return format(value, "f" if -4 <= value.adjusted() < digits else "e").replace("e+", "e")


def _factors(powers: Powers) -> list[str]:
    radicands: dict[Fraction, fmpq] = {}
    others = []
    for g, n in powers:
        if g.kind == "root" and isinstance(g.argument, fmpq):
            radicands[Fraction(n, g.n)] = g.argument * radicands.get(Fraction(n, g.n), 1)
        else:
            others.append(_generator(g, n))
    return [power(str(x), exponent) for exponent, x in radicands.items()] + others


def _generator(g: Generator, n: int) -> str:
    match g.kind:
        case "root":
            return power(number(g.argument), Fraction(n, g.n))
        case "unity":
            return "I" if g.n == 4 else f"exp({product(fmpq(2 * n, g.n), ['I', 'pi'])})"
        case "inverse":
            return power(number(g.argument), -n)
        case "exp" | "log" | "sin" | "cos" | "atan":
            return power(f"{g.kind}({number(g.argument)})", n)
    return power(g.name or "pi", n)


def _outside_brackets(text: str) -> str:
    depth, kept = 0, []
    for character in text:
        depth += NESTING.get(character, 0)
        if not depth:
            kept.append(character)
    return "".join(kept)


def grouped(text: str, operators: str = " ") -> str:
    """`text` in parentheses if it is a sum, or has one of these operators at its top."""
    top = _outside_brackets(text) if "(" in text or "[" in text else text
    return text if set(operators).isdisjoint(top) else f"({text})"


def power(base: str, exponent: Fraction | int) -> str:
    if exponent == 1:
        return grouped(base)
    if 2 * exponent == 1:
        return f"sqrt({base})"
    plain = exponent > 0 and exponent.denominator == 1
    return grouped(base, " -*/^") + (f"^{exponent}" if plain else f"^({exponent})")


def product(
    c: Scalar, above: Sequence[str], below: Sequence[str] = (), digits: int | None = None
) -> str:
    """c * above / below.

    >>> product(fmpq(-3, 2), ["h", "J[A]"], ["m"])
    '-3*h*J[A]/(2*m)'
    """
    if not above and not below:
        return number(c, digits)
    if (digits and not _short(c)) or length(c) > 1:
        text = grouped(number(c, digits))
        negative, above = text.startswith("-"), [text.removeprefix("-"), *above]
    else:
        powers, ratio = next(terms(c), ((), fmpq(0)))
        negative, above = ratio < 0, [*_factors(powers), *above]
        above = above if abs(ratio.p) == 1 else [str(abs(ratio.p)), *above]
        below = below if ratio.q == 1 else [str(ratio.q), *below]
    text = ("-" if negative else "") + ("*".join(above) or "1")
    return f"{text}/{grouped('*'.join(below), '*')}" if below else text


def total(summands: Iterable[str]) -> str:
    first, *rest = list(summands) or ["0"]
    return first + "".join(f" - {s[1:]}" if s.startswith("-") else f" + {s}" for s in rest)
