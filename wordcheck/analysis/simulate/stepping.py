"""A method, and the equation itself, run on given Brownian paths."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from math import prod, sqrt

import numpy as np

from wordcheck.algebra.numbers.expression import Evaluator, Expr, exactly
from wordcheck.algebra.numbers.radicals import is_real
from wordcheck.algebra.numbers.scalars import ONE, Scalar, collect, numeric
from wordcheck.algebra.stochastic.integrals import Gaussian
from wordcheck.algebra.stochastic.moments import Law
from wordcheck.algebra.words.lie import leaves
from wordcheck.analysis.simulate.brownian import Paths
from wordcheck.analysis.simulate.fields import Array, Value, Vector, Vectors
from wordcheck.analysis.simulate.flows import Tolerance, flow
from wordcheck.analysis.simulate.solvers import FloatProgram, FloatTableau, Named, by_rule, drawn
from wordcheck.equation.system import Fields
from wordcheck.errors import InputError
from wordcheck.model.method import Method
from wordcheck.stages.any_method import AnyMethod
from wordcheck.stages.lines.solver import Lines
from wordcheck.stages.rule import Rule
from wordcheck.stages.stage import WHOLE, Exponential, Flow, Part, Stage, Term, WideTerm
from wordcheck.stages.symbols import GAUSSIANS, LENGTH, STEP, increment_name

_ITERATIONS = 100
Chosen = Array | slice  # the paths that take a branch


@dataclass(frozen=True)
class _StepContext:
    """What the stages of one step share."""

    paths: Paths
    h: float
    chosen: Chosen
    tolerance: Tolerance
    carried: dict[str, Array] = field(default_factory=dict)  # on all paths

    def gaussians(
        self, start: float, end: float, law: Law = "normal", spare: Collection[Gaussian] = ()
    ) -> dict[str, Array]:
        """Return the increments and areas of an interval, by their names in lines."""
        found = {
            kind: sqrt(self.h) * x[:, self.chosen]
            for kind, x in self.paths.gaussians(start, end).items()
        }
        if spread := sqrt(self.h * abs(end - start)):
            found["W"] = spread * drawn(found["W"] / spread, law)
        for kind in spare:
            found[kind] = spread * drawn(self.paths.spare(kind, start, end)[:, self.chosen], law)
        return {increment_name(kind, k): x for kind in found for k, x in enumerate(found[kind])}


@dataclass(frozen=True)
class _Flow:
    drifts: tuple[tuple[complex, Vector], ...]
    noises: tuple[tuple[complex, int, Vector], ...]
    start: complex
    end: complex

    def __call__(self, x: Array, step: _StepContext) -> Array:
        h, length = step.h, self.end - self.start
        if not self.noises:
            return flow([(c * h * length, f) for c, f in self.drifts], x, step.tolerance)
        for dt, dw in step.paths.sides(self.start.real, self.end.real):
            noises = ((c * sqrt(h) * dw[noise, step.chosen], f) for c, noise, f in self.noises)
            x = flow([*((c * h * dt, f) for c, f in self.drifts), *noises], x, step.tolerance)
        return x


@dataclass(frozen=True)
class _Solved:
    """A stage that a rule or lines advance."""

    stage: _Flow  # with its fields as written, in either calculus
    solver: FloatTableau | FloatProgram
    numbers: Mapping[str, complex]
    share: complex  # of the whole step that its lines call h
    law: Law

    def __call__(self, x: Array, step: _StepContext) -> Array:
        stage = self.stage
        dt = step.h * (stage.end - stage.start)
        spare = self.solver.spare if isinstance(self.solver, FloatProgram) else ()
        noise = (
            step.gaussians(stage.start.real, stage.end.real, self.law, spare)
            if stage.noises
            else {}
        )
        if not dt and stage.noises:
            return x
        if isinstance(self.solver, FloatProgram):
            lengths = {LENGTH: dt, STEP: step.h * self.share}
            carried = {name: value[step.chosen].copy() for name, value in step.carried.items()}
            x, values = self.solver(
                x, {**self.numbers, **noise, **lengths, **carried}, step.tolerance
            )
            for name, value in step.carried.items():
                value[step.chosen] = values[name]
            return x
        noises = ((c * noise[increment_name("W", k)], f) for c, k, f in stage.noises)
        return by_rule(
            self.solver, [*((c * dt, f) for c, f in stage.drifts), *noises], x, step.tolerance
        )


@dataclass(frozen=True)
class _Exponential:
    # Each field, with its coefficient as a function of h and of the Gaussians of the step.
    terms: tuple[tuple[Callable[[float, Mapping[str, Array]], Value], Vector], ...]

    def __call__(self, x: Array, step: _StepContext) -> Array:
        noise = step.gaussians(0, 1)
        return flow([(c(step.h, noise), f) for c, f in self.terms], x, step.tolerance)


def _inverse(stage: Callable[[Array, _StepContext], Array], x: Array, step: _StepContext) -> Array:
    """By iteration, since a stage is near the identity."""
    y = x
    for _ in range(_ITERATIONS):
        y = y + (miss := x - stage(y, step))
        if not np.abs(miss).max() > step.tolerance.relative * step.tolerance.size:
            break
    return y


class Stepper:
    def __init__(self, method: Method, fields: Fields) -> None:
        self._method, self._system, self._fields = method, method.system, fields
        self._vectors, self._value = Vectors(fields), Evaluator({STEP: ONE})
        self.complex = False  # until a number of the method is
        self._branches = [[*map(self._bind, branch.stages)] for branch in method.branches]
        self._carried: dict[str, Array] = {}
        self._chances = np.cumsum([numeric(branch.probability) for branch in method.branches])
        self._equation = self._flow(
            dict.fromkeys(range(len(fields.components)), 1.0), 0.0, 1.0, True
        )
        # Where in a step, in units of h, a stage starts or stops reading the path.
        noisy = (s for s in method.stages if isinstance(s, Flow) and s.part.noisy)
        self.cuts = {self._number(end).real for stage in noisy for end in (stage.start, stage.end)}

    def _numeric(self, x: Scalar) -> complex:
        self.complex |= bool((z := numeric(x)).imag)
        return z

    def _number(self, expr: Expr) -> complex:
        return self._numeric(self._value(expr))

    def _bind(self, stage: Stage) -> Callable[[Array, _StepContext], Array]:
        if isinstance(stage, Flow) and stage.undone:
            return partial(_inverse, self._bind(replace(stage, undone=False)))
        if isinstance(stage, Exponential):
            coefficients = (
                *map(self._plain, stage.terms),
                *(self._wide(term, stage.step) for term in stage.wide),
            )
            return _Exponential(
                tuple(zip(coefficients, map(self._vectors.bracket, stage.brackets), strict=True))
            )
        part, solver = stage.part, stage.part.solver
        scales = {letter: self._number(scale) for letter, scale in part.scales}
        solved = self._flow(scales, self._number(stage.start), self._number(stage.end), not solver)
        if isinstance(solver, AnyMethod):
            cause = f"the solver of {part.name} is any method of an order, which cannot be run"
            raise InputError(f"{cause}: name a rule, or write the lines", stage.place)
        if isinstance(solver, Lines):
            numbers = {name: self._number(expr) for name, expr in solver.numbers.items()}

            self.complex |= not all(is_real(c) for f in solver.formulas for c in f.terms.values())
            program = FloatProgram(solver.program, self._fields.state)
            return _Solved(
                solved, program, numbers, self._number(stage.step), self._method.increments
            )
        if isinstance(solver, Rule):
            rows = ({j: self._number(x) for j, x in row.items()} for row in (*solver.a, solver.b))
            return _Solved(solved, tuple(rows), {}, 1.0, self._method.increments)
        if solver:
            raise InputError(f"simulate cannot run the solver of {part.name}", stage.place)
        return solved

    def _plain(self, term: Term) -> Callable[[float, Mapping[str, Array]], Value]:
        powers = collect(self._value(term.coefficient), [*GAUSSIANS.values()])
        polynomial = {n: self._numeric(c) for n, c in powers.items()}
        weight = self._system.alphabet.grade(leaves(term.bracket)) / 2
        names = [] if term.noise is None else [increment_name(k, term.noise) for k in GAUSSIANS]

        def value(h: float, noise: Mapping[str, Array]) -> Value:
            at = [noise[name] / sqrt(h) for name in names]
            total: Value = h**weight * sum(c * prod(map(pow, at, n)) for n, c in polynomial.items())
            return total

        return value

    def _wide(self, term: WideTerm, step: Expr) -> Callable[[float, Mapping[str, Array]], Value]:
        numbers = {name: self._number(expr) for name, expr in term.numbers.items()}
        formula, share = Named(term.formula), self._number(step)
        return lambda h, noise: formula({**numbers, **noise, STEP: h * share})

    def _flow(
        self, scales: Mapping[int, complex], start: complex, end: complex, exact: bool
    ) -> _Flow:
        noisy, vectors = self._system.alphabet.noises, self._vectors
        drifts = [(c, vectors.bracket(k)) for k, c in scales.items() if k not in noisy]
        noises = [(c, k, vectors.bracket(k)) for k, c in scales.items() if k in noisy]
        if self._system.ito and exact:
            drifts += [(-c * c / 2, vectors.correction(k)) for c, k, _ in noises]
        return _Flow(tuple(drifts), tuple(noises), start, end)

    def begin(self, x: Array, paths: Paths, h: float, tolerance: Tolerance) -> None:
        """Set the carried values of a new run. Their draws are those of a step before the first."""
        carrying = self._method.carrying
        assert carrying
        names = [a.name for line in carrying.start.program for a in line]
        self._carried = {name: np.zeros_like(x[0]) for name in names}
        scales = tuple((k, WHOLE) for k in range(len(self._fields.components)))
        start = Flow(Part("carried", scales, True, carrying.start), exactly(0), WHOLE, WHOLE)
        for stage in (*carrying.processor, start):
            x = self._bind(stage)(x, _StepContext(paths, h, slice(None), tolerance, self._carried))

    def exact(self, x: Array, paths: Paths, h: float, tolerance: Tolerance) -> Array:
        return self._equation(x, _StepContext(paths, h, slice(None), tolerance))

    def step(self, x: Array, paths: Paths, h: float, tolerance: Tolerance) -> Array:
        outcomes, x = np.searchsorted(self._chances[:-1], paths.luck), x.copy()
        for outcome in np.unique(outcomes):
            chosen = outcomes == outcome if len(self._branches) > 1 else slice(None)
            y = np.ascontiguousarray(x[:, chosen])
            for stage in self._branches[outcome]:
                y = stage(y, _StepContext(paths, h, chosen, tolerance, self._carried))
            x[:, chosen] = y
        return x
