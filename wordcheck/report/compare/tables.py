"""The report of `compare`."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import NamedTuple

from wordcheck.algebra.numbers import printing
from wordcheck.algebra.words.alphabet import weight_of
from wordcheck.analysis.compare.comparison import Comparison, Contestant, WordRow
from wordcheck.analysis.compare.differences import Difference
from wordcheck.analysis.scope import BRIEF
from wordcheck.analysis.verify.verdict import Condition
from wordcheck.deferred import later
from wordcheck.report.folding import Entries, Folder
from wordcheck.report.formats.data import Record, spelled
from wordcheck.report.formats.output import Report
from wordcheck.report.formats.sheet import GAP, TIE, Cell, Grid, Line, Tone, math, ranges_text
from wordcheck.report.merits import (
    merit_columns,
    merit_headings,
    merit_record,
    merit_remarks,
    size_text,
)
from wordcheck.report.moments import moment_record
from wordcheck.report.verdict import order_record, word_list
from wordcheck.report.verify.records import CONDITION_COLUMNS as COLUMNS
from wordcheck.report.verify.records import condition_record
from wordcheck.report.verify.rows import condition_of
from wordcheck.report.verify.tables import shortened

_MOST_ROWS, _MOST_BRACKETS = 24, 16
# A coefficient that misses is not red, since it does not make the command fail.
_TONES: Mapping[str, Tone] = {"satisfied": "good", "rounded": "unsure", "cancels": "unsure"}


class _WordText(NamedTuple):
    """One word in all the methods, as text."""

    word: tuple[str, ...]
    weight: Fraction
    differs: bool
    conditions: Sequence[Condition]
    moments: Sequence[Mapping[str, str | None]]


def _printed(row: WordRow, result: Comparison) -> _WordText:
    pairs = [*zip(row.entries, result.methods, strict=True)]
    conditions = [condition_of(e.row, m.digits, result.scope.deterministic) for e, m in pairs]
    return _WordText(
        row.word,
        row.weight,
        row.differs,
        conditions,
        [moment_record(e.moments, m.digits) for e, m in pairs],
    )


def _summary(result: Comparison) -> Iterator[Grid | Line]:
    """A column for each method, since there are more figures than methods as a rule."""
    methods, plain = result.methods, result.scope.deterministic
    columns, headings = merit_columns([m.merits for m in methods], plain), merit_headings(plain)
    figures = {headings[key]: texts for key, texts in columns.items()}
    remarks = merit_remarks(columns)
    strong_errors = [size_text(m.strong_error) for m in methods]
    if plain:
        figures["leading error"] = strong_errors
        remarks.append("Leading error: the 2-norm of its coefficients in words, at h = 1.")
    else:
        figures["strong error"] = strong_errors
        figures["weak error"] = [size_text(m.weak_error) for m in methods]
        remarks.append("Strong and weak error: the size of the leading local error, at h = 1.")
    if result.scope.indices:
        remarks.append(f"The sizes of errors are for {ranges_text(result.scope.indices)}.")
    for part in sorted({part for m in methods for part in m.stages}):
        figures[f"stages of {part}"] = [str(m.stages.get(part, 0)) for m in methods]
    remarks.append("Stages are counted with neighbours merged, across steps too.")
    rows = [[Cell(label), *map(Cell, texts)] for label, texts in figures.items()]
    yield Grid(
        "Orders, cost and size of the leading error", ["", *(m.name for m in methods)], rows, keys=1
    )
    yield Line(" ".join(remarks), "quiet", "indented")
    orders = {m.weak.order for m in methods}
    if {"efficiency", "error_at_equal_cost"} & {*columns} and len(orders) > 1:
        advice = " `rank --accuracy` measures the work." if plain else ""
        yield Line(f"The figures of different orders cannot be compared.{advice}", "unsure")


def _brackets(result: Comparison) -> Iterator[Grid | Line]:
    """The largest terms of each leading error. A solver's letter is that of its own method."""
    methods, errors = result.methods, [m.brackets() for m in result.methods]
    every = dict.fromkeys(x for terms in errors for x in terms)
    largest = {x for terms in errors for x in [*terms][: max(3, _MOST_BRACKETS // len(methods))]}
    weights = (math(m.weak.local if m.weak.sharp else "-") for m in methods)
    rows = [
        [
            math(x),
            *(math(printing.number(terms[x], BRIEF) if x in terms else "") for terms in errors),
        ]
        for x in every
        if x in largest
    ]
    if rows:
        columns = ["bracket", *(m.name for m in methods)]
        yield Grid("Leading errors", columns, [[Cell("weight"), *weights], *rows])
        more = (
            f"There are {len(every) - len(rows)} smaller terms. " if every.keys() - largest else ""
        )
        yield from (Line(f"{more}--max-weight lists the words.", "quiet", "indented"), GAP)


def _sheet(result: Comparison, rows: Sequence[_WordText]) -> list[Grid | Line]:
    tables: list[Grid | Line] = []
    if result.scope.deterministic and not result.deep:
        tables += _brackets(result)
    elif rows and (result.deep or any(row.differs for row in rows)):
        tables += (*_tables(result, rows), GAP)
    return [*_summary(result), GAP, *tables, *_conclusions(result)]


def _grouped(rows: Sequence[tuple[_WordText, Entries]], folder: Folder) -> Iterator[list[Cell]]:
    for weight in dict.fromkeys(row.weight for row, _ in rows):
        groups = folder.group((row.word, entries) for row, entries in rows if row.weight == weight)
        for k, (words, entries) in enumerate(groups):
            yield [math("" if k else weight), Cell(", ".join(words), "words"), *entries]


def _coefficients(row: _WordText) -> Entries:
    conditions = row.conditions
    cells = (
        replace(shortened(c._brief[0]), tone=_TONES.get(c.status, "plain")) for c in conditions
    )
    holds = all(c.status in ("satisfied", "rounded") for c in conditions)
    verdict = (
        Cell("exact", "mark", "good")
        if holds
        else Cell("differ", tone="unsure")
        if row.differs
        else Cell("both miss" if len(conditions) == 2 else "all miss", tone="quiet")
    )
    return math(conditions[0].exact), *cells, verdict


def _errors(row: _WordText) -> Entries:
    pairs = (
        (math(c._brief[1]), m["correlation"])
        for c, m in zip(row.conditions, row.moments, strict=True)
    )
    return tuple(cell for error, r in pairs for cell in (error, shortened(r) if r else Cell("-")))


def _tables(result: Comparison, rows: Sequence[_WordText]) -> Iterator[Grid | Line]:
    folder, names = Folder(result.scope), [method.name for method in result.methods]

    if len(rows) > 6 * _MOST_ROWS or (len(rows) > 2 * _MOST_ROWS and not result.deep):
        rows = [row for row in rows if row.differs][:_MOST_ROWS]
    grid = list(_grouped([(row, _coefficients(row)) for row in rows], folder))
    yield Grid("Coefficients", ["weight", "word", "exact", *names, ""], grid, keys=2)
    if len(rows) < len(result.rows):
        note = (
            f"Of {len(result.rows)} words, the first {len(rows)} that differ; --format csv has all."
        )
        yield Line(note, "quiet", "indented")
    wrong = [r for r in rows if any(c.status in ("violated", "cancels") for c in r.conditions)]
    if wrong and not result.scope.deterministic:
        lines = []
        for weight, words, *cells in _grouped([(row, _errors(row)) for row in wrong], folder):
            for k, name in enumerate(names):
                lines.append(
                    [
                        *([Cell()] * 2 if k else [weight, words]),
                        Cell(name),
                        *cells[2 * k : 2 * k + 2],
                    ]
                )
        columns = ["weight", "word", "method", "E error^2", "correlation"]
        yield from (
            GAP,
            Grid("Errors at h = 1, and correlation with the exact coefficient", columns, lines),
        )


def _conclusions(result: Comparison) -> Iterator[Line]:
    pathwise, in_the_mean = result.pathwise, result.in_the_mean
    rounded = ", to the digits of the tables" if any(m.digits for m in result.methods) else ""

    def as_far(found: Difference) -> str:
        return f"as far as was looked: up to weight {weight_of(found.agree_to)}{rounded}"

    if result.one_map:
        yield Line("They are the same map: each runs the same flows in the same order.", "good")
    elif pathwise and not pathwise.words and not in_the_mean.words:
        weight = weight_of(pathwise.agree_to)
        # Orders and errors are found whatever the depth, and may show a difference beyond it.
        if len({(m.weak.order, f"{m.weak_error or 0:.6g}") for m in result.methods}) > 1:
            yield Line(f"They agree up to weight {weight}, and differ beyond it.")
        else:
            looked = f"As far as was looked, up to weight {weight}{rounded}"
            yield Line(f"{looked}, they are the same map.", "good")
    else:
        if pathwise and pathwise.words:
            yield Line(
                f"The coefficients first differ at {word_list(pathwise.words, result.scope, TIE)}."
            )
        if in_the_mean.words and not result.scope.deterministic:
            yield Line(
                f"The means first differ at {word_list(in_the_mean.words, result.scope, TIE)}."
            )
        elif not result.scope.deterministic:
            yield Line(f"The means agree, so a step has the same law, {as_far(in_the_mean)}.")
    yield from map(Line, result.notes)


def _method_record(method: Contestant) -> Record:
    figures = merit_record(method.merits)
    keys = ("name", "file", "strong", "weak", "strong_error", "weak_error", "stages")
    return (
        {key: getattr(method, key) for key in keys}
        | figures
        | {
            "strong": order_record(method.strong),
            "weak": order_record(method.weak),
        }
    )


def report(result: Comparison) -> Report:
    rows = [_printed(row, result) for row in result.rows]
    records: list[Record] = []
    words = []
    for row in rows:
        entries = [
            {"method": name, **condition_record(condition), **moments}
            for name, condition, moments in zip(
                result.names, row.conditions, row.moments, strict=True
            )
        ]
        records += [entry | {"differs": row.differs} for entry in entries]
        words.append(
            {
                "weight": row.weight,
                "word": spelled(row.word),
                "differs": row.differs,
                "methods": entries,
            }
        )
    document = {
        "methods": [*map(_method_record, result.methods)],
        "first_difference": {
            "strong": [*map(spelled, result.pathwise.words if result.pathwise else ())],
            "weak": [*map(spelled, result.in_the_mean.words)],
        },
        "agree_to_weight": {
            "strong": result.pathwise and weight_of(result.pathwise.agree_to),
            "weak": weight_of(result.in_the_mean.agree_to),
        },
        "notes": result.notes,
        "words": words,
    }
    more = ["variance_numerical", "variance_exact", "covariance", "correlation", "differs"]
    formulas = {f"{r['method']}: {r['word']}": str(r["numerical"]) for r in records}
    sheet = later(partial(_sheet, result, rows))
    return Report(sheet, [*COLUMNS, *more], records, document, formulas)
