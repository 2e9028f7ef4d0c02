"""Recognising kicks, drifts and thermostat steps by what they do, for lines and for OpenMM.

A state is a position and a velocity. Each is a linear form in terms about which no more is known,
such as the starting values, forces at some points, and normal numbers. A `Motion` says what the
coefficients are, and gives the field of a letter as such a form.
"""

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Generic, Protocol, Self, TypeVar


class Arithmetic(Protocol):
    """The operations that the coefficients of a linear form must have."""

    def __add__(self, other: Self, /) -> Self: ...
    def __sub__(self, other: Self, /) -> Self: ...
    def __mul__(self, other: Self, /) -> Self: ...
    def __neg__(self) -> Self: ...


C = TypeVar("C", bound=Arithmetic)  # a coefficient, which is constant over the stage
Form = Mapping[Any, C]


@dataclass(frozen=True)
class Phase(Generic[C]):
    """A state. Kicks change the velocity and read the position; drifts do the opposite."""

    x: Form[C]
    v: Form[C]


@dataclass(frozen=True)
class Move(Generic[C]):
    """The exact flow of a kick or a drift."""

    letter: Any
    length: C  # in time
    tangled: bool = False  # whether it was found in one line with a thermostat


@dataclass(frozen=True)
class Thermostat(Generic[C]):
    """A step that takes the velocity to `decay` times itself, plus `noise`."""

    decay: C
    noise: Form[C]


Reading = list[Move[C] | Thermostat[C]]


class Motion(ABC, Generic[C]):
    """An equation of motion, and the arithmetic of the coefficients in its forms."""

    one: C
    kicks: Sequence[Hashable]
    drifts: Sequence[Hashable]

    @abstractmethod
    def field(self, letter: Any, state: Phase[C]) -> Form[C]:
        """The rate at which a kick changes the velocity here, or a drift the position."""

    @abstractmethod
    def is_zero(self, c: C) -> bool: ...

    @abstractmethod
    def quotient(self, c: C, divisor: C) -> C | None:
        """Divide c by the divisor, or return None if the coefficients have no such division."""

    @abstractmethod
    def decay(self, old: Phase[C], new: Phase[C]) -> C | None:
        """The factor by which the starting velocity has shrunk, if a thermostat could do that."""

    @abstractmethod
    def is_draw(self, term: Any) -> bool: ...

    def combined(self, *forms: tuple[Form[C], C]) -> Form[C]:
        total: dict[Any, C] = {}
        for form, factor in forms:
            for term, c in form.items():
                total[term] = total[term] + factor * c if term in total else factor * c
        return {term: c for term, c in total.items() if not self.is_zero(c)}

    def shares(self, total: Form[C], forms: Mapping[Any, Form[C]]) -> dict[Any, C] | None:
        """The factors with which the forms add up to `total`, in the order that it has them.

        Each is read off a term that no other form has, so an answer is the only one.
        """
        left, rest, found = {k: form for k, form in forms.items() if form}, total, {}
        while rest:
            owners = Counter(term for form in left.values() for term in form)
            pivots = (
                (k, term, share)
                for k, form in reversed(left.items())
                for term in form
                if owners[term] == 1
                and (share := self.quotient(rest.get(term, self.one - self.one), form[term]))
                is not None
            )
            if not (pivot := next(pivots, None)):
                return None
            k, term, share = pivot
            rest = self.combined((rest, self.one), (left.pop(k), -share))
            if not self.is_zero(share):
                found[k] = share, [*total, term].index(term)
        return {k: found[k][0] for k in sorted(found, key=lambda k: found[k][1])}


def readings(motion: Motion[C], old: Phase[C], new: Phase[C]) -> list[Reading[C]]:
    """List the ways to get from one state to the other by some of B A O A B, in this order."""
    if (plain := _with_decay(motion, old, new, None)) is not None:
        return [plain]
    decay = motion.decay(old, new)
    if decay is None or (damped := _with_decay(motion, old, new, decay)) is None:
        return []
    if motion.combined((new.x, motion.one), (old.x, -motion.one)):
        return [damped]
    # At one position, a force acts alike before the thermostat, after it, or half on each side.
    *kicks, thermostat = damped

    def shared(divisor: C) -> list[Move[C]] | None:
        found = []
        for kick in (kick for kick in kicks if isinstance(kick, Move)):
            if (length := motion.quotient(kick.length * decay, divisor)) is None:
                return None
            found.append(replace(kick, length=length))
        return found

    after, half = shared(motion.one), shared(motion.one + decay)
    found: list[Reading[C]] = [[thermostat, *(after or ())], damped]
    return found if half is None else [*found, [*half, thermostat, *half]]


def _with_decay(
    motion: Motion[C], old: Phase[C], new: Phase[C], decay: C | None
) -> Reading[C] | None:
    """Read the kicks off the velocity, and then the drifts off the position."""
    one, damped = motion.one, decay is not None
    factor = one if decay is None else decay
    moved = motion.combined((new.x, one), (old.x, -one))
    added = motion.combined((new.v, one), (old.v, -factor))
    noise = {term: c for term, c in added.items() if damped and motion.is_draw(term)}
    if not noise.keys().isdisjoint({*old.x, *old.v}):
        return None
    ends = (old, new) if moved else (old,)
    forces = {
        (end, k): motion.field(k, state) for end, state in enumerate(ends) for k in motion.kicks
    }
    kicks = motion.shares({term: c for term, c in added.items() if term not in noise}, forces)
    if kicks is None:
        return None
    early: dict[Hashable, C] = {}
    for k, c in ((k, c) for (end, k), c in kicks.items() if not end):
        if (length := motion.quotient(c, factor)) is None:
            return None
        early[k] = length
    kicked = motion.combined((old.v, one), *((forces[0, k], c) for k, c in early.items()))
    velocities = [kicked, motion.combined((kicked, factor), (noise, one))] if damped else [kicked]
    flights = {
        (side, k): motion.field(k, Phase(old.x, v))
        for side, v in enumerate(velocities if moved else ())
        for k in motion.drifts
    }
    if (drifts := motion.shares(moved, flights)) is None:
        return None
    return [
        *(Move(k, c, damped) for k, c in early.items()),
        *(Move(k, c, damped) for (side, k), c in drifts.items() if not side),
        *([Thermostat(factor, noise)] if damped else []),
        *(Move(k, c, damped) for (side, k), c in drifts.items() if side),
        *(Move(k, c) for (end, k), c in kicks.items() if end),
    ]
