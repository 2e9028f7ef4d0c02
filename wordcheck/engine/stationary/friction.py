"""The positions of a Langevin splitting at infinite friction (Leimkuhler and Matthews 2013).

A stage with friction and noise then draws the momenta afresh. Between two draws the stages are
deterministic, so the positions form a chain whose step is a local series in h^2.
"""

from collections.abc import Sequence
from contextlib import nullcontext, suppress
from dataclasses import replace
from fractions import Fraction
from functools import reduce
from itertools import product
from typing import cast

from wordcheck import effort, progress
from wordcheck.algebra.functions.differential import Function, linear
from wordcheck.algebra.functions.puiseux import Series, Substitution
from wordcheck.algebra.numbers.scalars import ONE, ZERO, Scalar, precision
from wordcheck.algebra.stochastic.moments import gaussian_mean
from wordcheck.algebra.words.alphabet import Alphabet, Grade, Word
from wordcheck.algebra.words.series import Convolution
from wordcheck.effort import TooCostly
from wordcheck.engine.orders.local_error import LocalError
from wordcheck.engine.orders.order import Order
from wordcheck.engine.orders.word_series import WordSeries
from wordcheck.engine.series.values import Estimates, bits_for
from wordcheck.engine.stationary.density import Density, Stationary, tidied
from wordcheck.equation.langevin import Freedom, freedoms
from wordcheck.model.method import Branch
from wordcheck.stages.friction import FrictionLimit, LimitUndecided, NoLimit
from wordcheck.stages.stage import Afresh, Stage

_USUAL = 8  # the last weight that is looked at


def maxwell_mean(f: Function, every: Sequence[Freedom]) -> Function:
    """The mean over Gaussian momenta, for a polynomial in them."""
    mean = gaussian_mean(f, {x.p: x.constants["m"] * x.constants["kT"] for x in every})
    if not mean.symbols().isdisjoint(x.p for x in every):
        raise NoLimit("the density is not a Gaussian in the momenta")
    return mean


def _flights(error: LocalError, limit: FrictionLimit) -> list[tuple[Stage, ...]]:
    """The limits of the stages, cut at each fresh draw of the momenta."""
    if len(error.step.branches) > 1:
        raise NoLimit("the method makes random choices")
    if error.method.known_to:
        raise LimitUndecided("the method is known only as a series in the friction")
    if error.method.carrying and error.method.carrying.is_cut:
        raise LimitUndecided("values are carried past a draw")
    flights: list[tuple[Stage, ...]] = [()]
    for found in (x for stage in error.step.stages for x in stage.at_infinite_friction(limit)):
        flights[-1:] = [flights[-1], ()] if isinstance(found, Afresh) else [(*flights[-1], found)]
    if not (error.expansion.independent or limit.are_independent(len(flights) - 1)):
        raise NoLimit("a piece of the noise is read twice")
    if not flights[1:]:
        raise NoLimit("no stage has friction and noise")
    return flights


class InfiniteFriction:
    """The chain of the positions of one method, in the limit."""

    def __init__(self, stationary: Stationary) -> None:
        error = stationary.local_error
        self._method = method = error.method
        self._defect: Function | None = None
        with precision(bits_for(method)):
            limit = FrictionLimit(
                method.system, method.increments, Estimates(method.uncertainty).number
            )
            head, *middle, tail = _flights(error, limit)
            # Each flight is a branch: the end of a step first, and then those between two draws.
            flights = tuple(Branch(ONE, stages) for stages in (tail, tail + head, *middle))
            chain = replace(
                method, branches=flights, kernel=None, increments="normal", carrying=None
            )
            shared = None if error.letters else stationary.density()
            self._series = WordSeries(chain, shared.basis if shared else None)
            self._density = shared or Density(self._series.basis)
            self._prepare(4)
            tilted = [self._density.fields.ring.symbol(self._freedoms[0].q) * self._density.value]
            if not self._letters or self._density.is_negligible(self._cycle(tilted, 2)[2]):
                if limit.changed:
                    raise LimitUndecided("in the limit the positions stop, which hides their law")
                raise NoLimit("the positions move only together with the friction, and so stop")

    def _prepare(self, grade: Grade) -> None:
        series = self._series
        series.reach(grade)
        if self._density.basis is not series.basis:
            self._density = Density(series.basis)
        self._freedoms = freedoms(series.lettered.system)
        self._tail, *self._segments = (numbers := series.conditions.numbers).series
        self._letters = sorted(
            {k for stages in numbers.stages for stage in stages for k in stage.letters}
        )
        fields, momenta = self._density.fields, {freedom.p for freedom in self._freedoms}
        flip = Substitution(fields.ring, {p: Series.term(-fields.ring.symbol(p)) for p in momenta})
        for k, vector in zip(sorted(series.alphabet.absent), fields.absent, strict=True):
            # Reversing the momenta and the step must change nothing, as for kicks and drifts.
            letter = series.alphabet.letters[k]
            signs = {x: (-ONE) ** (letter.grade // 2 + (1 if x in momenta else 0)) for x in vector}
            if letter.grade % 2 or any(flip(f)[0] - f.scaled(signs[x]) for x, f in vector.items()):
                raise LimitUndecided(
                    f"the solver of {letter.family} is not reversed with the momenta"
                )

    def _through(
        self, segment: Convolution, start: Sequence[Function], depth: int
    ) -> list[Function]:
        """A density, by powers of h, after these stages and then a fresh draw."""
        density, ring = self._density, self._density.fields.ring
        restricted = Alphabet(tuple(self._series.alphabet.letters[k] for k in self._letters))

        def terms(weight: int) -> dict[Word, Scalar]:
            words = (tuple(self._letters[k] for k in word) for word in restricted.words(2 * weight))
            return {word: c for word in words if (c := cast(Scalar, segment(word)))}

        result = []
        for n in range(depth + 1):
            # An odd power of h is odd in the momenta, and so has no mean.
            moved = (
                density.moved(terms(n - m), f)
                for m, f in enumerate(start[: n + 1])
                if f and n % 2 == 0
            )
            total = density.relative(linear(ring, ((f, ONE) for f in moved)))
            result.append(maxwell_mean(total, self._freedoms) * density.value if n else start[0])
        return result

    def _cycle(self, start: Sequence[Function], depth: int) -> list[Function]:
        return reduce(
            lambda f, segment: self._through(segment, f, depth), self._segments, list(start)
        )

    def _defect_at(self, weight: int) -> Function:
        """Of the density that would, after the last stages of a step, be exactly right."""
        self._prepare(2 * weight)
        zero = self._density.fields.ring.constant(ZERO)
        wanted = [self._density.value]
        for n in range(2, weight - 1, 2):
            wanted += [zero, -self._through(self._tail, wanted, n)[n]]
        return self._cycle(wanted, weight)[weight]

    def order(self, depth: Grade | None = None) -> Order:
        """The chain moves by h^2 in a step, so a defect in h^(k + 2) is an error in h^k."""
        method, order, zero = self._method, 0, cast(bool | None, True)
        with suppress(TooCostly), precision(bits_for(method)):
            for weight in range(2, (depth // 2 if depth else _USUAL) + 1, 2):
                progress.note(f"{method.name}: infinite friction, at weight {weight}")
                with nullcontext() if depth else effort.limited(effort.INFINITE_FRICTION):
                    self._defect = self._defect_at(weight)
                if not (zero := self._density.is_negligible(self._defect)):
                    break
                order = weight
        return Order(Fraction(order), zero is False, Fraction(order + 2), undecided=zero is None)

    def correction(self, order: int) -> Function | None:
        """The relative change of their density at the order found, if it is local."""
        density, method = self._density, self._method
        assert self._defect is not None
        with effort.optional(effort.CORRECTION), precision(bits_for(method)):
            words = product(self._letters, repeat=order)
            like = (
                maxwell_mean(density.relative(density.image(w)), self._freedoms)
                for w in words
                if self._series.alphabet.grade(w) == 2 * order
            )
            found = density.local_solution(
                lambda f: tidied(self._cycle([f], 2)[2]), -self._defect, like
            )
            return found and tidied(found)
        return None
