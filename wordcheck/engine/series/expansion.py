"""The word series of one step and of the exact solution, and the errors between them."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from functools import cached_property, reduce
from itertools import pairwise
from math import lcm
from operator import xor

from flint import fmpq

from wordcheck.algebra.numbers.scalars import ONE, ZERO, Scalar, is_zero, unknowns_of
from wordcheck.algebra.stochastic.integrals import Value
from wordcheck.algebra.stochastic.path import BrownianPath
from wordcheck.algebra.words.alphabet import Grade, Word
from wordcheck.algebra.words.lie import leaves
from wordcheck.algebra.words.series import Convolution, grouped
from wordcheck.engine.series.generator import ModifiedGenerator
from wordcheck.engine.series.step import (
    BoundStage,
    ExpStage,
    FlowStage,
    Span,
    bound_stages,
    chain,
    cuts,
    mean_integral,
    spans_of,
)
from wordcheck.engine.series.values import RESOLUTION, Decimals, Estimates, Values, for_tables
from wordcheck.model.method import Method
from wordcheck.stages.stage import Flow

# Coordinates of an error in independent random variables: empty exactly when it is zero.
Coordinates = Mapping[Hashable, Scalar]
# Its n-th power is a multiple of n! for words of up to 16 letters.
_PRIMORIAL = 30030


class Expansion:
    """δ_w, the numerical coefficient of a word minus the exact one (Theorem 7), at h = 1.

    Methods that are to be compared are given one `path`.
    """

    def __init__(
        self, method: Method, values: Values | None = None, path: BrownianPath | None = None
    ) -> None:
        assert not method.needs_new_letters, "write it in letters first"
        self.alphabet = method.system.alphabet
        self.probabilities = [branch.probability for branch in method.branches]
        self.random = not method.deterministic
        values = values or for_tables(method)
        self.resolution = RESOLUTION if isinstance(values, Decimals) else 0.0
        self.stages = bound_stages(method, values)
        self.path = path or _path(method, self.stages, values)
        self.series = [*map(self._product, self.stages)]
        self._means: dict[Word, Scalar] = {}
        self._squares: dict[Word, Scalar] = {}

    def _product(self, stages: list[BoundStage]) -> Convolution:
        factors = [stage.series(self.path) for stage in stages]
        return Convolution(
            grouped(factors) if self.alphabet.noises else factors, _denominator(stages)
        )

    def exact(self, word: Word) -> Value:
        return self.path.integral(word, 0, self.path.last)

    def numerical(self, word: Word) -> list[Value]:
        """Return the method's coefficient of a word for each outcome of its random choices."""
        return [series(word) for series in self.series]

    def strong_error(self, word: Word) -> Coordinates:
        """Return δ_w as a random variable, which is zero when the strong condition (17) holds."""
        if not self.random:
            return self.weak_error(word)
        exact = self.exact(word)
        return {
            (branch, monomial): c
            for branch, value in enumerate(self.numerical(word))
            for monomial, c in self.path.normal_form(value - exact).items()
        }

    def average(self, values: Sequence[Scalar]) -> Scalar:
        return sum((p * x for p, x in zip(self.probabilities, values, strict=True)), ZERO)

    def mean_square_error(self, word: Word) -> Scalar:
        word = self._like(word)
        if word not in self._squares:
            errors = [value - self.exact(word) for value in self.numerical(word)]
            self._squares[word] = self.average([self.path.inner(error, error) for error in errors])
        return self._squares[word]

    def exact_mean(self, word: Word) -> Scalar:
        return mean_integral(self.alphabet, word, ONE, ONE)

    def mean(self, word: Word) -> Scalar:
        word = self._like(word)
        if word not in self._means:
            self._means[word] = self.average([self.path.mean(s(word)) for s in self._mean_series])
        return self._means[word]

    def _like(self, word: Word) -> Word:
        """A word whose error has the same law, since letters that are treated alike can swap."""
        if not (peers := self._peers):
            return tuple(map(self._alike.__getitem__, word))
        seen = [*dict.fromkeys(k for k in word if k in peers)]
        new = {k: peers[k][sum(peers[j] == peers[k] for j in seen[:n])] for n, k in enumerate(seen)}
        return tuple(new.get(k, self._alike[k]) for k in word)

    @cached_property
    def _peers(self) -> dict[int, list[int]]:
        """For each noise, those that every stage treats just as it treats this one."""
        stages = [stage for stages in self.stages for stage in stages]
        terms = (term for s in stages if isinstance(s, ExpStage) for term in s.terms)
        if self.alphabet.variations or not all(
            isinstance(bracket, int)
            and all(noise == bracket for factors in polynomial for _, noise in factors)
            for bracket, polynomial in terms
        ):
            return {}

        def role(stage: BoundStage, k: int) -> object:
            if isinstance(stage, FlowStage):
                return stage.scales.get(k)
            polynomials = (polynomial for bracket, polynomial in stage.terms if bracket == k)
            return [
                {tuple(kind for kind, _ in key): c for key, c in x.items()} for x in polynomials
            ]

        roles = {k: [role(stage, k) for stage in stages] for k in sorted(self.alphabet.noises)}
        return {k: [j for j in roles if roles[j] == treatment] for k, treatment in roles.items()}

    @cached_property
    def _alike(self) -> list[int]:
        """For each letter, the first drift that every stage treats just as it treats this one."""

        def roles(letter: int) -> object:
            stages = (stage for stages in self.stages for stage in stages)
            return (
                letter
                if letter in special
                else [
                    s.scales.get(letter) if isinstance(s, FlowStage) else dict(s.terms).get(letter)
                    for s in stages
                ]
            )

        exponents = (s for stages in self.stages for s in stages if isinstance(s, ExpStage))
        inside = (
            k for s in exponents for b, _ in s.terms if isinstance(b, tuple) for k in leaves(b)
        )
        special = {*inside, *self.alphabet.noises, *self.alphabet.absent}
        found = [*map(roles, range(len(self.alphabet)))]
        return [*map(found.index, found)]

    def mean_error(self, word: Word) -> Scalar:
        return self.mean(word) - self.exact_mean(word)

    def weak_error(self, word: Word) -> Coordinates:
        """Return E δ_w, which is zero when the weak condition (18) holds."""
        error = self.mean_error(word)
        return {} if is_zero(error) else {(): error}

    @cached_property
    def generator(self) -> ModifiedGenerator:
        # A product of exponentials has a Lie logarithm; an average of several has not.
        is_lie = self.in_blocks and len(self.stages) == 1
        return ModifiedGenerator(self.alphabet, self.mean, self.in_blocks, is_lie)

    def bracket_error(self, word: Word) -> Coordinates:
        """Return the modified field's error on the bracket of a Lyndon word. Not for noise."""
        exact = self.exact_mean(word) if len(word) == 1 else ZERO
        error = self.generator.coordinate(word) - exact
        return {} if is_zero(error) else {(): error}

    @cached_property
    def independent(self) -> bool:
        """Whether no piece of a noise is read twice."""
        spans = (spans_of(stages, k) for stages in self.stages for k in self.alphabet.noises)
        return all(map(self._disjoint, spans))

    @cached_property
    def in_blocks(self) -> bool:
        """Whether a noise acts in the mean only as D_A^2, as it does in the equation."""
        exponents = (s for stages in self.stages for s in stages if isinstance(s, ExpStage))
        noisy = any(s.span or s.letters & self.alphabet.noises for s in exponents)
        return self.independent and not noisy

    def _disjoint(self, spans: list[Span]) -> bool:
        if any(unknowns_of(end) for span in spans for end in span):
            return chain(spans) is not None
        # The whole path may have unknown cuts of another noise, which leave it unsorted.
        position = BrownianPath(self.alphabet, [end for span in spans for end in span]).position
        ordered = sorted(sorted(map(position.__getitem__, span)) for span in spans)
        return all(first[1] <= second[0] for first, second in pairwise(ordered))

    @cached_property
    def _mean_series(self) -> list[Convolution]:
        """Independent stages let E inside the product, so that no integral is ever formed."""
        if not self.alphabet.noises or not self.independent:
            return self.series
        return [
            Convolution([stage.mean_series(self.path) for stage in stages], _denominator(stages))
            for stages in self.stages
        ]

    def count_weak_words(self, grade: Grade) -> int:
        if self.in_blocks or not self._keeps_signs:
            return self.generator.alphabet.count(grade)
        # Of the words of a whole weight, those with every noise in pairs are about this share.
        return self.alphabet.count(grade) >> min(len(self.alphabet.noises) - 1, 1)

    def weak_words(self, grade: Grade, among: Sequence[Word] | None = None) -> list[Word]:
        """Return the words of this grade that have a nonzero numerical or exact mean."""
        if self.in_blocks and among is None:
            return [*map(self.generator.in_letters, self.generator.alphabet.words(grade))]
        return [
            word
            for word in (self.alphabet.words(grade) if among is None else among)
            if (not self._keeps_signs or self.is_paired(word))
            and (self.exact_mean(word) or not is_zero(self.mean(word)))
        ]

    def _odd_in(self, word: Word) -> frozenset[int]:
        signs = (
            {k} if k in self.alphabet.noises else self.alphabet.letters[k].odd_in for k in word
        )
        return reduce(xor, signs, frozenset())

    def is_paired(self, word: Word) -> bool:
        return not self._odd_in(word)

    @cached_property
    def _keeps_signs(self) -> bool:
        """If so, reflecting one Wiener process shows that only paired words have a mean."""
        exponents = (s for stages in self.stages for s in stages if isinstance(s, ExpStage))
        return all(
            self.is_paired((*leaves(bracket), *(noise for _, noise in factors)))
            for stage in exponents
            for bracket, polynomial in stage.terms
            for factors in polynomial
        )


def path_for(method: Method, points: Iterable[Scalar]) -> BrownianPath:
    return BrownianPath(method.system.alphabet, points, method.increments)


def _path(method: Method, stages: list[list[BoundStage]], values: Values) -> BrownianPath:
    path = path_for(method, cuts(stages))
    if isinstance(values, Estimates):
        # The cuts keep their order, but move with the table.
        runs = (s if isinstance(s, Flow) else s.solves for s in method.stages)
        flows = (flow for flow in runs if flow and flow.part.noisy)
        ends = {values.exact(end): end for flow in flows for end in (flow.start, flow.end)}
        path.cuts = [values.number(ends[cut]) if cut in ends else cut for cut in path.cuts]
    return path


def _denominator(stages: list[BoundStage]) -> fmpq:
    """A step size at which every coefficient is an integer, if the lengths are long fractions."""
    lengths = [stage.length for stage in stages if isinstance(stage, FlowStage)]
    common = lcm(*(int(x.q) if isinstance(x, fmpq) else 0 for x in lengths))
    return fmpq(common * _PRIMORIAL) if common > 1000 else ONE
