"""Carried values that are a formula in the state wherever they are read, as a stored force is."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cache

from wordcheck.algebra.functions.differential import Function
from wordcheck.algebra.indexed.labels import template
from wordcheck.algebra.numbers.scalars import ZERO
from wordcheck.algebra.words.lie import leaves
from wordcheck.equation.system import System
from wordcheck.stages.lines.forms import LineMotion
from wordcheck.stages.lines.program import Assignment, Program
from wordcheck.stages.lines.solver import Lines
from wordcheck.stages.stage import Flow, Part, Stage

Facts = Mapping[str, Function]  # what each carried name is known to be, in the state of the moment


def read_first(program: Program) -> set[str]:
    """The names that these lines read before they set them."""
    found, assigned = set[str](), set[str]()
    for line in program:
        names = {a.name for a in line}
        found |= (
            {x for a in line for x in a.reads}
            - assigned
            - (names if line[0].kind == "solve" else set())
        )
        assigned |= names
    return found


class Stored:
    """It follows what is known of the carried values through the stages."""

    def __init__(self, system: System, start: Lines) -> None:
        self._motion = motion = LineMotion(system)
        self._names = [a.name for line in start.program for a in line]

        values = motion.run(start.program)[-1]
        self.at_the_start: Facts = {x: f for x in self._names if self._is_plain(f := values[x])}
        self._part = cache(self._with_facts)

    def _is_plain(self, f: Function) -> bool:
        known = {*self._motion.start, *self._motion.fields.constants}
        return {*map(template, f.symbols())} <= known

    def _with_facts(self, part: Part, facts: tuple[tuple[str, Function], ...]) -> Part:
        lines = part.solver
        assert isinstance(lines, Lines)
        first = tuple(Assignment(x, f, lines.program[0][0].place) for x, f in facts)
        return (
            replace(part, solver=replace(lines, program=(first, *lines.program))) if first else part
        )

    def _after_lines(self, lines: Lines, facts: Facts) -> Facts:
        motion = self._motion
        unknown = {x: motion.ring.symbol(f"<old {x}>") for x in self._names}
        end = motion.run(lines.program, {**unknown, **facts})[-1]
        at_the_end, copy = motion.evaluator({x: end[x] for x in motion.start}), motion.evaluator({})
        found = {}
        for name in self._names:
            written = (copy(a.formula) for line in lines.program for a in line if a.name == name)
            guesses = filter(None, (facts.get(name), self.at_the_start.get(name), *written))
            for guess in (*filter(self._is_plain, guesses), motion.ring.constant(ZERO)):
                if motion.is_zero(at_the_end(guess) - end[name]):
                    found[name] = guess
                    break
        return found

    def through(self, stages: Sequence[Stage], facts: Facts) -> tuple[list[Stage] | None, Facts]:
        """The stages with formulas for what they read, if there are such, and the new facts."""
        found: list[Stage | None] = []
        for stage in stages:
            lines = stage.part.solver if isinstance(stage, Flow) else None
            if isinstance(stage, Flow) and isinstance(lines, Lines):
                needed = sorted(read_first(lines.program).intersection(self._names))
                known = tuple((x, facts[x]) for x in needed if x in facts)
                complete = len(known) == len(needed)
                found.append(
                    replace(stage, part=self._part(stage.part, known)) if complete else None
                )
                facts = self._after_lines(lines, facts)
                continue
            brackets = stage.part.letters if isinstance(stage, Flow) else stage.brackets
            moved = {x for b in brackets for k in leaves(b) for x in self._motion.fields.moves(k)}
            facts = {x: f for x, f in facts.items() if moved.isdisjoint(map(template, f.symbols()))}
            found.append(stage)
        return None if None in found else [x for x in found if x], facts
