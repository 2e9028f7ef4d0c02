"""The reports of `explain`: one word, or the leading errors."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from wordcheck.algebra.functions import notation
from wordcheck.algebra.indexed.labels import named
from wordcheck.algebra.numbers import printing
from wordcheck.algebra.stochastic.spelling import one_of
from wordcheck.analysis.explain.explanation import Explanation
from wordcheck.analysis.explain.leading import Leading, LeadingErrors, Products
from wordcheck.analysis.explain.word import Contribution, WordError
from wordcheck.analysis.scope import BRIEF, Scope
from wordcheck.engine.orders.order import Order
from wordcheck.report.families import index_note, written
from wordcheck.report.folding import Folder
from wordcheck.report.formats.data import Record, spelled
from wordcheck.report.formats.output import Report
from wordcheck.report.formats.sheet import GAP, Cell, Grid, Line, math
from wordcheck.report.letters import (
    abbreviated,
    component_rows,
    legend,
    letter_records,
    multiplier_legend,
    multiplier_texts,
)
from wordcheck.report.moments import moment_record
from wordcheck.report.verdict import order_record, order_sentence
from wordcheck.report.words import function_record, listed_function

_MOST_ROWS, _MOST_CHARACTERS = 12, 3000


def _deal(contribution: Contribution, result: WordError) -> str:
    readers = (
        f"{r.part} (stage {r.stage}) reads {spelled(r.letters)}" for r in contribution.readers
    )
    chance = result.probabilities[contribution.outcome - 1]
    return (
        f"outcome {contribution.outcome}, with chance {chance}: " if chance < 1 else ""
    ) + ", ".join(readers)


def _word_sheet(
    name: str, result: WordError, values: Mapping[str, str | None]
) -> Iterator[Grid | Line]:
    function, scope = listed_function(result.function), result.scope
    yield Line(
        f"The word {spelled(function.word)}, of weight {function.weight}, in {name}", kind="heading"
    )
    yield GAP
    if function.reason:
        yield Line(
            f"Its basis function is zero: {function.reason}. It can matter only for the weak error."
        )
    elif function.components is None:
        yield Line("Its basis function is generic.")
    else:
        family = written(scope, result.by_family or {}, numbered=True)
        yield Grid("Basis function", ["", ""], component_rows(family or function.components, scope))
        yield from index_note(scope, [*family, *family.values()])
    yield GAP
    yield from multiplier_legend(scope)
    yield from legend(result.letters if function.word[1:] else (), scope)
    labels = {"coefficient": "", "mean": "mean_", "variance": "variance_"}
    sides = [
        [Cell(label), math(values[f"{key}numerical"]), math(values[f"{key}exact"])]
        for label, key in labels.items()
    ]
    yield from (
        Grid("The two coefficients (moments at h = 1)", ["", "numerical", "exact"], sides),
        GAP,
    )
    keys = ("covariance", "correlation", "mean_error", "mean_square_error")
    joint = [
        [
            Cell(key.replace("_", " ")),
            math(values[key]) if values[key] else Cell("none: one side is not random"),
        ]
        for key in (keys if values["covariance"] else ["mean_error"])
    ]
    yield from (Grid("Between them", ["", ""], joint), GAP)
    if not result.contributions:
        yield Line("No stages read these letters in this order, so the numerical coefficient is 0.")
        return
    rows = [
        [Cell(_deal(c, result)), math(c.value.text(scope.digits))] for c in result.contributions
    ]
    yield Grid("How the stages contribute", ["stages", "product"], rows)
    if not result.complete:
        yield Line(f"These are the first {len(rows)} contributions.", "quiet", "indented")


def _word_report(name: str, result: WordError) -> Report:
    digits, function = result.scope.digits, listed_function(result.function)
    values = {
        "numerical": result.numerical.text(digits),
        "exact": result.exact.text(),
        **moment_record(result.moments, digits),
    }
    document = {
        "name": name,
        **function_record(function),
        **values,
        "contributions": [
            {"stages": _deal(c, result), "product": c.value.text(digits)}
            for c in result.contributions
        ],
        "complete": result.complete,
        "letters": letter_records(result.letters),
    }
    formulas = values | {f"basis function: {x}": f for x, f in (function.components or {}).items()}
    columns, record = ["method", "weight", "word", *values], {"method": name, **document}
    return Report([*_word_sheet(name, result, values)], columns, [record], document, formulas)


class _LeadingText(NamedTuple):
    """A leading error as text."""

    order: Order
    words: Mapping[tuple[str, ...], str]
    total: Mapping[str, str] | None
    by_family: Mapping[str, str] | None


def _sum_text(products: Products, digits: int | None) -> str:
    return printing.total(notation.times(factor.text(), f, digits) for factor, f in products)


def _either(outcomes: Sequence[Mapping[str, str]]) -> dict[str, str]:
    names = dict.fromkeys(x for outcome in outcomes for x in outcome)
    texts = {x.strip("<>"): one_of([outcome.get(x, "0") for outcome in outcomes]) for x in names}
    return {x: text for x, text in texts.items() if text != "0"}


def in_text(kind: str, leading: Leading, scope: Scope, digits: int | None) -> _LeadingText:
    words = {c.path.alphabet.spell(c.word): c.text(digits) for c in leading.words}
    total = families = None
    if leading.total:
        total = _either(
            [{x: _sum_text(p, digits) for x, p in each.items()} for each in leading.total]
        )
    if leading.by_family and kind == "strong":
        families = _either([written(scope, vector, digits) for vector in leading.by_family])
    elif leading.by_family:
        power = printing.power("h", leading.order.local)
        rows = (
            named([by, notation.times(power, f, digits)], scope.index_names)
            for by, f in leading.by_family[0].items()
        )
        families = {row[0]: row[1] for row in rows}
    return _LeadingText(
        leading.order, words, families if families and scope.open else total, families
    )


def _leading_sheet(kind: str, leading: _LeadingText, scope: Scope) -> Iterator[Grid | Line]:
    label = "Order" if scope.deterministic else f"{kind.capitalize()} order"
    if kind == "strong" or not scope.deterministic:
        yield Line(order_sentence(label, leading.order, scope))
    if leading.words and (kind == "strong" or leading.total is None):
        groups = Folder(scope).group(
            (word, (math(error),)) for word, error in leading.words.items()
        )
        rows = [[Cell(", ".join(words), "words"), *entries] for words, entries in groups]
        title = "Sum of error times f_w" if kind == "strong" else "Sum of mean error times D_w phi"
        yield from (GAP, Grid(title, ["word", "error"], rows[:_MOST_ROWS]))
        if rows[_MOST_ROWS:]:
            yield Line(
                f"And {len(rows) - _MOST_ROWS} more rows; --format csv has all.",
                "quiet",
                "indented",
            )
    if scope.constraints and sum(map(len, (leading.total or {}).values())) > _MOST_CHARACTERS:
        where = "`explain` of a word shows its f_w, and --format json has the sum."
        yield Line(f"The {kind} error is long: {where}", "quiet", "indented")
    elif leading.total or leading.by_family:
        title = (
            "Leading strong error"
            if kind == "strong"
            else "Leading weak error, on an observable phi"
            + (", summed over the indices" if leading.by_family else "")
        )
        columns = ["component", "error"] if kind == "strong" else ["derivative", "its coefficient"]
        yield from (
            GAP,
            Grid(title, columns, component_rows(leading.by_family or leading.total or {}, scope)),
        )
    yield GAP


def _leading_report(name: str, result: LeadingErrors) -> Report:
    digits = BRIEF if result.rounded else None
    found = {"strong": result.strong, "weak": result.weak}
    kinds = {
        kind: in_text(kind, x, result.scope, digits) if x else None for kind, x in found.items()
    }
    on_observable = (
        None if result.on_observable is None else _sum_text(result.on_observable, digits)
    )
    formulas = {"observable": on_observable}
    sheet: list[Grid | Line] = [
        Line(f"The leading errors of {name}", kind="heading"),
        Line("Each is that of one step: numerical minus exact.", "quiet"),
        GAP,
    ]
    records: list[Record] = []
    document: dict[str, object] = {"name": name}
    for kind, leading in kinds.items():
        if leading is None:
            document[kind] = None
            continue
        # Without randomness, the weak table of words would only repeat the strong one.
        if kind == "strong" or leading.total or not result.scope.deterministic:
            sheet += _leading_sheet(kind, leading, result.scope)
        words = [{"word": spelled(word), "error": error} for word, error in leading.words.items()]
        document[kind] = {
            **(order_record(leading.order) or {}),
            "terms": words,
            "error": leading.total,
        }
        records += [{"kind": kind, **record} for record in words]
        records += [{"kind": kind, "term": x, "error": f} for x, f in (leading.total or {}).items()]
        terms = leading.total or {spelled(word): error for word, error in leading.words.items()}
        formulas |= {f"{kind}: {label}": error for label, error in terms.items()}
    texts = (t for x in kinds.values() if x for pair in (x.by_family or {}).items() for t in pair)
    sheet += [block for note in index_note(result.scope, texts) for block in (note, GAP)]
    sheet += multiplier_legend(result.scope)
    sheet += legend(result.letters[:_MOST_ROWS], result.scope)
    document["letters"] = letter_records(result.letters)
    document |= {"multipliers": multiplier_texts(result.scope)} if result.scope.multipliers else {}
    if result.observable is not None:
        observed = notation.text(result.observable)
        document["observable"] = {"expression": observed, "error": on_observable}
        records.append({"kind": "observable", "term": observed, "error": on_observable})
        error = abbreviated(on_observable or "none", result.scope)
        sheet.append(Grid(f"Leading weak error of {observed}", [""], [[math(error)]]))
        if error == "0":
            sheet.append(Line("Its error begins at a higher weight.", "quiet", "indented"))
    return Report(sheet, ["kind", "word", "term", "error"], records, document, formulas)


def report(result: Explanation) -> Report:
    if result.word:
        return _word_report(result.name, result.word)
    assert result.leading
    return _leading_report(result.name, result.leading)
