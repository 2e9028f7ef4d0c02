"""The stages of a step with numbers in place of expressions, and the series of each."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache, partial
from math import factorial, prod

from flint import fmpq

from wordcheck.algebra.numbers.linear import add_to
from wordcheck.algebra.numbers.radicals import sign
from wordcheck.algebra.numbers.scalars import (
    ONE,
    ZERO,
    Scalar,
    in_one_ring,
    unknowns_of,
)
from wordcheck.algebra.stochastic.integrals import (
    Increments,
    Integral,
    Monomial,
    RandomVariable,
    Value,
)
from wordcheck.algebra.stochastic.path import BrownianPath, elapsed
from wordcheck.algebra.words.alphabet import Alphabet, Word
from wordcheck.algebra.words.lie import Bracket, expand, leaves
from wordcheck.algebra.words.series import Factor, exponential, reciprocal
from wordcheck.engine.series.values import Values
from wordcheck.model.method import Method
from wordcheck.stages.stage import Exponential, Stage, Term
from wordcheck.stages.symbols import GAUSSIANS

Span = tuple[Scalar, Scalar]  # on the Brownian path


@dataclass(frozen=True)
class FlowStage:
    """The exact flow of a part. Its series is that of the equation, on the part's letters."""

    name: str
    scales: Mapping[int, Scalar]
    length: Scalar
    span: Span | None = None  # if the part has noise

    def series(self, path: BrownianPath) -> Factor:
        timed = cache(partial(elapsed, self.length))

        def coefficient(word: Word) -> Value:
            if self.span is None:
                return self._scaled(timed(len(word)), word)
            return self._scaled(path.integral(word, *path.positions(self.span)), word)

        return Factor(self.letters, coefficient)

    @property
    def letters(self) -> frozenset[int]:
        return frozenset(self.scales)

    @property
    def noises(self) -> Collection[int]:
        """The noises that the stage reads, perhaps with other letters among them."""
        return self.scales if self.span else ()

    def _scaled(self, value: Value, word: Word) -> Value:
        return prod((s for letter in word if (s := self.scales[letter]) != ONE), start=value)

    def mean_series(self, path: BrownianPath) -> Factor:
        """Return the mean of the series. Backwards, drifts turn round but noise still spreads."""
        backward = self.span and is_backward(self.span[1] - self.span[0])
        spread = -self.length if backward else self.length

        def coefficient(word: Word) -> Value:
            return self._scaled(mean_integral(path.alphabet, word, self.length, spread), word)

        return Factor(self.letters, coefficient)

    @property
    def terms(self) -> tuple[tuple[Bracket, Mapping[Increments, Scalar]], ...]:
        """The exponent of the flow, as `ExpStage` has it. This is valid only without noise."""
        return tuple((letter, {(): self.length * s}) for letter, s in self.scales.items())


@dataclass(frozen=True)
class ExpStage:
    """The time-1 flow of a combination of brackets. Its series is the exponential of that."""

    # Each bracket, with a polynomial in the increments and areas of the span.
    terms: tuple[tuple[Bracket, Mapping[Increments, Scalar]], ...]
    name: str = "exp"
    span: Span | None = None  # if it reads noise

    @property
    def noises(self) -> Collection[int]:
        return {k for _, polynomial in self.terms for factors in polynomial for _, k in factors}

    @property
    def letters(self) -> frozenset[int]:
        return frozenset(letter for bracket, _ in self.terms for letter in leaves(bracket))

    def series(self, path: BrownianPath) -> Factor:
        exponent: dict[Word, Value] = {}
        for bracket, polynomial in self.terms:
            value = self._random(polynomial, path)
            for word, n in expand(bracket).items():
                exponent[word] = exponent.get(word, ZERO) + value * fmpq(n)
        return Factor(self.letters, exponential(exponent))

    def mean_series(self, path: BrownianPath) -> Factor:
        letters, coefficient = self.series(path)
        mean = cache(lambda word: path.mean(coefficient(word)))
        if all(isinstance(bracket, int) for bracket, _ in self.terms):
            return Factor(letters, lambda word: mean(tuple(sorted(word))))  # anagrams are alike
        return Factor(letters, mean)

    def _random(self, polynomial: Mapping[Increments, Scalar], path: BrownianPath) -> Value:
        if not any(polynomial):
            return polynomial.get((), ZERO)
        assert self.span
        start, end = path.positions(self.span)
        terms: dict[Monomial, Scalar] = {}
        for factors, c in polynomial.items() if start != end else ():
            # Read backwards, a piece keeps its H, and the others change sign.
            flips = sum(kind != "H" for kind, _ in factors) if start > end else 0
            integrals = (
                Integral(min(start, end), max(start, end), (k,), kind) for kind, k in factors
            )
            terms[tuple(sorted(integrals))] = -c if flips % 2 else c
        return RandomVariable(terms) if start != end else polynomial.get((), ZERO)


class UndoneStage(ExpStage):
    """The inverse in the mean of a stage with noise. Its series has no randomness."""

    def series(self, path: BrownianPath) -> Factor:
        letters, coefficient = super().series(path)
        return Factor(letters, reciprocal(cache(lambda word: path.mean(coefficient(word)))))

    def mean_series(self, path: BrownianPath) -> Factor:
        return self.series(path)


BoundStage = FlowStage | ExpStage


def mean_integral(alphabet: Alphabet, word: Word, length: Scalar, spread: Scalar) -> Scalar:
    """Return the mean of the iterated integral J_w over a stage of length L.

    It is L^n/(n! 2^pairs) if w is n blocks, each t or AA. An Itô pair has mean zero.
    """
    drifts = pairs = at = 0
    while at < len(word):
        if word[at] in alphabet.absent:
            return ZERO
        if word[at] not in alphabet.noises:
            drifts, at = drifts + 1, at + 1
        elif word[at + 1 : at + 2] == (word[at],) and not alphabet.variations:
            pairs, at = pairs + 1, at + 2
        else:
            return ZERO
    return length**drifts * spread**pairs / (factorial(drifts + pairs) << pairs)


def _polynomial(term: Term, values: Values) -> Mapping[Increments, Scalar]:
    if (noise := term.noise) is None:
        return {term.increments: values.number(term.coefficient)}
    kinds = [(kind, noise) for kind in GAUSSIANS]
    return {
        tuple(kind for kind, n in zip(kinds, powers, strict=True) for _ in range(n)): c
        for powers, c in values.polynomial(term.coefficient, [*GAUSSIANS.values()]).items()
    }


def _exponential(stage: Exponential, values: Values) -> ExpStage:
    flow, span = stage.solves, None
    if any(term.increments or term.noise is not None for term in stage.terms):
        span = (values.exact(flow.start), values.exact(flow.end)) if flow else (ZERO, ONE)
    polynomials: dict[Bracket, dict[Increments, Scalar]] = defaultdict(dict)
    for term in stage.terms:
        if not (term.increments and span and span[0] == span[1]):
            add_to(polynomials[term.bracket], _polynomial(term, values))
    terms = tuple(
        (bracket, polynomial or {(): ZERO}) for bracket, polynomial in polynomials.items()
    )
    kind = UndoneStage if flow and flow.undone and flow.part.noisy else ExpStage
    return kind(terms, flow.part.name if flow else "exp", span)


def _bind(stage: Stage, values: Values, alphabet: Alphabet) -> BoundStage:
    if isinstance(stage, Exponential):
        return _exponential(stage, values)
    scales = {letter: values.number(scale) for letter, scale in stage.part.scales}
    scales |= {
        bar: scales[noise] ** 2 for noise, bar in alphabet.variations.items() if noise in scales
    }
    span = (values.exact(stage.start), values.exact(stage.end)) if stage.part.noisy else None
    return FlowStage(stage.part.name, scales, values.number(stage.length), span)


def _joined(first: BoundStage, second: BoundStage) -> FlowStage | None:
    """One stage for two, if the second continues the first."""
    if not (isinstance(first, FlowStage) and isinstance(second, FlowStage)):
        return None
    span = first.span and second.span and (first.span[0], second.span[1])
    if first.scales != second.scales or (
        first.span and second.span and first.span[1] != second.span[0]
    ):
        return None
    return replace(first, length=first.length + second.length, span=span)


def merged(stages: Iterable[BoundStage]) -> list[BoundStage]:
    """Join neighbouring stages that continue one flow, and drop flows of no length."""
    result: list[BoundStage] = []
    for stage in stages:
        if result and (both := _joined(result[-1], stage)):
            result.pop()
            stage = both
        if not isinstance(stage, FlowStage) or stage.length:
            result.append(stage)
    return result


def bound_stages(
    method: Method, values: Values | None = None, merge: bool = True
) -> list[list[BoundStage]]:
    """Evaluate the stages of each branch at h = 1."""
    values, alphabet = values or Values(), method.system.alphabet
    result = []
    for branch in method.branches:
        stages = [_bind(stage, values, alphabet) for stage in branch.stages]
        stages = merged(stages) if merge else stages
        lengths = iter(in_one_ring(s.length for s in stages if isinstance(s, FlowStage)))
        result.append(
            [replace(s, length=next(lengths)) if isinstance(s, FlowStage) else s for s in stages]
        )
    return result


def cuts(branches: Iterable[list[BoundStage]]) -> list[Scalar]:
    return [end for stages in branches for stage in stages for end in stage.span or ()]


def spans_of(stages: Iterable[BoundStage], noise: int) -> list[Span]:
    return [stage.span for stage in stages if stage.span and noise in stage.noises]


def chain(spans: Sequence[Span]) -> list[Scalar] | None:
    """Return the cuts from 0 on, if the spans follow one another and none is known to go back."""
    following: dict[Scalar, Scalar] = dict(spans)
    points: list[Scalar] = [ZERO]
    while points[-1] in following:
        points.append(following.pop(points[-1]))
    forwards = not any(is_backward(end - start) for start, end in spans)
    return points if forwards and len(set(points)) == len(spans) + 1 else None


def is_backward(length: Scalar) -> bool:
    """Tell whether a length is negative. One with unknowns is taken to run forwards."""
    return not unknowns_of(length) and sign(length) < 0
