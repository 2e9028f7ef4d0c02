"""Random variables as polynomials in iterated integrals."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import cache
from math import prod
from typing import NamedTuple

from flint import fmpq

from wordcheck import effort
from wordcheck.algebra.numbers.linear import add_to, combination
from wordcheck.algebra.numbers.scalars import HALF, ONE, ZERO, Scalar
from wordcheck.algebra.words.alphabet import Word, is_lyndon, lyndon_factors, shuffle

# Every deterministic letter integrates dt. This stands for all of them, last in the alphabet.
TIME = 1 << 20

# The increment W, a Lévy area H or K, or a number that a solver draws and that is no part of the
# path: X in place of an increment, and X2, X3, ... for the further draws of one stage.
Gaussian = str
SPARE = tuple(f"X{n}" for n in range(2, 14))
# A product of those, each with its noise.
Increments = tuple[tuple[Gaussian, int], ...]


class Integral(NamedTuple):
    """Between two cuts of the path: Stratonovich J, Itô I, or a Gaussian."""

    start: int
    end: int
    word: Word
    kind: str = "J"


Monomial = tuple[Integral, ...]


class RandomVariable:
    """A polynomial in integrals. Equal variables have equal terms only in normal form."""

    __slots__ = ("terms",)

    def __init__(self, terms: dict[Monomial, Scalar]) -> None:
        self.terms = terms

    @classmethod
    def of(cls, integral: Integral) -> RandomVariable:
        return cls({(integral,): ONE})

    def __bool__(self) -> bool:
        return bool(self.terms)

    def __add__(self, other: Value) -> RandomVariable:
        small, large = sorted((self.terms, terms_of(other)), key=len)
        effort.spend(len(small) + len(large) // 50)
        total = dict(large)
        add_to(total, small)
        return RandomVariable(total)

    def __mul__(self, other: Value) -> RandomVariable:
        effort.spend(2 * len(self.terms) * len(terms_of(other)))
        if not isinstance(other, RandomVariable):
            if isinstance(other, fmpq) and other == ONE:
                return self
            return RandomVariable({m: c * other for m, c in self.terms.items()} if other else {})
        return RandomVariable(
            combination(
                [
                    (tuple(sorted(m + n)) if m and n else m or n, c * d)
                    for m, c in self.terms.items()
                    for n, d in other.terms.items()
                ]
            )
        )

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> RandomVariable:
        return self * -ONE

    def __sub__(self, other: Value) -> RandomVariable:
        return self + -other

    def __rsub__(self, other: Value) -> RandomVariable:
        return -self + other


Value = Scalar | RandomVariable


def terms_of(x: Value) -> Mapping[Monomial, Scalar]:
    if isinstance(x, RandomVariable):
        return x.terms
    return {(): x} if x else {}


def rewrite(x: Value, image: Callable[[Integral], Value]) -> Value:
    """x with each integral replaced by its image."""
    if not isinstance(x, RandomVariable):
        return x
    total: dict[Monomial, Scalar] = {}
    for monomial, c in x.terms.items():
        first, *rest = [image(integral) for integral in monomial] or [ONE]
        add_to(total, terms_of(prod(rest, start=first)), c)
    return RandomVariable(total)


@cache
def convert(word: Word, sign: int) -> Mapping[Word, Scalar]:
    """I_w in terms of J (sign -1), or J_w in terms of I (+1): any pair AA may become sign t/2."""
    if len(word) < 2:
        return {word: ONE}
    total = {(word[0], *rest): c for rest, c in convert(word[1:], sign).items()}
    if word[0] == word[1] != TIME:
        add_to(
            total, {(TIME, *rest): c for rest, c in convert(word[2:], sign).items()}, HALF * sign
        )
    return total


@cache
def lyndon_polynomial(word: Word) -> Mapping[tuple[Word, ...], Scalar]:
    """J_w as a polynomial in the J of Lyndon words, which obey no relation (Radford).

    If w = uv, with u its first Lyndon factor, then u ш v is a multiple of w plus earlier words.
    """
    if is_lyndon(word):
        return {(word,): ONE}
    first = next(lyndon_factors(word))
    rest = word[len(first) :]
    total = {tuple(sorted((first, *m))): c for m, c in lyndon_polynomial(rest).items()}
    shuffles = shuffle(first, rest)
    for other, count in shuffles.items():
        if other != word:
            add_to(total, lyndon_polynomial(other), -count)
    return {monomial: c / shuffles[word] for monomial, c in total.items()}


def grade_of(words: tuple[Word, ...]) -> int:
    return sum(len(word) + word.count(TIME) for word in words)


@cache
def moment(words: tuple[Word, ...]) -> fmpq:
    """E of the product of J_w over an interval of length 1.

    At weight n it is proportional to L^n, so n times it is its derivative in L. Itô's formula
    gives that: strip a final t, or half a final AA, from one word, or a final A from two.
    """
    grade = grade_of(words)
    if grade % 2 or not words:
        return ZERO if words else ONE

    def stripped(letters: Mapping[int, int]) -> fmpq:
        left = (word[: len(word) - letters.get(k, 0)] for k, word in enumerate(words))
        return moment(tuple(sorted(filter(None, left))))

    derivative = ZERO
    for k, word in enumerate(words):
        if word[-1] == TIME:
            derivative += stripped({k: 1})
            continue
        if word[-2:] == (word[-1], word[-1]):
            derivative += stripped({k: 2}) * HALF
        for j in range(k):
            if words[j][-1] == word[-1]:
                derivative += stripped({j: 1, k: 1})
    return derivative / (grade // 2)
