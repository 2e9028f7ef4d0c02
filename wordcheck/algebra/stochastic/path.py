"""The Brownian path over one step, cut where noisy stages end: identities and moments."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from functools import cache, partial
from itertools import groupby, product
from math import factorial, prod

from flint import fmpq

from wordcheck.algebra.numbers.linear import add_to, nonzero
from wordcheck.algebra.numbers.radicals import ascending, conjugate
from wordcheck.algebra.numbers.scalars import HALF, ONE, ZERO, Scalar, is_zero, unknowns_of
from wordcheck.algebra.stochastic.integrals import (
    SPARE,
    TIME,
    Integral,
    Monomial,
    RandomVariable,
    Value,
    convert,
    grade_of,
    lyndon_polynomial,
    moment,
    rewrite,
    terms_of,
)
from wordcheck.algebra.stochastic.moments import VARIANCES, Law, standard_moment
from wordcheck.algebra.words.alphabet import Alphabet, Word
from wordcheck.algebra.words.series import Convolution, Factor, grouped

# The words of a monomial that lie on one piece.
_Words = tuple[Word, ...]
_OTHER_NOISES = TIME // 16  # beyond the number of any letter


def elapsed(length: Scalar, n: int) -> Scalar:
    """The n-fold iterated integral of dt."""
    return length**n / factorial(n)


def _is_apart(integral: Integral, monomial: Monomial) -> bool:
    """W, H and K of one piece are independent Gaussians. Is this one so of all the others?"""
    overlapping = (i for i in monomial if i.start < integral.end and integral.start < i.end)
    same_noise = (i for i in overlapping if not set(i.word).isdisjoint(integral.word))
    return integral.kind in VARIANCES and all(
        i.kind in VARIANCES and i[:2] == integral[:2] for i in same_noise
    )


class BrownianPath:
    """The step [0, 1] with its cuts. Unknown cuts are taken to lie in the order given."""

    def __init__(
        self,
        alphabet: Alphabet,
        points: Iterable[Scalar],
        drawn: Law = "normal",
    ) -> None:
        """`drawn` is the law of the numbers X, which are independent of the path."""
        self.alphabet, self._drawn = alphabet, drawn
        given = list(dict.fromkeys([ZERO, *(p for p in points if p != ONE), ONE]))
        if not any(map(unknowns_of, given)):
            given = ascending(given)
        self.cuts: list[Scalar] = []
        self.position: dict[Scalar, int] = {}
        for point in given:
            if not self.cuts or not is_zero(point - self.cuts[-1]):
                self.cuts.append(point)
            self.position[point] = len(self.cuts) - 1
        self.last = len(self.cuts) - 1
        self._on_pieces = cache(self._chen)
        self._span = cache(self._product_of_pieces)
        self._in_lyndon_words = cache(self._radford)
        self._moment, self._mean = cache(self._scaled_moment), cache(self._mean_of_monomial)
        self._covariance = cache(self._centred_moment)

    def __deepcopy__(self, memo: object) -> "BrownianPath":
        return self

    def positions(self, span: tuple[Scalar, Scalar]) -> tuple[int, int]:
        return self.position[span[0]], self.position[span[1]]

    def length(self, start: int, end: int) -> Scalar:
        return self.cuts[end] - self.cuts[start]

    def integral(self, word: Word, start: int, end: int) -> Value:
        """J_w, the coefficient of `word` in the exact flow from one cut to another (14)."""
        if not self.alphabet.absent.isdisjoint(word):
            return ZERO
        if self.alphabet.noises.isdisjoint(word):
            return elapsed(self.length(start, end), len(word))
        if start >= end:
            # The inverse flow has the antipode as its series.
            forward = self.integral(word[::-1], end, start) if start > end else ZERO
            return -forward if len(word) % 2 else forward
        return RandomVariable.of(
            Integral(start, end, word, "I" if self.alphabet.variations else "J")
        )

    def _stratonovich(self, start: int, end: int, word: Word) -> Value:
        if word.count(TIME) == len(word):
            return elapsed(self.length(start, end), len(word))
        return RandomVariable.of(Integral(start, end, word))

    def _product_of_pieces(self, start: int, end: int) -> Convolution:
        letters = self.alphabet.noises | {TIME}
        return Convolution(
            grouped(
                [Factor(letters, partial(self._stratonovich, k, k + 1)) for k in range(start, end)]
            )
        )

    def _chen(self, integral: Integral) -> Value:
        if integral.kind in SPARE:  # as good as the increment of a noise of its own
            other = (integral.word[0] + _OTHER_NOISES * (1 + SPARE.index(integral.kind)),)
            pieces = range(integral.start, integral.end)
            return sum((self._stratonovich(k, k + 1, other) for k in pieces), ZERO)
        span = self._span(integral.start, integral.end)
        word = tuple(k if k in self.alphabet.noises else TIME for k in integral.word)
        if integral.kind in ("H", "K"):
            rate = ONE / self.length(integral.start, integral.end)
            height = span((*word, TIME)) * rate
            if integral.kind == "H":
                return height - span(word) * HALF
            return span((*word, TIME, TIME)) * rate**2 - height * HALF + span(word) * fmpq(1, 12)
        if integral.kind == "I":
            return sum((span(w) * c for w, c in convert(word, -1).items()), ZERO)
        return span(word)

    def on_pieces(self, x: Value) -> Value:
        """x in Stratonovich integrals over single pieces, by Chen's rule."""
        return rewrite(x, self._on_pieces)

    def _radford(self, integral: Integral) -> Value:
        start, end = integral.start, integral.end
        terms: dict[Monomial, Scalar] = {}
        for words, c in lyndon_polynomial(integral.word).items():
            monomial = tuple(Integral(start, end, word) for word in words if word != (TIME,))
            add_to(terms, {monomial: c}, self.length(start, end) ** words.count((TIME,)))
        return RandomVariable(terms)

    def normal_form(self, x: Value) -> dict[Monomial, Scalar]:
        """Coordinates of x in linearly independent random variables: empty only if x = 0."""
        return nonzero(terms_of(rewrite(self.on_pieces(x), self._in_lyndon_words)))

    def _scaled_moment(self, piece: int, words: _Words) -> Scalar:
        unit = moment(tuple(sorted(words)))
        return unit and unit * self.length(piece, piece + 1) ** (grade_of(words) // 2)

    def _centred_moment(self, piece: int, u: _Words, v: _Words) -> Scalar:
        return self._moment(piece, u + v) - self._moment(piece, u) * self._moment(piece, v)

    def _by_piece(self, x: Value) -> Iterable[tuple[list[tuple[int, _Words]], Scalar]]:
        for monomial, c in terms_of(self.on_pieces(x)).items():
            groups = groupby(monomial, key=lambda integral: integral.start)
            yield [(piece, tuple(i.word for i in group)) for piece, group in groups], c

    def mean(self, x: Value) -> Scalar:
        """Disjoint pieces are independent, so their moments multiply."""
        if not isinstance(x, RandomVariable):
            return x
        return sum((c * m for monomial, c in x.terms.items() if (m := self._mean(monomial))), ZERO)

    def _is_drawn(self, integral: Integral) -> bool:
        return integral.kind == "X" or (integral.kind in SPARE and self._drawn != "normal")

    def _mean_of_monomial(self, monomial: Monomial) -> Scalar:
        plain = [i for i in monomial if self._is_drawn(i) or _is_apart(i, monomial)]
        rest = RandomVariable({tuple(i for i in monomial if i not in plain): ONE})
        total = sum(
            (prod((self._moment(*f) for f in fs), start=c) for fs, c in self._by_piece(rest)), ZERO
        )
        for integral, n in Counter(plain).items():
            variance = self.length(integral.start, integral.end) * VARIANCES[integral.kind]
            law = self._drawn if self._is_drawn(integral) else "normal"
            total *= variance ** (n // 2) * standard_moment(n, law)
        return total

    def _centred(self, x: Value) -> dict[tuple[int, ...], dict[tuple[_Words, ...], Scalar]]:
        """x as products of centred factors, grouped by the pieces that they lie on."""
        groups: dict[tuple[int, ...], dict[tuple[_Words, ...], Scalar]] = defaultdict(dict)
        for factors, c in self._by_piece(x):
            means = [self._moment(*factor) for factor in factors]
            for keep in product(*((True, False) if mean else (True,) for mean in means)):
                kept = [factor for factor, k in zip(factors, keep, strict=True) if k]
                scale = prod((m for m, k in zip(means, keep, strict=True) if not k), start=c)
                add_to(groups[tuple(p for p, _ in kept)], {tuple(w for _, w in kept): scale})
        return groups

    def inner(self, x: Value, y: Value) -> Scalar:
        """E of x times the conjugate of y. Terms on different sets of pieces are orthogonal."""
        if not (isinstance(x, RandomVariable) or isinstance(y, RandomVariable)):
            return x * conjugate(y)
        left = self._centred(x)
        right = left if y is x else self._centred(y)
        total: Scalar = ZERO
        for pieces in left.keys() & right.keys():
            for vs, d in right[pieces].items():
                row: Scalar = ZERO
                for us, c in left[pieces].items():
                    row += prod(map(self._covariance, pieces, us, vs), start=c)
                total += row * conjugate(d)
        return total

    def over_whole_step(self, x: Value) -> Value | None:
        """x in integrals over the whole step, if it can be so written.

        Such a formula holds for every path, so one that is noisy on the first piece alone shows
        it: there J = (J over the step) * (the inverse flow of the remaining time).
        """

        def seen(integral: Integral) -> Value:
            word, remaining = integral.word, -self.length(1, self.last)
            if integral.start:
                return ZERO
            cuts = [k for k in range(1, len(word) + 1) if set(word[k:]) <= {TIME}]
            return sum(
                (
                    self._stratonovich(0, self.last, word[:k]) * elapsed(remaining, len(word) - k)
                    for k in cuts
                ),
                ZERO,
            )

        candidate = rewrite(self.on_pieces(x), seen)
        if self.normal_form(x - candidate):
            return None
        return rewrite(candidate, self._in_ito) if self.alphabet.variations else candidate

    def _in_ito(self, integral: Integral) -> Value:
        terms = convert(integral.word, 1).items()
        return sum((self.integral(w, integral.start, integral.end) * c for w, c in terms), ZERO)
