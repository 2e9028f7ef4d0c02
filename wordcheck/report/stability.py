"""The report and the picture of `stability`."""

from decimal import ROUND_FLOOR, Context

from wordcheck.analysis.stability import Stability
from wordcheck.report.formats.data import plain_number
from wordcheck.report.formats.figure import COLOURS, Plot, new_figure, plain
from wordcheck.report.formats.output import Report
from wordcheck.report.formats.sheet import GAP, Cell, Grid, Line, Sheet, counted


def step_text(h: float) -> str:
    """Rounded down, so that it holds when it is typed in as a claim."""
    return f"{Context(8, ROUND_FLOOR).create_decimal(f'{h:.14g}').normalize():f}"


def _verdict(result: Stability) -> Line:
    if result.limit == 0:
        return Line(f"{result.name}: unstable, however short the step", "unsure", "verdict")
    steps = "every step" + (f" up to {result.horizon:g} at least" if result.horizon else "")
    steps = steps if result.limit is None else f"steps below {step_text(result.limit)}"
    if result.usable:
        steps += f", and below {step_text(result.usable)} but for a gap too narrow to meet"
    return Line(f"{result.name}: stable for {steps}", "good", "verdict")


def report(result: Stability) -> Report:
    facts = {"step limit": "none found" if result.limit is None else step_text(result.limit)}
    facts |= {"usable limit": step_text(result.usable)} if result.usable else {}
    if result.forces and result.forces != 1 and (limit := result.usable or result.limit):
        label = f"limit divided by its {counted(result.forces, 'force evaluation')}"
        facts[label] = step_text(limit / result.forces)
    if result.rho is not None:
        facts[f"largest rho, for steps up to {result.up_to:g}"] = f"{result.rho:.5g}"
    equation = "q'' = -q" + (f" - {result.damping:g} q'" if result.damping else "")
    remarks = ["Steps are in units of 1/frequency."]
    if result.rho is not None:
        remarks.append("rho bounds the mean energy error of Hamiltonian Monte Carlo.")
    if result.friction == 0:
        remarks.append("--friction gives the limit with friction.")
    sheet: Sheet = [
        Grid(
            f"{result.name} on {equation}", ["", ""], [[Cell(k), Cell(v)] for k, v in facts.items()]
        ),
        Line(" ".join(remarks), "quiet", "indented"),
        *(Line(note, "unsure") for note in result.notes),
        GAP,
        _verdict(result),
    ]
    columns = ["name", "limit", "horizon", "rho", "up_to", "friction", "forces"]
    record = {column: getattr(result, column) for column in columns} | {
        "forces": plain_number(result.forces)
    }
    return Report(
        sheet, columns, [record], record | {"notes": result.notes, "usable_limit": result.usable}
    )


def draw(result: Stability) -> Plot:
    bounds = [(h, rho) for h, _, rho in result.curve if rho]
    figure = new_figure(6.0, 5.4 if bounds else 3.4)
    top, *below = figure.subplots(2 if bounds else 1, sharex=True, squeeze=False)[:, 0]
    steps, radii, _ = zip(*result.curve, strict=True)
    top.plot(steps, radii, color=COLOURS[0])
    top.set(title=plain(result.name), ylabel="largest eigenvalue, in modulus")
    top.set_ylim(min(0.9, min(radii) - 0.05), 1.5)
    for axes in below:
        axes.semilogy(*zip(*bounds, strict=True), color=COLOURS[1])
        axes.set(ylabel="energy error bound ρ", ylim=(max(1e-12, (result.rho or 1) * 1e-5), 10))
    for axes in (top, *below):
        axes.grid(color="0.85", linewidth=0.5)
        if result.limit:
            axes.axvline(
                result.limit,
                color="0.3",
                linestyle="--",
                linewidth=1,
                label=f"limit {step_text(result.limit)}",
            )
    if result.limit:
        top.legend(loc="upper left")
    (top, *below)[-1].set_xlabel("step times frequency")
    return Plot(figure, [] if bounds else [_why_no_rho(result)])


def _why_no_rho(result: Stability) -> str:
    if any(rho == 0 for _, _, rho in result.curve):
        return "rho, which is zero"
    return "rho, which exists only for a stable, reversible step that keeps areas"
