"""What `verify` finds."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal

from wordcheck.analysis.result import Result, detail
from wordcheck.analysis.verify.grounds import Grounds
from wordcheck.analysis.verify.tables import Tables
from wordcheck.deferred import deferred
from wordcheck.engine.merits.generalized import Generalized
from wordcheck.engine.orders.conditions import Status
from wordcheck.engine.orders.order import Kind, Order
from wordcheck.engine.orders.ranges import Sizes
from wordcheck.model.method import OtherKind

Outcome = Literal["reached", "missed", "undecided"]


@dataclass(frozen=True)
class Claim:
    """An entry of `expect`, and where it was claimed."""

    kind: Kind | OtherKind
    order: Fraction  # or a step, or a count of digits; the last entry of a generalized order
    outcome: Outcome
    file: str
    line: int | None
    claimed: str = field(default="", compare=False)  # as text
    found: str = field(default="", compare=False)
    of: str | None = None  # the variables of a marginal
    entries: tuple[Fraction, ...] = detail(())  # all those of a generalized order
    is_bound: bool = detail(False)  # whether what was found is only a lower bound


@dataclass(frozen=True)
class Condition:
    """One word's condition, as printed. The errors are at h = 1, and exact where the input is."""

    kind: Kind
    weight: Fraction
    word: tuple[str, ...]
    status: Status
    numerical: str
    exact: str
    mean_error: str
    mean_square_error: str | None  # of strong conditions
    # For the screen: the numerical side and the error with long numbers as short decimals.
    _brief: tuple[str, str] = field(repr=False, compare=False)
    _size: float = field(repr=False, compare=False)


@dataclass(frozen=True)
class EffectiveOrder:
    """The order with the best processor, and the brackets whose flow at h = 1 is that processor."""

    order: Fraction
    sharp: bool
    digits: int | None
    processor: tuple[tuple[str, str], ...]
    stage: str = field(default="", repr=False)  # the same, as a method file writes it


@dataclass(frozen=True)
class Generality:
    """For which ranges of the indices the strong and weak orders are proved."""

    proved: bool = False  # for all of them, or for all that are open
    obstacle: str = ""  # why no more is proved, if there are indices
    open: tuple[str, ...] = ()  # the indices without a number
    witnesses: Mapping[Kind, Sizes] = field(default_factory=dict)  # that show an order is sharp
    fixed: Sizes = field(default_factory=dict)  # the ranges beside open ones that the proof needs
    others_to: int = 0  # the largest open range in which the other kinds of order were found


@deferred("conditions", "notes")
@dataclass(frozen=True, repr=False)
class Verification(Result):
    """The verdict on one method. Its formulas are the errors of the words, as `strong: A_1 a`.

    `conditions` and `notes` explain it. They are found when they are read, and cannot change it.
    """

    name: str
    file: str
    strong: Order | None  # None if its increments are not normal
    weak: Order
    conditions: tuple[Condition, ...] = ()
    claims: tuple[Claim, ...] = ()
    notes: tuple[str, ...] = ()  # reasons and hints, as sentences
    timed_out: bool = False  # whether time, or under a time limit another limit, ended the work
    generalized: Generalized | None = None  # if it has small letters
    effective: EffectiveOrder | None = None  # if that was claimed or asked for
    exact_parts: tuple[str, ...] = ()
    assumptions: tuple[str, ...] = ()  # as sentences
    every_dimension: bool = False  # whether its orders are proved for all ranges of the indices
    grounds: Grounds = detail()
    generality: Generality = detail(Generality())
    decided_by: Mapping[Kind, Mapping[Fraction, str]] = detail()  # the decider of each weight
    blame: tuple[str, ...] = detail(())  # what exact solvers would gain, as clauses
    concerns: tuple[str, ...] = detail(())  # what else the last line must say, as clauses
    wrong_sums: tuple[str, ...] = detail(())  # stage lengths that do not sum to 1, as clauses
    # The orders of the long run, where the start of carried values makes those of a run lower.
    long_run: Mapping[Kind, Order] = field(default_factory=dict, repr=False, compare=False)
    tables: Tables | None = detail(None)  # those that are to be shown
    caveats: tuple[str, ...] = detail(())  # how its code was read, as clauses that cost no tick

    @property
    def ok(self) -> bool:
        """Whether every claim is reached, and no slip was found in a program that was read."""
        return not self.findings and all(claim.outcome == "reached" for claim in self.claims)

    @property
    def findings(self) -> tuple[str, ...]:
        """The slips that were found in a program, as sentences."""
        program = self.grounds.method.recognised
        return program.findings if program else ()

    @property
    def is_inconsistent(self) -> bool:
        return self.weak.sharp and not self.weak.order

    @property
    def orders(self) -> dict[Kind, Order]:
        return {"strong": self.strong, "weak": self.weak} if self.strong else {"weak": self.weak}

    def limiting_words(self, kind: Kind) -> Sequence[tuple[str, ...]]:
        """Return the words that limit this order or, if its start does that, its long run's."""
        order = self.long_run.get(kind, self.orders[kind])
        return self.grounds.costliest(kind, order.words) if order.sharp else ()

    def __repr__(self) -> str:
        return f"<Verification {self._report.summary}>"
