"""The picture of `compare`: the error of each word, by weight."""

from itertools import cycle, groupby
from typing import TYPE_CHECKING

from wordcheck.algebra.numbers.scalars import ZERO, approximate
from wordcheck.analysis.compare.comparison import Comparison
from wordcheck.report.folding import Folder
from wordcheck.report.formats.figure import COLOURS, new_figure, plain
from wordcheck.report.formats.sheet import Cell

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_MOST_LABELS = 40


def draw(result: Comparison) -> "Figure":
    folder = Folder(result.scope)
    columns: list[tuple[str, str, list[float]]] = []
    for weight, rows in groupby(result.rows, key=lambda row: row.weight):
        errors = (
            (
                row.word,
                [
                    abs(approximate(e.row.mean_square_error or ZERO)) ** 0.5
                    if e.row.status in ("violated", "cancels")
                    else 0
                    for e in row.entries
                ],
            )
            for row in rows
        )
        wrong = (
            (word, tuple(Cell(f"{x:.6g}") for x in sizes)) for word, sizes in errors if any(sizes)
        )
        columns += [
            (str(weight), word, [float(c.text) for c in cells])
            for word, cells in folder.fold(wrong)
        ]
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
    for band, (name, group) in enumerate(groupby(columns, key=lambda column: column[0])):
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
    axes.set_xlabel("word (exact coefficients are not drawn)")
    axes.set_ylabel("root mean square error at h = 1")
    axes.grid(axis="y", which="both", color="0.85", linewidth=0.5)
    axes.legend()
    return figure
