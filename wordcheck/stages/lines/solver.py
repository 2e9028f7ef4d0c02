"""Lines as a `Solver`."""

import os
from collections import Counter
from collections.abc import Callable, Collection, Hashable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cache, partial, reduce
from itertools import starmap
from operator import add
from typing import NoReturn

from flint import fmpq

from wordcheck.algebra.functions.differential import Function
from wordcheck.algebra.functions.puiseux import Series, Substitution
from wordcheck.algebra.matrices.ratios import matrix
from wordcheck.algebra.numbers.expression import Expr, exactly
from wordcheck.equation.linear import Lazy, affine, moves, symbolic
from wordcheck.equation.system import System
from wordcheck.errors import InputError, Place, Undecided
from wordcheck.stages.evaluations import Evaluations, Uncountable
from wordcheck.stages.friction import FrictionLimit, LimitUndecided, NoLimit
from wordcheck.stages.lines.expansion import near_identity, outcomes
from wordcheck.stages.lines.forms import LineMotion
from wordcheck.stages.lines.program import Assignment, Assignments, Program, V, run, segments
from wordcheck.stages.lines.recognition import Tableau, Times, pieces_of
from wordcheck.stages.matrices import LinearStage, Matrices
from wordcheck.stages.rule import Rule
from wordcheck.stages.series import ModifiedField, Parameters, ShortStep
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
)

_COUPLING = (
    "For the strong order, the draws are coupled to the Brownian path: their leading effect is its "
    "increment W, and what is left of the next is its area H. Another coupling may do better."
)


@dataclass(frozen=True)
class Reading:
    """How pasted code was read as lines."""

    place: Place  # of its first line
    assumptions: tuple[str, ...]  # as sentences, of which the first names the language
    caveats: tuple[str, ...]  # clauses for the last line of a verdict
    idle: tuple[Place, ...]  # the lines of the code whose results nothing reads
    lines: tuple[Mapping[str, Expr], ...] = ()  # the formula of each name that a line sets
    draws: tuple[int, ...] = ()  # the numbers of the lines that stand for a call of a generator


@dataclass(frozen=True, eq=False)
class Lines(Solver):
    """A solver given as lines of code. Its decimals and unknowns are symbols with `meanings`."""

    program: Program
    meanings: Mapping[str, Expr]
    coupled: bool = False  # whether its draws had to be given a place on the path
    reading: Reading | None = None  # if the lines were pasted as code
    _recognised: dict[Hashable, Sequence[Part | Times] | None] = field(
        default_factory=dict, init=False
    )

    @property
    def description(self) -> str:
        place = self.program[0][0].place if self.program else None
        if self.reading:
            place = self.reading.place
        if not place or not place.line:
            return "its own code"
        return f"the code at {os.path.basename(place.file)}:{place.line}"

    @property
    def numbers(self) -> Mapping[str, Expr]:
        return self.meanings

    @property
    def formulas(self) -> Sequence[Function]:
        return [assignment.formula for line in self.program for assignment in line]

    @property
    def assumptions(self) -> Sequence[str]:
        return [_COUPLING] if self.coupled else []

    @property
    def how_read(self) -> Sequence[str]:
        return self.reading.assumptions if self.reading else ()

    @property
    def caveats(self) -> Sequence[str]:
        return self.reading.caveats if self.reading else ()

    def on_a_manifold(self, name: str) -> str:
        return f"{name} keeps the constraints by its own lines, to the weights that were examined."

    def unread(self, kept: Collection[str]) -> Iterable[Place]:
        if self.reading:
            yield from self.reading.idle
            return
        # A temporary is often declared with a value that is not needed, so any later use counts.
        wanted = {*kept}
        for line in reversed(self.program):
            names = {a.name for a in line}
            if wanted.isdisjoint(names):
                yield line[0].place
            wanted = wanted - names.intersection(kept) | {x for a in line for x in a.reads}

    def _meanings_in(self, stage: Flow) -> Mapping[str, Expr]:
        return {**self.meanings, LENGTH: stage.length, STEP: stage.step}

    def pieces(self, stage: Flow, system: System) -> Sequence[Stage]:
        if system.constraints:  # a piece may start off the manifold, where nothing is known
            return (stage,)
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
        return step.of_map(near_identity(self.program, step))

    def matrix(self, stage: Flow, matrices: Matrices) -> LinearStage:
        system = matrices.system
        assert system.formulas
        values = self.on_linear_system(stage, matrices, system.formulas.state())
        step = affine([values[x]() for x in system.variables], system.variables)
        return matrices.of_map(step, stage.start, stage.end)

    def on_linear_system(
        self, stage: Flow, matrices: Matrices, start: Mapping[str, Lazy]
    ) -> Mapping[str, Lazy]:
        """The values after the last line, as quotients of polynomials."""

        def evaluator(values: Mapping[str, Lazy]) -> Callable[[Function], Lazy]:
            return lambda f: _unless_read(partial(matrices.formula, f, values))

        def solve(line: Assignments, values: Mapping[str, Lazy]) -> Mapping[str, Lazy]:
            if line[0].kind == "flow":
                raise InputError("an exact part that is no kick or drift has no matrix among lines")
            names = [f"unknown {a.name}" for a in line]
            unknowns = {
                a.name: partial(symbolic, f"<{x}>") for a, x in zip(line, names, strict=True)
            }
            rows = affine(
                [matrices.formula(a.formula, {**values, **unknowns}) for a in line], names
            ).rows
            if any(moves(x) for row in rows for x in row[:-1]):
                raise InputError("it is not linear in the state")
            found = matrix(row[:-1] for row in rows).solve(matrix([-row[-1]] for row in rows))
            return {a.name: partial(found.__getitem__, (k, 0)) for k, a in enumerate(line)}

        symbols = matrices.symbols(self.meanings, stage.step)
        symbols[LENGTH] = lambda: matrices.system.h * matrices.number(stage.length)
        *_, values = run(self.program, {**start, **symbols}, evaluator, solve)
        return values

    def count(self, part: Part, evaluations: Evaluations) -> None:
        if any(map(evaluations.is_written_out, part.letters)):
            raise Uncountable
        symbols = {x for f in self.formulas for x in f.symbols() if x.startswith("<")}
        start = evaluations.changed(evaluations.state, symbols)

        def evaluator(values: Mapping[str, int]) -> Callable[[Function], int]:
            return partial(evaluations.value_of, state=dict(values))

        def solve(line: Assignments, values: Mapping[str, int]) -> Mapping[str, int]:
            found = evaluations.changed({}, (a.name for a in line))
            for equation in line:
                arguments = (
                    x
                    for call in equation.formula.jets()
                    if evaluations.is_force(call)
                    for x in call.arguments
                )
                if any(x.symbols() & found.keys() for x in arguments):
                    raise Uncountable
                evaluations.value_of(equation.formula, {**values, **found})
            return found

        *_, values = run(self.program, start, evaluator, solve)
        evaluations.state = {x: values[x] for x in evaluations.state}

    def at_infinite_friction(self, stage: Flow, limit: FrictionLimit) -> Sequence[Stage | Afresh]:
        if not limit.touches(self.formulas):
            return (stage,)
        motion, meanings, name = LineMotion(limit.system), self._meanings_in(stage), stage.part.name
        try:
            end = {x: f for x, f in motion.run(self.program)[-1].items() if x in motion.start}
        except InputError as doubt:
            raise LimitUndecided(doubt.cause) from None
        if stage.part.noisy and limit.is_fresh_draw(end, meanings, (stage.start, stage.end)):
            return (Afresh(),)
        end = {x: limit.of(f, meanings) for x, f in end.items()}
        if stage.part.noisy and limit.increments == "normal" and limit.forgets_momenta(end):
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
        end = next(outcomes(program, series, lambda at: Substitution(motion.ring, at, positive)))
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
