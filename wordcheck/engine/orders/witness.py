"""One piece of evidence that a weight of a deterministic method fails, the lower ones holding."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import cache, cached_property, partial
from itertools import combinations, islice
from math import comb, prod
from operator import sub
from typing import cast

from flint import acb, acb_poly, acb_series, fmpq

from wordcheck.algebra.functions.taylor import Instance, truncated
from wordcheck.algebra.functions.trees import POINT
from wordcheck.algebra.indexed.ring import IndexedRing
from wordcheck.algebra.numbers.estimates import Estimate, is_nonzero
from wordcheck.algebra.numbers.linear import add_to
from wordcheck.algebra.numbers.scalars import ONE, Scalar, precision
from wordcheck.algebra.words.alphabet import Grade, Word, anagrams
from wordcheck.algebra.words.lie import Bracket, expand, leaves
from wordcheck.algebra.words.series import Convolution, Factor, exponential
from wordcheck.engine.fields.basis import Basis
from wordcheck.engine.fields.sums import Generic, Sum
from wordcheck.engine.orders.conditions import ErrorTerm
from wordcheck.engine.orders.rounding import Rounding
from wordcheck.engine.series.expansion import Coordinates, Expansion
from wordcheck.equation.operators import is_straight
from wordcheck.equation.system import Fields, System

_MOST_WORDS, _MOST_PAIRS = 400, 60
_POINTS = 12  # drawn in search of one that lies in the domain

# The exponent of a stage: each bracket with its coefficient at h = 1.
_Exponent = Sequence[tuple[Bracket, acb]]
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
    """Take one step from one point, in power series of h. No basis function is ever formed."""
    (stages,) = rounding.expansion.stages
    exponents = [[(b, Estimate.of(p[()])) for b, p in stage.terms] for stage in stages]
    entries = max((c.moves.length() for exponent in exponents for _, c in exponent), default=0)
    with truncated(grade // 2 + 1):
        if not (step := _PointFlows.somewhere(basis, grade // 2)):
            return None

        def error(number: Callable[[Estimate], acb]) -> list[acb]:
            return step.error([[(b, number(c)) for b, c in exponent] for exponent in exponents])

        nominal = error(lambda c: c.ball)
        shown = [k for k, x in enumerate(nominal) if not x.contains(0)]
        # Balls as wide as the rounding settle a long table at once; a short one needs each move.
        if shown and entries and all(x.contains(0) for x in error(Estimate.blurred)):
            moves: list[list[acb]] = []
            while shown and len(moves) < entries:
                moved = error(lambda c: c.ball + c.moves[len(moves)])
                moves.append([*map(sub, moved, nominal)])
                columns = (Estimate(nominal[k], acb_poly([m[k] for m in moves])) for k in shown)
                shown = [k for k, x in zip(shown, columns, strict=True) if x.is_nonzero]
    return ErrorTerm(grade, False) if shown else None


class _PointFlows:
    """Flows from one point of the domain, right to the power `order` of h."""

    def __init__(self, basis: Basis, instance: Instance, order: int) -> None:
        assert basis.fields
        self._basis, self._instance, self._order = basis, instance, order
        self._state, self._is_straight = basis.fields.state, cache(self._has_straight_flow)
        self.start = [acb_series([instance.number(x)]) for x in self._state]

    @classmethod
    def somewhere(cls, basis: Basis, order: int) -> "_PointFlows | None":
        fields = basis.fields
        assert fields
        defined = [f for vector in fields.components for f in vector.values()]
        for seed in range(_POINTS):
            instance = Instance(fields.ring, seed)
            value = instance.on({})
            with suppress(ZeroDivisionError, ValueError):
                inside = all(value(f)[0].real > 0 for f in fields.positive)
                if inside and all(value(f)[0].is_finite() for f in defined):
                    return cls(basis, instance, order)
        return None

    def _has_straight_flow(self, brackets: tuple[Bracket, ...]) -> bool | None:
        assert self._basis.fields
        vectors = [dict(zip(self._state, self._basis.bracket(b), strict=True)) for b in brackets]
        return is_straight(self._basis.fields, vectors)

    @cached_property
    def _exact(self) -> list[acb_series]:
        return self._flow([(k, acb(1)) for (k,) in self._basis.alphabet.blocks], self.start)

    def error(self, exponents: Sequence[_Exponent]) -> list[acb]:
        """The coefficient of h^order in the local error."""
        x = self.start
        for exponent in exponents:
            x = self._flow(exponent, x)
        return [difference[self._order] for difference in map(sub, x, self._exact)]

    def _flow(self, exponent: _Exponent, x: list[acb_series]) -> list[acb_series]:
        """Gragg's extrapolated midpoint rule: k columns have order 2k, so the series is exact."""
        terms = [
            (
                acb_series([0] * (self._basis.alphabet.grade(leaves(b)) // 2) + [c]),
                self._basis.bracket(b),
            )
            for b, c in exponent
        ]

        def velocity(y: list[acb_series]) -> list[acb_series]:
            value = self._instance.on(dict(zip(self._state, y, strict=True)))
            rows = ((c * value(f[k]) for c, f in terms if f[k]) for k in range(len(y)))
            return [sum(row, acb_series([])) for row in rows]

        def moved(y: list[acb_series], v: list[acb_series], t: fmpq) -> list[acb_series]:
            return [a + b * acb(t) for a, b in zip(y, v, strict=True)]

        substeps, first = range(2, self._order + 2, 2), velocity(x)
        if self._is_straight(tuple(b for b, _ in exponent)):
            return moved(x, first, ONE)
        total = [acb_series([]) for _ in x]
        for n in substeps:
            before, y = x, moved(x, first, fmpq(1, n))
            for _ in range(n - 1):
                before, y = y, moved(before, velocity(y), fmpq(2, n))
            weight = prod((fmpq(n * n, n * n - m * m) for m in substeps if m != n), start=ONE)
            total = moved(total, y, weight)
        return total
