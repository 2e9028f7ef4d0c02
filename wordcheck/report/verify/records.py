"""A verdict as the rows of its CSV and as its JSON."""

from collections.abc import Iterator

from wordcheck.analysis.verify.verdict import Claim, Condition, Verification
from wordcheck.engine.orders.order import KINDS
from wordcheck.report import verdict
from wordcheck.report.formats.data import Record, spelled

CONDITION_COLUMNS = (
    *("method", "kind", "weight", "word", "status"),
    *("numerical", "exact", "mean_error", "mean_square_error"),
)
COLUMNS = (*CONDITION_COLUMNS, "file")


def condition_record(condition: Condition) -> dict[str, object]:
    fields = {column: getattr(condition, column) for column in CONDITION_COLUMNS[1:]}
    return fields | {"word": spelled(condition.word)}


def csv_records(result: Verification) -> Iterator[Record]:
    for condition in result.conditions:
        yield {"method": result.name, **condition_record(condition), "file": result.file}


def _claim_record(claim: Claim) -> Record:
    record = {key: getattr(claim, key) for key in ("kind", "order", "outcome", "file", "line")}
    if claim.kind in KINDS:
        return record
    order = claim.entries if claim.kind == "generalized" else claim.claimed
    return record | {"order": order, "of": claim.of, "found": claim.found}


def _other_records(result: Verification) -> Record:
    records: dict[str, object] = {}
    if program := result.grounds.method.recognised:
        records["recognised"] = {
            k: getattr(program, k) for k in ("sequence", "friction", "temperature", "findings")
        }
    if result.generality.open:
        records["least_dimension"] = result.generality.witnesses
    if result.generality.obstacle:
        records["not_general_since"] = result.generality.obstacle
    if generalized := result.generalized:
        records["generalized"] = {"orders": generalized.orders, "sharp": generalized.sharp}
    if effective := result.effective:
        processor = [{"bracket": bracket, "coefficient": c} for bracket, c in effective.processor]
        records["effective"] = {
            "order": effective.order,
            "sharp": effective.sharp,
            "processor": processor,
        }
    return records


def notes_of(result: Verification) -> list[str]:
    """List the notes of the verdict, and why its tables were cut short if they were."""
    cut_short = result.tables.cut_short if result.tables else None
    return [*result.notes, cut_short] if cut_short else [*result.notes]


def json_record(result: Verification) -> Record:
    conditions = [*map(condition_record, result.conditions)]
    return {
        "name": result.name,
        "file": result.file,
        "strong": verdict.order_record(result.strong),
        "weak": verdict.order_record(result.weak),
        "every_dimension": result.every_dimension,
        **_other_records(result),
        "claims": [*map(_claim_record, result.claims)],
        "notes": notes_of(result),
        "concerns": (*result.concerns, *result.wrong_sums, *result.caveats),
        "exact_parts": result.exact_parts,
        "assumptions": result.assumptions,
        "timed_out": result.timed_out,
        "given_up": result.given_up,
        "decided_by": {
            k: {str(w): x for w, x in by.items()} for k, by in result.decided_by.items()
        },
        "conditions": conditions,
    }
