"""The claims under `expect`, and the orders beside the strong and the weak one that they need."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction

from wordcheck.algebra.numbers import printing
from wordcheck.algebra.numbers.scalars import precision
from wordcheck.algebra.words.alphabet import weight_of
from wordcheck.algebra.words.lie import spell, standard_bracket
from wordcheck.analysis.scope import digits_for
from wordcheck.analysis.verify.verdict import Claim, EffectiveOrder, Outcome, Verification
from wordcheck.deferred import evolved
from wordcheck.engine.merits.effective import Effective, effective_order
from wordcheck.engine.merits.generalized import generalized_order
from wordcheck.engine.orders.deciders import local_error_of
from wordcheck.engine.orders.local_error import LocalError
from wordcheck.engine.orders.order import Kind, Order
from wordcheck.engine.stationary.density import Stationary
from wordcheck.errors import InputError, Undecided, located
from wordcheck.model.method import Method, OtherClaim, check_sense

_WORST_FIRST = ("missed", "undecided", "reached")


def bound_text(order: object, sharp: bool) -> str:
    return str(order) if sharp else f"at least {order}"


def tuple_text(orders: Sequence[Fraction]) -> str:
    return f"({', '.join(map(str, orders))})"


def _outcome(found: Fraction | float, sharp: bool, claimed: Fraction | float) -> Outcome:
    return "reached" if found >= claimed else "missed" if sharp else "undecided"


def order_claims(method: Method, orders: Mapping[Kind, Order]) -> Iterator[Claim]:
    for kind, found in orders.items():
        if expected := method.expect.get(kind):
            outcome = _outcome(found.order, found.sharp, expected.order)
            file, line = expected.place
            found_text = bound_text(found.order, found.sharp)
            yield Claim(kind, expected.order, outcome, file, line, str(expected.order), found_text)


def _claim(claim: OtherClaim, outcome: Outcome, found: object, sharp: bool = True) -> Claim:
    value = claim.values[-1]
    claimed = tuple_text(claim.values) if claim.kind == "generalized" else f"{float(value):.15g}"
    file, line = claim.place
    return Claim(
        claim.kind,
        value,
        outcome,
        file,
        line,
        claimed,
        bound_text(found, sharp),
        claim.of or None,
        entries=claim.values,
        is_bound=not sharp,
    )


def unexamined_claim(claim: OtherClaim) -> Claim:
    return _claim(claim, "undecided", "unknown")


def with_other_orders(verdict: Verification, effective: bool) -> Verification:
    """Add the orders other than strong and weak, and decide the claims on them.

    For an open range they are the worst of a few small ones.
    """
    grounds, method = verdict.grounds, verdict.grounds.method
    effective = effective or any(claim.kind == "effective" for claim in method.other_claims)
    if not (method.small or effective or method.other_claims):
        return verdict
    if grounds.is_stand_in and (method.small or effective):
        raise Undecided("the other kinds of order need a range that can be written out")
    each = grounds.in_each_range
    if method.small:
        orders = (generalized_order(error, method.small) for error in each)
        verdict = evolved(
            verdict, generalized=min(orders, key=lambda x: (x.orders[::-1], not x.sharp))
        )
    if effective:
        grounds.processor = found = min(
            map(_effective, each[::-1]), key=lambda x: (x.order, not x.sharp)
        )
        verdict = evolved(verdict, effective=_in_public_form(found, digits_for(method)))
    return evolved(
        verdict,
        claims=(
            *order_claims(method, verdict.orders),
            *(_decided(c, verdict) for c in method.other_claims),
        ),
        generality=replace(verdict.generality, others_to=max(grounds.in_small_ranges, default=0)),
    )


def _in_public_form(found: Effective, digits: int | None) -> EffectiveOrder:
    alphabet, terms, entries = found.basis.alphabet, [], []
    for word, c in found.terms.items():
        bracket = spell(standard_bracket(word), alphabet.names)
        step = printing.power("h", weight_of(alphabet.grade(word)))
        terms.append((bracket, printing.number(c, digits)))
        entries.append(f'"{bracket}": {printing.product(c, [step], (), digits)}')
    stage = f"exp: {{{', '.join(entries)}}}"
    return EffectiveOrder(found.order, found.sharp, found.digits, tuple(terms), stage)


def _effective(error: LocalError) -> Effective:
    with located(error.method.place):
        check_sense("effective", error.method)
    found = effective_order(error)
    if found.terms and error.method.kernel:
        # What is printed must replace the processor that it has, and not add to it.
        return effective_order(local_error_of(error.method.unprocessed).find_orders())
    return found


def _decided(claim: OtherClaim, verdict: Verification) -> Claim:
    wanted, grounds = claim.values[-1], verdict.grounds
    if claim.kind == "generalized" and (orders := verdict.generalized):
        entries = range(1, max(len(claim.values), len(orders.orders)) + 1)
        outcomes = (_outcome(*orders.entry(j), claim.values[:j][-1]) for j in entries)
        return _claim(
            claim, min(outcomes, key=_WORST_FIRST.index), tuple_text(orders.orders), orders.sharp
        )
    if claim.kind == "effective" and (found := verdict.effective):
        return _claim(claim, _outcome(found.order, found.sharp, wanted), found.order, found.sharp)
    if claim.kind == "digits":
        claimed = (getattr(verdict, c.kind, None) for c in grounds.method.other_claims)
        known = [
            x.digits for x in (*verdict.orders.values(), *claimed) if x and x.digits is not None
        ]
        return _claim(
            claim, _outcome(min(known, default=wanted), True, wanted), min(known, default="exact")
        )
    if claim.kind != "stability" and verdict.weak.order >= wanted:
        # A weak order is one for every mean. The density must still be the right one.
        if not grounds.method.system.constraints:
            Stationary(grounds.shown)
        return _claim(claim, "reached", verdict.weak.order, sharp=False)
    if claim.kind != "stability" and (grounds.is_stand_in or grounds.method.system.constraints):
        return unexamined_claim(claim)
    decide = _stable_to if claim.kind == "stability" else _stationary
    in_each = (decide(claim, error) for error in grounds.in_each_range[::-1])
    return min(in_each, key=lambda x: _WORST_FIRST.index(x.outcome))


def _stationary(claim: OtherClaim, error: LocalError) -> Claim:
    """No more is looked for than the claim needs."""
    from wordcheck.engine.stationary.marginal import Marginal

    (wanted,), stationary = claim.values, Stationary(error)
    variables = claim.variables or stationary.density().fields.state
    found = Marginal(stationary, variables).order(2 * int(wanted), refute=False)
    if found.order < wanted:
        found = Marginal(stationary, variables).order(2 * int(wanted))
    return _claim(claim, _outcome(found.order, found.sharp, wanted), found.order, found.sharp)


def _stable_to(claim: OtherClaim, error: LocalError) -> Claim:
    from wordcheck.engine.linear.stability import BITS, Oscillator

    try:
        oscillator = Oscillator(error.method)
    except InputError as refusal:
        raise InputError(refusal.cause, claim.place) from None
    with precision(BITS):
        gap, horizon, wanted = oscillator.limit(), oscillator.horizon, float(claim.values[0])
    if gap:
        return _claim(
            claim, _outcome(float(gap.start) * (1 + 1e-14), True, wanted), f"{float(gap.start):.9g}"
        )
    if horizon:
        return _claim(claim, _outcome(horizon, False, wanted), f"{horizon:g}", sharp=False)
    return _claim(claim, "reached", "no limit")
