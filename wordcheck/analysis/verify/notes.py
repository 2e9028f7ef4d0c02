"""The sentences that explain a verdict: why an order is low, and what it does not show."""

from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from functools import partial

from wordcheck import effort
from wordcheck.analysis.verify import hints, sums
from wordcheck.analysis.verify.claims import bound_text, tuple_text
from wordcheck.analysis.verify.verdict import Verification
from wordcheck.engine.merits.effective import effective_order
from wordcheck.engine.merits.generalized import generalized_order
from wordcheck.engine.orders.local_error import LocalError
from wordcheck.engine.orders.order import KINDS
from wordcheck.engine.stationary.density import Stationary
from wordcheck.engine.stationary.marginal import Marginal
from wordcheck.equation.langevin import positions
from wordcheck.errors import InputError, Undecided

_FEW_WORDS = 300  # in the weight that fails, for a processor to be looked for unasked


def notes_on(verdict: Verification) -> tuple[str, ...]:
    given_up: list[str] = []
    notes: list[str] = []
    with effort.account(given_up), suppress(Undecided):
        notes.extend(_notes(verdict))
    if effort.HINT.loss in given_up and not verdict.ok:
        notes.append("Some hints were given up as too costly.")
    return tuple(notes)


def _notes(verdict: Verification) -> Iterator[str]:
    grounds, method, shown = verdict.grounds, verdict.grounds.method, verdict.grounds.shown
    orders = verdict.orders.values()
    missed = any(claim.outcome == "missed" and claim.kind in KINDS for claim in verdict.claims)
    if program := method.recognised:
        yield from (*program.findings, *(program.suspicions if missed else ()))
    if (obstacle := grounds.decided.obstacle) and not all(order.sharp for order in orders):
        yield f"A claim could not be decided, since {obstacle.cause}."
    yield from hints.frozen_variables(method)
    slips = []
    if method.needs_new_letters and any(order.sharp and order.order == 0 for order in orders):
        from wordcheck.analysis.verify.consistency import mismatches

        slips = [*mismatches(shown.method)]
    if not slips:
        reasons = sums.wrong_sums(shown) or sums.wrong_increments(shown)
        slips = [f"Not consistent: {reason}." for reason in reasons]
    yield from slips
    yield from (f"The solver limits the order: {reason}." for reason in verdict.blame)
    with effort.optional(effort.HINT):
        yield from [*hints.near_miss(shown, missed)]
    yield from grounds.agreed(hints.rearrangements) if missed else ()
    if any(claim.outcome == "undecided" and claim.kind not in KINDS for claim in verdict.claims):
        yield from hints.long_words(method)
    yield from grounds.agreed(partial(_undersold, effective_known=bool(verdict.effective)))


def _undersold(error: LocalError, effective_known: bool) -> Iterator[str]:
    """Remarks on what the ordinary order hides, as far as those are cheap."""
    method, weak = error.method, error.order("weak")
    if not weak.sharp or not weak.order or error.lettered.half_weights:
        return
    remarks = {
        _with_processor: method.deterministic and not effective_known,
        _with_small_letter: method.deterministic and not method.small,
        _as_sampler: not method.deterministic and method.system.has_density,
    }
    for remark in filter(remarks.get, remarks):
        with suppress(InputError, Undecided), effort.limited(effort.REMARK):
            yield from [*remark(error, weak.order)]


def _with_processor(error: LocalError, order: Fraction) -> Iterator[str]:
    if (
        error.alphabet.count(2 * int(order) + 2) <= _FEW_WORDS
        and (found := effective_order(error)).order > order
    ):
        raised = bound_text(found.order, found.sharp)
        yield f"With a processor the order would be {raised}; --effective finds one."


def _with_small_letter(error: LocalError, order: Fraction) -> Iterator[str]:
    letters = error.method.system.alphabet.names
    for k, name in enumerate(letters if len(letters) == 2 and not error.letters else ()):
        found = generalized_order(error, frozenset([k]))
        first, sharp = found.entry(1)
        # If no such term fails at all, that is the system's doing, and not the method's.
        if first > order and sharp:
            better = bound_text(tuple_text(found.orders), found.sharp)
            yield f"If {name} is small, the generalized order is {better}; see --small."


def _as_sampler(error: LocalError, order: Fraction) -> Iterator[str]:
    depth, stationary = 2 * int(order) + 2, Stationary(error)
    subject, found = "Its stationary law", stationary.order(depth)
    if found.order <= order and (variables := positions(error.method.system)):
        subject = "The stationary law of its positions"
        found = Marginal(stationary, variables).order(depth, refute=False)
    if found.order > order:
        yield f"{subject} has order {found.order} or more; `wordcheck invariant` says more."
