"""The report of `verify`: what was checked, the tables, the orders, and last the verdict."""

from collections.abc import Sequence
from copy import deepcopy
from functools import partial

from wordcheck.analysis.scope import digits_for
from wordcheck.analysis.verify.tables import Listing, Tables
from wordcheck.analysis.verify.verdict import Condition, Verification
from wordcheck.deferred import evolved, later
from wordcheck.engine.orders.order import Kind
from wordcheck.report import verdict
from wordcheck.report.formats.data import spelled
from wordcheck.report.formats.output import Report
from wordcheck.report.formats.sheet import GAP, Grid, Line, Sheet
from wordcheck.report.verify.brackets import bracket_tables
from wordcheck.report.verify.equation import equation_blocks
from wordcheck.report.verify.notation import Glossary, words_paragraph
from wordcheck.report.verify.orders import order_lines
from wordcheck.report.verify.records import COLUMNS, csv_records, json_record
from wordcheck.report.verify.rows import condition_of
from wordcheck.report.verify.sample import DETAILS, Detail
from wordcheck.report.verify.step import step_lines
from wordcheck.report.verify.tables import word_tables

_SCREEN = 75  # lines, at 80 columns


def _what_was_checked(result: Verification, glossary: Glossary) -> Sheet:
    method, scope = result.grounds.method, result.grounds.scope
    heading = f"Method {result.name}" + (f" ({result.file})" if result.file else "")
    blocks: list[Grid | Line] = [Line(heading, kind="heading"), GAP]
    if method.recognised:
        blocks += [Line(method.recognised.sentence), GAP]
    blocks += equation_blocks(method, scope)
    blocks += step_lines(method, scope, glossary)
    return [*blocks, GAP, words_paragraph(), GAP]


def _height(blocks: Sheet) -> int:
    from wordcheck.report.formats.terminal import render  # only a sheet needs rich

    return render(blocks, colour=False, width=80).count("\n")


def sheet(result: Verification, is_rejected: bool = False) -> Sheet:
    """Lay out a verdict. It `is_rejected` if the command fails on it whatever it claims.

    Unless more is asked for, the tables have as many rows as let it fit on a screen, and a method
    without randomness gets its leading error in brackets in place of its words.
    """
    tables, method = result.tables, result.grounds.method
    assert tables
    is_rejected = is_rejected or bool(result.findings)
    is_default = tables.listing == Listing()
    brackets = tables.commutators() if method.deterministic and is_default else None
    kinds = () if brackets else tables.kinds[: 1 if method.deterministic else 2]
    conditions = _conditions(result, tables, kinds)
    glossary = Glossary(result.grounds)
    above = _what_was_checked(result, glossary)
    below = [*order_lines(result, conditions, bool(brackets)), GAP]
    below.append(verdict.summary(result, is_rejected))

    def tables_with(detail: Detail) -> Sheet:
        defined = deepcopy(glossary)  # what a rejected attempt has defined does not count
        if brackets:
            return bracket_tables(result, brackets, detail.failing_rows, is_rejected, defined)
        return [*word_tables(result, conditions, detail, is_rejected, defined)]

    middle = tables_with(DETAILS[0])
    # Measuring means drawing. Under a time limit, a sheet without tables is made at every weight.
    if is_default and middle:
        room = _SCREEN - _height([*above, *below])
        for detail in DETAILS[1:]:
            if _height(middle) <= room:
                break
            middle = tables_with(detail)
    return [*above, *middle, *below]


def _conditions(
    result: Verification, tables: Tables, kinds: Sequence[Kind]
) -> tuple[Condition, ...]:
    method, digits = result.grounds.method, digits_for(result.grounds.method)
    return tuple(condition_of(row, digits, method.deterministic) for row in tables.rows(kinds))


def with_tables(result: Verification, tables: Tables) -> Verification:
    """The same verdict, to be shown with these tables."""
    conditions = later(partial(_conditions, result, tables, tables.kinds))
    return evolved(result, tables=tables, conditions=conditions)


def report(result: Verification) -> Report:
    """Each part is made only when it is read, since the table of all words may be huge."""

    def errors() -> dict[str, str | None]:
        return {
            f"{c.kind}: {spelled(c.word)}": f"{c.numerical} - ({c.exact})"
            for c in result.conditions
        }

    return Report(
        later(partial(sheet, result)),
        COLUMNS,
        later(lambda: [*csv_records(result)]),
        later(partial(json_record, result)),
        later(errors),
        summary=later(lambda: verdict.summary(result).text),
    )
