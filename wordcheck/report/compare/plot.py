"""The picture of `compare`: the error of each word, by weight."""

from collections.abc import Iterator, Sequence
from itertools import cycle, groupby
from math import sqrt
from typing import NamedTuple

from wordcheck.algebra.numbers.scalars import ZERO, approximate
from wordcheck.analysis.compare.comparison import Comparison, WordEntry
from wordcheck.errors import listed
from wordcheck.report.folding import Folder
from wordcheck.report.formats.figure import COLOURS, Plot, new_figure, plain
from wordcheck.report.formats.sheet import Cell

_MOST_LABELS = 40


class _Column(NamedTuple):
    """A word, or a family of words, with its error in each method."""

    weight: str
    word: str
    sizes: list[float]


def _size(entry: WordEntry) -> float:
    """Return the root mean square error of a coefficient, or 0 if its condition holds."""
    if entry.row.status not in ("violated", "cancels"):
        return 0.0
    return sqrt(abs(approximate(entry.row.mean_square_error or ZERO)))


def _columns(result: Comparison) -> list[_Column]:
    """Return a column for each word at which some method has an error."""
    folder, columns = Folder(result.scope), []
    for weight, rows in groupby(result.rows, key=lambda row: row.weight):
        wrong = []
        for row in rows:
            sizes = [*map(_size, row.entries)]
            if any(sizes):
                wrong.append((row.word, tuple(Cell(f"{size:.6g}") for size in sizes)))
        for word, cells in folder.fold(wrong):
            columns.append(_Column(str(weight), word, [float(cell.text) for cell in cells]))
    return columns


def _left_out(result: Comparison, columns: Sequence[_Column]) -> Iterator[str]:
    if not result.pathwise:
        yield "every method, since it shows strong errors, and only means can be compared"
        return
    depth = f" up to weight {result.rows[-1].weight}" if result.rows else ""
    for k, name in enumerate(result.names):
        if not any(column.sizes[k] for column in columns):
            yield f"{name}, which has no error{depth}; --max-weight looks further"
    exact = [row.word for row in result.rows if not any(map(_size, row.entries))]
    if exact:
        words = Folder(result.scope).words(exact)
        yield f"the words at which no method has an error: {listed(words)}"
    if len(columns) > _MOST_LABELS:
        yield f"the names of its {len(columns)} words, for lack of room; --format csv lists them"


def draw(result: Comparison) -> Plot:
    """Draw the error of each method at each word, on a logarithmic scale."""
    columns = _columns(result)
    figure = new_figure(min(12, max(6.0, 0.32 * len(columns) + 2)), 4.2)
    axes, count = figure.subplots(), len(result.methods)
    labelled = len(columns) <= _MOST_LABELS
    for k, (method, colour, marker) in enumerate(
        zip(result.methods, cycle(COLOURS), cycle("os^Dv"))
    ):
        shift = (k - (count - 1) / 2) * 0.4 / count
        points = [(x + shift, sizes[k]) for x, (_, _, sizes) in enumerate(columns) if sizes[k]]
        xs, ys = [x for x, _ in points], [y for _, y in points]
        axes.plot(
            xs,
            ys,
            marker,
            color=colour,
            label=plain(method.name),
            markersize=7 if labelled else 2.5,
        )
    if columns:
        axes.set_yscale("log")
    start = 0
    for band, (name, group) in enumerate(groupby(columns, key=lambda column: column.weight)):
        end = start + len(list(group))
        axes.axvspan(start - 0.5, end - 0.5, color="0.94" if band % 2 else "white", zorder=0)
        axes.text(
            (start + end - 1) / 2, 1.02, name, ha="center", transform=axes.get_xaxis_transform()
        )
        start = end
    axes.set_xticks(range(len(columns)) if labelled else [])
    axes.set_xticklabels(
        [plain(word) for _, word, _ in columns] if labelled else [], rotation=45, ha="right"
    )
    axes.set_xlim(-0.5, max(len(columns), 1) - 0.5)
    axes.set_title("weight", pad=20, fontsize=10)
    axes.set_xlabel("word (errors of zero are not drawn)")
    axes.set_ylabel("root mean square error at h = 1")
    axes.grid(axis="y", which="both", color="0.85", linewidth=0.5)
    axes.legend()
    return Plot(figure, [*_left_out(result, columns)])
