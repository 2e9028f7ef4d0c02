"""What the last line of a verdict must say, since the orders alone would mislead."""

from collections.abc import Collection, Iterator
from contextlib import suppress
from typing import Any, cast

from wordcheck import effort
from wordcheck.algebra.numbers.decimals import long_fraction
from wordcheck.algebra.numbers.expression import nodes
from wordcheck.analysis.verify import sums
from wordcheck.analysis.verify.verdict import Verification
from wordcheck.deferred import evolved
from wordcheck.engine.orders.deciders import local_error_of
from wordcheck.errors import InputError, listed
from wordcheck.model.method import Method
from wordcheck.stages.stage import Flow
from wordcheck.stages.symbols import exact_value

_TOLERANCES = ("1e-15", "1e-12", "1e-9", "1e-6")


def checks_nothing(method: Method) -> bool:
    """Whether each stage is the exact flow of the whole equation, so that nothing is split."""
    written, system = method.as_written, method.system
    if written.needs_new_letters:
        return False
    every = {k for k, letter in enumerate(system.alphabet.letters) if letter.variation_of is None}
    return all(
        isinstance(piece, Flow)
        and {*piece.part.letters} == every
        and len({exact_value(scale) for _, scale in piece.part.scales}) == 1
        for stage in written.stages
        for piece in stage.pieces(system)
    )


def with_concerns(verdict: Verification) -> Verification:
    """Add the clauses that the last line must have beside the orders."""
    concerns, wrong_sums = [*_unchecked(verdict)], []
    error = verdict.grounds.decided
    has_order_zero = any(order.sharp and not order.order for order in verdict.orders.values())
    if has_order_zero or any(claim.outcome == "missed" for claim in verdict.claims):
        with suppress(InputError), effort.optional(effort.HINT):
            if fractions := [*_long_fractions(verdict)]:
                concerns += fractions
            elif has_order_zero and not _has_probe_units(verdict):
                wrong_sums = sums.wrong_sums(error)
                if not wrong_sums and not verdict.findings:
                    concerns += sums.wrong_increments(error)[:1]
    caveats = _about_reading(verdict.grounds.method)
    return evolved(verdict, concerns=tuple(concerns), wrong_sums=tuple(wrong_sums), caveats=caveats)


def _about_reading(method: Method) -> tuple[str, ...]:
    """Give a clause for each assumption in the reading of code that may well hide a bug."""
    parts = () if method.recognised else method.as_written.parts_in_use
    clauses = (clause for part in parts if part.solver for clause in part.solver.caveats)
    return tuple(dict.fromkeys(clauses))


def _has_probe_units(verdict: Verification) -> bool:
    """The lengths of a faulty function may have the probe's mass in them. Its finding says more."""
    program = verdict.grounds.method.recognised
    return bool(program and program.was_run and program.findings)


def _unchecked(verdict: Verification) -> Iterator[str]:
    """Yield a clause for each part of the file that the verdict says nothing about."""
    method = verdict.grounds.method
    if checks_nothing(method) and not verdict.is_inconsistent:
        families = any(letter.indices for letter in method.system.alphabet.letters)
        mend = (
            "`each` gives a stage to each member" if families else "split it, or give it a solver"
        )
        yield f"nothing was checked, since the step is the exact flow of the equation ({mend})"
    if not method.recognised:
        yield from _unread_lines(method)


def _unread_lines(method: Method) -> Iterator[str]:
    fields, start = method.system.fields, method.carrying.start.program if method.carrying else ()
    kept: Collection[str] = {*(fields.state if fields else ()), *(a.name for x in start for a in x)}
    solvers = (part.solver for part in method.as_written.parts_in_use if part.solver)
    if lines := sorted({place.line for x in solvers for place in x.unread(kept) if place.line}):
        subject = f"lines {listed(map(str, lines))} have" if lines[1:] else f"line {lines[0]} has"
        yield f"{subject} no effect, since the result is never read"


def _long_fractions(verdict: Verification) -> Iterator[str]:
    """Yield a clause if fractions, which count as exact, only approximate a higher order."""
    method = verdict.grounds.method
    written = nodes(expr for stage in method.stages for expr in stage.expressions())
    if not method.origin or method.uncertainty or not any(map(long_fraction, written)):
        return
    best = verdict.weak
    for tolerance in _TOLERANCES:
        trial = cast(Any, method.origin).with_overrides(tolerance=tolerance).method()
        if (found := local_error_of(trial).find_orders().order("weak")).order > best.order:
            best, accepted = found, tolerance
    if best is not verdict.weak and best.digits:
        yield (
            f"its long fractions miss order {best.order} only beyond {best.digits} digits, and "
            f"--tolerance {accepted} accepts them"
        )
