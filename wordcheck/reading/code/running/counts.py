"""Integers that are not known: sizes of arrays, and the counter of a loop over all components."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import TypeAlias


class _Marked(int):
    """A known whole number that remembers where it comes from."""

    full_count = 0  # for a counter, the named number that its loop falls short of


class Untyped(_Marked):
    """A whole number in a variable whose type is not known, so that 1/k may be rounded or not."""


class Unsigned(_Marked):
    """A whole number of an unsigned type, which wraps around where it would be negative."""


class Counted(_Marked):
    """A value of the counter of a loop."""


class _UnsignedCounted(Counted, Unsigned):
    """A value of a counter that has an unsigned type."""


def as_unsigned(value: int) -> Unsigned:
    if not isinstance(value, Counted):
        return Unsigned(value)
    counter = _UnsignedCounted(value)
    counter.full_count = value.full_count
    return counter


@dataclass(frozen=True)
class Size:
    """An integer from outside the code, or the length of an array if `is_measured`."""

    name: str
    is_measured: bool = False


@dataclass(eq=False)
class Index:
    """The counter of a loop that runs once for all components. It counts from 0."""

    count: Integer
    counts_from_one: bool = False  # whether the loop is written so
    is_reversed: bool = False
    full_count: int = 0  # the named number that it falls short of, as N is in range(N - 1)
    is_used: bool = False  # whether it has been a subscript of an array of components
    is_over: bool = False


Factor: TypeAlias = Size | Index
Monomial: TypeAlias = frozenset[tuple[Factor, int]]  # each factor with its power
_ONE: Monomial = frozenset()
_MOST_TERMS = 8


@dataclass(frozen=True)
class Count:
    """A polynomial in sizes and counters, such as 3*n - 1."""

    terms: frozenset[tuple[Monomial, int]]

    @classmethod
    def of(cls, factor: Factor) -> Count:
        return cls(frozenset([(frozenset([(factor, 1)]), 1)]))

    def __str__(self) -> str:
        """Write a product of sizes, such as 3*n."""
        ((_, c), *_) = self.terms
        return "*".join([*([str(c)] if c != 1 else []), *(x.name for x in self.sizes)])

    @property
    def factors(self) -> set[Factor]:
        return {factor for monomial, _ in self.terms for factor, _ in monomial}

    @property
    def sizes(self) -> list[Size]:
        return sorted((x for x in self.factors if isinstance(x, Size)), key=lambda x: x.name)

    @property
    def counters(self) -> list[Index]:
        return [x for x in self.factors if isinstance(x, Index)]

    @property
    def is_product(self) -> bool:
        """Whether it is a product of sizes and a positive number, as the size of an array is."""
        return len(self.terms) == 1 and not self.counters and min(c for _, c in self.terms) > 0


Integer: TypeAlias = int | Count


def is_measured(value: Integer) -> bool:
    """Tell whether an integer comes from the length of an array."""
    return isinstance(value, Count) and any(x.is_measured for x in value.sizes)


def _terms(value: Integer) -> Mapping[Monomial, int]:
    return dict(value.terms) if isinstance(value, Count) else {_ONE: value}


def integer(terms: Mapping[Monomial, int]) -> Integer:
    nonzero = {monomial: c for monomial, c in terms.items() if c}
    if nonzero.keys() <= {_ONE}:
        return nonzero.get(_ONE, 0)
    if len(nonzero) > _MOST_TERMS or max(map(abs, nonzero.values())) >= 2**63:
        raise OverflowError
    return Count(frozenset(nonzero.items()))


def plus(a: Integer, b: Integer) -> Integer:
    terms = Counter(_terms(a))
    terms.update(_terms(b))
    return integer(terms)


def times(a: Integer, b: Integer) -> Integer:
    terms = Counter[Monomial]()
    for x, c in _terms(a).items():
        for y, d in _terms(b).items():
            terms[frozenset((Counter(dict(x)) + Counter(dict(y))).items())] += c * d
    return integer(terms)


def product(factors: Iterable[Integer]) -> Integer:
    result: Integer = 1
    for factor in factors:
        result = times(result, factor)
    return result


def minus(a: Integer, b: Integer) -> Integer:
    return plus(a, times(-1, b))


def split_off(value: Count, factor: Factor) -> tuple[Integer, Integer]:
    """Write a count as stride*factor + rest, and give the stride and the rest."""
    linear = {m - {(factor, 1)}: c for m, c in value.terms if (factor, 1) in m}
    return integer(linear), integer({m: c for m, c in value.terms if (factor, 1) not in m})


def multiple_of(a: Integer, b: Integer) -> int | None:
    """Give the whole number k with a = k*b, if there is one."""
    monomial, c = next(iter(_terms(b).items()))
    k = _terms(a).get(monomial, 0) // c if c else 0
    return k if times(k, b) == a else None


def without_factor(value: Count, size: Size) -> Integer | None:
    """Divide a count by a size, if each of its terms has that factor."""
    quotient = {m - {(size, 1)}: c for m, c in value.terms if (size, 1) in m}
    return integer(quotient) if len(quotient) == len(value.terms) else None


def is_less(a: Integer, b: Integer) -> bool:
    """Tell whether a is sure to be less than b, as n - 1 is than n, and n than 3*n or n*dim."""
    gap = _terms(minus(b, a))
    if any(gap.values()) and min(gap.values()) > 0 and isinstance(a, Count) == isinstance(b, Count):
        return True
    if isinstance(a, Count) and isinstance(b, Count) and a.is_product and b.is_product:
        return a.factors < b.factors
    return False
