"""Series in powers of the root of a step, with functions of the state for coefficients.

A coefficient is computed when it is first read. So a formula may divide by the step without
anyone knowing beforehand how many terms it needs, and an implicit equation solves itself.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from fractions import Fraction
from functools import cache, partial, reduce
from math import prod
from operator import mul

from flint import fmpq

from wordcheck.algebra.functions import elementary
from wordcheck.algebra.functions.differential import (
    Argument,
    Atom,
    Exponent,
    Function,
    Ring,
    linear,
    outer_derivative,
    rational,
)
from wordcheck.algebra.indexed.labels import template
from wordcheck.algebra.indexed.members import domain_in
from wordcheck.algebra.numbers import radicals
from wordcheck.algebra.numbers.radicals import sign
from wordcheck.algebra.numbers.scalars import ONE, ZERO, Scalar, inverse
from wordcheck.errors import InputError, Undecided

_DEEPEST = 12  # guarded series that may wait for one another
_SEARCHED = 40  # powers in which a leading term is looked for


class Series:
    """`odd` tells what it does when the root and every noise change sign together.

    It changes sign (True), stays (False) or does neither (None). One that stays has no half
    weight in its mean.
    """

    def __init__(
        self, ring: Ring, low: int, compute: Callable[[int], Function], odd: bool | None = False
    ) -> None:
        self.ring, self.low, self.odd = ring, low, odd  # it has no power below `low`
        self._compute, self._known = compute, dict[int, Function]()

    @classmethod
    def term(cls, function: Function, power: int = 0) -> Series:
        zero = function.ring.constant(ZERO)
        return cls(function.ring, power, lambda k: function if k == power else zero)

    def __getitem__(self, k: int) -> Function:
        if k not in self._known:
            self._known[k] = self._compute(k) if k >= self.low else self.ring.constant(ZERO)
        return self._known[k]

    def mapped(self, linear_map: Callable[[Function], Function]) -> Series:
        return Series(self.ring, self.low, lambda k: linear_map(self[k]), self.odd)

    def __add__(self, other: Series) -> Series:
        return series_sum(self.ring, [(self, ONE), (other, ONE)])

    def __sub__(self, other: Series) -> Series:
        return series_sum(self.ring, [(self, ONE), (other, -ONE)])

    def __mul__(self, other: Series) -> Series:
        def coefficient(k: int) -> Function:
            # The lower power is read first: where it is zero, the other is never computed.
            pairs = (((self, i), (other, k - i)) for i in range(self.low, k - other.low + 1))
            ordered = (pair if 2 * pair[0][1] <= k else pair[::-1] for pair in pairs)
            return linear(self.ring, ((x[i] * y[j], ONE) for (x, i), (y, j) in ordered if x[i]))

        odd = None if None in (self.odd, other.odd) else self.odd != other.odd
        return Series(self.ring, self.low + other.low, coefficient, odd)


def series_sum(ring: Ring, terms: Iterable[tuple[Series, Scalar]]) -> Series:
    summands = list(terms)
    odd, *others = {series.odd for series, _ in summands} or {False}
    low = min((series.low for series, _ in summands), default=0)
    return Series(
        ring, low, lambda k: linear(ring, ((x[k], c) for x, c in summands)), None if others else odd
    )


class _TooDeep(Exception):
    """It carries a series, and the power of it that must be computed first."""


class ShallowStack:
    """Keeps the stack short while a long chain of series computes a coefficient."""

    def __init__(self) -> None:
        self._depth = 0

    def guarded(self, series: Series) -> Series:
        return Series(series.ring, series.low, partial(self._read, series), series.odd)

    def _read(self, series: Series, k: int) -> Function:
        if self._depth >= _DEEPEST and k not in series._known:
            raise _TooDeep(series, k)
        self._depth += 1
        try:
            waiting = [(series, k)]
            while waiting:
                try:
                    waiting[-1][0][waiting[-1][1]]
                    waiting.pop()
                except _TooDeep as error:
                    if self._depth > 1:
                        raise
                    waiting.append(error.args)
            return series[k]
        finally:
            self._depth -= 1


class Substitution:
    """Evaluates functions, which may be of another ring, where some symbols are series.

    `check` sees the leading terms of the arguments of each function that is no polynomial. Under
    a root, the symbols in `positive` are taken to be so.
    """

    def __init__(
        self,
        ring: Ring,
        symbols: Mapping[str, Series],
        positive: Collection[str] = (),
        check: Callable[[Sequence[Function]], None] = lambda _: None,
    ) -> None:
        self._ring, self._symbols, self._positive, self._check = ring, symbols, positive, check
        self._powers: dict[tuple[Ring, int, Exponent], Series] = {}

    def __call__(self, function: Function) -> Series:
        source, one = function.ring, Series.term(self._ring.constant(ONE))
        products = (
            (reduce(mul, [self._power(source, *p) for p in source.monomials[m]] or [one]), c)
            for m, c in function.terms.items()
        )
        return series_sum(self._ring, products)

    def vanishes(self, function: Function) -> bool:
        zero = domain_in(self._ring, [], self._ring.positive).vanishes(function)
        if zero is None:
            raise Undecided("a term of this formula could not be told from zero")
        return zero

    def reciprocal(self, function: Function) -> Function:
        """1 over a function of this ring."""
        return self._raised(Series.term(function), -1)[0]

    def _power(self, source: Ring, atom: int, n: Exponent) -> Series:
        if (source, atom, n) not in self._powers:
            if n == 1:
                series = self._atom(source, source.atoms[atom])
            elif isinstance(n, int) and n > 1:
                series = self._power(source, atom, n // 2) * self._power(source, atom, n - n // 2)
            else:
                series = self._raised(self._power(source, atom, 1), n)
            self._powers[source, atom, n] = series
        return self._powers[source, atom, n]

    def _atom(self, source: Ring, atom: Atom) -> Series:
        ring = self._ring
        if not atom.arguments:
            if not (value := self._symbols.get(template(atom.name))):
                return Series.term(ring.power(atom))
            return value.mapped(partial(ring.member, atom.name))
        opened = source.opened(atom)
        arguments, over = [self(x.value) for x in opened], [x.over for x in opened]
        if atom.kind == "base":
            return arguments[0]
        if atom.kind == "sum":
            return arguments[0].mapped(lambda f: ring.summed(f, over[0]))
        if not all(self.vanishes(x[k]) for x in arguments for k in range(x.low, 0)):
            raise InputError(
                f"the argument of {atom.name or atom.kind} is infinite as dt goes to 0"
            )
        self._check(start := [x[0] for x in arguments])
        if atom.kind == "jet":
            first = ring.power(ring.jet(atom, [*map(Argument, start, over)]))
        else:
            first = elementary.apply(atom.kind, start[0])
        slopes = cache(lambda j: self(outer_derivative(source, atom, j, over[j])))

        def coefficient(k: int) -> Function:
            """By the chain rule for the derivative in the root of the step."""
            terms = (
                (ring.summed(x[i] * slopes(j)[k - i], over[j]), fmpq(i, k))
                for j, x in enumerate(arguments)
                for i in range(1, k + 1)
                if x[i]
            )
            return linear(ring, terms) if k else first

        if atom.kind == "asin" and self.vanishes(ring.constant(ONE) - start[0] * start[0]):
            raise InputError("asin and acos have no series where their argument is 1 or -1")
        return Series(
            ring, 0, coefficient, False if all(x.odd is False for x in arguments) else None
        )

    def _raised(self, x: Series, n: Exponent) -> Series:
        """By Miller's recurrence, from g' x = n g x'."""
        powers = range(x.low, x.low + _SEARCHED)
        if (lead := next((k for k in powers if not self.vanishes(x[k])), None)) is None:
            raise InputError("this divides by zero, or takes the root of zero")
        if (low := Fraction(lead * n)).denominator > 1:
            raise InputError("this has a root of dt other than the square root")
        self._check([self._without_positive_factors(x[lead])[1]])
        first, reciprocal = (self._leading_power(x[lead], exponent) for exponent in (n, -1))

        def coefficient(k: int) -> Function:
            if not (k := k - int(low)):
                return first
            steps = (j for j in range(1, k + 1) if x[lead + j])
            terms = (
                (x[lead + j] * series[int(low) + k - j], (rational(n) * j - (k - j)) / k)
                for j in steps
            )
            return linear(self._ring, terms) * reciprocal

        whole = isinstance(n, int)
        odd = x.odd and n % 2 == 1 if whole else low % 2 == 1 if x.odd is False else None
        series = Series(self._ring, int(low), coefficient, odd)
        return series

    def _without_positive_factors(
        self, f: Function
    ) -> tuple[list[tuple[Atom, Exponent]], Function]:
        ring = self._ring
        exponents = [dict(ring.monomials[m]) for m in f.terms]
        atoms = {
            a
            for powers in exponents
            for a in powers
            if template(ring.atoms[a].name) in self._positive
        }
        common = [
            (a, n) for a in sorted(atoms) if (n := min(powers.get(a, 0) for powers in exponents))
        ]
        rest = f * Function(ring, {ring.monomial((a, -n) for a, n in common): ONE})
        return [(ring.atoms[a], n) for a, n in common], rest

    def _leading_power(self, f: Function, n: Exponent) -> Function:
        """Factor by factor, so that sqrt(m kT) sqrt(gamma) and sqrt(gamma m kT) meet."""
        ring, exponent = self._ring, self._ring.constant(rational(n))
        factors, rest = self._without_positive_factors(f)
        content = rest.terms[min(rest.terms)]
        if sign(content) < 0 and len(rest.terms) == 1 and not isinstance(n, int):
            # Something under this root is meant to be negative, and it is not the step.
            factors = [(atom, k) for atom, k in factors if atom.name.startswith("<")]
            rest = prod((ring.power(atom, -k) for atom, k in factors), start=f)
        content = content * sign(content) if self._positive else ONE
        ring.positive += [] if isinstance(n, int) else [ring.power(atom) for atom, _ in factors]
        powers = (ring.power(atom, k * n) for atom, k in factors)
        scaled = elementary.power(rest.scaled(inverse(content)), exponent)
        return prod(powers, start=scaled.scaled(radicals.power(content, rational(n))))
