"""`verify --summary`, which has one row for each method, and the count of passes and failures."""

from collections import Counter
from collections.abc import Sequence

from wordcheck.engine.orders.order import KINDS, Order
from wordcheck.errors import InputError
from wordcheck.reading.yaml.document import printable
from wordcheck.report.formats.data import Record
from wordcheck.report.formats.sheet import TIE, Cell, Grid
from wordcheck.report.verdict import order_text
from wordcheck.report.verify.entry import Ending, VerdictEntry, ending_of

COLUMNS = ("file", "method", "strong", "strong_sharp", "weak", "weak_sharp", "outcome")


def summary_record(entry: VerdictEntry | InputError) -> Record:
    """Make the row of a method. A file that gave no verdict has one too, without orders."""
    if isinstance(entry, InputError):
        return {"file": printable(entry.file or ""), "outcome": ending_of(entry)}
    record: dict[str, object] = {"file": entry.file, "method": entry.name}
    for kind in KINDS:
        order = entry.orders.get(kind)
        record[kind] = order and order.order
        record[f"{kind}_sharp"] = order and order.sharp
    return record | {"outcome": ending_of(entry)}


def _order_cell(order: Order | None) -> Cell:
    if order is None:
        return Cell("none", tone="quiet")
    text = order_text(order).replace(" ", TIE)
    if order.digits is not None:
        text += f" (conditions hold to{TIE}{order.digits}{TIE}digits)"
    return Cell(text)


def summary_table(entries: Sequence[VerdictEntry | InputError]) -> Grid:
    rows = []
    for entry in entries:
        file = Cell(printable(entry.file or ""))
        if isinstance(entry, InputError):
            rows.append([file, Cell(), Cell(), Cell(), Cell(ending_of(entry), "mark", "bad")])
        else:
            orders = [_order_cell(entry.orders.get(kind)) for kind in KINDS]
            # A cross beside "reached" would contradict it, as for a claim of order 0.
            tone = "unsure" if entry.summary.tone == "limiting" else entry.summary.tone
            outcome = Cell(ending_of(entry), "mark", tone)
            rows.append([file, Cell(entry.name), *orders, outcome])
    return Grid("", ["file", "method", "strong order", "weak order", "outcome"], rows)


def count_of(endings: Sequence[Ending]) -> str:
    """Count the passes and the failures, as in "3 passed, 1 failed"."""
    counts = Counter(endings)
    text = f"{counts['reached'] + counts['unclaimed']} passed"
    if counts["unclaimed"]:
        text += f" ({counts['unclaimed']} without a claim)"
    text += f", {counts['missed'] + counts['rejected']} failed"
    if counts["undecided"]:
        text += f", {counts['undecided']} undecided"
    if counts["error"]:
        text += f", {counts['error']} not analysed"
    return text
