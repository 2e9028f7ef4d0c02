"""The picture of `rank`: the error against the cost."""

from collections.abc import Iterator, Sequence
from itertools import cycle

from wordcheck.analysis.rank.ranking import Ranked, Ranking, by_order
from wordcheck.errors import listed
from wordcheck.report.formats.figure import COLOURS, Plot, new_figure, plain
from wordcheck.report.formats.sheet import counted

_CURVES = 12
_MOST_NAMES = 50  # in one message
_LEAST_WORK, _MOST_WORK = 5.0, 100.0  # force evaluations in unit time


def _curve(ranked: Ranked) -> list[tuple[float, float]]:
    """Return the work and the error of its runs, or else of its leading error."""
    efficiency = ranked.merits.efficiency
    cost, size = efficiency.cost.total, efficiency.error_at_equal_cost
    if not cost:
        return []
    if ranked.measured:
        runs = ranked.measured.errors.items()
        return [(steps * float(cost), error) for steps, error in runs if 0 < error < 1]
    if not size:
        return []
    ratio = (_MOST_WORK / _LEAST_WORK) ** (1 / (_CURVES + 1))
    works = [_LEAST_WORK * ratio**k for k in range(_CURVES + 2)]
    return [(work, size / work ** float(ranked.merits.weak.order)) for work in works]


def _reason(ranked: Ranked, most: int) -> str:
    """Say why a method is not drawn, if there is room for `most` of each order."""
    cost = ranked.merits.efficiency.cost.total
    if cost is None:
        return "whose force evaluations cannot be counted"
    if not cost:
        return "without any force evaluation"
    if _curve(ranked):
        return f"to keep to the first {most} of each order"
    if ranked.measured:
        return "without a run whose error is between 0 and 1"
    return "whose error at equal cost is not known"


def _left_out(result: Ranking, drawn: Sequence[Ranked], most: int) -> Iterator[str]:
    names = {ranked.name for ranked in drawn}
    by_reason: dict[str, list[str]] = {}
    for ranked in result.methods:
        if ranked.name not in names:
            by_reason.setdefault(_reason(ranked, most), []).append(ranked.name)
    for reason, missing in by_reason.items():
        yield f"{counted(len(missing), 'method')} {reason}: {listed(missing, _MOST_NAMES)}"
    if result.complex_methods:
        missing = [*result.complex_methods]
        yield f"{counted(len(missing), 'method')} with complex steps: {listed(missing)}"
    if shifts := sum(len(ranked.shifts) for ranked in result.methods):
        yield f"{counted(shifts, 'cyclic shift')} of the ranked sequences, whose errors may differ"
    runs = sum(len(x.measured.errors) - len(_curve(x)) for x in drawn if x.measured)
    if runs:
        yield f"{counted(runs, 'run')} whose error is not between 0 and 1"


def draw(result: Ranking) -> Plot:
    """Draw the first few methods of each order."""
    groups = by_order([*filter(_curve, result.methods)]).values()
    most = max(1, _CURVES // max(1, len(groups)))
    drawn = [ranked for group in groups for ranked in group[:most]]
    figure = new_figure(7.5, 4.6)
    axes = figure.subplots()
    for k, (ranked, colour) in enumerate(zip(drawn, cycle(COLOURS))):
        axes.loglog(
            *zip(*_curve(ranked), strict=True),
            ("." if result.goal else "o") + ("-" if k < len(COLOURS) else "--"),
            color=colour,
            label=f"{plain(ranked.name)} ({ranked.merits.weak.order})",
            # Lines may cover each other, so each has one dot in a place of its own.
            markevery=None if result.goal else [k % _CURVES + 1],
        )
    order = "order" if result.scope.deterministic else "weak order"
    if result.goal:
        axes.axhline(result.goal[0], color="0.3", linestyle=":", linewidth=1)
        axes.set(xlabel="force evaluations", ylabel=f"measured error at time {result.goal[1]:g}")
    else:
        kind = "global" if result.scope.deterministic else "weak"
        axes.set(xlabel="force evaluations in unit time", xlim=(_LEAST_WORK, _MOST_WORK))
        axes.set(ylabel=f"{kind} error, estimated from its leading term")
    axes.grid(color="0.85", linewidth=0.5)
    if drawn:
        axes.set_ylim(bottom=max(1e-16, axes.get_ylim()[0]))
        figure.legend(loc="outside right upper", title=f"method ({order})", fontsize=9)
    return Plot(figure, [*_left_out(result, drawn, most)])
