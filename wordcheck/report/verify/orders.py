"""The sentences below the tables: the orders, what limits them, and what they assume."""

from collections.abc import Iterator, Sequence

from wordcheck.analysis.verify.claims import bound_text, tuple_text
from wordcheck.analysis.verify.verdict import Condition, Verification
from wordcheck.deferred import evolved
from wordcheck.engine.merits.generalized import Generalized
from wordcheck.engine.orders.order import Kind
from wordcheck.report import verdict
from wordcheck.report.folding import Folder
from wordcheck.report.formats.sheet import Line, given_up_note
from wordcheck.report.verify.notation import command
from wordcheck.report.verify.records import notes_of

_NAMED = 3  # limiting words: more are only counted


def _counts(result: Verification, kind: Kind, conditions: Sequence[Condition]) -> str:
    """Count the failing conditions as the CSV does, unless their words are few enough to name."""
    assert result.tables
    weight, limiting = result.orders[kind].local, result.limiting_words(kind)
    # Without randomness there is one table, of whichever kind was asked for.
    tabled = result.tables.kinds[0] if result.grounds.method.deterministic else kind
    if tabled == "strong" and result.tables.listing.lyndon_only:
        return ""
    violated = sum((c.kind, c.weight, c.status) == (tabled, weight, "violated") for c in conditions)
    is_tabled = 0 < len(limiting) <= violated
    if not is_tabled:
        return ""
    if len(limiting) == violated:
        if len(Folder(result.grounds.scope).words(limiting)) <= _NAMED:
            return ""
        return f"It is limited by the {violated} violated conditions of weight {weight}."
    others = "the error terms of the others sum to zero for this system"
    has_mean = weight - result.orders[kind].order == 1  # and so costs a whole order
    if kind == "strong" and has_mean:
        others = "the error terms of the others have mean zero, or sum to zero"
    return (
        f"Of the {violated} violated conditions of weight {weight}, {len(limiting)} "
        f"{'limit' if limiting[1:] else 'limits'} it; {others}."
    )


def _order_lines(
    result: Verification, conditions: Sequence[Condition], in_brackets: bool
) -> Iterator[Line]:
    for label, order in verdict.orders_of(result).items():
        kind: Kind = "strong" if label.startswith("strong") else "weak"
        by_start = kind in result.long_run
        counts = "" if in_brackets or by_start else _counts(result, kind, conditions)
        named = () if in_brackets or counts else result.limiting_words(kind)
        first = verdict.order_sentence(
            label.capitalize(),
            evolved(order, words=named),
            result.grounds.scope,
            by_start,
            result.grounds.has_all_words(kind),
        )
        sentences = [
            first,
            counts,
            verdict.least_dimension(result, label),
        ]
        yield Line(" ".join(filter(None, sentences)))


def _error_formula(order: Generalized) -> str:
    """A term is left out if the one without eps is as large."""
    free = order.unperturbed
    terms = [
        f"{'eps' if j == 1 else f'eps^{j}'}*h^{r + 1}"
        for j, r in enumerate(order.orders, 1)
        if free is None or r < free
    ]
    return " + ".join(terms if free is None else [f"h^{free + 1}", *terms])


def _other_orders(result: Verification) -> Iterator[Line]:
    if generalized := result.generalized:
        order = bound_text(tuple_text(generalized.orders), generalized.sharp)
        yield Line(f"Generalized order {order}: local error O({_error_formula(generalized)}).")
    if result.effective and (found := result.grounds.processor):
        from wordcheck.report.verify.processor import processor_lines

        yield from processor_lines(found, result.effective.stage, result.grounds.method)
    for claim in result.claims:
        if claim.kind in ("invariant", "marginal", "stability"):
            label = verdict.claim_label(claim, result)
            found_text = "" if claim.is_bound else f": it has {claim.found}"
            text = f"The claimed {label} {claim.claimed} is {claim.outcome}{found_text}."
            if claim.outcome == "missed":
                name = "stability" if claim.kind == "stability" else "invariant"
                yield Line(f"{text} {command(name, result.grounds)} says more.", "bad")
            else:
                yield Line(text)


def order_lines(
    result: Verification, conditions: Sequence[Condition], in_brackets: bool
) -> Iterator[Line]:
    """Yield all that stands between the tables and the verdict. `conditions` are those tabled."""
    yield from _order_lines(result, conditions, in_brackets)
    yield from _other_orders(result)
    if not result.strong:
        cause = "carried values take random numbers into the next step"
        if result.grounds.method.increments != "normal":
            cause = "increments are not normal"
        yield Line(f"Its {cause}, so it has no strong order.")
    yield Line(" ".join([*verdict.scope_sentences(result), *result.assumptions]), "quiet")
    yield from given_up_note(result.given_up)
    for note in notes_of(result):
        yield Line(note, "bad" if note in result.findings else "unsure")
