"""The sequences that `rank` groups under one row: those for the same map, and cyclic shifts."""

from collections.abc import Collection, Iterator, Mapping, Sequence

from wordcheck.analysis.rank.ranking import Ranked
from wordcheck.errors import joined, listed
from wordcheck.report.formats.sheet import GAP, Cell, Grid, Line
from wordcheck.report.merits import HEADINGS, ORDERS, merit_texts

_MOST_NAMES = 8  # in one cell


def _names(names: Sequence[str]) -> Cell:
    return Cell(listed(names, _MOST_NAMES), "words")


def same_maps(shown: Sequence[Ranked]) -> Iterator[Grid | Line]:
    """List the other sequences that are the same map as a row of the ranking."""
    rows = [[Cell(ranked.name, "words"), _names(ranked.same)] for ranked in shown if ranked.same]
    if rows:
        yield GAP
        yield Grid("The same map, and so the same orders", ["sequence", "also written"], rows)


def _shift_rows(ranked: Ranked, keys: Sequence[str]) -> Iterator[list[Cell]]:
    """Yield a row for each set of shifts that agree in these columns."""
    by_figures: dict[tuple[str, ...], list[str]] = {}
    for shift in ranked.shifts:
        texts = merit_texts(shift.merits)
        figures = tuple(texts[key] for key in keys)
        by_figures.setdefault(figures, []).extend((shift.name, *shift.same))
    label = Cell(ranked.name, "words")
    for figures, names in by_figures.items():
        yield [label, _names(names), *map(Cell, figures)]
        label = Cell()


def _is_shared(key: str, shown: Sequence[Ranked]) -> bool:
    """Tell whether every shift has the entry of its row in this column."""
    for ranked in shown:
        entry = merit_texts(ranked.merits)[key]
        if any(merit_texts(shift.merits)[key] != entry for shift in ranked.shifts):
            return False
    return True


def _is_known(key: str, shown: Sequence[Ranked]) -> bool:
    """Tell whether this column has only values. Equal lower bounds may hide different orders."""
    entries = [merit_texts(ranked.merits)[key] for ranked in shown]
    return not any(entry.startswith(("-", ">=")) for entry in entries)


def cyclic_shifts(
    shown: Sequence[Ranked], columns: Collection[str], headings: Mapping[str, str]
) -> Iterator[Grid | Line]:
    """List the cyclic shifts of each row, with their own figures where any differ from the row's.

    `columns` has the keys of the columns of the ranking.
    """
    shown = [ranked for ranked in shown if ranked.shifts]
    if not shown:
        return
    compared = [key for key in HEADINGS if key in columns and key in (*ORDERS, "forces")]
    own = [key for key in compared if not _is_shared(key, shown)]
    shared = [headings[key] for key in compared if key not in own and _is_known(key, shown)]
    rows = [row for ranked in shown for row in _shift_rows(ranked, own)]
    title = "Cyclic shifts" + (", with their own orders" if own else "")
    remarks = ["A cyclic shift ends its step elsewhere in the same cycle, so it is another map."]
    if shared:
        remarks.append(
            f"Each has the same {joined(shared, in_full=True)} as the sequence on its left."
        )
    if "steps" in columns:
        remarks.append("The shifts were not run, and may need other work.")
    else:
        remarks.append("The size of its error may differ; --format csv lists it.")
    yield GAP
    yield Grid(title, ["sequence", "its shifts", *(headings[key] for key in own)], rows, keys=2)
    yield Line(" ".join(remarks), "quiet", "indented")
