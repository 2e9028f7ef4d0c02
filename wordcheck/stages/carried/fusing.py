"""Several stages as one list of lines, for a stage that is the whole step."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import replace

from wordcheck.algebra.functions.differential import Atom, Function
from wordcheck.algebra.numbers import radicals
from wordcheck.algebra.numbers.expression import Expr
from wordcheck.algebra.numbers.radicals import sign
from wordcheck.algebra.numbers.scalars import HALF, ONE, ZERO, Scalar, unknowns_of
from wordcheck.algebra.stochastic.integrals import SPARE, Gaussian
from wordcheck.algebra.stochastic.moments import VARIANCES, Law
from wordcheck.algebra.words.lie import leaves
from wordcheck.equation.operators import is_straight
from wordcheck.equation.system import System
from wordcheck.errors import InputError, Place, located
from wordcheck.stages.lines.forms import LineMotion, Valuation
from wordcheck.stages.lines.program import Assignment, Assignments, Program
from wordcheck.stages.lines.solver import Lines
from wordcheck.stages.stage import Exponential, Flow, Part, Stage
from wordcheck.stages.symbols import (
    LENGTH,
    STEP,
    exact_value,
    increment_name,
    increment_names,
    is_open,
)


class Fuser:
    """It writes stages in one ring, with the whole step as dt and a symbol for each draw."""

    def __init__(self, system: System, law: Law) -> None:
        self.motion, self._system, self._law = LineMotion(system), system, law
        self.meanings: dict[str, Expr] = {}
        self._draws = increment_names(system.alphabet.noises)
        self._kinds = iter(("W", *SPARE))
        self._kind_of: dict[Hashable, Gaussian] = {}
        self._spans: set[tuple[int, Scalar, Scalar]] = set()

    def _number(self, expr: Expr) -> Function:
        if not is_open(expr):
            return self.motion.ring.constant(exact_value(expr))
        self.meanings[name := f"<number {len(self.meanings)}>"] = expr
        return self.motion.ring.symbol(name)

    def _draw(self, name: str, piece: Hashable, share: Scalar) -> Function:
        """A Gaussian of one piece of the path, as a multiple of a draw over the whole step."""
        kind, noise = self._draws[name]
        if kind in ("H", "K") and self._law != "normal":
            raise InputError(f"with carried values, {self._law} increments cannot go with areas")
        if (piece, kind) not in self._kind_of:
            if not (new := next(self._kinds, None)):
                raise InputError("with carried values, this step has too many draws")
            self._kind_of[piece, kind] = new
        symbol = self.motion.ring.symbol(increment_name(self._kind_of[piece, kind], noise))
        return symbol.scaled(radicals.power(VARIANCES[kind] * share, HALF))

    def renewed(
        self,
        program: Program,
        piece: Hashable,
        share: Scalar = ONE,
        symbols: Mapping[str, Function] = {},
    ) -> Program:
        """The lines with the draws of this piece, and with these values for other symbols."""
        read = {x for line in program for a in line for x in a.reads}
        draws = {x: self._draw(x, piece, share) for x in self._draws if x in read}
        value_of = self.motion.evaluator({**symbols, **draws})
        return tuple(
            tuple(replace(a, formula=value_of(a.formula)) for a in line) for line in program
        )

    def start(self, lines: Lines) -> Program:
        """The lines that set the carried values before the first step."""
        numbers = {name: self._number(expr) for name, expr in lines.meanings.items()}
        return self.renewed(
            lines.program, "start", ONE, numbers | {STEP: self.motion.ring.symbol(LENGTH)}
        )

    def lines(self, stages: Iterable[Stage]) -> Program:
        found: list[Assignments] = []
        for stage in stages:
            with located(stage.place):
                found += (
                    self._of_flow(stage) if isinstance(stage, Flow) else self._of_exponential(stage)
                )
        return tuple(filter(None, found))

    def _span(self, stage: Flow) -> tuple[Scalar, Scalar]:
        start, end = exact_value(stage.start), exact_value(stage.end)
        if unknowns_of(start) or unknowns_of(end) or sign(end - start) < 0:
            raise InputError(
                "with carried values, a stage with noise needs a known, positive length"
            )
        for noise in self._system.alphabet.noises.intersection(stage.part.letters):
            others = (x[1:] for x in self._spans if x[0] == noise and x[1:] != (start, end))
            if any(sign(end - a) > 0 and sign(b - start) > 0 for a, b in others):
                raise InputError(
                    "with carried values, stages cannot share only a part of their noise"
                )
            self._spans.add((noise, start, end))
        return start, end

    def _of_flow(self, stage: Flow) -> Program:
        part, dt, place = stage.part, self.motion.ring.symbol(LENGTH), stage.place or Place("")
        if not exact_value(stage.length):
            return ()
        span = self._span(stage) if part.noisy else (ZERO, ONE)
        symbols = {LENGTH: dt * self._number(stage.length), STEP: dt * self._number(stage.step)}
        if isinstance(part.solver, Lines):
            program = part.solver.program
            symbols |= {name: self._number(expr) for name, expr in part.solver.meanings.items()}
        else:
            program = self._of_rule(part, place)
        return self.renewed(program, span, span[1] - span[0], symbols)

    def _slope(self, part: Part, point: Valuation) -> dict[str, Function]:
        """dt times the drifts plus dW times the noises."""
        motion, total = (
            self.motion,
            defaultdict[str, Function](lambda: self.motion.one - self.motion.one),
        )
        for k, scale in part.scales:
            time = motion.one if k in motion.alphabet.noises else motion.ring.symbol(LENGTH)
            for x, f in motion.slope(k, point).items():
                total[x] += f * time * self._number(scale)
        return total

    def _of_rule(self, part: Part, place: Place) -> Program:
        """A Runge-Kutta rule or an exact flow, as lines."""
        motion, fields, slope = self.motion, self.motion.fields, self._slope(part, {})
        if not part.solver and is_straight(fields, [fields.components[k] for k in part.letters]):
            return (tuple(Assignment(x, motion.start[x] + f, place) for x, f in slope.items()),)
        if not part.solver and not part.noisy:
            return (tuple(Assignment(x, f, place, "flow") for x, f in slope.items()),)
        if not (part.solver and (tableau := part.solver.tableau)):
            cause = "these carried values need the noise and the solvers as lines or rules"
            raise InputError(f"{cause}: write the lines of {part.name}")

        def moved(x: str, row: Mapping[int, Expr]) -> Function:
            steps = (motion.ring.symbol(f"slope {j} {x}") * self._number(c) for j, c in row.items())
            return sum(steps, motion.start[x])

        *rows, weights = tableau
        slopes = [
            tuple(
                Assignment(f"slope {i} {x}", f, place)
                for x, f in self._slope(part, {x: moved(x, row) for x in slope}).items()
            )
            for i, row in enumerate(rows)
        ]
        if any(j >= i for i, row in enumerate(rows) for j in row):
            every = (a for line in slopes for a in line)
            slopes = [
                tuple(
                    Assignment(a.name, motion.ring.symbol(a.name) - a.formula, place, "solve")
                    for a in every
                )
            ]
        return (*slopes, tuple(Assignment(x, moved(x, weights), place) for x in slope))

    def _of_exponential(self, stage: Exponential) -> Program:
        motion, total = (
            self.motion,
            defaultdict[str, Function](lambda: self.motion.one - self.motion.one),
        )
        if stage.wide or any(
            motion.alphabet.noises.intersection(leaves(b)) for b in stage.brackets
        ):
            raise InputError(
                "these carried values cannot go with this `exp` stage: write it as lines"
            )
        for term in stage.terms:
            time = motion.ring.power(Atom("symbol", LENGTH), len(leaves(term.bracket)))
            for x, f in motion.slope(term.bracket, {}).items():
                total[x] += f * time * self._number(term.coefficient)
        return (
            tuple(Assignment(x, f, stage.place or Place(""), "flow") for x, f in total.items()),
        )
