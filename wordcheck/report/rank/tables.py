"""The report of `rank`."""

from collections.abc import Iterator, Mapping, Sequence

from wordcheck.analysis.rank.ranking import Ranked, Ranking, by_order
from wordcheck.errors import joined
from wordcheck.report.formats.data import Record, plain_number
from wordcheck.report.formats.output import Report
from wordcheck.report.formats.sheet import GAP, Cell, Grid, Line, counted, ranges_text
from wordcheck.report.merits import (
    HEADINGS,
    merit_columns,
    merit_headings,
    merit_record,
    merit_remarks,
)
from wordcheck.report.rank.groups import cyclic_shifts, same_maps
from wordcheck.report.verdict import order_text

_ROWS, _WIDTH = 36, 80
# Where a row would not fit on a line, these give way, from the first.
_DISPENSABLE = ("generalized", "effective", "invariant", "gradients")
# Measured work takes the place of these.
_ESTIMATES = ("generalized", "effective", "efficiency")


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


def _shown(result: Ranking) -> Sequence[Ranked]:
    """Of too many methods, the best of each order."""
    most = _ROWS // 2 if result.strings else _ROWS
    if result.goal:
        return result.methods[:most]
    groups = by_order(result.methods).values()
    ranks = {ranked.name: k for group in groups for k, ranked in enumerate(group)}
    chosen = sorted(ranks, key=ranks.__getitem__)[:most]
    return [ranked for ranked in result.methods if ranked.name in chosen]


def _headings(result: Ranking) -> dict[str, str]:
    name = "sequence" if result.strings else "method"
    return merit_headings(result.scope.deterministic) | {
        "name": name,
        "steps": "steps",
        "work": "work",
    }


def _columns(result: Ranking, shown: Sequence[Ranked]) -> dict[str, list[str]]:
    """Return the entries of each column, by key."""
    columns = {"name": [ranked.name for ranked in shown]}
    columns |= merit_columns([ranked.merits for ranked in shown], result.scope.deterministic)
    if result.goal:
        for key in _ESTIMATES:
            columns.pop(key, None)
        for key in ("steps", "work"):
            columns[key] = [str(_measured(ranked)[key] or "-") for ranked in shown]
    return columns


def _without_room(result: Ranking, columns: Mapping[str, Sequence[str]]) -> list[str]:
    """Return the keys of the columns that must go for a row to fit. Headings may wrap."""
    headings, widths = _headings(result), {}
    for key, entries in columns.items():
        widths[key] = 2 + max(map(len, [*headings[key].split(), *entries]))
    dropped = []
    for key in _DISPENSABLE:
        asked_for = key == "generalized" and result.small
        if key in widths and not asked_for and sum(widths.values()) > _WIDTH:
            del widths[key]
            dropped.append(key)
    return dropped


def _sorting(result: Ranking, columns: Mapping[str, Sequence[str]]) -> str:
    """Say which columns decide the ranking."""
    if result.goal:
        return "Sorted by work."
    error = "efficiency" if result.scope.deterministic else "error_at_equal_cost"
    headings, names = _headings(result), []
    for criterion in result.criteria:
        key = error if criterion in ("error", "efficiency") else criterion
        if key in columns and headings[key] not in names:
            names.append(headings[key])
    if not names:
        return ""
    first, *others = names
    return f"Sorted by {first}" + (f", then by {joined(others, in_full=True)}." if others else ".")


def _remarks(
    result: Ranking, shown: Sequence[Ranked], columns: Mapping[str, Sequence[str]]
) -> Iterator[str]:
    yield from merit_remarks(columns)
    if result.scope.indices and not result.goal:
        yield f"The sizes of errors are for {ranges_text(result.scope.indices)}."
    if result.goal:
        yield (
            f"Steps and work are measured: they reach the error {result.goal[0]:g} at time "
            f"{result.goal[1]:g} on the system's example. Work is in force evaluations."
        )
        if "-" in columns["steps"]:
            yield "A dash under steps is for a run that would be too long."
    elif len(by_order(shown)) > 1 and result.scope.deterministic:
        yield "Efficiencies of different orders cannot be compared; --accuracy measures the work."
    elif len(by_order(shown)) > 1:
        yield "Errors of different weak orders cannot be compared."
    if len(shown) < len(result.methods):
        yield f"--format csv lists {counted(len(result.methods) - len(shown), 'more row')}."


def _verdict(result: Ranking) -> Line:
    """Which order is best depends on the accuracy, so without one there is no single winner."""
    first = result.methods[0]
    if result.goal and first.work is None:
        return Line("No method was seen to reach this accuracy", "unsure", "verdict")
    if result.goal:
        work = counted(first.work or 0, "force evaluation")
        return Line(f"{first.name} comes first, with {work} as measured", "good", "verdict")
    order = _headings(result)["weak"]
    places = []
    for leader, *tied in result.leaders:
        tie = f" (tied with {counted(len(tied), 'other')})" if tied else ""
        is_a_row = any(leader.name == method.name for method in result.methods)
        name = leader.name if is_a_row else f"the shift {leader.name}"
        places.append(f"at {order} {order_text(leader.merits.weak)}: {name}{tie}")
    return Line(f"Ranked first {'; '.join(places)}", "good", "verdict")


def _sheet(result: Ranking) -> Iterator[Grid | Line]:
    if not result.methods:
        yield Line(
            "No method fits; try another --order, or longer strings with --stages.",
            "unsure",
            "verdict",
        )
        return
    shown, headings = _shown(result), _headings(result)
    columns = _columns(result, shown)
    sorting = _sorting(result, columns)
    dropped = _without_room(result, columns)
    for key in dropped:
        del columns[key]
    remarks = [*_remarks(result, shown, columns), *result.notes]
    if dropped:
        names = joined([headings[key] for key in dropped], in_full=True)
        remarks.append(f"There is no room for the {names}; see --format csv.")
    rows = [
        [Cell(name, "words"), *map(Cell, rest)]
        for name, *rest in zip(*columns.values(), strict=True)
    ]
    yield Grid("", [headings[key] for key in columns], rows)
    for text in filter(None, (sorting, " ".join(remarks))):
        yield Line(text, "quiet", "indented")
    yield from same_maps(shown)
    yield from cyclic_shifts(shown, columns, headings)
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
