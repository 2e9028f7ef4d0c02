"""The report and the picture of `simulate`."""

from collections.abc import Iterator
from dataclasses import asdict
from math import exp, log
from statistics import fmean

from wordcheck.analysis.simulate.results import Point, Simulation, Slope
from wordcheck.report.formats.data import Record
from wordcheck.report.formats.figure import COLOURS, Plot, new_figure, plain
from wordcheck.report.formats.output import Report
from wordcheck.report.formats.sheet import GAP, TIE, Cell, Grid, Line, Tone
from wordcheck.report.verdict import order_text

COLUMNS = ("method", "kind", "steps", "h", "error", "margin", "status", "lost")
_ADVICE = {
    "hidden": "Sampling noise hides the {}slope: take more --paths, or fewer --steps.",
    "unfitted": "Fewer than three points can be trusted for the {}slope: change --steps, --time "
    "or the example.",
    "vague": "The {}slope is too uncertain to tell orders apart: the points are noisy, or not yet "
    "on a line. Take more --paths, or other --steps.",
    "higher": "The {}slope is above the proved order: the leading error may be small or zero in "
    "this example. Try more --steps, or other values with --set.",
    "lower": "The {}slope is below the proved order: the steps may be too long, or the fields not "
    "smooth where the paths go. Try more --steps, or a shorter --time.",
}


def _kinds(result: Simulation) -> dict[str, Slope]:
    """By the word that goes before "error". Without randomness one error says it all."""
    if not result.strong_fit:
        return {"weak ": result.weak_fit}
    if result.deterministic:
        return {"": result.strong_fit} | (
            {"observable ": result.weak_fit} if result.observable else {}
        )
    return {"strong ": result.strong_fit, "weak ": result.weak_fit}


def _cells(point: Point) -> list[Cell]:
    text = "-" if point.error is None else f"{point.error:.2e}"
    if point.error and point.margin and point.status != "round-off":
        text += f" +- {max(point.margin / point.error, 0.01):.0%}"
    fitted = point.status == "fitted"
    return [
        Cell(text, tone="plain" if fitted else "quiet"),
        Cell("" if fitted else f"({point.status})", tone="quiet"),
    ]


def _table(result: Simulation) -> Grid:
    kinds, losses = _kinds(result), any(result.lost) and not result.deterministic
    columns = ["steps", "h", *(x for kind in kinds for x in (f"{kind}error", ""))]
    rows = [
        [Cell(str(n)), Cell(f"{result.weak_fit.points[k].h:.4g}")]
        + [cell for slope in kinds.values() for cell in _cells(slope.points[k])]
        + ([Cell(str(result.lost[k]))] if losses else [])
        for k, n in enumerate(result.plan.steps)
    ]
    columns += ["lost"] if losses else []
    used = [k for k in range(len(columns)) if any(row[k].text for row in rows)]
    title = f"{result.name}: errors at time {result.plan.time:g}"
    if not result.deterministic:
        title += f", from {result.plan.paths} paths with seed {result.plan.seed}"
    return Grid(title, [columns[k] for k in used], [[row[k] for k in used] for row in rows])


def _notes(result: Simulation) -> Iterator[Line]:
    kinds = _kinds(result)
    if result.example:
        values = (f"{name} = {value}".replace(" ", TIE) for name, value in result.example.items())
        yield Line(f"Example: {', '.join(values)}.", "quiet")
    if not result.deterministic:
        observed = result.observable or "each variable and its square, as one vector"
        meaning = "The strong error is the root mean square distance from the reference; the"
        yield Line(
            f"{meaning if result.strong_fit else 'The'} weak error is that of the mean of "
            f"{observed}. Each +- gives a 95% interval.",
            "quiet",
        )
    if result.cut_off:
        yield Line(
            "The formulas are a series that was cut off, and hold only for small gamma*h.", "unsure"
        )
    statuses = {point.status for slope in kinds.values() for point in slope.points}
    if statuses != {"fitted"}:
        yield Line("A point with a reason in parentheses is not fitted.", "quiet")
    if result.deterministic and "unstable" in statuses:
        yield Line("The solution blew up or left the domain of the formulas.", "unsure")
    elif any(result.lost):
        lost = f"At one step size, {max(result.lost)} or more of the {result.plan.paths} paths"
        yield Line(f"{lost} blew up or left the domain of the formulas.", "unsure")
        yield Line("The errors leave such paths out, which is a bias.", "unsure")
    elif "unstable" in statuses:
        yield Line("Paths blew up: some errors are far larger than the solution.", "unsure")
    for kind, slope in kinds.items():
        if slope.finding in _ADVICE:
            yield Line(_ADVICE[slope.finding].format(kind), "unsure")


def _verdict(kind: str, slope: Slope) -> Line:
    if slope.slope is not None and slope.interval:
        low, high = slope.interval
        found = f"slope {slope.slope:z.2f} (95% interval {low:z.2f} to {high:z.2f})"
    else:
        reasons = {
            "exact": "error is zero to round-off",
            "hidden": "slope hidden by sampling noise",
        }
        found = reasons.get(slope.finding, "slope not fitted")
    good = slope.finding == "agrees" or (slope.finding == "exact" and not slope.proved.sharp)
    tone: Tone = "good" if good else "unsure"
    return Line(f"{kind}{found}; proved order {order_text(slope.proved)}", tone, "verdict")


def _points(result: Simulation, slope: Slope) -> list[Record]:
    rows = zip(result.plan.steps, slope.points, result.lost, strict=True)
    return [{"steps": n, **asdict(point), "lost": lost} for n, point, lost in rows]


def report(result: Simulation) -> Report:
    verdicts = (_verdict(kind, slope) for kind, slope in _kinds(result).items())
    sheet: list[Grid | Line] = [_table(result), GAP, *_notes(result), GAP, *verdicts]
    document: dict[str, object] = {"name": result.name, **asdict(result.plan)}
    document |= {"example": dict(result.example), "observable": result.observable}
    records: list[Record] = []
    for kind, slope in (("strong", result.strong_fit), ("weak", result.weak_fit)):
        if slope is None:
            document[kind] = None
            continue
        records += [{"method": result.name, "kind": kind, **p} for p in _points(result, slope)]
        document[kind] = {
            "slope": slope.slope,
            "interval": slope.interval,
            "proved": slope.proved.order,
            "sharp": slope.proved.sharp,
            "hidden": slope.finding == "hidden",
            "finding": slope.finding,
            "points": _points(result, slope),
        }
    return Report(sheet, COLUMNS, records, document)


def _left_out(result: Simulation) -> Iterator[str]:
    """Name the errors that have no place on a logarithmic scale."""
    for kind, slope in _kinds(result).items():
        by_reason: dict[str, list[str]] = {}
        for steps, point in zip(result.plan.steps, slope.points, strict=True):
            if not point.error:
                reason = "no path survived" if point.error is None else "it is zero"
                by_reason.setdefault(reason, []).append(str(steps))
        for reason, counts in by_reason.items():
            yield f"the {kind}error at {', '.join(counts)} steps, where {reason}"


def draw(result: Simulation) -> Plot:
    figure = new_figure(6.0, 4.4)
    axes = figure.subplots()
    for (kind, slope), colour, marker in zip(_kinds(result).items(), COLOURS, "os", strict=False):
        shown = [
            (p.h, p.error, p.margin or 0, p.status == "fitted") for p in slope.points if p.error
        ]
        for h, error, margin, fitted in shown:
            face = colour if fitted else "white"
            axes.errorbar(h, error, margin, fmt=marker, color=colour, markerfacecolor=face)
        axes.plot([], [], marker, color=colour, label=_verdict(kind, slope).text.partition(";")[0])
        if logs := [(log(h), log(error)) for h, error, _, fitted in shown if fitted]:
            x, y = map(fmean, zip(*logs, strict=True))
            ends = [logs[0][0], logs[-1][0]]
            line = [exp(y + float(slope.proved.order) * (end - x)) for end in ends]
            label = f"proved order {order_text(slope.proved)}"
            axes.plot([*map(exp, ends)], line, "--", color=colour, linewidth=1, label=label)
    axes.set_xscale("log", base=2)
    if any(point.error for slope in _kinds(result).values() for point in slope.points):
        axes.set_yscale("log")
    else:
        axes.set_xlim(result.weak_fit.points[-1].h, result.weak_fit.points[0].h)
    axes.set_title(plain(result.name))
    axes.set_xlabel("step h (hollow points are not fitted)")
    axes.set_ylabel(f"error at time {result.plan.time:g}")
    axes.grid(color="0.85", linewidth=0.5)
    axes.legend(fontsize=9)
    return Plot(figure, [*_left_out(result)])
