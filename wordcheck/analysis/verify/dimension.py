"""For which ranges of the indices a verdict is proved."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from math import ceil

from wordcheck import effort, progress
from wordcheck.analysis.verify.verdict import Generality, Verification
from wordcheck.deferred import evolved
from wordcheck.effort import Work
from wordcheck.engine.orders.deciders import in_every_dimension, least_sizes
from wordcheck.engine.orders.local_error import LocalError
from wordcheck.engine.orders.order import Kind, Order
from wordcheck.errors import InputError, Undecided
from wordcheck.model.method import Method, Ranges


def before_any_proof(method: Method) -> Generality:
    """Return the generality known at the start: all for open ranges and for generic fields."""
    if not (ranges := method.ranges):
        return Generality(not method.system.fields)
    if ranges.are_open:
        return Generality(True, open=tuple(ranges.sizes))
    return Generality(False, "the work ended before the proof for all")


def _starts_well(ranges: Ranges, kind: Kind, order: Order) -> bool:
    from wordcheck.analysis.verify.start import with_start

    with suppress(InputError, Undecided):
        return with_start(ranges.symbolic_method(ceil(2 * order.order) + 1), kind, order) is order
    return False


def _obstacle(error: LocalError, ranges: Ranges, orders: Mapping[Kind, Order], work: Work) -> str:
    """Try to prove the orders for all of these ranges. It gives the reason if that fails."""
    general = in_every_dimension(error, ranges)
    with effort.limited(work):
        for kind, order in orders.items():
            if not general.has_order(kind, order.order):
                term = general.failure(kind) or general.mean(int(2 * order.order) + 1)
                return (term.obstacle and term.obstacle.reason) or "no proof for all was found"
            if error.method.carrying and not _starts_well(ranges, kind, order):
                return "the start of its carried values was not proved for all"
    return ""


def _for_open_ranges(verdict: Verification, ranges: Ranges) -> Generality:
    """The orders are already those of all open ranges. Try to open the fixed ones too."""
    error, every, fixed = verdict.grounds.decided, ranges.with_the_fixed, {}
    if every and _obstacle(error, every, verdict.orders, effort.OPEN_RANGE):
        fixed = {i: n for i, n in every.sizes.items() if i not in ranges.sizes}
    failures = filter(None, map(error.failure, error.kinds))
    return replace(
        verdict.generality,
        obstacle=next((term.obstacle.reason for term in failures if term.obstacle), ""),
        witnesses={kind: sizes for kind in error.kinds if (sizes := least_sizes(error, kind))},
        fixed=fixed,
    )


def _for_fixed_ranges(verdict: Verification, ranges: Ranges) -> Generality:
    error = verdict.grounds.decided
    if error.holds_in_every_range and not error.method.carrying:
        return Generality(True)
    if error.method.system.constraints:
        return Generality(False, "no proof for generic letters was found")
    progress.note(f"{verdict.name}: the proof for every dimension")
    obstacle = _obstacle(error, ranges, verdict.orders, effort.EVERY_DIMENSION)
    return Generality(not obstacle, obstacle)


def with_generality(verdict: Verification) -> Verification:
    """Add whether the orders hold in every dimension."""
    generality = verdict.generality
    if ranges := verdict.grounds.method.ranges:
        generality = (_for_open_ranges if ranges.are_open else _for_fixed_ranges)(verdict, ranges)
    return evolved(
        verdict, generality=generality, every_dimension=generality.proved and not generality.fixed
    )
