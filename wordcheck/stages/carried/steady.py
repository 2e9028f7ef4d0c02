"""The long run of lines that carry values, without noise.

In the long run the carried values are a series C(x) in the state. If one step from x and C(x) leads
to Φ(x) and c(x), then C(Φ(x)) = c(x). Each power of C is found by taking steps until it settles.
"""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial, reduce
from itertools import combinations, pairwise
from operator import matmul

from flint import fmpq

from wordcheck.algebra.functions.differential import Function, linear
from wordcheck.algebra.functions.puiseux import Series
from wordcheck.algebra.matrices.ratios import matrix
from wordcheck.algebra.numbers.linear import express
from wordcheck.algebra.numbers.linearised import Linearised
from wordcheck.algebra.numbers.radicals import conjugate, sign
from wordcheck.algebra.numbers.scalars import ONE, ZERO, Number, inverse, unknowns_of
from wordcheck.equation.linear import affine, symbolic
from wordcheck.equation.system import System
from wordcheck.errors import InputError, located
from wordcheck.stages.evaluations import Evaluations
from wordcheck.stages.lines.expansion import composed, outcomes
from wordcheck.stages.lines.program import Program
from wordcheck.stages.lines.solver import Lines
from wordcheck.stages.matrices import LinearStage, Matrices
from wordcheck.stages.series import ModifiedField, SeriesPoint, ShortStep
from wordcheck.stages.stage import Flow, Part, Stage

_Values = Mapping[str, Function]
_UNSETTLED = (
    "the carried values do not settle: their effect does not die away as h goes to 0, so the run "
    "follows no one-step method"
)


def _limit(sequence: Sequence[_Values]) -> _Values | None:
    """Where a sequence tends, once its differences show the linear recurrence that it obeys."""
    *earlier, last = differences = [
        {(x, m): c for x in old for m, c in (new[x] - old[x]).terms.items()}
        for old, new in pairwise(sequence)
    ]
    if not earlier or not all(
        isinstance(c, fmpq | Number) for d in differences for c in d.values()
    ):
        return None
    factors, rest = express(last, dict(enumerate(earlier)))
    if rest:
        return None
    # Schur and Cohn: the roots are inside the unit circle just if each reduction keeps that so.
    polynomial = [*(-factors.get(j, ZERO) for j in range(len(earlier))), ONE]
    reduced = polynomial
    while reduced[1:]:
        low, high = reduced[0], reduced[-1]
        if sign(high * conjugate(high) - low * conjugate(low)) <= 0:
            raise InputError(_UNSETTLED)
        reduced = [
            conjugate(high) * a - low * conjugate(b)
            for a, b in zip(reduced, reduced[::-1], strict=True)
        ][1:]
    scale = inverse(sum(polynomial, ZERO))
    return {
        x: linear(f.ring, ((s[x], c * scale) for s, c in zip(sequence, polynomial, strict=False)))
        for x, f in sequence[0].items()
    }


class _Manifold:
    """The series C. A power is settled when it is first read."""

    def __init__(self, solver: "Steady", step: ShortStep) -> None:
        self._program, self._step, self._ring = solver.program, step, step.fields.ring
        self._place, self._settled = solver.start[0][0].place, list[_Values]()
        first = next(outcomes(solver.start, step.start, step.substitution))
        self._given = {x: first[x] for x in solver.names}
        # Lines that divide by dt are the identity only if the first powers are right. A trial run
        # on watched series finds how many powers that are.
        self._needed = -1
        watched = {x: Series(self._ring, 0, partial(self._watched, x)) for x in solver.names}
        self._check(self._after(watched))
        self.end = self._after(
            {x: Series(self._ring, 0, partial(self._coefficient, x)) for x in solver.names}
        )
        self._check(self.end)

    def _watched(self, name: str, power: int) -> Function:
        self._needed = max(self._needed, power)
        return self._given[name][power]

    def _check(self, values: SeriesPoint) -> None:
        places = {a.name: a.place for line in self._program for a in line}
        self._step.check_identity({x: values[x] for x in self._step.start}, places)

    def _after(self, carried: SeriesPoint) -> SeriesPoint:
        return next(
            outcomes(self._program, {**self._step.start, **carried}, self._step.substitution)
        )

    def _coefficient(self, name: str, power: int) -> Function:
        while len(self._settled) <= power:
            with located(self._place):
                self._settled.append(self._settle(len(self._settled)))
        return self._settled[power][name]

    def _guess(self, power: int) -> _Values:
        """Zero where that will do, so that no lucky start can hide a mode that stays."""
        zero = self._ring.constant(ZERO)
        return {
            x: series[power] if power <= self._needed else zero for x, series in self._given.items()
        }

    def _are_equal(self, first: _Values, second: _Values) -> bool:
        differences = [first[x] - second[x] for x in first]
        if any(isinstance(c, Linearised) for f in differences for c in f.terms.values()):
            return False
        return all(map(self._step.substitution({}).vanishes, differences))

    def _next(self, known: Sequence[_Values]) -> _Values:
        """The last of these powers, after one more step."""

        def coefficient(name: str, k: int) -> Function:
            return (known[k] if k < len(known) else self._guess(k))[name]

        carried = {x: Series(self._ring, 0, partial(coefficient, x)) for x in self._given}
        end = self._after(carried)
        point = {x: Series(self._ring, 0, end[x].__getitem__) for x in self._step.start}
        *lower, last = (
            {x: end[x][k] - composed(series, point, below=k)[k] for x, series in carried.items()}
            for k in range(0 if self._needed > 0 else len(known) - 1, len(known))
        )
        if not all(map(self._are_equal, lower, known)):
            raise InputError(_UNSETTLED)
        return last

    def _settle(self, power: int) -> _Values:
        sequence = [self._guess(power)]
        for _ in range(len(self._given) + 2):
            sequence.append(self._next([*self._settled, sequence[-1]]))
            if self._are_equal(*sequence[-2:]):
                return sequence[-1]
            if limit := _limit(sequence):
                return limit
        if any(
            unknowns_of(c) or f.symbols() & self._step.numbers.keys()
            for f in sequence[-1].values()
            for c in f.terms.values()
        ):
            raise InputError(
                "whether the carried values settle depends on an unknown: give that one a value"
            )
        raise InputError(_UNSETTLED)


@dataclass(frozen=True, eq=False)
class Steady(Lines):
    """The underlying one-step method of a step in lines. `start` sets what it carries."""

    start: Program = ()

    @property
    def names(self) -> list[str]:
        return [a.name for line in self.start for a in line]

    def pieces(self, stage: Flow, system: System) -> Sequence[Stage]:
        return (stage,)

    def series(self, step: ShortStep) -> ModifiedField:
        end = _Manifold(self, step).end
        return step.of_map({x: end[x] for x in step.start})

    def count(self, part: Part, evaluations: Evaluations) -> None:
        evaluations.state = evaluations.changed({}, self.names) | evaluations.state
        super().count(part, evaluations)

    def matrix(self, stage: Flow, matrices: Matrices) -> LinearStage:
        """After a few steps, the carried values must be a linear function of the state."""
        system, size = matrices.system, len(matrices.system.variables)
        assert system.formulas
        start = system.formulas.state() | {x: partial(symbolic, f"<{x}>") for x in self.names}
        values, names = self.on_linear_system(stage, matrices, start), [*system.variables]
        for name in names:
            names += [
                x for x in self.names if f"<{x}>" in values[name]().unknowns and x not in names
            ]
        step = matrix(row[:-1] for row in affine([values[x]() for x in names], names).rows)
        later = reduce(matmul, [step] * len(names))
        for columns in combinations(later.transposed().rows, size):
            with suppress(ZeroDivisionError):
                graph = matrix(x[:size] for x in columns).solve(matrix(columns)).transposed()
                if not graph @ matrix(later.rows[:size]) - later:
                    return LinearStage(matrix((step @ graph).rows[:size]))
        raise InputError(
            "the carried values add modes of their own, so a step has no matrix on the state alone"
        )
