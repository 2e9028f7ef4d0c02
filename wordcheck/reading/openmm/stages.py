"""The chain of kicks, drifts and thermostat steps that leads through the states of a program."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from flint import arb

from wordcheck.errors import Place
from wordcheck.reading.openmm.numbers import simple_fraction
from wordcheck.reading.openmm.values import Linear, Quantity, same
from wordcheck.stages.splitting import Motion, Move, Phase, Thermostat, readings

X, V = Quantity("x"), Quantity("v")
DRIFT = "drift"  # the letter of a drift; that of a kick is its force group
_LOOK_BACK = 8  # states from which a new one is tried


class Snapshot(NamedTuple):
    """The position, and a variable that may hold the velocity."""

    phase: Phase[arb]
    is_v: bool
    place: Place


@dataclass(frozen=True)
class BathStep:
    """v becomes decay v + sqrt(variance/m) gaussian, perhaps with forces acting all the while."""

    decay: arb
    variance: arb
    place: Place
    kicks: tuple[Move[arb], ...] = ()


ProgramStage = Move[arb] | BathStep


class ProgramMotion(Motion[arb]):
    """Newton's equations for one degree of freedom, with balls for coefficients."""

    def __init__(self, groups: Sequence[str]) -> None:
        self.one, self.kicks, self.drifts = arb(1), groups, (DRIFT,)
        self.positions: dict[int, Linear] = {0: {X: arb(1)}}  # at which forces are taken
        self.spent: set[Quantity] = set()  # the draws that earlier stages have read

    def position(self, x: Linear) -> int | None:
        return next((k for k, known in reversed(self.positions.items()) if same(known, x)), None)

    def field(self, letter: str, state: Phase[arb]) -> Linear:
        if letter == DRIFT:
            return state.v
        number = self.position(state.x)
        return {} if number is None else {Quantity("f", number, letter, -1): self.one}

    def is_zero(self, c: arb) -> bool:
        return bool(c.contains(0) and c.is_finite())

    def quotient(self, c: arb, divisor: arb) -> arb:
        return c / divisor

    def decay(self, old: Phase[arb], new: Phase[arb]) -> arb | None:
        factor = new.v[V] / old.v[V]
        return factor if 0 < factor < 1 else None

    def is_draw(self, term: Quantity) -> bool:
        return term.kind == "gaussian" and 2 * term.mass == -1 and term not in self.spent


def _between(
    motion: ProgramMotion, old: Snapshot, new: Snapshot, dt: arb
) -> list[ProgramStage] | None:
    """A line with both force and friction can be read in several ways. The simplest is meant."""

    def placed(stage: Move[arb] | Thermostat[arb]) -> ProgramStage:
        if isinstance(stage, Move):
            return stage
        return BathStep(stage.decay, sum((c * c for c in stage.noise.values()), arb(0)), new.place)

    def is_simple(stages: Iterable[ProgramStage]) -> bool:
        return all(simple_fraction(move.length / dt) for move in stages if isinstance(move, Move))

    found = [[*map(placed, reading)] for reading in readings(motion, old.phase, new.phase)]
    if len(found) < 2 or not isinstance(bath := found[0][0], BathStep):
        return next(iter(found), None)
    longer = -bath.decay.log() / (1 - bath.decay)
    during = tuple(
        replace(kick, length=kick.length * longer) for kick in found[0] if isinstance(kick, Move)
    )
    if simple := next(filter(is_simple, found), None):
        return simple
    return [replace(bath, kicks=during)] if is_simple(during) else found[0]


class _Reached(NamedTuple):
    state: Snapshot
    stages: list[ProgramStage]
    parent: "_Reached | None"


def chain_to(
    end: Snapshot, snapshots: Sequence[Snapshot], motion: ProgramMotion, dt: arb
) -> list[ProgramStage] | Place:
    """The stages from the start to `end`, or else where the chain breaks. It may skip snapshots."""
    reached = [_Reached(Snapshot(Phase({X: arb(1)}, {V: arb(1)}), True, end.place), [], None)]
    stuck = None
    for state in snapshots:
        # The program's own v comes first: a temporary may hold only a piece of a stage.
        recent = sorted(reached[: -_LOOK_BACK - 1 : -1], key=lambda link: not link.state.is_v)
        ways = ((_between(motion, parent.state, state, dt), parent) for parent in recent)
        stages, parent = next((way for way in ways if way[0] is not None), (None, None))
        if stages is None:
            stuck = stuck or state.place
        elif stages:
            reached.append(_Reached(state, stages, parent))
            stuck = None
    x, v = end.phase.x, end.phase.v
    link = next(
        (r for r in reversed(reached) if same(r.state.phase.x, x) and same(r.state.phase.v, v)),
        None,
    )
    if not link:
        return stuck or end.place
    found: list[ProgramStage] = []
    while link:
        found, link = link.stages + found, link.parent
    return found
