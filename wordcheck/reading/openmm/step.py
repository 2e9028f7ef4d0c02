"""What one step of a program does to x and v."""

from collections.abc import Mapping, Sequence
from itertools import count
from typing import cast

from flint import arb

from wordcheck.errors import Place, quoted
from wordcheck.reading.openmm.program import (
    AS_LINES,
    COMPARISONS,
    REST,
    Computation,
    IntegratorProgram,
    StepExpression,
    StepKind,
    refuse,
)
from wordcheck.reading.openmm.stages import (
    BathStep,
    ProgramMotion,
    ProgramStage,
    Snapshot,
    V,
    X,
    chain_to,
)
from wordcheck.reading.openmm.values import (
    Linear,
    Quantity,
    Unknown,
    Value,
    as_number,
    combined,
    constant,
    evaluate,
    same,
    worst,
)
from wordcheck.stages.splitting import Phase

_LONG = 24  # terms in x and v, from which the stages so far are set aside
_TRIES = 8  # assignments in a row at which that is tried, before the state may grow further


def rebased(value: Linear, x: Linear, v: Linear) -> Linear:
    """The same value, if X and V are to stand for these forms of what they stood for."""
    for mass in {term.mass for term in value if term.kind in ("x", "v")}:
        position, velocity = X._replace(mass=mass), V._replace(mass=mass)
        along_x = value.get(position, arb(0)) / x[X]
        along_v = (value.get(velocity, arb(0)) - along_x * x.get(V, arb(0))) / v[V]
        old = [
            ({t._replace(mass=t.mass + mass): c for t, c in form.items()}, -share)
            for form, share in ((x, along_x), (v, along_v))
        ]
        value = combined(
            (combined((value, 1), *old), 1), ({position: along_x, velocity: along_v}, 1)
        )
    return value


def _draws_again(old: Value, new: Value) -> bool:
    """Whether a thermostat step adds more of a draw that the velocity already has."""
    if isinstance(old, Unknown) or isinstance(new, Unknown) or not (V in old and V in new):
        return False
    decay = new[V] / old[V]
    draws = (term for term in old if term.kind == "gaussian" and term in new)
    return not decay.contains(1) and not all(new[x].overlaps(old[x] * decay) for x in draws)


class Step:
    """One run of the program, from a general x and v."""

    def __init__(self, program: IntegratorProgram, dt: arb, start: Mapping[str, Value]) -> None:
        self._program, self._dt, self._draws = program, dt, count()
        self.values: dict[str, Value] = {**start, "x": {X: arb(1)}, "v": {V: arb(1)}}
        self.values |= {"dt": constant(dt), "m": {Quantity(mass=1): arb(1)}}
        self.places = dict.fromkeys(start, program.main.place)  # where each was last set
        self._motion, self._positions = ProgramMotion([*program.groups, REST]), count(1)
        self._snapshots: list[Snapshot] = []
        self._earlier: list[ProgramStage] = []  # those before the state that X and V stand for
        self._failures = 0  # to set stages aside
        self.reused: Place | None = None  # where a draw enters v for the second time
        self._moving = dict.fromkeys("xv")  # the variables that may have X or V in them
        self._defined: dict[str, Value] = {}  # after a semicolon, in any expression
        self._run(program.main.body)

    def _force(self, groups: Sequence[str]) -> Value:
        if isinstance(x := self.values["x"], Unknown):
            return x
        if (number := self._motion.position(x)) is None:
            self._motion.positions[number := next(self._positions)] = x
        return {Quantity("f", number, group): arb(1) for group in groups}

    def _built_in(self, name: str, draw: int, computation: Computation) -> Value:
        if name[0] == "f" and name[1:] in ("", *self._program.groups):
            return self._force([name[1:]] if name[1:] else self._program.in_f)
        if name == "gaussian" and computation.kind == StepKind.PER_DOF:
            return {Quantity("gaussian", draw): arb(1)}
        rank, reason = 3, f"the context parameter {quoted(name)}"
        if name == "uniform":
            rank, reason = 6, "a random choice by `uniform`, such as a Metropolis test"
        elif name == "gaussian":
            rank, reason = 5, "one normal number for all degrees of freedom"
        elif name.startswith("energy"):
            rank, reason = 4, "steps that depend on the energy"
        return Unknown(rank, reason, computation.place)

    def _value(self, formula: StepExpression, computation: Computation) -> Value:
        defined: dict[str, Value] = {}
        draw = next(self._draws)

        def lookup(name: str) -> Value:
            found = defined.get(name, self.values.get(name))
            return self._built_in(name, draw, computation) if found is None else found

        for name, tree in formula.definitions:
            defined[name] = self._defined[name] = evaluate(tree, lookup, computation.place)
        return evaluate(formula.tree, lookup, computation.place)

    def _run(self, computations: Sequence[Computation], certain: bool = True) -> None:
        for computation in computations:
            if computation.kind <= StepKind.SUM:
                value = self._value(computation.formulas[0], computation)
                if computation.kind == StepKind.SUM:
                    reason = "a sum over the degrees of freedom, as a Nosé-Hoover thermostat has"
                    value = Unknown(3, reason, computation.place)
                self._assign(computation.variable, value, computation.place)
                if certain and computation.variable in ("x", "v"):
                    self._set_aside()
            elif computation.formulas:
                self._block(computation, certain)
            elif computation.kind != StepKind.CONTEXT:
                self._constrain(computation, certain)

    def _constrain(self, computation: Computation, certain: bool) -> None:
        """Without constraints, such a step does nothing."""

    def _assign(self, name: str, value: Value, place: Place) -> None:
        if name == "v" and _draws_again(self.values["v"], value):
            self.reused = self.reused or place
        self.values[name], self.places[name] = value, place
        if not isinstance(value, Unknown) and any(term.kind in ("x", "v") for term in value):
            self._moving[name] = None
        if isinstance(x := self.values["x"], Unknown):
            return
        for other in self._moving if name == "x" else (name,):
            velocity = self.values[other]
            if not isinstance(velocity, Unknown) and V in velocity and X not in velocity:
                self._snapshots.append(Snapshot(Phase(x, velocity), other == "v", place))

    def _chain(self, x: Linear, v: Linear) -> list[ProgramStage] | Place:
        end = Snapshot(Phase(x, v), True, self.places.get("v", self._program.main.place))
        return chain_to(end, self._snapshots, self._motion, self._dt)

    def _set_aside(self) -> None:
        """Let X and V stand for the present state, so that a long program stays linear in cost."""
        x, v = self.values["x"], self.values["v"]
        if (
            isinstance(x, Unknown)
            or isinstance(v, Unknown)
            or len(x) + len(v) < _LONG << self._failures // _TRIES
        ):
            return
        # A thermostat step may go on in the next line.
        if (
            isinstance(stages := self._chain(x, v), Place)
            or not stages
            or isinstance(stages[-1], BathStep)
        ):
            self._failures += 1
        else:
            self._rebase(stages, x, v)

    def _rebase(self, stages: Sequence[ProgramStage], x: Linear, v: Linear) -> None:
        motion, here = self._motion, self._motion.position(x)
        motion.positions = {} if here is None else {here: {X: arb(1)}}
        motion.spent |= {term for term in (*x, *v) if term.kind == "gaussian"}
        self._earlier += stages
        self._snapshots, self._failures = [], 0
        for name in self._moving:
            if not isinstance(value := self.values[name], Unknown):
                self.values[name] = rebased(value, x, v)
        self.values |= {"x": {X: arb(1)}, "v": {V: arb(1)}}

    def stages(self) -> list[ProgramStage]:
        """What the step is, if it is a splitting."""
        x, v = self.values["x"], self.values["v"]
        if isinstance(x, Unknown) or isinstance(v, Unknown):
            cause = worst([x, v])
            assert cause
            refuse(cause.reason, cause.place)
        if isinstance(stages := self._chain(x, v), Place):
            refuse(f"a step that is no drift, kick or Ornstein-Uhlenbeck step; {AS_LINES}", stages)
        return self._earlier + stages

    def _block(self, block: Computation, certain: bool) -> None:
        sides = [self._value(formula, block) for formula in block.formulas]
        left, right = map(as_number, sides)
        if left is not None and right is not None:
            holds = COMPARISONS[block.variable](
                0 if left.overlaps(right) else float(left - right), 0
            )
            if block.kind == StepKind.IF and (holds or self._has_set_up(block)):
                self._run(block.body, certain)
            if block.kind == StepKind.IF or not holds:
                return
        cause = worst(sides)
        if block.kind == StepKind.WHILE:
            cause = Unknown(7, "a loop (write its steps out)", block.place)
        elif not cause or cause.rank < 6:
            cause = Unknown(5, "a block that is run in some steps only", block.place)
        before, seen = dict(self.values), len(self._snapshots)
        if block.kind == StepKind.IF:
            self._run(block.body, certain=False)
        del self._snapshots[seen:]
        for name in block.assigned():
            # What a block only sets again to the value that it has does not depend on the test.
            old, new = before[name], self.values[name]
            if (
                block.kind == StepKind.WHILE
                or worst([old, new])
                or not same(cast(Linear, old), cast(Linear, new))
            ):
                self.values[name], self.places[name] = cause, block.place

    def _has_set_up(self, block: Computation) -> bool:
        """Whether it turns itself off, and the values that it once gave are in the file."""
        stored, assigned = self._program.stored, block.assigned()
        flags = assigned & {name for formula in block.formulas for name in formula.names()}
        kept = assigned - flags - self._program.globals.keys()
        return bool(flags and kept) and all(stored.get(name) for name in kept)

    def constants(self) -> dict[str, arb]:
        """The names that have a number for their value."""
        numbers = ((name, as_number(x)) for name, x in (self._defined | self.values).items())
        return {name: x for name, x in numbers if x is not None}

    def carried(self) -> dict[str, Value]:
        """For the next step: constants, and the forces at the position where it begins."""
        x = self.values["x"]
        last = None if isinstance(x, Unknown) else self._motion.position(x)

        def later(name: str, value: Value) -> Value:
            if isinstance(value, Unknown):
                return value
            if all(not term.kind or (term.kind, term.number) == ("f", last) for term in value):
                return combined(({term._replace(number=0): c for term, c in value.items()}, 1))
            reason = f"the variable {quoted(name)}, which carries a value over from the step before"
            return Unknown(2, reason, self.places[name])

        return {name: later(name, self.values[name]) for name in self._program.stored}


def steady_step(program: IntegratorProgram, dt: arb, kind: type[Step] = Step) -> Step:
    """One step, after those that set up constants. What keeps changing is unknown."""
    start = kind(program, dt, program.at_first).carried()
    for rounds in count(1):
        step = kind(program, dt, start)
        changing = {
            name
            for name, end in step.carried().items()
            if not isinstance(old := start[name], Unknown)
            and (isinstance(end, Unknown) or not same(old, end))
        }
        if not changing:
            break
        # A long chain of variables would take a round for each link.
        for name in program.depending_on(changing) if rounds > 4 else changing:
            reason = f"the variable {quoted(name)}, which changes from step to step"
            start[name] = Unknown(2, reason, step.places[name])
    return step
