"""The output of `verify` for many methods, written as they are finished."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any

from wordcheck.errors import InputError
from wordcheck.reading.yaml.document import printable
from wordcheck.report.formats.data import as_csv, as_json
from wordcheck.report.formats.output import render_sheet
from wordcheck.report.formats.sheet import GAP, Line
from wordcheck.report.verify import summary
from wordcheck.report.verify.entry import CI_FORMS, VerdictEntry
from wordcheck.report.verify.records import COLUMNS


def stream(outcomes: Iterable[VerdictEntry | InputError], form: str, quiet: bool) -> Iterator[str]:
    if form in CI_FORMS:
        from wordcheck.report.verify import ci

        if form == "junit":
            yield ci.junit(list(outcomes))
        else:
            yield from (line for outcome in outcomes for line in ci.github(outcome))
    elif form == "json":
        yield _json(list(outcomes), lambda entry: entry.body)
    elif form == "csv":
        entries = (outcome for outcome in outcomes if isinstance(outcome, VerdictEntry))
        yield from (as_csv(COLUMNS, entry.body, header=not k) for k, entry in enumerate(entries))
    else:
        yield from _sheets(outcomes, form, quiet)


def summarised(outcomes: Iterable[VerdictEntry | InputError], form: str) -> Iterator[str]:
    """Write one row for each method. The formats for CI have just that in any case."""
    if form in CI_FORMS:
        yield from stream(outcomes, form, quiet=True)
    elif form == "json":
        yield _json(list(outcomes), summary.summary_record)
    elif form == "csv":
        for k, outcome in enumerate(outcomes):
            yield as_csv(summary.COLUMNS, [summary.summary_record(outcome)], header=not k)
    else:
        yield render_sheet([summary.summary_table(list(outcomes))], form)


def _json(outcomes: list[VerdictEntry | InputError], record: Callable[[VerdictEntry], Any]) -> str:
    results = [record(outcome) for outcome in outcomes if isinstance(outcome, VerdictEntry)]
    errors = [
        {"file": e.file, "line": e.line, "message": e.cause}
        for e in outcomes
        if isinstance(e, InputError)
    ]
    return as_json({"results": results, "errors": errors})


def _sheets(outcomes: Iterable[VerdictEntry | InputError], form: str, quiet: bool) -> Iterator[str]:
    verdicts: list[Line] = []
    follows_tables = False
    for outcome in outcomes:
        if isinstance(outcome, InputError):
            verdicts.append(
                Line(f"{printable(outcome.file or 'input')}: not analysed", "bad", "verdict")
            )
            continue
        verdicts.append(outcome.summary)
        if outcome.body and follows_tables:
            yield render_sheet([GAP], form)
        yield render_sheet(outcome.body or [outcome.summary], form)
        follows_tables = bool(outcome.body)
    if len(verdicts) > 1 and form == "table" and not quiet:
        yield render_sheet([GAP, Line("Summary", kind="heading"), *verdicts], form)
