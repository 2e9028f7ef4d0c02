"""Exact numbers: rationals, and polynomials in radicals, constants and unknowns.

A `Scalar` is an `fmpq` whenever it is rational on its face, so that the common case runs at
FLINT's speed. The relations of the generators are triangular (each lowers a power of one
generator), which gives a normal form but not always a field: sqrt(2) and 2^(1/4) stay apart.
`is_zero` decides in either case.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cache
from itertools import count, product
from math import prod
from typing import Literal

import flint
from flint import acb, arb, fmpq, fmpq_mat, fmpq_mpoly, fmpq_mpoly_ctx, fmpq_poly, fmpz_poly

from wordcheck import effort, limits
from wordcheck.errors import InputError, Undecided

Powers = tuple[tuple["Generator", int], ...]
Kind = Literal["unknown", "root", "unity", "pi", "exp", "log", "sin", "cos", "atan", "inverse"]

ZERO, ONE, HALF = fmpq(0), fmpq(1), fmpq(1, 2)
# Transcendental numbers that agree to this many bits are left undecided.
WIELDY = 64  # the degree of a field in which exact numbers still fit on a page
_LAST_PRECISION = 1 << 13


@contextmanager
def precision(bits: int) -> Iterator[None]:
    before, flint.ctx.prec = flint.ctx.prec, bits
    try:
        yield
    finally:
        flint.ctx.prec = before


@dataclass(frozen=True, eq=False)
class Generator:
    """An unknown, a principal n-th root, exp(2 pi I/n), or a transcendental constant."""

    kind: Kind
    argument: Scalar
    n: int
    name: str
    rank: int = field(default_factory=count().__next__)

    @property
    def symbol(self) -> str:
        return f"g{self.rank}_"

    @property
    def degree(self) -> int:
        """That of its relation, or 0 if it has none."""
        return fmpz_poly.cyclotomic(self.n).degree() if self.kind == "unity" else self.n

    def enclosure(self) -> acb:
        x = enclosure(self.argument)
        match self.kind:
            case "root":
                return x.root(self.n)
            case "unity":
                return acb(fmpq(2, self.n)).exp_pi_i()
            case "pi":
                return acb.pi()
            case "exp" | "log" | "sin" | "cos" | "atan":
                return acb(getattr(x, self.kind)())
            case "inverse":
                return 1 / x
        raise InputError(f"the unknown {self.name} has no value")


class _Ring:
    def __init__(self, generators: frozenset[Generator]) -> None:
        # Later generators come first, so that each relation leads with its own generator.
        numbers = sorted((g for g in generators if g.kind != "unknown"), key=lambda g: -g.rank)
        unknowns = sorted(generators.difference(numbers), key=lambda g: (len(g.name), g.name))
        self.generators = (*unknowns, *numbers)
        self.context = fmpq_mpoly_ctx.get([g.symbol for g in self.generators], "lex")
        dimension = prod(g.degree for g in numbers if g.degree)
        limits.check("degree", dimension, "the radicals span too large a field")
        bound = (*(g for g in numbers if g.degree), *(g for g in numbers if g.kind == "inverse"))
        self.relations = [self._relation(g) for g in bound]  # the algebraic ones first

    def _relation(self, generator: Generator) -> fmpq_mpoly:
        x = self.context.gen(self.generators.index(generator))
        if generator.kind == "inverse":
            return x * self.lift(generator.argument) - 1
        if generator.kind == "root":
            return x**generator.n - self.lift(generator.argument)
        cyclotomic = fmpz_poly.cyclotomic(generator.n).coeffs()
        return sum((c * x**k for k, c in enumerate(cyclotomic)), self.lift(ZERO))

    def lift(self, x: Scalar) -> fmpq_mpoly:
        if not isinstance(x, Number):
            return self.context.constant(x)
        return x.poly if x.ring is self else x.poly.project_to_context(self.context)

    def reduce(self, poly: fmpq_mpoly) -> fmpq_mpoly:
        for relation in self.relations:
            poly %= relation
        return poly

    def scalar(self, poly: fmpq_mpoly) -> Scalar:
        if not poly.is_constant():
            return Number(self, poly)
        return ZERO if poly.is_zero() else poly.leading_coefficient()


@cache
def _ring(generators: frozenset[Generator]) -> _Ring:
    related = (g for g in generators if g.kind in ("root", "inverse"))
    below = generators.union(*(generators_of(g.argument) for g in related))
    return _Ring(generators) if below == generators else _ring(below)


@cache
def _join(first: _Ring, second: _Ring) -> _Ring:
    return _ring(frozenset(first.generators + second.generators))


class Number:
    """A polynomial in generators that is not constant. Equality compares normal forms."""

    __slots__ = ("poly", "ring")

    def __init__(self, ring: _Ring, poly: fmpq_mpoly) -> None:
        self.ring, self.poly = ring, poly

    def __add__(self, other: Scalar | int) -> Scalar:
        if isinstance(other, Number):
            ring = _join(self.ring, other.ring)
            return ring.scalar(ring.lift(self) + ring.lift(other))
        if isinstance(other, fmpq | int):
            return Number(self.ring, self.poly + other) if other else self
        return NotImplemented

    def __mul__(self, other: Scalar | int) -> Scalar:
        if isinstance(other, Number):
            ring = _join(self.ring, other.ring)
            effort.spend(5 + len(self.poly) * len(other.poly) // 8)
            return ring.scalar(ring.reduce(ring.lift(self) * ring.lift(other)))
        if isinstance(other, fmpq | int):
            return Number(self.ring, self.poly * other) if other else ZERO
        return NotImplemented

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> Number:
        return Number(self.ring, -self.poly)

    def __sub__(self, other: Scalar | int) -> Scalar:
        return self + -other

    def __rsub__(self, other: Scalar | int) -> Scalar:
        return -self + other

    def __truediv__(self, other: Scalar | int) -> Scalar:
        return self * inverse(fmpq(other) if isinstance(other, int) else other)

    def __rtruediv__(self, other: Scalar | int) -> Scalar:
        return inverse(self) * other

    def __pow__(self, n: int) -> Scalar:
        if n < 2:
            return self if n == 1 else ONE if n == 0 else inverse(self) ** -n
        half = self ** (n // 2)
        return half * half * self if n % 2 else half * half

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Number) and not self - other

    def __hash__(self) -> int:
        return hash(str(self.poly))

    def __deepcopy__(self, memo: object) -> Number:
        return self


Scalar = fmpq | Number


@cache
def generator(kind: Kind, argument: Scalar = ZERO, n: int = 0, name: str = "") -> Scalar:
    return as_scalar(Generator(kind, argument, n, name))


def as_scalar(generator: Generator) -> Scalar:
    ring = _ring(frozenset([generator]))
    return ring.scalar(ring.reduce(ring.context.gen(ring.generators.index(generator))))


def unknown(name: str) -> Scalar:
    return generator("unknown", name=name)


def generators_of(x: Scalar) -> list[Generator]:
    if not isinstance(x, Number):
        return []
    return [g for g, n in zip(x.ring.generators, x.poly.degrees(), strict=True) if n > 0]


def unknowns_of(x: Scalar) -> list[str]:
    return [g.name for g in generators_of(x) if g.kind == "unknown"]


def terms(x: Scalar) -> Iterator[tuple[Powers, fmpq]]:
    if isinstance(x, Number):
        for exponents, c in x.poly.terms():
            pairs = zip(x.ring.generators, exponents, strict=True)
            yield tuple((g, int(n)) for g, n in pairs if n), c
    elif x:
        yield (), x


def collect(x: Scalar, names: Sequence[str]) -> dict[tuple[int, ...], Scalar]:
    """The coefficients of x as a polynomial in the unknowns `names`."""
    if not isinstance(x, Number):
        return {(0,) * len(names): x} if x else {}
    where = {g.name: k for k, g in enumerate(x.ring.generators) if g.name in names}
    named = set(where.values())
    groups: dict[tuple[int, ...], dict[tuple[int, ...], fmpq]] = {}
    for exponents, c in x.poly.terms():
        key = tuple(int(exponents[where[name]]) if name in where else 0 for name in names)
        rest = tuple(0 if k in named else int(n) for k, n in enumerate(exponents))
        groups.setdefault(key, {})[rest] = c
    return {key: x.ring.scalar(x.ring.context.from_dict(rest)) for key, rest in groups.items()}


def from_terms(terms: Mapping[tuple[int, ...], Scalar], names: Sequence[str]) -> Scalar:
    """The inverse of `collect`."""
    variables = in_one_ring(map(unknown, names))
    return sum((prod(map(pow, variables, powers), start=c) for powers, c in terms.items()), ZERO)


def substitute(x: Scalar, values: Mapping[str, Scalar]) -> Scalar:
    """x with values for some of its unknowns."""
    if not isinstance(x, Number):
        return x
    rings = (value.ring for value in values.values() if isinstance(value, Number))
    ring = _ring(frozenset(x.ring.generators).union(*(r.generators for r in rings)))
    images = (values.get(g.name, as_scalar(g)) for g in x.ring.generators)
    return ring.scalar(ring.reduce(x.poly.compose(*map(ring.lift, images), ctx=ring.context)))


def in_one_ring(scalars: Iterable[Scalar]) -> list[Scalar]:
    """The same numbers, stored so that arithmetic among them converts nothing."""
    scalars = list(scalars)
    rings = {x.ring for x in scalars if isinstance(x, Number)}
    if len(rings) < 2 or not all(isinstance(x, fmpq | Number) for x in scalars):
        return scalars
    ring = _ring(frozenset(g for r in rings for g in r.generators))
    return [ring.scalar(ring.lift(x)) for x in scalars]


def height(x: Scalar) -> int:
    """The bits of its largest numerator or denominator."""
    coefficients = x.poly.coeffs() if isinstance(x, Number) else [x]
    return max(int(c.height_bits()) for c in coefficients)


def length(x: Scalar) -> int:
    return len(x.poly) if isinstance(x, Number) else 1


def enclosure(x: Scalar) -> acb:
    """A ball around x, at the precision in force."""
    if not isinstance(x, Number):
        return acb(x)
    value = {g: g.enclosure() for g in generators_of(x)}
    return sum(
        (prod((value[g] ** n for g, n in powers), start=acb(c)) for powers, c in terms(x)), acb(0)
    )


def accurate(x: Scalar, bits: int = 60) -> acb:
    """A ball with this many correct bits, or a very small one around zero."""
    working = bits + 30
    while True:
        with precision(working):
            ball = enclosure(x)
        if ball.rel_accuracy_bits() >= bits or working > bits + height(x) + _LAST_PRECISION:
            return ball
        working *= 2


def approximate(x: Scalar) -> complex:
    return complex(accurate(x)) if isinstance(x, Number) else complex(float(arb(x)))


def numeric(x: Scalar) -> complex:
    """A float if x is real, so that arithmetic with it stays real."""
    z = approximate(x)
    return z if z.imag else z.real


def fraction(x: fmpq) -> Fraction:
    return Fraction(int(x.p), int(x.q))


def midpoint(x: arb) -> fmpq:
    mantissa, exponent = x.mid().man_exp()
    return fmpq(mantissa) * fmpq(2) ** int(exponent)


def on_grid(x: arb, places: int) -> fmpq:
    """Rounded to this many decimal places."""
    return fmpq((midpoint(x) * 10**places).round(), 10**places)


def is_algebraic(x: Scalar) -> bool:
    return all(g.degree and is_algebraic(g.argument) for g in generators_of(x))


def annihilator(x: Scalar) -> fmpq_poly:
    """A polynomial with x as a root: the minimal one of multiplication by x."""
    ring = _ring(frozenset(generators_of(x)))
    basis = list(product(*(range(g.degree) for g in ring.generators)))
    poly = ring.lift(x)
    rows = [ring.reduce(poly * ring.context.term(1, b)) for b in basis]
    return fmpq_mat([[row[b] for b in basis] for row in rows]).minpoly()


def _without_zero_roots(polynomial: fmpq_poly) -> list[fmpq]:
    coefficients = polynomial.coeffs()
    return coefficients[next(k for k, c in enumerate(coefficients) if c) :]


@cache
def _is_field(ring: _Ring) -> bool:
    """Real roots of distinct primes are independent (Besicovitch), and I is of them."""
    primes = [g.argument for g in ring.generators if g.kind == "root"]
    return (
        all(g.kind in ("root", "unknown") or g.n == 4 for g in ring.generators)
        and all(isinstance(p, fmpq) and p < 2**64 and p.p.is_prime() for p in primes)
        and len(set(primes)) == len(primes)
    )


def is_zero(x: Scalar) -> bool:
    """Decide x = 0, identically in the unknowns. Raises Undecided for some transcendental x."""
    if not isinstance(x, Number):
        return not x
    if _is_field(x.ring):
        return False
    if names := unknowns_of(x):
        return all(map(is_zero, collect(x, names).values()))
    with precision(128):
        if not enclosure(x).contains(0):
            return False
    if quotient := next((g for g in generators_of(x) if g.kind == "inverse"), None):
        # Clear the denominator, by hand: the relation alone need not find every cancellation.
        split = [(dict(powers), c) for powers, c in terms(x)]
        most = max(powers.get(quotient, 0) for powers, _ in split)
        cleared = (
            prod((as_scalar(g) ** n for g, n in powers.items() if g is not quotient), start=c)
            * quotient.argument ** (most - powers.get(quotient, 0))
            for powers, c in split
        )
        return is_zero(sum(cleared, ZERO))
    if not is_algebraic(x):
        if accurate(x, 2).contains(0):
            raise Undecided("a transcendental number could not be told from zero")
        return False
    # By Cauchy's bound, no nonzero root of the annihilator is nearer to zero than this.
    lowest, *others = map(abs, _without_zero_roots(annihilator(x)))
    gap, bits = lowest / (lowest + max(others, default=ONE)), 256
    while True:
        with precision(bits):
            ball = enclosure(x)
            if not ball.contains(0) or abs(ball) < gap:
                return bool(ball.contains(0))
        bits *= 2


def _reciprocal(g: Generator) -> Scalar:
    if g.kind == "inverse":
        return g.argument
    if g.kind == "root":
        return as_scalar(g) ** (g.n - 1) * inverse(g.argument)
    return inverse(as_scalar(g)) if g.degree else generator("inverse", as_scalar(g))


def inverse(x: Scalar) -> Scalar:
    if is_zero(x):
        raise InputError("division by zero")
    if not isinstance(x, Number):
        return 1 / x
    if names := unknowns_of(x):
        raise InputError(f"cannot divide by the unknown {names[0]}: keep it a polynomial")
    # In a large field, an inverse that is written out has thousands of digits in each term.
    if not is_algebraic(x) or prod(g.degree or 1 for g in x.ring.generators) > WIELDY:
        (powers, c), *more = terms(x)
        if more:
            return generator("inverse", x)
        return prod((_reciprocal(g) ** n for g, n in powers), start=1 / c)
    lowest, *others = _without_zero_roots(annihilator(x))
    total: Scalar = ZERO
    for c in reversed(others):
        total = total * x + c
    return total * (-1 / lowest)
