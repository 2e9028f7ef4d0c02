"""A program for a system with constraints, whose constraint steps then do something.

OpenMM moves the positions back along the normals at the last constrained positions, and leaves the
velocities as they are. It projects the velocities along the same normals.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from flint import arb

from wordcheck.errors import Place
from wordcheck.reading.openmm.numbers import decimal
from wordcheck.reading.openmm.program import (
    AS_LINES,
    Computation,
    IntegratorProgram,
    StepKind,
    refuse,
)
from wordcheck.reading.openmm.splitting import Splitting
from wordcheck.reading.openmm.stages import ProgramStage, V, X
from wordcheck.reading.openmm.step import Step
from wordcheck.reading.openmm.values import Quantity, Unknown, Value, combined, same

_CUT = (
    "The program ends off the manifold, so the run is cut after its last velocity constraint, "
    "where it is on it."
)
_PROJECTED = (
    "The program ends with a velocity off the manifold. No step feels that part, so it is left out."
)


@dataclass
class Constraining:
    """A constraint step, after so many stages. `share` of its shift of x is later added to v."""

    kind: StepKind
    after: int
    share: arb = field(default_factory=arb)


class ConstrainedStep(Step):
    """A run in which X and V stand for the state after the last constraint step."""

    def __init__(self, program: IntegratorProgram, dt: arb, start: Mapping[str, Value]) -> None:
        self.constraints: list[Constraining] = []
        super().__init__(program, dt, start)

    def _constrain(self, computation: Computation, certain: bool) -> None:
        if not certain:
            refuse("a constraint step that is run in some steps only", computation.place)
        x, v = self.values["x"], self.values["v"]
        if isinstance(x, Unknown) or isinstance(v, Unknown):
            return
        self._rebase(self.stages()[len(self._earlier) :], x, v)
        self.constraints.append(Constraining(computation.kind, len(self._earlier)))
        shift = Quantity("shift", len(self.constraints))
        for name in self._moving.keys() - {"x", "v"}:
            if isinstance(value := self.values[name], Unknown):
                continue
            if computation.kind == StepKind.POSITIONS:
                old = {shift._replace(mass=t.mass): c for t, c in value.items() if t.kind == "x"}
                self.values[name] = combined((value, 1), (old, -1))
            elif any(term.kind == "v" for term in value):
                self.values[name] = Unknown(
                    3, "a velocity from before a constraint step", computation.place
                )
        if computation.kind == StepKind.POSITIONS:
            self._motion.positions = {}

    def _assign(self, name: str, value: Value, place: Place) -> None:
        if name in ("x", "v") and not isinstance(value, Unknown):
            shifts = {term: c for term, c in value.items() if term.kind == "shift"}
            value = {term: c for term, c in value.items() if term not in shifts}
            if shifts:
                x, last = self.values["x"], Quantity("shift", len(self.constraints))
                at_rest = not isinstance(x, Unknown) and same(x, {X: arb(1)})
                if not (
                    name == "v"
                    and at_rest
                    and {*shifts} == {last}
                    and value.get(V, arb(0)).contains(1)
                ):
                    refuse(
                        f"another use of a constraint's shift than adding it to v; {AS_LINES}",
                        place,
                    )
                self.constraints[-1].share += shifts[last] * self._dt
        super()._assign(name, value, place)


def leapfrog_constraints(stages: Sequence[ProgramStage]) -> list[Constraining]:
    """Those of the built-in integrators. With a thermostat, they project v after the kick."""
    positions = Constraining(StepKind.POSITIONS, len(stages), arb(1))
    return [Constraining(StepKind.VELOCITIES, 1), positions] if stages[2:] else [positions]


class ConstrainedSplitting:
    """The stages with the constraint steps among them. P constrains x, and V constrains v."""

    def __init__(
        self, splitting: Splitting, constraints: Sequence[Constraining], place: Place
    ) -> None:
        self._splitting, self._place = splitting, place
        self._steps = [*splitting.stages]
        for step in reversed(constraints):
            self._steps.insert(
                step.after, ("P" if step.kind == StepKind.POSITIONS else "V", step.share)
            )
        if any(splitting.solvers.values()):
            refuse(f"a thermostat that is not exact, beside constraints; {AS_LINES}", place)
        if re.search("A[^P]*$", self._word):
            refuse(
                "a last drift that leaves the constraint g(q) = 0 by O(h^2): constrain "
                "the positions after it",
                place,
            )
        self.assumptions: list[str] = []
        self._as_rattle = self._rattle_stages()
        cuts = [
            m.start()
            for m in re.finditer("V", self._word)
            if not re.search("A[^P]*$", self._word[: m.start()])
        ]
        if len(self._word) - 1 in cuts:
            return
        if self._as_rattle:
            self.assumptions.append(_PROJECTED)
        elif cuts:
            self._steps = self._steps[cuts[-1] + 1 :] + self._steps[: cuts[-1] + 1]
            self.assumptions.append(_CUT)

    @property
    def _word(self) -> str:
        return "".join(part[0] for part, _ in self._steps)

    def _rattle_stages(self) -> list[tuple[str, arb]] | None:
        """A drift whose shift goes into v in full is RATTLE. It absorbs any normal velocity."""
        found = []
        for match in re.finditer("A+P|.", self._word):
            *drifts, (part, number) = self._steps[match.start() : match.end()]
            length = sum((x for _, x in drifts), arb(0))
            if part == "A" or (drifts and not (length * number).overlaps(arb(1, 1e-13))):
                return None
            found += [("A", length)] if drifts else [] if part in "PV" else [(part, number)]
        return found

    @property
    def sequence(self) -> str:
        if self._as_rattle:
            return f"{self._splitting.in_short(self._as_rattle)}, with RATTLE for A"
        return " ".join(
            {"P": "(constrain x)", "V": "(constrain v)"}.get(x, x) for x, _ in self._steps
        )

    def _lines(self) -> Iterator[str]:
        parts, normal = self._splitting.parts, 'n_i: "diff(g(q), q_i)"'
        if self._word.count("O") > 1 or parts.get("O", "[c, A_i]") != "[c, A_i]":
            refuse(
                f"such thermostat steps beside drifts that are not RATTLE; {AS_LINES}", self._place
            )
        yield normal
        for k, (part, number) in enumerate(self._steps):
            dt = f"({decimal(number, self._splitting.digits)})*dt"
            if part == "A":
                yield f"q_i: q_i + {dt}*p_i/m_i"
            elif part == "O":
                yield f"decay: exp(-gamma*{dt})"
                yield "p_i: decay*p_i + sigma*sqrt(m_i*(1 - decay^2)/(2*gamma))*xi(A_i)"
            elif part == "V":
                yield f'{{solve: mu{k}, where: "sum(n_i*(p_i + mu{k}*n_i)/m_i, i) = 0"}}'
                yield f"p_i: p_i + mu{k}*n_i"
            elif part == "P":
                moved = ", ".join(f"q_{i} + lam{k}*n_{i}/m_{i}" for i in (1, 2, 3))
                yield f'{{solve: lam{k}, where: "g({moved}) = 0"}}'
                yield f"p_i: p_i + ({decimal(number)})*lam{k}*n_i/dt"
                yield from (f"q_i: q_i + lam{k}*n_i/m_i", normal)
            else:
                yield f'p_i: "p_i - {dt}*diff(V{part[1:]}(q), q_i)"'

    def text(self) -> str:
        splitting = self._splitting
        if self._as_rattle:
            splitting.stages = self._as_rattle
            return splitting.text(constrained=True) + "solvers: {A: rattle}\n"
        letters = ", ".join(body.strip("[]") for _, body in sorted(splitting.parts.items()))
        lines = (f"    - {line}" for line in self._lines())
        head = (
            splitting.system(constrained=True),
            f"split: {{S: [{letters}]}}",
            "solvers:",
            "  S:",
        )
        return "\n".join([*head, *lines, "sequence: S\n"])
