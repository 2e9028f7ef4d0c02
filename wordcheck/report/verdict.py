"""Orders and claims in words."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from wordcheck.analysis.scope import Scope
from wordcheck.analysis.verify.claims import bound_text, tuple_text
from wordcheck.analysis.verify.concerns import checks_nothing
from wordcheck.analysis.verify.verdict import Claim, Verification
from wordcheck.engine.orders.order import KINDS, Kind, Order
from wordcheck.errors import listed
from wordcheck.report.folding import Folder
from wordcheck.report.formats.data import Record, spelled
from wordcheck.report.formats.sheet import TIE, Line, Tone, ranges_text

_SUMS = 3  # wrong sums of stage lengths in the last line
CONVENTION = "[a,b] = D_a D_b - D_b D_a".replace(" ", TIE)


def order_text(order: Order) -> str:
    return bound_text(order.order, order.sharp)


def order_record(order: Order | None) -> Record | None:
    return (
        None
        if order is None
        else {
            "order": order.order,
            "sharp": order.sharp,
            "local": order.local,
            "words": [*map(spelled, order.words)],
            "digits": order.digits,
            "undecided": order.undecided,
        }
    )


def big_o(weight: Fraction) -> str:
    return (
        "O(h)"
        if weight == 1
        else f"O(h^{weight})"
        if weight.denominator == 1
        else f"O(h^({weight}))"
    )


def word_list(
    words: Sequence[tuple[str, ...]], scope: Scope, space: str = " ", are_all: bool = True
) -> str:
    return Folder(scope).named(words, 5, space, are_all)


def order_sentence(
    label: str, order: Order, scope: Scope, by_start: bool = False, has_all_words: bool = True
) -> str:
    if by_start:
        return (
            f"{label} {order_text(order)}: the start is off by at most "
            f"{big_o(order.order)}, and each "
            f"later step by {big_o(order.local)}."
        )
    if order.sharp:
        reason = (
            f"limited by {word_list(order.words, scope, TIE, has_all_words)}" if order.words else ""
        )
    elif order.undecided:
        reason = f"undecided at weight {order.local}, where a sum could not be told from zero"
    else:
        reason = f"nothing fails below weight {order.local}; --max-weight looks further"
    mean = ""
    if label.startswith("Strong") and order.sharp:
        is_centred = order.local - order.order < 1
        mean = f", whose leading term has {'mean zero' if is_centred else 'a nonzero mean'}"
    facts = filter(None, (f"local error {big_o(order.local)}{mean}", reason))
    return f"{label} {order_text(order)}: {('; ' if mean else ', ').join(facts)}."


def _dimension(scope: Scope) -> str:
    ranges = ranges_text(scope.indices)
    tied = {0: "", 1: " with 1 constraint"}.get(
        scope.constraints, f" with {scope.constraints} constraints"
    )
    return f"dimension {scope.dimension}" + (ranges and f" ({ranges})") + tied


def _subject(scope: Scope) -> str:
    if scope.dimension is not None:
        return "this system"
    brackets = listed((f"{bracket} = 0" for bracket in scope.vanishing), most=3)
    return "generic fields" + (brackets and f" with {brackets},")


_SMOOTH = "they assume smooth fields of moderate growth."


def scope_sentence(scope: Scope) -> str:
    where = "any dimension" if scope.dimension is None else _dimension(scope)
    return f"These are formal global orders for {_subject(scope)} in {where}; {_SMOOTH}"


def _reach(result: Verification) -> str:
    generality = result.generality
    if not generality.fixed:
        return "in every dimension"
    return (
        f"for every {' and '.join(generality.open)} with {ranges_text(generality.fixed)}".replace(
            TIE, " "
        )
    )


def _has_other_orders(result: Verification) -> bool:
    """Beyond those that follow from the weak order."""
    stationary = (c.order for c in result.claims if c.kind in ("invariant", "marginal"))
    return bool(
        result.generalized or result.effective or max(stationary, default=0) > result.weak.order
    )


def scope_sentences(result: Verification) -> Iterator[str]:
    """For which ranges the orders are proved, and for which they are sharp."""
    scope, generality = result.grounds.scope, result.generality
    ranges = ranges_text(scope.indices)
    if not scope.indices:
        yield scope_sentence(scope)
    elif not generality.proved:
        yield scope_sentence(scope)
        yield f"They are proved for {ranges} only, since {generality.obstacle}."
    else:
        where = _reach(result)
        where += " and for any number of constraints" if scope.constraints else ""
        if scope.dimension is None and not generality.fixed:
            where += ", and for families of any size"
        yield f"These are formal global orders for {_subject(scope)} {where}; {_SMOOTH}"
        others = _has_other_orders(result) and not generality.others_to
        shown = "tables and the other kinds of order" if others else "tables"
        shown = "tables and the upper bounds" if scope.constraints else shown
        yield f"The {shown} are for {ranges if scope.dimension is None else _dimension(scope)}."
        if generality.obstacle:
            yield f"No more is proved for all ranges, since {generality.obstacle}."


def least_dimension(result: Verification, label: str) -> str:
    """For an open range: where the order with this label is first seen to be sharp."""
    sizes = result.generality.witnesses.get("strong" if label == "strong order" else "weak")
    return f"The least dimension found to show this is {ranges_text(sizes)}." if sizes else ""


def claim_label(claim: Claim, result: Verification) -> str:
    """What stands before the value. Without randomness, strong and weak are one claim."""
    labels = {
        "invariant": "invariant order",
        "marginal": f"{claim.of}-marginal order",
        "stability": "stability up to",
        "digits": "digits",
    }
    if claim.kind in KINDS and result.grounds.method.deterministic:
        return "order"
    return labels.get(claim.kind, f"{claim.kind} order")


def unmet_claims(result: Verification) -> list[tuple[str, Claim]]:
    """List the distinct claims that are not reached, each with its label."""
    distinct = {(claim_label(claim, result), claim.claimed): claim for claim in result.claims}
    return [(label, claim) for (label, _), claim in distinct.items() if claim.outcome != "reached"]


def _found(claim: Claim, result: Verification) -> Order:
    return (result.strong if claim.kind == "strong" else None) or result.weak


def _cause(claim: Claim, result: Verification, most: int) -> tuple[str, str]:
    """Name the words at which a claim is missed, and give the first of their conditions.

    Both are empty if only the start of the carried values is at fault.
    """
    from wordcheck.report.verify.cause import failing_words  # only a miss needs it

    kind: Kind = "strong" if claim.kind == "strong" else "weak"
    if (long_run := result.long_run.get(kind)) and (
        claim.order <= long_run.order or not long_run.sharp
    ):
        return "", ""
    where, condition = failing_words(result.grounds, kind, most)
    # A wrong sum of lengths has said that already.
    return where, "" if result.wrong_sums or not condition else f": {condition}"


def start_clause(result: Verification) -> list[str]:
    """Say what the long run has, if the start of the carried values is what limits an order."""
    labels = (
        {"weak": "order"}
        if result.grounds.method.deterministic
        else {k: f"{k} order" for k in KINDS}
    )
    orders = [f"{labels[k]} {order_text(x)}" for k, x in result.long_run.items() if k in labels]
    meets = all(
        c.order <= result.long_run[k].order
        for c in result.claims
        for k in result.long_run
        if c.kind == k
    )
    cause = f"{'only ' if meets else ''}the start of the carried values is at fault"
    if not all(result.orders[kind].sharp for kind in result.long_run):
        cause = "the start of the carried values was not proved to do better"
    return [f"{cause}, and the long run has {' and '.join(orders)}"] if orders else []


def orders_of(result: Verification) -> dict[str, Order]:
    """Return the orders of a verdict, by what a sentence calls each."""
    if result.grounds.method.deterministic:
        return {"order": result.weak}
    return ({"strong order": result.strong} if result.strong else {}) | {"weak order": result.weak}


def _witness(result: Verification, claim: Claim) -> str:
    sizes = result.generality.witnesses.get("strong" if claim.kind == "strong" else "weak", {})
    return ranges_text(sizes, " for ").replace(TIE, " ")


def unmet_sentence(label: str, claim: Claim, result: Verification) -> str:
    found, start = _found(claim, result), f"{result.name} claims {label} {claim.claimed}"
    if claim.outcome == "missed" and claim.kind not in KINDS:
        return f"{start} but has {claim.found}"
    if claim.outcome == "missed":
        words, condition = _cause(claim, result, 5)
        for clause in start_clause(result) if claim.kind in result.long_run else ():
            where = words and f"; it fails at {words}{condition}"
            return f"{start} but has {found.order}: {clause}{where}"
        where = (words and f" at {words}") + _witness(result, claim)
        cause = condition or "".join(f": {clause}" for clause in result.wrong_sums[:1])
        return f"{start} but has {found.order}: weight {found.local} fails{where}{cause}"
    return f"{start}, which is undecided: it has {claim.found}"


def _orders_clause(result: Verification) -> str:
    orders, generality = orders_of(result), result.generality
    generalized, effective = result.generalized, result.effective
    text = ", ".join(f"{label} {order_text(order)}" for label, order in orders.items())
    text += f" {_reach(result)}" if generality.open and generality.proved else ""
    if generalized:
        text += (
            f", generalized order {bound_text(tuple_text(generalized.orders), generalized.sharp)}"
        )
    if effective:
        text += f", effective order {bound_text(effective.order, effective.sharp)}"
    if undecided := [order.local for order in orders.values() if order.undecided]:
        text += f" (weight {min(undecided)} is undecided)"
    every = (*orders.values(), generalized, effective)
    if digits := [order.digits for order in every if order and order.digits is not None]:
        text += f" (the conditions hold to {min(digits)} digits)"
    return text


def _unmet_clause(label: str, claim: Claim, result: Verification) -> str:
    text = f"claimed {label} {claim.claimed} is {claim.outcome}"
    if claim.outcome != "missed":
        return text
    if claim.kind not in KINDS:
        return f"{text}: it has {claim.found}"
    words, condition = _cause(claim, result, 2)
    if not words and claim.kind in result.long_run:
        return text
    where = words or f"weight {_found(claim, result).local}"
    return f"{text} at {where}{_witness(result, claim)}{condition}"


def _claims_clause(result: Verification) -> str:
    if result.findings and result.is_inconsistent:
        return ""  # the finding says more than the words would
    if unmet := unmet_claims(result):
        return "".join(f"; {_unmet_clause(label, claim, result)}" for label, claim in unmet)
    if not result.claims or result.findings or checks_nothing(result.grounds.method):
        return ""
    # The weak order is one for the stationary law too.
    ordinary = (claim for claim in result.claims if claim.kind in (*KINDS, "invariant", "marginal"))
    exceeded = any(_found(claim, result).order > claim.order for claim in ordinary)
    return ", more than claimed" if exceeded else ", as claimed"


def summary(result: Verification, is_rejected: bool = False) -> Line:
    """Put the whole verdict on one line. It `is_rejected` if it fails whatever it claims."""
    text, generality = _orders_clause(result) + _claims_clause(result), result.generality
    if generality.others_to and _has_other_orders(result):
        text += f" (the other kinds of order were checked for ranges up to {generality.others_to})"
    sums = [*result.wrong_sums[:_SUMS]]
    if others := len(result.wrong_sums) - len(sums):
        sums.append(f"{others} more {'sum is' if others == 1 else 'sums are'} wrong")
    clauses = [*sums, text, *start_clause(result)]
    text = "; ".join([*clauses, *result.blame, *result.concerns, *result.caveats])
    text += "; ended early" if result.timed_out else ""
    # A failed assertion shows only this line, so for a function it has the first note too.
    program = result.grounds.method.recognised
    causes = result.notes if program and program.was_run and not result.ok else result.findings
    tone = "bad" if is_rejected else _tone(result)
    return Line(f"{result.name}: {'. '.join([text, *causes[:1]])}", tone, "verdict")


def _tone(result: Verification) -> Tone:
    """A tick means that all is well, and red that the command fails."""
    if result.findings or any(claim.outcome == "missed" for claim in result.claims):
        return "bad"
    if result.is_inconsistent or result.wrong_sums:
        return "limiting"
    # "At least 0" is true of any method.
    undecided = not result.weak.order or any(x.undecided for x in result.orders.values())
    return "unsure" if undecided or result.timed_out or result.concerns or not result.ok else "good"
