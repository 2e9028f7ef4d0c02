"""One method's share of the output of `verify`, as plain data that can leave a worker process."""

from collections.abc import Mapping, Sequence
from typing import Any, Literal, NamedTuple

from wordcheck.analysis.verify.concerns import checks_nothing
from wordcheck.analysis.verify.tables import Listing, Tables
from wordcheck.analysis.verify.verdict import Claim, Verification
from wordcheck.analysis.verify.verification import ended_early
from wordcheck.deferred import evolved
from wordcheck.engine.orders.order import Kind, Order
from wordcheck.errors import InputError, Unfinished
from wordcheck.limits import LimitError, OutOfTime
from wordcheck.report.formats.sheet import Line
from wordcheck.report.verdict import summary, unmet_claims, unmet_sentence
from wordcheck.report.verify.records import csv_records, json_record, notes_of
from wordcheck.report.verify.report import sheet, with_tables

CI_FORMS = ("junit", "github")
# How the work on one file has ended. The first two are passes.
Ending = Literal["reached", "unclaimed", "missed", "rejected", "undecided", "error"]


class VerdictEntry(NamedTuple):
    """A verdict, as far as one format needs it."""

    name: str
    file: str
    summary: Line
    orders: Mapping[Kind, Order]  # without their words
    claims: tuple[Claim, ...]
    unmet: list[tuple[Claim, str]]  # the claims that are not reached, each with a sentence
    timed_out: bool
    notes: Sequence[str]  # only if something is amiss
    body: Any  # the sheet, the rows or the record
    is_rejected: bool  # whether it fails whatever it claims: for a slip, or under --strict


def ending_of(entry: VerdictEntry | InputError) -> Ending:
    if isinstance(entry, InputError):
        return "undecided" if isinstance(entry, Unfinished) else "error"
    outcomes = {claim.outcome for claim in entry.claims}
    if "missed" in outcomes:
        return "missed"
    if entry.is_rejected:
        return "rejected"
    if "undecided" in outcomes or entry.timed_out:
        return "undecided"
    return "reached" if outcomes else "unclaimed"


class Wanted(NamedTuple):
    """What the command line asks for."""

    form: str
    quiet: bool = False
    summary: bool = False
    strict: bool = False

    @property
    def needs_tables(self) -> bool:
        if self.summary or self.form in CI_FORMS:
            return False
        return self.form in ("csv", "json") or not self.quiet

    @property
    def needs_reasons(self) -> bool:
        """Whether the reason for a failure goes beside the output, which has no room for it."""
        return self.summary or self.form != "table"


def entry_of(result: Verification, listing: Listing, wanted: Wanted) -> VerdictEntry:
    """Prepare a verdict for one format. If time runs out, it has the tables made so far."""
    tables = Tables(result.grounds.shown, listing if wanted.needs_tables else Listing())
    tables.is_closed = result.timed_out
    try:
        return _entry(with_tables(result, tables), wanted)
    except (OutOfTime, LimitError) as cause:
        tables.is_closed = True
        return _entry(with_tables(ended_early(result, cause), tables), wanted)


def _proves_nothing(result: Verification) -> bool:
    return result.is_inconsistent or not result.claims or checks_nothing(result.grounds.method)


def _entry(result: Verification, wanted: Wanted) -> VerdictEntry:
    body: object = None
    if wanted.strict and not result.claims:
        result = evolved(
            result, concerns=(*result.concerns, "--strict needs a claim under `expect`")
        )
    is_rejected = bool(result.findings) or (wanted.strict and _proves_nothing(result))
    if wanted.needs_tables and wanted.form in ("csv", "json"):
        body = json_record(result) if wanted.form == "json" else [*csv_records(result)]
    elif wanted.needs_tables:
        body = sheet(result, is_rejected)
    unmet = [(c, unmet_sentence(label, c, result)) for label, c in unmet_claims(result)]
    is_explained = wanted.needs_reasons and (not result.ok or result.timed_out)
    notes = notes_of(result) if is_explained else ()
    return VerdictEntry(
        result.name,
        result.file,
        summary(result, is_rejected),
        {kind: evolved(order, words=()) for kind, order in result.orders.items()},
        result.claims,
        unmet,
        result.timed_out,
        notes,
        body,
        is_rejected,
    )
