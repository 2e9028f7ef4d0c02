"""The report and the picture of `rank`."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import cycle
from typing import TYPE_CHECKING

from wordcheck.analysis.rank.ranking import Ranked, Ranking
from wordcheck.errors import listed
from wordcheck.report.formats.data import Record, plain_number
from wordcheck.report.formats.figure import COLOURS, new_figure, plain
from wordcheck.report.formats.output import Report
from wordcheck.report.formats.sheet import GAP, Cell, Grid, Line, counted
from wordcheck.report.merits import HEADINGS, merit_columns, merit_record, merit_remarks
from wordcheck.report.verdict import order_text

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_ROWS, _CURVES, _WIDTH = 36, 12, 80
# Where a row would not fit on a line, these give way, from the first.
_DISPENSABLE = ("generalized", "gradients", "effective", "density", "efficiency", "error")


def _measured(ranked: Ranked) -> dict[str, object]:
    return (
        {"steps": ranked.measured.steps, "work": plain_number(ranked.work)}
        if ranked.measured
        else {}
    )


def _record(ranked: Ranked, key: str) -> Record:
    record = {key: ranked.name, **merit_record(ranked.merits)}
    record |= _measured(ranked)
    if key == "name":
        return record
    return record | {
        "same": ranked.same,
        "shifts": [_record(shift, key) for shift in ranked.shifts],
    }


def _by_order(methods: Sequence[Ranked]) -> dict[Fraction, list[Ranked]]:
    orders = sorted({ranked.merits.weak.order for ranked in methods}, reverse=True)
    return {p: [ranked for ranked in methods if ranked.merits.weak.order == p] for p in orders}


def _shown(result: Ranking) -> Sequence[Ranked]:
    """Of too many methods, the best of each order."""
    most = _ROWS // 2 if result.strings else _ROWS
    if result.goal:
        return result.methods[:most]
    groups = _by_order(result.methods).values()
    ranks = {ranked.name: k for group in groups for k, ranked in enumerate(group)}
    chosen = sorted(ranks, key=ranks.__getitem__)[:most]
    return [ranked for ranked in result.methods if ranked.name in chosen]


def _columns(result: Ranking, shown: Sequence[Ranked]) -> dict[str, list[str]]:
    found = merit_columns([ranked.merits for ranked in shown], result.scope.deterministic)
    short = {"high friction": "high fr.", "error at equal cost": "error"}
    columns = {"sequence" if result.strings else "method": [ranked.name for ranked in shown]}
    columns |= {short.get(name, name): texts for name, texts in found.items()}
    if result.goal:
        columns = {name: x for name, x in columns.items() if name not in _DISPENSABLE}
        columns |= {
            key: [str(_measured(x)[key] or "-") for x in shown] for key in ("steps", "work")
        }
    for name in _DISPENSABLE:
        if sum(max(map(len, [heading, *x])) + 2 for heading, x in columns.items()) > _WIDTH:
            columns.pop(name, None)
    return columns


def _verdict(result: Ranking) -> Line:
    """Which order is best depends on the accuracy, so without one there is no single winner."""
    first, groups = result.methods[0], _by_order(result.methods)
    if result.goal and first.work is None:
        return Line("No method was seen to reach this accuracy", "unsure", "verdict")
    if result.goal:
        text = (
            f"{first.name} comes first, with {counted(first.work or 0, 'force evaluation')} "
            "as measured"
        )
    elif len(groups) == 1:
        text = f"{first.name} comes first"
    elif result.scope.deterministic:
        text = "The best of each order: " + "; ".join(
            f"{order_text(x[0].merits.weak)}, {x[0].name}" for x in groups.values()
        )
    else:
        (p, best), *lower = ((p, x[0].name) for p, x in groups.items())
        text = f"{best} comes first at weak order {p}" + "".join(f", {x} at {q}" for q, x in lower)
    return Line(text, "good", "verdict")


def _sheet(result: Ranking) -> Iterator[Grid | Line]:
    if not result.methods:
        yield Line(
            "No method fits; --stages tries strings of the system's parts.", "unsure", "verdict"
        )
        return
    columns = _columns(result, shown := _shown(result))
    long = {"high fr.": "high friction", "error": "error at equal cost"}
    remarks = [merit_remarks([long.get(name, name) for name in columns])]
    if result.goal:
        remarks.append(
            f"Steps and work are measured: they reach the error {result.goal[0]:g} at time "
            f"{result.goal[1]:g} on the system's example. Work is in force evaluations."
        )
        remarks += (
            ["A dash is for a run that would be too long."] if "-" in columns["steps"] else []
        )
    elif result.scope.deterministic and len(_by_order(shown)) > 1:
        remarks.append("--accuracy compares different orders.")
    if len(shown) < len(result.methods):
        remarks.append(f"--format csv lists {len(result.methods) - len(shown)} more.")
    rows = [
        [Cell(name, "words"), *map(Cell, rest)]
        for name, *rest in zip(*columns.values(), strict=True)
    ]
    yield Grid("", [*columns], rows)
    yield Line(" ".join(filter(None, [*remarks, *result.notes])), "quiet", "indented")
    groups = {
        x.name: [*x.same, *(name for y in x.shifts for name in (y.name, *y.same))] for x in shown
    }
    if members := [
        [Cell(x, "words"), Cell(listed(names, 8), "words")] for x, names in groups.items() if names
    ]:
        title = "Each row stands for these too, which are the same map or cyclic shifts"
        yield from (GAP, Grid(title, ["", ""], members))
    yield from (GAP, _verdict(result))


def report(result: Ranking) -> Report:
    key = "sequence" if result.strings else "name"
    rows = [
        {
            "rank": rank,
            key: name,
            **merit_record(member.merits),
            **(_measured(ranked) if member is ranked else {}),
        }
        for rank, ranked in enumerate(result.methods, 1)
        for member in (ranked, *ranked.shifts)
        for name in (member.name, *member.same)
    ]
    document = {
        "methods": [_record(ranked, key) for ranked in result.methods],
        "notes": result.notes,
    }
    return Report(
        [*_sheet(result)],
        ["rank", key, *HEADINGS, *(["steps", "work"] if result.goal else [])],
        rows,
        document,
    )


def _curve(ranked: Ranked) -> list[tuple[float, float]]:
    """The work and the error of its runs, or else of its leading error."""
    efficiency, order = ranked.merits.efficiency, float(ranked.merits.weak.order)
    if ranked.measured:
        runs = ranked.measured.errors.items() if efficiency.cost.total else ()
        return [(n * float(efficiency.cost.total or 0), x) for n, x in runs if 0 < x < 1]
    size = efficiency.error_at_equal_cost
    return [(n, size / n**order) for n in (5.0, 100.0)] if size else []


def draw(result: Ranking) -> "Figure":
    """Of each order, the first few methods."""
    groups = _by_order([*filter(_curve, result.methods)]).values()
    chosen = [ranked for group in groups for ranked in group[: max(1, _CURVES // len(groups))]]
    figure = new_figure(7.5, 4.6)
    axes = figure.subplots()
    for k, (ranked, colour) in enumerate(zip(chosen, cycle(COLOURS))):
        style = ("." if result.goal else "") + ("-" if k < len(COLOURS) else "--")
        label = f"{plain(ranked.name)} ({ranked.merits.weak.order})"
        axes.loglog(*zip(*_curve(ranked), strict=True), style, color=colour, label=label)
    if result.goal:
        axes.axhline(result.goal[0], color="0.3", linestyle=":", linewidth=1)
        axes.set(xlabel="force evaluations", ylabel=f"measured error at time {result.goal[1]:g}")
    else:
        axes.set(
            xlabel="force evaluations in unit time", ylabel="leading global error", xlim=(5, 100)
        )
    axes.grid(color="0.85", linewidth=0.5)
    if chosen:
        axes.set_ylim(max(1e-16, axes.get_ylim()[0]), min(1.0, axes.get_ylim()[1]))
        figure.legend(loc="outside right upper", title="method (order)", fontsize=9)
    return figure
