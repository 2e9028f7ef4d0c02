"""Lines as a `Solver`."""

from collections import Counter
from collections.abc import Callable, Hashable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cache, partial, reduce
from itertools import starmap
from operator import add
from typing import NoReturn

from flint import fmpq

from wordcheck.algebra.functions.differential import Function
from wordcheck.algebra.functions.puiseux import Series, ShallowStack, Substitution
from wordcheck.algebra.numbers.expression import Expr, exactly
from wordcheck.equation.linear import Lazy, affine
from wordcheck.equation.system import System
from wordcheck.errors import InputError, Undecided, located, quoted
from wordcheck.stages.evaluations import Evaluations, Uncountable
from wordcheck.stages.friction import FrictionLimit, LimitUndecided, NoLimit
from wordcheck.stages.lines.forms import LineMotion
from wordcheck.stages.lines.program import Assignment, Program, V, run, segments
from wordcheck.stages.lines.recognition import Tableau, Times, pieces_of
from wordcheck.stages.matrices import LinearStage, Matrices
from wordcheck.stages.rule import Rule
from wordcheck.stages.series import ModifiedField, Parameters, SeriesPoint, ShortStep
from wordcheck.stages.stage import (
    WHOLE,
    Afresh,
    Exponential,
    Flow,
    Part,
    Solver,
    Stage,
    Term,
    flow_of,
)
from wordcheck.stages.symbols import (
    LENGTH,
    STEP,
    as_expression,
    exact_value,
    increment_names,
    readable,
)


@dataclass(frozen=True, eq=False)
class Lines(Solver):
    """A solver given as lines of code. Its decimals and unknowns are symbols with `meanings`."""

    program: Program
    meanings: Mapping[str, Expr]
    _recognised: dict[Hashable, Sequence[Part | Times] | None] = field(
        default_factory=dict, init=False
    )

    @property
    def numbers(self) -> Mapping[str, Expr]:
        return self.meanings

    @property
    def formulas(self) -> Sequence[Function]:
        return [assignment.formula for line in self.program for assignment in line]

    def _meanings_in(self, stage: Flow) -> Mapping[str, Expr]:
        return {**self.meanings, LENGTH: stage.length, STEP: stage.step}

    def pieces(self, stage: Flow, system: System) -> Sequence[Stage]:
        if (key := (stage.part, id(system.fields))) not in self._recognised:
            self._recognised[key] = self._recognise(stage.part, system)
        if (found := self._recognised[key]) is None:
            return (stage,)
        return [
            piece for x in found for piece in self._as_stages(x, stage, system, len(found) == 1)
        ]

    def _recognise(self, part: Part, system: System) -> Sequence[Part | Times] | None:
        """Exact flows, and parts with simpler solvers. None if the lines are best left whole."""
        motion, recognise = LineMotion(system), cache(pieces_of)
        found = [
            x
            for segment in segments(self.program, motion.start)
            for x in recognise(segment, part, motion)
        ]
        programs = [x for x in found if isinstance(x, tuple) and not isinstance(x, Tableau)]
        if len(found) == len(programs) == 1 or not all(
            _tends_to_identity(x, motion) for x in {*programs}
        ):
            return None
        unit = {**self.meanings, LENGTH: WHOLE, STEP: WHOLE}
        # What the other pieces leave of each letter's time goes to the lines that may stand for it.
        left = dict(part.scales)
        for piece in found:
            if isinstance(piece, Tableau):
                share = as_expression(reduce(add, piece.rows[-1].values()), unit)
                left |= {k: left[k] - share * x for k, x in part.scales if k in piece.letters}
            elif not isinstance(piece, tuple):
                left |= {
                    k: x - as_expression(piece[k], unit) for k, x in left.items() if k in piece
                }
        takers = {x: _letters_in(x, part, motion) for x in programs}
        counts = Counter(k for x in programs for k in takers[x])

        @cache
        def lines(program: Program) -> Part:
            scales = ((k, left[k] * exactly(fmpq(1, counts[k]))) for k in takers[program])
            used = {name for line in program for assignment in line for name in assignment.reads}
            solver = Lines(program, {name: x for name, x in self.meanings.items() if name in used})
            kept = [(k, x) for k, x in scales if exact_value(x) or k in motion.alphabet.noises]
            return _part(part.name, kept, solver, system)

        rules: dict[int, Part] = {}

        def rule(tableau: Tableau) -> Part:
            *a, b = ({j: as_expression(c, unit) for j, c in row.items()} for row in tableau.rows)
            scales = [(k, x) for k, x in part.scales if k in tableau.letters]
            return rules.setdefault(
                id(tableau), _part(part.name, scales, Rule(tuple(a), b), system)
            )

        return [
            rule(x) if isinstance(x, Tableau) else lines(x) if isinstance(x, tuple) else x
            for x in found
        ]

    def _as_stages(
        self, piece: Part | Times, stage: Flow, system: System, alone: bool
    ) -> Sequence[Stage]:
        if isinstance(piece, Part):
            solved = replace(stage, part=piece)
            return solved.pieces(system) if isinstance(piece.solver, Rule) else (solved,)
        times = {b: as_expression(c, self._meanings_in(stage)) for b, c in piece.items()}
        letters = {k: time for k, time in times.items() if isinstance(k, int)}
        if len(letters) < len(times):
            return (Exponential(tuple(starmap(Term, times.items())), stage.place),)
        names = "+".join(system.alphabet.names[k] for k in letters)
        name = stage.part.name if alone else f"{stage.part.name}: {names}"
        if system.alphabet.noises.isdisjoint(letters):
            return (flow_of(name, letters, stage.place),)
        return (replace(stage, part=Part(name, tuple(letters.items()), True)),)

    def series(self, step: ShortStep) -> ModifiedField:
        stack = ShallowStack()

        def evaluator(values: SeriesPoint) -> Callable[[Function], Series]:
            at = step.substitution(values)
            return lambda f: stack.guarded(at(f))

        *_, values = run(self.program, step.start, evaluator)
        self._check_identity(end := {x: values[x] for x in step.start}, step)
        return step.of_map(end)

    def _check_identity(self, end: SeriesPoint, step: ShortStep) -> None:
        places = {assignment.name: assignment.place for line in self.program for assignment in line}
        vanishes = step.substitution({}).vanishes
        for x, series in end.items():
            with located(places.get(x)):
                if not all(vanishes(step.nominal(series[k])) for k in range(series.low, 0)):
                    raise InputError(
                        f"the stage is singular: {x} grows without bound as dt goes to 0"
                    )
                if not vanishes((start := step.nominal(series[0])) - step.start[x][0]):
                    becomes = quoted(readable(start, step.workspace.system.alphabet))
                    raise InputError(
                        f"the stage is not the identity as dt goes to 0: {x} becomes {becomes}"
                    )

    def matrix(self, stage: Flow, matrices: Matrices) -> LinearStage:
        system = matrices.system
        assert system.formulas

        def evaluator(values: Mapping[str, Lazy]) -> Callable[[Function], Lazy]:
            return lambda f: _unless_read(partial(matrices.formula, f, values))

        start = matrices.symbols(self.meanings, stage.step) | system.formulas.state()
        start[LENGTH] = lambda: system.h * matrices.number(stage.length)
        *_, values = run(self.program, start, evaluator)
        step = affine([values[x]() for x in system.variables], system.variables)
        return matrices.of_map(step, stage.start, stage.end)

    def count(self, part: Part, evaluations: Evaluations) -> None:
        if any(map(evaluations.is_written_out, part.letters)):
            raise Uncountable
        symbols = {x for f in self.formulas for x in f.symbols() if x.startswith("<")}
        start = evaluations.changed(evaluations.state, symbols)
        *_, values = run(
            self.program, start, lambda at: partial(evaluations.value_of, state=dict(at))
        )
        evaluations.state = {x: values[x] for x in evaluations.state}

    def at_infinite_friction(self, stage: Flow, limit: FrictionLimit) -> Sequence[Stage | Afresh]:
        if not limit.touches(self.formulas):
            return (stage,)
        motion, meanings, name = LineMotion(limit.system), self._meanings_in(stage), stage.part.name
        end = {x: f for x, f in motion.run(self.program)[-1].items() if x in motion.start}
        if stage.part.noisy and limit.is_fresh_draw(end, meanings):
            return (Afresh(),)
        end = {x: limit.of(f, meanings) for x, f in end.items()}
        if stage.part.noisy and limit.forgets_momenta(end):
            raise LimitUndecided(f"the lines of {name} do more than draw Maxwell's momenta")
        if stage.part.noisy:
            raise NoLimit(f"the solver of {name} does not draw the momenta afresh")
        program = (tuple(Assignment(x, f, self.program[-1][0].place) for x, f in end.items()),)
        if not _tends_to_identity(program, motion):
            raise NoLimit(f"{name} does not run friction and noise together, forwards")
        return (replace(stage, part=replace(stage.part, solver=Lines(program, self.meanings))),)


def _part(name: str, scales: Sequence[tuple[int, Expr]], solver: Solver, system: System) -> Part:
    return Part(name, tuple(scales), any(k in system.alphabet.noises for k, _ in scales), solver)


def _letters_in(program: Program, part: Part, motion: LineMotion) -> list[int]:
    """The letters of the part that these lines may stand for, by what they read and change."""
    assignments = [assignment for line in program for assignment in line]
    changed, read = {a.name for a in assignments}, {x for a in assignments for x in a.reads}
    fields, noises = motion.fields, motion.alphabet.noises
    return [
        k
        for k in part.letters
        if (
            not read.isdisjoint(increment_names([k]))
            if k in noises
            else fields.moves(k) & changed and fields.reads(k) <= read
        )
    ]


def _tends_to_identity(program: Program, motion: LineMotion) -> bool:
    parameters = Parameters(motion.ring, motion.alphabet.noises, {}).series
    positive, start = {*motion.fields.rooted, LENGTH, STEP}, motion.start
    with suppress(InputError, Undecided):
        series = {**parameters, **{x: Series.term(f) for x, f in start.items()}}
        *_, end = run(program, series, lambda at: Substitution(motion.ring, at, positive))
        return all(
            motion.is_zero(end[x][k] - series[x][k])
            for x in start
            for k in range(min(end[x].low, 0), 1)
        )
    return False


def _unless_read(compute: Callable[[], V]) -> Callable[[], V]:
    """Compute a value now, but raise its error only if it is read."""
    try:
        value = compute()
    except (InputError, ZeroDivisionError) as error:
        return partial(_raise, error)
    return lambda: value


def _raise(error: Exception) -> NoReturn:
    raise error
