"""The question that `verify` asks: what are the orders, and are the claims true?

Nothing here depends on how the answer is to be shown.
"""

from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import partial

from wordcheck import effort, limits
from wordcheck.algebra.words.alphabet import Grade, weight_of
from wordcheck.analysis.verify import solvers
from wordcheck.analysis.verify.claims import order_claims, unexamined_claim, with_other_orders
from wordcheck.analysis.verify.concerns import with_concerns
from wordcheck.analysis.verify.dimension import before_any_proof, with_generality
from wordcheck.analysis.verify.grounds import Grounds
from wordcheck.analysis.verify.notes import notes_on
from wordcheck.analysis.verify.verdict import Verification
from wordcheck.deferred import evolved, later
from wordcheck.engine.orders.deciders import for_display
from wordcheck.engine.orders.local_error import LocalError
from wordcheck.engine.orders.order import KINDS, Kind, Order
from wordcheck.errors import Undecided
from wordcheck.limits import LimitError, OutOfTime
from wordcheck.model.method import Method


def verify(
    method: Method,
    depth: Grade | None = None,
    effective: bool = False,
    tell: Callable[[Verification], None] | None = None,
) -> Verification:
    """Decide the orders of a method, looking no further than `depth` if that is given.

    If the work ends early, the verdict has what was established by then. `tell` gets that too,
    whenever it is more, in case the process is killed.
    """
    given_up: list[str] = []
    with effort.account(given_up):
        verdict = _unexamined(Grounds(method))
        try:
            for verdict in _ever_stronger(verdict, depth, effective):  # noqa: B020
                if tell:
                    tell(ended_early(verdict, OutOfTime()))  # what stands if no more comes
            verdict = evolved(verdict, notes=later(partial(notes_on, verdict)))
        except (OutOfTime, Undecided, LimitError) as cause:
            verdict = ended_early(verdict, cause)
    return evolved(verdict, given_up=tuple(given_up))


def _ever_stronger(
    verdict: Verification, depth: Grade | None, effective: bool
) -> Iterator[Verification]:
    """The steps of a verification, each of which adds to the verdict."""
    grounds = verdict.grounds
    if depth and not limits.is_timed():
        grounds.decided.basis.check_depth(depth, pruned=False)
    for _ in grounds.decided.search(depth):
        yield (verdict := _with_orders(verdict))
    if (ranges := grounds.method.ranges) and ranges.too_large and _was_cut_short(grounds.decided):
        raise ranges.too_large
    yield (verdict := with_concerns(verdict))
    grounds.shown = for_display(grounds.decided, depth)
    yield (verdict := with_generality(verdict))
    yield (verdict := with_other_orders(verdict, effective))

    if grounds.method.needs_new_letters:
        yield evolved(verdict, blame=tuple(grounds.agreed(solvers.blame)))


def _unexamined(grounds: Grounds) -> Verification:
    method, program = grounds.method, grounds.method.recognised
    nothing = Verification(
        name=method.name,
        file=method.file,
        strong=None,
        weak=grounds.decided.order("weak"),
        claims=tuple(map(unexamined_claim, method.other_claims)),
        exact_parts=solvers.exact_parts(method),
        assumptions=program.assumptions if program else tuple(solvers.assumptions(method)),
        grounds=grounds,
        generality=before_any_proof(method),
        decided_by={},
    )
    return _with_orders(nothing)


def _with_orders(verdict: Verification) -> Verification:
    """Enter the orders that the weights decided so far establish, and the claims on them."""
    grounds, error = verdict.grounds, verdict.grounds.decided
    orders = {
        kind: evolved(
            order, words=later(partial(grounds.words, kind)) if error.failure(kind) else ()
        )
        for kind, order in error.orders().items()
    }
    long_run, orders = orders, {k: _of_a_run(grounds.method, k, x) for k, x in orders.items()}
    other_claims = (claim for claim in verdict.claims if claim.kind not in KINDS)
    return evolved(
        verdict,
        strong=orders.get("strong"),
        weak=orders["weak"],
        long_run={kind: x for kind, x in long_run.items() if x is not orders[kind]},
        claims=(*order_claims(grounds.method, orders), *other_claims),
        decided_by={
            kind: {weight_of(t.grade): t.decided_by for t in error.terms[kind] if t.decided_by}
            for kind in orders
        },
    )


def _of_a_run(method: Method, kind: Kind, order: Order) -> Order:
    """Lower the order of the long run, if a bad start spoils it. If not, return that same order."""
    if method.carrying:
        from wordcheck.analysis.verify.start import with_start

        return with_start(method, kind, order)
    if method.recognised and method.recognised.starts_badly and order.order > 1:
        return evolved(order, order=Fraction(1), sharp=True, words=())
    return order


def _was_cut_short(error: LocalError) -> bool:
    """Whether a weight was left that no decider could settle."""
    return any(term.holds is None for term in map(error.failure, error.kinds) if term)


def ended_early(verdict: Verification, cause: OutOfTime | Undecided | LimitError) -> Verification:
    """Return the verdict as it stands, with nothing left that would start more work.

    A limit is an error, unless there is a time limit: then the work goes as far as it can.
    """
    if isinstance(cause, LimitError) and not limits.is_timed():
        raise cause
    note = "Time ran out: the orders and the tables show what was established by then."
    if not isinstance(cause, OutOfTime):
        why = cause.cause if isinstance(cause, LimitError) else cause
        note = f"The work ended early, since {why}."
    grounds = verdict.grounds
    orders = {
        kind: evolved(order, words=later(partial(grounds.few_words, kind)))
        for kind, order in verdict.orders.items()
    }
    return evolved(
        verdict,
        **orders,
        notes=(*verdict.findings, note),
        timed_out=verdict.timed_out or not isinstance(cause, Undecided),
    )
