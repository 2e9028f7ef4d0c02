"""Series indexed by words: convolution, exponential and logarithm, one word at a time."""

from collections.abc import Callable, Mapping, Sequence
from math import factorial, prod
from typing import NamedTuple

from flint import fmpq

from wordcheck import effort
from wordcheck.algebra.numbers.scalars import ONE, ZERO
from wordcheck.algebra.stochastic.integrals import Value
from wordcheck.algebra.words.alphabet import Word

WordFunction = Callable[[Word], Value]
_GROUP = 24


class Factor(NamedTuple):
    """A series with constant term 1, which is zero on words with other letters than these."""

    letters: frozenset[int]
    coefficient: WordFunction


class Convolution:
    """The product of factors: (x * y)_w is the sum of x_u y_v over w = uv.

    It is the series of the maps run in turn (Theorem 3).

    Only suffixes are visited, so a pruned word costs nothing. Each letter is multiplied by
    `scale` inside: a common denominator there spares every gcd.
    """

    def __init__(self, factors: Sequence[Factor], scale: fmpq = ONE) -> None:
        self._factors, self._scale = factors, scale
        self._unscaled: dict[Word, Value] = {}
        self._readers: dict[Word, list[int]] = {(): list(range(len(factors)))}
        self._heads: dict[Word, list[tuple[int, Value]]] = {}
        self._tails: dict[Word, list[Value]] = {(): [ONE] * (len(factors) + 1)}

    def __call__(self, word: Word) -> Value:
        if self._scale is ONE:
            return self._tail(word)[0]
        if word not in self._unscaled:
            self._unscaled[word] = self._tail(word)[0] * self._scale ** -len(word)
        return self._unscaled[word]

    def _head(self, prefix: Word) -> list[tuple[int, Value]] | None:
        """The factors that are nonzero on `prefix`; None if none has all of its letters."""
        if prefix not in self._heads:
            able = [k for k in self._readers[prefix[:-1]] if prefix[-1] in self._factors[k].letters]
            scale = self._scale ** len(prefix)
            self._readers[prefix] = able
            self._heads[prefix] = [
                (k, c * scale) for k in able if (c := self._factors[k].coefficient(prefix))
            ]
        return self._heads[prefix] if self._readers[prefix] else None

    def _tail(self, word: Word) -> list[Value]:
        """For each k, the coefficient of `word` in the product from factor k on."""
        if word in self._tails:
            return self._tails[word]
        effort.spend(len(self._factors))
        begins: dict[int, Value] = {}
        for cut in range(1, len(word) + 1):
            heads = self._head(word[:cut])
            if heads is None:
                break
            rest = self._tail(word[cut:])
            for k, c in heads:
                if after := rest[k + 1]:
                    begins[k] = begins[k] + c * after if k in begins else c * after
        total: Value = ZERO
        tail: list[Value] = [ZERO] * (len(self._factors) + 1)
        for k in reversed(range(len(self._factors))):
            if k in begins:
                total = total + begins[k]
            tail[k] = total
        self._tails[word] = tail
        return tail


def grouped(factors: Sequence[Factor]) -> Sequence[Factor]:
    """The same product, in fewer factors.

    A convolution keeps every partial sum. If these are random variables, each has a term for every
    factor in it, and a long product would need memory by the square of its length.
    """
    if len(factors) <= _GROUP**2:
        return factors
    groups = (factors[k : k + _GROUP] for k in range(0, len(factors), _GROUP))
    return grouped(
        [
            Factor(frozenset().union(*(x.letters for x in group)), Convolution(group))
            for group in groups
        ]
    )


def _power_series(x: WordFunction, coefficient: Callable[[int], fmpq]) -> WordFunction:
    """The sum of coefficient(n) x^n, where x is taken to have no constant term."""
    known: dict[Word, dict[int, Value]] = {(): {0: ONE}}

    def powers(word: Word) -> dict[int, Value]:
        if word not in known:
            found: dict[int, Value] = {}
            for cut in range(1, len(word) + 1):
                if head := x(word[:cut]):
                    for n, rest in powers(word[cut:]).items():
                        found[n + 1] = found.get(n + 1, ZERO) + head * rest
            known[word] = found
        return known[word]

    return lambda word: sum((c * coefficient(n) for n, c in powers(word).items()), ZERO)


def _inverse_factorial(word: Word) -> Value:
    return fmpq(1, factorial(len(word)))


def exponential(x: Mapping[Word, Value]) -> WordFunction:
    if all(len(word) == 1 for word in x):
        return lambda word: prod((x.get((k,), ZERO) for k in word), start=_inverse_factorial(word))
    return _power_series(lambda word: x.get(word, ZERO), lambda n: fmpq(1, factorial(n)))


def logarithm(series: WordFunction) -> WordFunction:
    """Of a series with constant term 1."""
    return _power_series(series, lambda n: fmpq((-1) ** (n + 1), n) if n else ZERO)


def reciprocal(series: WordFunction) -> WordFunction:
    """The inverse, for the convolution, of a series with constant term 1."""
    return _power_series(series, lambda n: fmpq((-1) ** n))
