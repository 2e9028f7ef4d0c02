"""Sheets on a terminal, drawn by rich."""

import io
import os
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from rich.box import Box
from rich.cells import cell_len
from rich.console import Console, ConsoleOptions, RenderResult
from rich.segment import Segment
from rich.style import Style
from rich.table import Table
from rich.text import Text

from wordcheck.report.formats import screen
from wordcheck.report.formats.breaks import GLUE, glued, least_width, lines_of
from wordcheck.report.formats.sheet import TIE, Cell, Grid, Line, Sheet, Tone

_BOLD = Style(bold=True)
_STYLES: dict[Tone, Style] = {
    "plain": Style(),
    "good": Style(color="green"),
    "bad": Style(color="red"),
    "unsure": Style(color="yellow"),
    "quiet": Style(dim=True),
    "limiting": _BOLD,
    "tolerated": Style(dim=True),
}


class _Squeeze(NamedTuple):
    """How hard a table is squeezed: its padding, and the longest entries that are kept whole."""

    padding: int
    column: int  # characters, below which no column is narrowed
    status: int
    term: int


def _squeezes(width: int) -> list[_Squeeze]:
    """Lines break first between terms and words, then inside a status, and last inside a term."""
    short = 12
    return [
        _Squeeze(padding=1, column=9, status=width, term=width),
        _Squeeze(padding=1, column=9, status=short, term=width),
        _Squeeze(padding=1, column=1, status=short, term=width),
        _Squeeze(padding=1, column=1, status=short, term=short),
        _Squeeze(padding=0, column=1, status=short, term=short),
    ]


@dataclass(frozen=True)
class _Entry:
    """The content of one cell, which rich lays out and which breaks between its terms."""

    text: str  # as `glued` gives it
    style: Style
    mark: str = ""  # if it has one, its lines hang from that

    def least_width(self, squeeze: _Squeeze) -> int:
        if self.mark and self.full_width <= squeeze.status:
            return self.full_width
        return len(self.mark) + least_width(self.text, squeeze.term)

    @property
    def full_width(self) -> int:
        return len(self.mark) + cell_len(self.text)

    def __rich_console__(self, console: Console, options: ConsoleOptions) -> RenderResult:
        lead = self.mark
        for line in lines_of(self.text, options.max_width - len(lead)):
            yield Segment(lead + line, self.style if line else None)
            yield Segment.line()
            lead = " " * len(lead)


_Column = Sequence[_Entry]  # its heading, and then its cells


def _entry(cell: Cell) -> _Entry:
    mark = f"{screen.mark(cell.tone)} " if cell.kind == "mark" else ""
    return _Entry(glued(cell), _STYLES[cell.tone], mark)


class _Spacing(NamedTuple):
    """The widths of the columns of a table and their padding, and whether the table then fits."""

    widths: list[int]
    padding: int
    fits: bool


def _narrowed(
    columns: Sequence[_Column], widths: Sequence[int], room: int, squeeze: _Squeeze
) -> list[int]:
    """Narrow the widest columns first. Left to itself, rich would go on until it crops a number."""
    floors = [max(1, *(entry.least_width(squeeze) for entry in column)) for column in columns]
    narrowed = [max(floor, min(width, room)) for floor, width in zip(floors, widths, strict=True)]
    while sum(narrowed) > room:
        able = [k for k, width in enumerate(narrowed) if width > max(floors[k], squeeze.column)]
        if not able:
            break
        narrowed[max(able, key=narrowed.__getitem__)] -= 1
    return narrowed


def _spacing(columns: Sequence[_Column], width: int) -> _Spacing:
    """Squeeze a table harder and harder, until it fits."""
    widths = [max(1, *(entry.full_width for entry in column)) for column in columns]
    for squeeze in _squeezes(width):
        room = width - (1 + squeeze.padding) * len(columns) + 1
        if sum(widths) > room:
            widths = _narrowed(columns, widths, room, squeeze)
        if sum(widths) <= room:
            return _Spacing(widths, squeeze.padding, fits=True)
    return _Spacing(widths, padding=0, fits=False)


def _box(padding: int) -> Box:
    """Return a rule under the headings and, if there is no padding, bars between the columns."""
    rule, bar, cross = "─│┼" if screen.unicode_is_safe() else "-|+"
    if padding:
        bar, cross = " ", rule
    row, under_headings = f"  {bar} ", f"{rule}{rule}{cross}{rule}"
    # A box has eight lines, of which the third stands under the headings.
    return Box("\n".join([row, row, under_headings, row, row, row, row, row]))


def _table(columns: Sequence[_Column], width: int, has_headings: bool) -> Table:
    widths, padding, _ = _spacing(columns, width)
    table = Table(
        box=_box(padding),
        border_style="" if padding else _STYLES["quiet"],
        show_edge=False,
        show_header=has_headings,
        header_style="",
        padding=(0, 0, 0, padding),
        # A table that cannot fit runs over the edge, so that nothing is lost.
        width=sum(widths) + (1 + padding) * len(columns) - 1,
    )
    for column, column_width in zip(columns, widths, strict=True):
        table.add_column(column[0], width=column_width)
    for row in zip(*(column[1:] for column in columns), strict=True):
        table.add_row(*row)
    return table


def _tables(grid: Grid, width: int) -> Iterator[Table]:
    """Yield one table or, if it is too wide, several that each have the key and status columns."""
    columns = [
        [_Entry(name.replace(TIE, GLUE), _BOLD), *(_entry(row[k]) for row in grid.rows)]
        for k, name in enumerate(grid.columns)
    ]
    *others, last = range(len(columns))
    repeated = others[: grid.keys]
    if others[grid.keys :] and any(entry.mark for entry in columns[last]):
        repeated.append(last)
    left = [k for k in range(len(columns)) if k not in repeated]

    def with_repeated(chosen: list[int]) -> list[_Column]:
        return [columns[k] for k in sorted(repeated + chosen)]

    while left:
        count = len(left)
        while count > 1 and not _spacing(with_repeated(left[:count]), width).fits:
            count -= 1
        yield _table(with_repeated(left[:count]), width, any(grid.columns))
        left = left[count:]


def _draw_grid(console: Console, grid: Grid) -> None:
    if grid.title:
        _draw_paragraph(console, grid.title.replace(TIE, " "), _BOLD)
    for k, table in enumerate(_tables(grid, console.width)):
        if k:
            console.line()
        console.print(table, crop=False)


def _draw_paragraph(console: Console, text: str, style: Style, indent: int = 0) -> None:
    for line in Text(screen.respelled(text).replace(TIE, GLUE)).wrap(
        console, console.width - indent
    ):
        line.rstrip()
        line.stylize(style)
        console.print(Text(" " * indent) + line)


def _draw_line(console: Console, line: Line) -> None:
    style = _STYLES[line.tone]
    # A verdict stays on one line, for grep, and so does what is to be pasted.
    if line.kind == "verdict":
        console.print(Text(screen.verdict_text(line), style + _BOLD), soft_wrap=True)
    elif line.kind == "code":
        console.print(Text(line.text.replace(TIE, " "), style), soft_wrap=True)
    elif line.kind == "heading":
        _draw_paragraph(console, line.text, style + Style(bold=True, underline=True))
    else:
        _draw_paragraph(console, line.text, style, indent=2 if line.kind == "indented" else 0)


def render(sheet: Sheet, colour: bool = True, width: int = 0) -> str:
    drawn = io.StringIO()
    styled = colour and screen.takes_styles()
    console = Console(
        file=drawn,
        width=width or screen.width(),
        height=1,  # unless it is given, rich ignores the width on a dumb terminal
        color_system="standard" if styled else None,
        no_color=bool(os.environ.get("NO_COLOR")),
        force_jupyter=False,
        legacy_windows=False,
    )
    for block in sheet:
        if isinstance(block, Line):
            _draw_line(console, block)
        else:
            _draw_grid(console, block)
    lines = drawn.getvalue().replace(GLUE, " ").splitlines()
    return "".join(f"{line.rstrip()}\n" for line in lines)
