"""What is noted during one run of the step, and forgotten before the next."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass, field

from wordcheck.errors import Place
from wordcheck.reading.code.running.counts import Index
from wordcheck.reading.code.running.terms import Term
from wordcheck.reading.code.running.values import (
    Cell,
    Position,
    Record,
    Unknown,
    Value,
    terms_in,
)


@dataclass
class Draws:
    """The normal numbers that one run has drawn."""

    axes: dict[Term, int] = field(default_factory=dict)  # along how many a loose draw differs
    claims: dict[Term, tuple[Position | None, Term]] = field(default_factory=dict)
    settled: dict[Term, Term] = field(default_factory=dict)  # terms with their loose draws claimed
    counts: dict[Hashable, int] = field(default_factory=dict)  # of the claims of each component
    families: dict[Hashable, Term] = field(default_factory=dict)
    places: dict[Term, Place | None] = field(default_factory=dict)
    # The variables to which `names` gives a draw, each with the loops in which it was first read.
    of_variables: dict[Record, tuple[tuple[Index, ...], Value]] = field(default_factory=dict)
    keys: dict[Hashable, Cell] = field(default_factory=dict)  # of JAX, and whether each is used


@dataclass
class Usage:
    """What one run has read and written, for the checks at its end."""

    lines: dict[Term, Place] = field(default_factory=dict)
    read: set[Place] = field(default_factory=set)
    has_called_operator: bool = False  # whether one that the text defines
    lost_write: Unknown | None = None  # the first assignment or procedure that was not followed
    formulas: set[Record] = field(default_factory=set)  # the names read as formulas in the state

    def note_set(self, value: Value, place: Place | None) -> None:
        for term in terms_in(value):
            if place and term.naming and term.naming.place == place and not term.is_number:
                self.lines[term] = place

    def note_read(self, value: Value) -> None:
        self.read.update(self.lines[term] for term in terms_in(value) if term in self.lines)

    def idle(self) -> list[Place]:
        return sorted({*self.lines.values()} - self.read, key=lambda place: place.line or 0)
