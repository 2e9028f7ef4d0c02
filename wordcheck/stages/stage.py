"""The stages of a step, and the questions that every stage answers for itself.

Every form of sequence comes down to two kinds of stage. A `Flow` runs one part of the equation
for some time, exactly or by a `Solver`. An `Exponential` is the time-1 flow of a sum of brackets.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, ClassVar

from wordcheck.algebra.functions.differential import Function
from wordcheck.algebra.numbers.expression import Expr, exactly
from wordcheck.algebra.stochastic.integrals import Increments
from wordcheck.algebra.words.lie import Bracket, leaves
from wordcheck.equation.system import System
from wordcheck.errors import Place
from wordcheck.stages.symbols import STEP, exact_value

if TYPE_CHECKING:  # these are slow to import, and an exact splitting needs none of them
    from wordcheck.stages.evaluations import Evaluations
    from wordcheck.stages.friction import FrictionLimit
    from wordcheck.stages.matrices import LinearStage, Matrices
    from wordcheck.stages.series import ModifiedField, ShortStep

WHOLE = exactly(1)


class Solver(ABC):
    """How a part is advanced over a stage, if not exactly. Each kind of solver is a subclass.

    It must be hashable. One that has no series or no matrix raises an `InputError` that says why,
    and one that cannot count its forces raises `Uncountable`.
    """

    is_rattle: ClassVar[bool] = False
    # One without formulas, such that what holds for it holds for this too.
    stand_in: ClassVar[Solver | None] = None

    @property
    def description(self) -> str:
        """What it is, in a few words that can follow "solved by"."""
        return "its own solver"

    @property
    def numbers(self) -> Mapping[str, Expr]:
        """The solver's numbers by their symbols, which can be rounded, refined or solved for."""
        return {}

    @property
    def formulas(self) -> Sequence[Function]:
        """The formulas that the solver writes in the system's names, beyond the part's fields."""
        return ()

    @property
    def assumptions(self) -> Sequence[str]:
        """What a strong order of it rests on, as sentences."""
        return ()

    @property
    def tableau(self) -> Sequence[Mapping[int, Expr]] | None:
        """The rows of its Butcher tableau and then its weights, if it is a Runge-Kutta rule."""
        return None

    def on_a_manifold(self, name: str) -> str:
        """Say in a sentence how it keeps the constraints, if it has a way of its own."""
        return ""

    @property
    def how_read(self) -> Sequence[str]:
        """The sentences that name the language of its code, and what was assumed in reading it."""
        return ()

    @property
    def caveats(self) -> Sequence[str]:
        """The clauses that the last line of a verdict must have about how its code was read."""
        return ()

    def unread(self, kept: Collection[str]) -> Iterable[Place]:
        """Find its lines whose results are never read. The `kept` names outlast the stage."""
        return ()

    def pieces(self, stage: Flow, system: System) -> Sequence[Stage]:
        """Return the same map as the simplest stages that it is recognised to be."""
        return (stage,)

    @abstractmethod
    def series(self, step: ShortStep) -> ModifiedField:
        """Return the field whose time-1 flow the solver is, as a series in the root of the step."""

    @abstractmethod
    def matrix(self, stage: Flow, matrices: Matrices) -> LinearStage:
        """Return the matrix of the stage on a linear system, and its response to the noise."""

    @abstractmethod
    def count(self, part: Part, evaluations: Evaluations) -> None:
        """Enter the forces that it evaluates, and the variables that it changes."""

    def at_infinite_friction(self, stage: Flow, limit: FrictionLimit) -> Sequence[Stage | Afresh]:
        """Return the stage's limit. By default only a part without friction or noise has one."""
        return limit.unless_damped(stage.part.name, stage.part.letters, stage)


@dataclass(frozen=True)
class Afresh:
    """What a thermostat becomes at infinite friction: it draws the momenta from Maxwell's law."""


@dataclass(frozen=True)
class Part:
    """Letters that are solved together, each with the number that scales its field."""

    name: str
    scales: tuple[tuple[int, Expr], ...]
    noisy: bool
    solver: Solver | None = None  # None if it is solved exactly

    @property
    def letters(self) -> list[int]:
        return [letter for letter, _ in self.scales]

    @property
    def numbers(self) -> Mapping[str, Expr]:
        scales = {f"<scale {letter}>": scale for letter, scale in self.scales}
        return {**scales, **self.solver.numbers} if self.solver else scales

    @property
    def made_of(self) -> frozenset[int] | None:
        """The letters that the errors of its solver are built from, if from nothing else."""
        return None if self.solver and self.solver.formulas else frozenset(self.letters)

    def series(self, step: ShortStep) -> ModifiedField:
        assert self.solver
        return self.solver.series(step)


@dataclass(frozen=True)
class Term:
    """One bracket of an `Exponential`, with a coefficient that has just the bracket's weight."""

    bracket: Bracket
    coefficient: Expr
    noise: int | None = None  # the letter whose W, H and K the coefficient reads
    increments: Increments = ()  # a further factor of the coefficient


@dataclass(frozen=True, eq=False)
class WideTerm:
    """A bracket whose coefficient has the system's constants, or several powers of h."""

    bracket: Bracket
    formula: Function  # in the symbols of a stage
    numbers: Mapping[str, Expr]

    name: ClassVar[str] = "exp"
    made_of: ClassVar[None] = None
    scales: ClassVar[tuple[tuple[int, Expr], ...]] = ()

    def series(self, step: ShortStep) -> ModifiedField:
        return step.of_bracket(self.bracket, self.formula)


# What brings letters that the equation lacks: a part with a solver, or a wide term.
LetterSource = Part | WideTerm
# Gives the terms of a source, for a stage of this length in a step of this length.
Lettering = Callable[[LetterSource, Expr, Expr], Iterable[Term]]


@dataclass(frozen=True)
class Flow:
    """A part, run between two readings of its clock, in units of h."""

    part: Part
    start: Expr
    end: Expr
    length: Expr  # end - start, without the earlier stages that both of those depend on
    place: Place | None = None
    step: Expr = WHOLE  # what its lines call h: less, inside a composition
    # The inverse of its solver's map, as after a processor. With noise it is the inverse in the
    # mean: it undoes what the stage does to a law, and has no meaning for one path.
    undone: bool = False

    def expressions(self) -> Iterator[Expr]:
        yield from (self.start, self.end) if self.part.noisy else (self.length,)
        yield from self.part.numbers.values()
        yield from [self.step] if self.formulas() else ()

    def formulas(self) -> Sequence[Function]:
        return self.part.solver.formulas if self.part.solver else ()

    def sources(self) -> Sequence[LetterSource]:
        return (self.part,) if self.part.solver else ()

    def inverse(self) -> Flow:
        if self.part.solver:
            return replace(self, undone=not self.undone)
        return replace(self, start=self.end, end=self.start, length=-self.length)

    def pieces(self, system: System) -> Sequence[Stage]:
        if self.undone and self.part.noisy:
            return (self,)
        if self.undone:
            return inverse_of(self.inverse().pieces(system))
        return self.part.solver.pieces(self, system) if self.part.solver else (self,)

    def in_letters(self, terms_of: Lettering) -> Stage:
        if not self.part.solver:
            return self
        terms = tuple(terms_of(self.part, self.length, self.step))
        whole = Exponential(terms, self.place, solves=self)
        return whole.inverse() if self.undone and not self.part.noisy else whole

    def matrix(self, matrices: Matrices) -> LinearStage:
        if self.undone:
            return self.inverse().matrix(matrices).inverse()
        if self.part.solver:
            return self.part.solver.matrix(self, matrices)
        return matrices.of_flow(self.part.scales, self.start, self.end, self.length)

    def count(self, evaluations: Evaluations) -> None:
        if not evaluations.number(self.length):
            return
        if self.part.solver:
            self.part.solver.count(self.part, evaluations)
        else:
            evaluations.of_flow(self.part.letters)

    def at_infinite_friction(self, limit: FrictionLimit) -> Sequence[Stage | Afresh]:
        if self.part.solver:
            return self.part.solver.at_infinite_friction(self, limit)
        if not limit.value(self.length):
            return ()
        draws = limit.flow_draws(self.part.name, self.part.scales, self.length)
        return (Afresh(),) if draws else (self,)


@dataclass(frozen=True)
class Exponential:
    """The time-1 flow of a fixed combination of letters and brackets."""

    terms: tuple[Term, ...]
    place: Place | None = None
    wide: tuple[WideTerm, ...] = ()
    step: Expr = WHOLE  # what its wide terms call h: less, inside a composition
    solves: Flow | None = None  # the stage whose solver this is the logarithm of

    @property
    def brackets(self) -> list[Bracket]:
        return [term.bracket for terms in (self.terms, self.wide) for term in terms]

    def expressions(self) -> Iterator[Expr]:
        yield from (term.coefficient for term in self.terms)
        yield from (e for term in self.wide for e in (*term.numbers.values(), self.step))

    def formulas(self) -> Sequence[Function]:
        return [term.formula for term in self.wide]

    def sources(self) -> Sequence[LetterSource]:
        return self.wide

    def negated(self, brackets: Collection[Bracket]) -> Exponential:
        """The same stage with the other sign on these brackets."""
        terms = (
            replace(t, coefficient=-t.coefficient) if t.bracket in brackets else t
            for t in self.terms
        )
        wide = (replace(t, formula=-t.formula) if t.bracket in brackets else t for t in self.wide)
        return replace(self, terms=tuple(terms), wide=tuple(wide))

    def inverse(self) -> Exponential:
        return self.negated({*self.brackets})

    def pieces(self, system: System) -> Sequence[Stage]:
        """Recognise an exponent of drift letters alone as the exact flow of a part."""
        plain = [
            (term.bracket, term.coefficient)
            for term in self.terms
            if isinstance(term.bracket, int) and (term.bracket,) in system.alphabet.blocks
        ]
        if self.solves or not 0 < len(dict(plain)) == len(self.brackets):
            return (self,)
        return (flow_of("exp", dict(plain), self.place),)

    def in_letters(self, terms_of: Lettering) -> Stage:
        more = (term for wide in self.wide for term in terms_of(wide, self.step, self.step))
        return replace(self, terms=(*self.terms, *more), wide=())

    def matrix(self, matrices: Matrices) -> LinearStage:
        plain = (
            (t.bracket, matrices.coefficient(t.bracket, t.coefficient, t.noise)) for t in self.terms
        )
        wide = (
            (t.bracket, matrices.formula(t.formula, matrices.symbols(t.numbers, self.step)))
            for t in self.wide
        )
        return matrices.of_exponent([*plain, *wide])

    def count(self, evaluations: Evaluations) -> None:
        evaluations.of_flow(self.brackets)

    def at_infinite_friction(self, limit: FrictionLimit) -> Sequence[Stage | Afresh]:
        wide = (
            replace(t, formula=limit.of(t.formula, {**t.numbers, STEP: self.step}))
            for t in self.wide
        )
        letters = [k for bracket in self.brackets for k in leaves(bracket)]
        return limit.unless_damped("exp", letters, replace(self, wide=tuple(wide)))


Stage = Flow | Exponential


def inverse_of(stages: Sequence[Stage]) -> tuple[Stage, ...]:
    """Return the stages that undo these, which must be free of noise."""
    return tuple(stage.inverse() for stage in reversed(stages))


def flow_of(name: str, times: Mapping[int, Expr], place: Place | None) -> Flow:
    """The exact flow of drifts that act together, each for its own time."""
    length, *others = times.values()
    if others and len({*map(exact_value, times.values())}) > 1:
        return Flow(Part(name, tuple(times.items()), False), exactly(0), WHOLE, WHOLE, place)
    part = Part(name, tuple((letter, WHOLE) for letter in times), False)
    return Flow(part, exactly(0), length, length, place)
