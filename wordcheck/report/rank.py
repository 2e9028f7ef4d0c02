"""The report and the picture of `rank`."""

from collections.abc import Iterator
from itertools import cycle
from typing import TYPE_CHECKING

from wordcheck.analysis.rank.ranking import Ranked, Ranking
from wordcheck.report.formats.data import Record
from wordcheck.report.formats.figure import COLOURS, new_figure, plain
from wordcheck.report.formats.output import Report
from wordcheck.report.formats.sheet import GAP, Cell, Grid, Line
from wordcheck.report.merits import HEADINGS, merit_columns, merit_record, merit_remarks

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_ROWS, _CURVES = 40, 12


def _record(ranked: Ranked, key: str) -> Record:
    record = {key: ranked.name, **merit_record(ranked.merits)}
    if key == "name":
        return record
    return record | {
        "same": ranked.same,
        "shifts": [_record(shift, key) for shift in ranked.shifts],
    }


def _sheet(result: Ranking) -> Iterator[Grid | Line]:
    if not result.methods:
        yield Line(
            "No method fits; --stages tries strings of the system's parts.", "unsure", "verdict"
        )
        return
    shown, deterministic = result.methods[:_ROWS], result.scope.deterministic
    columns = merit_columns([ranked.merits for ranked in shown], deterministic)
    remarks = [merit_remarks(columns)]
    if not deterministic:
        columns = {
            {"high friction": "high fr.", "error at equal cost": "error"}.get(k, k): x
            for k, x in columns.items()
        }
    if result.strings:
        columns["group"] = [
            str(sum(1 + len(x.same) for x in (ranked, *ranked.shifts))) for ranked in shown
        ]
        remarks.append(
            f"The {result.strings} strings are grouped if they are one map or cyclic shifts. "
            "Each row is the best of its group; --format csv lists them all."
        )
    elif len(shown) < len(result.methods):
        remarks.append(f"--format csv lists {len(result.methods) - len(shown)} more.")
    rows = [
        [Cell(ranked.name, "words"), *(Cell(x[k]) for x in columns.values())]
        for k, ranked in enumerate(shown)
    ]
    yield Grid("", ["sequence" if result.strings else "method", *columns], rows)
    yield Line(" ".join(filter(None, [*remarks, *result.notes])), "quiet", "indented")
    yield from (GAP, Line(f"{shown[0].name} comes first", "good", "verdict"))


def report(result: Ranking) -> Report:
    key = "sequence" if result.strings else "name"
    rows = [
        {"rank": rank, key: name, **merit_record(member.merits)}
        for rank, ranked in enumerate(result.methods, 1)
        for member in (ranked, *ranked.shifts)
        for name in (member.name, *member.same)
    ]
    document = {
        "methods": [_record(ranked, key) for ranked in result.methods],
        "notes": result.notes,
    }
    return Report([*_sheet(result)], ["rank", key, *HEADINGS], rows, document)


def draw(result: Ranking) -> "Figure":
    """Of each order, the first few methods."""
    known = [ranked for ranked in result.methods if ranked.merits.efficiency.error_at_equal_cost]
    orders = {ranked.merits.weak.order for ranked in known}
    by_order = (
        [ranked for ranked in known if ranked.merits.weak.order == p]
        for p in sorted(orders, reverse=True)
    )
    chosen = [ranked for group in by_order for ranked in group[: max(1, _CURVES // len(orders))]]
    figure = new_figure(7.5, 4.6)
    axes, efforts = figure.subplots(), (5.0, 100.0)
    for k, (ranked, colour) in enumerate(zip(chosen, cycle(COLOURS))):
        size, order = ranked.merits.efficiency.error_at_equal_cost or 0, ranked.merits.weak.order
        errors = [size / n ** float(order) for n in efforts]
        style = "-" if k < len(COLOURS) else "--"
        axes.loglog(efforts, errors, style, color=colour, label=f"{plain(ranked.name)} ({order})")
    axes.set(xlabel="force evaluations in unit time", ylabel="leading global error", xlim=efforts)
    axes.grid(color="0.85", linewidth=0.5)
    if chosen:
        axes.set_ylim(max(1e-16, axes.get_ylim()[0]), min(1.0, axes.get_ylim()[1]))
        figure.legend(loc="outside right upper", title="method (order)", fontsize=9)
    return figure
