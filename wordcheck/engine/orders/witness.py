"""One piece of evidence that a weight of a deterministic method fails, the lower ones holding."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import combinations, islice
from math import comb
from typing import cast

from flint import fmpq

from wordcheck.algebra.functions.trees import POINT
from wordcheck.algebra.indexed.ring import IndexedRing
from wordcheck.algebra.numbers.estimates import Estimate, is_nonzero
from wordcheck.algebra.numbers.linear import add_to
from wordcheck.algebra.numbers.scalars import Scalar, precision
from wordcheck.algebra.words.alphabet import Grade, Word, anagrams
from wordcheck.algebra.words.lie import expand
from wordcheck.algebra.words.series import Convolution, Factor, exponential
from wordcheck.engine.fields.basis import Basis
from wordcheck.engine.fields.sums import Generic, Sum
from wordcheck.engine.orders.conditions import ErrorTerm
from wordcheck.engine.orders.point import Ball, Curve, PointFlows, fails_at_a_point
from wordcheck.engine.orders.rounding import Rounding
from wordcheck.engine.series.expansion import Coordinates, Expansion
from wordcheck.equation.system import Fields, System

_MOST_WORDS, _MOST_PAIRS = 400, 60

_Errors = Callable[[Sequence[Word]], Sequence[Sum]]  # estimates, for these words


def witness(grade: Grade, basis: Basis, rounding: Rounding) -> ErrorTerm | None:
    """Look for a cheap proof that the conditions of one weight fail.

    One nonzero value refutes an identity, so a few words or a single point will do.
    None means that no witness was found, and not that the conditions hold.
    """
    with precision(rounding.bits):
        if not (fields := basis.fields):
            return _among_anagrams(
                grade, basis.system, partial(rounding.sums, Expansion.weak_error)
            )
        if isinstance(fields.ring, IndexedRing):
            return None  # a point has a dimension
        if not fields.forest:
            return _at_a_point(grade, basis, rounding)
        linear_errors = _for_linear_fields(basis, fields, rounding.expansion)
        return linear_errors and _among_anagrams(grade, basis.system, linear_errors)


def _for_linear_fields(basis: Basis, fields: Fields, expansion: Expansion) -> _Errors | None:
    """Linear fields may serve to refute, and for them every new letter is a sum of words."""
    assert fields.forest
    alphabet, images = basis.alphabet, {}
    for k, vector in zip(sorted(alphabet.absent), fields.absent, strict=True):
        named = fields.forest.as_matrices(vector[POINT]).items()
        images[k] = {tuple(map(alphabet.names.index, word)): c for word, c in named}
        if any(alphabet.grade(word) != alphabet.grades[k] for word in images[k]):
            return None  # it is a power of h times a lighter field
    factors = []
    for stage in expansion.stages[0]:
        exponent: dict[Word, Scalar] = {}
        for bracket, polynomial in stage.terms:
            words = {word: fmpq(n) for word, n in expand(bracket).items()}
            add_to(
                exponent,
                images.get(bracket, words) if isinstance(bracket, int) else words,
                polynomial[()],
            )
        factors.append(
            Factor(frozenset(k for word in exponent for k in word), exponential(exponent))
        )
    series = Convolution(factors)
    return lambda words: [{w: cast(Scalar, series(w)) - expansion.exact_mean(w) for w in words}]


def _few_letters(system: System, grade: Grade) -> Iterator[Word]:
    """Sets of letters of this grade, each from two of the parts, those with few anagrams first."""
    commuting = {frozenset(b) for b in system.vanishing if isinstance(b, tuple)}
    alphabet, grades = system.alphabet, system.alphabet.grades
    letters = [k for k in range(len(grades)) if not (system.fields and k in alphabet.absent)]
    pairs = (p for p in combinations(letters, 2) if frozenset(p) not in commuting)
    candidates = [
        (rank * comb(m + n, m), (x,) * m + (y,) * n)
        for rank, (x, y) in enumerate(islice(pairs, _MOST_PAIRS), 1)
        for n in range(1, grade // grades[y] + 1)
        for m in [(grade - n * grades[y]) // grades[x]]
        if m and m * grades[x] + n * grades[y] == grade
    ]
    return (word for cost, word in sorted(candidates) if cost <= _MOST_WORDS // 4)


def _among_anagrams(grade: Grade, system: System, errors_of: _Errors) -> ErrorTerm | None:
    """Brackets keep the letters of a word, so each group of anagrams must vanish on its own."""
    generic, seen = Generic(system.vanishing), 0
    for letters in _few_letters(system, grade):
        words = anagrams(letters)
        for terms in errors_of(words):
            if any(map(is_nonzero, generic.coordinates([terms])[0].values())):
                errors: dict[Word, Coordinates] = {
                    w: {(): Estimate.of(c).nearest} for w, c in terms.items() if is_nonzero(c)
                }
                return ErrorTerm(grade, False, words, errors)
        if (seen := seen + len(words)) > _MOST_WORDS:
            break
    return None


def _at_a_point(grade: Grade, basis: Basis, rounding: Rounding) -> ErrorTerm | None:
    (stages,) = rounding.expansion.stages
    exponents = [[(b, Estimate.of(p[()])) for b, p in stage.terms] for stage in stages]

    def step(flows: PointFlows, number: Ball) -> Curve:
        x = flows.start
        for exponent in exponents:
            x = flows.flow([(b, number(c)) for b, c in exponent], x)
        return x

    numbers = [c for exponent in exponents for _, c in exponent]
    return ErrorTerm(grade, False) if fails_at_a_point(grade, basis, step, numbers) else None
