"""Arithmetic on two known integers, which each language does in its own way."""

import operator
from collections.abc import Callable, Mapping
from math import log10

from wordcheck import limits
from wordcheck.reading.code.running.counts import Unsigned, Untyped
from wordcheck.reading.code.running.machine import Machine
from wordcheck.reading.code.running.values import Unknown

_EXACT: Mapping[str, Callable[[int, int], int]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "&": operator.and_,
    "|": operator.or_,
}
_DIVISIONS = ("/", "//", "%", "div", "rem")


def on_integers(m: Machine, sign: str, a: int, b: int) -> int | Unknown | None:
    """Apply an operator. The result is None where it is no integer in this language."""
    if sign in _DIVISIONS and b == 0:
        return m.unknown("this divides by zero")
    _check_size(sign, a, b)
    is_inexact = (sign in ("/", "//") and a % b != 0) or (sign == "**" and b < 0)
    if is_inexact and Untyped in (type(a), type(b)):
        cause = f"the result of this {sign} depends on a type that is not in the text"
        return m.unknown(f"{cause}: give a number a point, as in 2.0")
    result = _result(m, sign, a, b)
    if is_inexact and result is None:
        m.note("exact quotient")
    elif is_inexact:
        m.note("integer quotient", f"{a}{sign}{b if b >= 0 else f'({b})'} is {result}")
    if result is None:
        return None
    kind = next((x for x in (Untyped, Unsigned) if isinstance(a, x) or isinstance(b, x)), int)
    if abs(result).bit_length() > m.language.integer_bits or (result < 0 and kind is Unsigned):
        return m.unknown("this integer is beyond the range of its type: use a real")
    return kind(result)


def _check_size(sign: str, a: int, b: int) -> None:
    bits = 0
    if sign == "*":
        bits = a.bit_length() + b.bit_length()
    elif sign in ("**", "<<"):
        bits = min(b, 10**9) * (a.bit_length() - 1 if sign == "**" else 1)
    limits.check("digits", bits * log10(2), "this number is too large")


def _result(m: Machine, sign: str, a: int, b: int) -> int | None:
    rounds = m.language.rounds_quotients
    if sign in _EXACT:
        return _EXACT[sign](a, b)
    if sign == "div" or (sign == "/" and rounds):
        return _towards_zero(a, b)
    if sign == "rem" or (sign == "%" and rounds):
        return a - b * _towards_zero(a, b)
    if sign in ("//", "%"):
        return a // b if sign == "//" else a % b
    if sign == "**" and b >= 0:
        return int(a**b)
    if sign == "**" and rounds and a:
        return int(a ** (b % 2)) if abs(a) == 1 else 0
    if sign in ("<<", ">>") and b >= 0:
        return a << b if sign == "<<" else a >> b
    return None


def _towards_zero(a: int, b: int) -> int:
    quotient = abs(a) // abs(b)
    return quotient if (a < 0) == (b < 0) else -quotient
