"""The one account of effort: how much each kind of optional work may cost, and what was given up.

Work is counted in steps of about a microsecond, and not in seconds. So it stops at the same place
on every machine. `--limit effort=N` makes every allowance N per cent of the one given here.
"""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from dataclasses import dataclass
from typing import NamedTuple

from wordcheck import limits
from wordcheck.limits import LimitError


class Work(NamedTuple):
    """A kind of work that is done only while it is cheap."""

    steps: int
    loss: str = ""  # what the result lacks without it; nothing, if another way leads on


# Deciding the orders.
WEIGHT = Work(15_000_000, "weights beyond the claims")
BEFORE_A_WITNESS = Work(150_000)
OPEN_RANGE = Work(15_000_000, "the search through all ranges")
SYMBOLIC_WEIGHT = Work(5_000_000, "a proof with symbolic indices")
EVERY_DIMENSION = Work(500_000, "the proof for every dimension")
# The other figures of a method.
GENERALIZED_WEIGHT = Work(4_000_000, "higher weights of the generalized order")
MARGINAL = Work(3_000_000, "higher orders of a marginal")
INFINITE_FRICTION = Work(4_000_000, "higher orders at infinite friction")
CORRECTION = Work(4_000_000, "the correction to the density")
EFFICIENCY = Work(8_000_000, "the efficiency")
FURTHER_ORDERS = Work(2_000_000, "generalized or effective orders")
DIFFERENCE = Work(2_000_000, "the comparison at higher weights")
SOLUTION = Work(5_000_000, "the leading error of a solution")
# Reading and showing.
RECOGNITION = Work(200_000)
LETTER = Work(5_000_000)
SOLVER_LETTERS = Work(1_500_000, "the leading error of the solver")
TABLE = Work(15_000_000, "the tables of higher weights")
FEW_WORDS = Work(400_000)
CAUSE = Work(3_000_000)
BRACKETS = Work(3_000_000, "some brackets of the leading error")
FAMILIES = Work(4_000_000, "formulas for whole families")
HINT = Work(3_000_000, "some hints")
REMARK = Work(250_000)

_STEPS_FOR_A_WORD = 1500  # so a weight beyond the claims may have 10,000 words


class TooCostly(LimitError):
    """Work that was worth doing only if it was cheap has proved not to be."""


@dataclass
class _Allowance:
    left: int
    loss: str


_allowance: ContextVar[_Allowance | None] = ContextVar("allowance", default=None)
_given_up: ContextVar[list[str] | None] = ContextVar("given up", default=None)


def spend(steps: int) -> None:
    """Count the steps of an inner loop."""
    if allowance := _allowance.get():
        allowance.left -= steps
        if allowance.left < 0:
            raise TooCostly("the work would take too long")


def expect(steps: int) -> None:
    """Do not begin work that is sure to take more than is left."""
    if (allowance := _allowance.get()) and allowance.left < steps:
        raise TooCostly("the work would take too long")


def steps_for(work: Work, times: float = 1) -> int:
    return int(work.steps * times * limits.limit("effort") / 100)


def most_words(work: Work) -> int:
    """The size of a weight from which this work is not even begun."""
    return min(steps_for(work) // _STEPS_FOR_A_WORD, limits.limit("words"))


def give_up(work: Work) -> None:
    """Enter the loss in the account. Inside other optional work, it is a loss of that."""
    outer, entries = _allowance.get(), _given_up.get()
    loss = outer.loss if outer else work.loss
    if work.loss and loss and entries is not None and loss not in entries:
        entries.append(loss)


@contextmanager
def limited(work: Work, times: float = 1) -> Iterator[None]:
    """Raise TooCostly when the work has used its allowance, or that of the work around it."""
    outer, steps = _allowance.get(), steps_for(work, times)
    granted = min(steps, outer.left) if outer else steps
    allowance = _Allowance(granted, outer.loss if outer else work.loss)
    token = _allowance.set(allowance)
    try:
        yield
    except LimitError:
        give_up(work)
        raise
    finally:
        _allowance.reset(token)
        if outer:
            outer.left -= granted - allowance.left


@contextmanager
def optional(work: Work, times: float = 1) -> Iterator[None]:
    """Do the work if it stays within its allowance and the limits, and otherwise go on."""
    with suppress(LimitError), limited(work, times):
        yield


@contextmanager
def account(entries: list[str]) -> Iterator[None]:
    """Add to `entries` what is given up in this block."""
    token = _given_up.set(entries)
    try:
        yield
    finally:
        _given_up.reset(token)
