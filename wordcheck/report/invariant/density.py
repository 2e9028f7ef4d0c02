"""The report of `invariant`."""

from collections.abc import Iterator
from fractions import Fraction

from wordcheck.algebra.functions import notation
from wordcheck.algebra.functions.differential import Function
from wordcheck.algebra.indexed.labels import named
from wordcheck.analysis.invariant.invariance import Invariance, StationaryLaw
from wordcheck.analysis.scope import BRIEF
from wordcheck.engine.orders.order import Order
from wordcheck.engine.stationary.sampling import Sampling
from wordcheck.report.families import index_note
from wordcheck.report.formats.output import Report
from wordcheck.report.formats.sheet import GAP, TIE, Cell, Grid, Line, math
from wordcheck.report.invariant.harmonic import covariance_report
from wordcheck.report.letters import abbreviated
from wordcheck.report.verdict import order_record, order_text, scope_sentence


def _subject(result: StationaryLaw) -> str:
    if not result.of:
        return "the invariant density"
    where = " at infinite friction" if result.infinite_friction else ""
    return f"the marginal of {result.of}{where}"


def _findings(result: StationaryLaw, order: Order) -> Iterator[str]:

    def factor(power: Fraction, name: str) -> str:
        return f"1 + {'h' if power == 1 else f'h^{power}'}*{name} + ...".replace(" ", TIE)

    if not result.functions:
        yield "On a manifold, this is the bound that the weak order gives. It may be higher."
        return
    yield "The equation preserves the density below."
    if result.functions["defect"] is not None:
        yield f"One step multiplies it by {factor(order.local, 'defect')}"
    if result.functions["correction"]:
        subject = f"marginal of {result.of}" if result.of else "density"
        wrong_by = factor(order.order, "correction")
        yield f"The stationary {subject} is, up to a constant, the true one times {wrong_by}"
    if result.doubt:
        yield f"The order at infinite friction is undecided, since {result.doubt}."
    elif order.undecided:
        yield f"The defect of weight {order.local} is undecided: it could not be told from zero."
    elif not order.sharp and result.of:
        yield f"No error was found in h^{order.order}, and none was ruled out."
    elif not order.sharp:
        yield f"The method has no defect below weight {order.local}; --max-weight looks further."


def _beside(sampling: Sampling | None) -> dict[str, Order]:
    orders = (
        {"marginal": sampling.marginal, "high_friction": sampling.high_friction} if sampling else {}
    )
    return {key: order for key, order in orders.items() if order}


def _answer(name: str, order: Order, result: StationaryLaw) -> Iterator[Grid | Line]:
    """Give the order that was asked for, and beside it those of the positions."""
    subject = _subject(result)
    if order.sharp and not order.order:
        text = f"{name} has order 0 for {subject}: the error does not vanish with h."
    elif order.undecided:
        text = f"{name} has order {order_text(order)} for {subject}; more is undecided."
    else:
        text = f"{name} samples {subject} to order {order_text(order)}{_rounding(order)}."
    yield from (Line(text), GAP)
    beside = _beside(result.sampling)
    if not beside:
        return
    labels = {"marginal": "positions", "high_friction": "positions, at infinite friction"}
    orders = {"whole density": order} | {labels[key]: found for key, found in beside.items()}
    cells = [[Cell(label), Cell(order_text(found))] for label, found in orders.items()]
    yield Grid("", ["stationary law", "order"], cells)
    if result.sampling and (reason := result.sampling.no_limit):
        what = (
            "The limit of infinite friction is undecided"
            if result.sampling.high_friction
            else "There is no limit of infinite friction"
        )
        yield Line(f"{what}, since {reason}.", "quiet", "indented")
    yield GAP


def _rounding(order: Order) -> str:
    return "" if order.digits is None else f" (the conditions hold to {order.digits} digits)"


def report(result: Invariance) -> Report:
    if result.covariance:
        return covariance_report(result.name, result.covariance)
    assert result.law and result.order
    return _law_report(result.name, result.order, result.law)


def _law_report(name: str, order: Order, result: StationaryLaw) -> Report:
    scope, beside = result.scope, _beside(result.sampling)

    def text(label: str, f: Function) -> str:
        return notation.text(f, BRIEF if result.rounded and label != "density" else None)

    functions = dict.fromkeys(("density", "defect", "correction")) | {**result.functions}
    formulas = {label: None if f is None else text(label, f) for label, f in functions.items()}
    families = {
        label: named([text(label, f)], scope.index_names)[0]
        for label, f in result.by_family.items()
    }
    rows = [
        [Cell(label), math(abbreviated(f, scope))]
        for label, f in (formulas | families).items()
        if f
    ]
    verdict = f"{name}: order {order_text(order)} for {_subject(result)}{_rounding(order)}"
    sheet = [*_answer(name, order, result)]
    sheet.append(Line(" ".join(_findings(result, order))))
    if rows:
        sheet += [GAP, Grid("", ["", ""], rows), *index_note(scope, families.values()), GAP]
    sheet += [Line(scope_sentence(scope), "quiet"), GAP]
    sheet.append(Line(verdict, "unsure" if order.undecided else "good", "verdict"))
    record = {"name": name, **(order_record(order) or {}), **formulas, "of": result.of}
    record["friction"] = "infinite" if result.infinite_friction else None
    del record["words"]
    others = {key: {"order": found.order, "sharp": found.sharp} for key, found in beside.items()}
    flat = {key: order_text(found) for key, found in beside.items()}
    return Report(
        sheet, [*record, "marginal", "high_friction"], [record | flat], record | others, formulas
    )
