"""Sheets on a terminal: columns that fit its width, and formulas that break between their terms."""

import locale
import os
import re
import sys
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import accumulate, pairwise
from textwrap import fill
from typing import Any, NamedTuple
from unicodedata import combining, east_asian_width

import click

from wordcheck.algebra.numbers.printing import NESTING
from wordcheck.report.formats.sheet import MARKS, TIE, Cell, Grid, Line, Sheet, Tone

_COLOURS = {"good": "green", "bad": "red", "unsure": "yellow"}
_ASCII_MARKS = {"good": "+", "bad": "x", "unsure": "~", "quiet": ".", "plain": ""}
# Stands for a space at which a cell must not be broken: the one inside a word.
_GLUE = "\ue000"
_SHORT_PIECE, _NARROWEST = 12, 20  # characters


class _Span(NamedTuple):
    """A piece of text in one style."""

    text: str
    tone: Tone = "plain"
    bold: bool = False
    underlined: bool = False


def unicode_is_safe() -> bool:
    # Python writes UTF-8 even in the C locale, where the terminal may not read it.
    encodings = [sys.stdout.encoding, locale.getencoding() if os.name == "posix" else "utf"]
    return all((encoding or "").lower().startswith("utf") for encoding in encodings)


def mark(tone: Tone) -> str:
    return (MARKS if unicode_is_safe() else _ASCII_MARKS)[tone] or " "


def _glued(formula: str) -> str:
    """It may break before its outermost signs, and between the outcomes of `either`."""
    depths = [*accumulate(NESTING.get(c, 0) for c in formula)]
    signs = [match.start() for match in re.finditer(" [+-] ", formula)]
    outermost = min((depths[k] for k in signs), default=0)
    free = {k for k in signs if depths[k] == outermost}
    if formula.startswith("either"):
        free |= {match.end() - 1 for match in re.finditer(", ", formula)}
    return "".join(_GLUE if c == " " and k not in free else c for k, c in enumerate(formula))


def _width(text: str) -> int:
    """The columns that it takes on a screen."""
    if text.isascii():
        return len(text)
    return sum(0 if combining(c) else 2 if east_asian_width(c) in "WF" else 1 for c in text)


def _cell(cell: Cell) -> str:
    text = cell.text.replace(TIE, _GLUE)
    if cell.kind == "mark":
        return f"{mark(cell.tone)}{_GLUE}{text}"
    if cell.kind == "words":
        return ", ".join(word.replace(" ", _GLUE) for word in text.split(", "))
    return _glued(text) if cell.kind == "math" else text


def _cut(term: str, width: int) -> list[str]:
    """At its outermost operators, as far as is needed, and never inside a number or a name."""
    depth, cuts = 0, defaultdict(list)
    for k, (before, after) in enumerate(pairwise(term if _width(term) > width else ""), 1):
        depth += NESTING.get(before, 0)
        if (
            before in "*,([" + _GLUE and after != _GLUE and term[k - 2] not in "+-"
        ) or after == "/":
            cuts[depth, before in "(["].append(k)
    if not cuts:
        return [term]
    ends = pairwise((0, *cuts[min(cuts)], len(term)))
    return [piece for start, end in ends for piece in _cut(term[start:end], width)]


def _pieces(text: str, width: int) -> Iterator[str]:
    return (piece for word in text.split(" ") for piece in _cut(word, width))


def _wrapped(text: str, width: int) -> str:
    lines = [""]
    for word in text.split(" "):
        for k, piece in enumerate(_pieces(word, width)):
            # A term that must be cut begins a line of its own.
            joined = lines[-1] + (piece if k else f" {word}" if lines[-1] else word)
            if lines[-1] and _width(joined.rstrip(_GLUE)) > width:
                lines.append(piece.lstrip(_GLUE))
            else:
                lines[-1] += piece if k or not lines[-1] else " " + piece
    return "\n".join(line.rstrip(_GLUE) for line in lines)


def _floors(column: Sequence[str], width: int) -> int:
    """The least width at which no piece of `width` or less is broken."""
    return max(
        (_width(p.strip(" " + _GLUE)) for text in column for p in _pieces(text, width)), default=0
    )


def _widths(columns: Sequence[Sequence[str]], room: int) -> list[int]:
    """Narrow the widest columns: first at spaces, and then inside formulas."""
    widths = [min(max(map(_width, column)), max(room, _floors(column, 0))) for column in columns]
    for unbroken in (room, _SHORT_PIECE):
        floors = [_floors(column, unbroken) for column in columns]
        while sum(widths) > room and (able := [k for k, w in enumerate(widths) if w > floors[k]]):
            widths[max(able, key=widths.__getitem__)] -= 1
    return widths


def _tables(grid: Grid, width: int) -> Iterator[_Span]:
    """One that is too wide even so is split, with its first columns in each part."""
    rows = [[*map(_cell, row)] for row in grid.rows]
    columns = [[name, *(row[k] for row in rows)] for k, name in enumerate(grid.columns)]
    first = min(grid.keys, len(columns) - 1)
    keys, rest = [*range(first)], [*range(first, len(columns))]

    def fitted(chosen: list[int]) -> tuple[list[int], bool]:
        room = width - 2 * len(chosen) + 1
        widths = _widths([columns[k] for k in chosen], room)
        return widths, sum(widths) <= room

    while rest:
        count = next((n for n in range(len(rest), 1, -1) if fitted(keys + rest[:n])[1]), 1)
        chosen, rest = keys + rest[:count], rest[count:]
        sizes = {k: max(size, 1) for k, size in zip(chosen, fitted(chosen)[0], strict=True)}
        if any(grid.columns):
            yield from _row([_Span(name, bold=True) for name in grid.columns], sizes, bottom=True)
            rule = "─" if unicode_is_safe() else "-"
            yield _Span(rule * (sum(sizes.values()) + 2 * len(sizes) - 1) + "\n")
        for texts, cells in zip(rows, grid.rows, strict=True):
            yield from _row([_Span(x, c.tone) for x, c in zip(texts, cells, strict=True)], sizes)
        yield _Span("\n" if rest else "")


def _row(cells: Sequence[_Span], sizes: Mapping[int, int], bottom: bool = False) -> Iterator[_Span]:
    """The columns that have a size, with their cells at the top of the row or at the `bottom`."""
    lines = {k: _wrapped(cells[k].text, size).split("\n") for k, size in sizes.items()}
    height = max(map(len, lines.values()))
    for n in range(height):
        gap = 1
        for k, size in sizes.items():
            at = n - (height - len(lines[k]) if bottom else 0)
            if text := lines[k][at] if 0 <= at < len(lines[k]) else "":
                yield from (_Span(" " * gap), cells[k]._replace(text=text))
                gap = 0
            gap += size - _width(text) + 2
        yield _Span("\n")


def _paragraph(line: Line, width: int) -> Iterator[_Span]:
    text = line.text.replace(TIE, _GLUE)
    if line.kind == "verdict":
        text = f"{mark(line.tone)} {text}"
    # A verdict stays on one line, for grep, and so does what is to be pasted.
    if line.kind not in ("verdict", "code"):
        indent = "  " if line.kind == "indented" else ""
        text = fill(
            text, width, initial_indent=indent, subsequent_indent=indent, break_on_hyphens=False
        )
    for piece in text.split("\n"):
        yield _Span(piece, line.tone, line.kind in ("verdict", "heading"), line.kind == "heading")
        yield _Span("\n")


def _screen_width() -> int:
    columns = os.environ.get("COLUMNS", "")
    for stream in () if columns.isdigit() else (0, 1, 2):
        with suppress(OSError):
            columns = columns or str(os.get_terminal_size(stream).columns)
    # COLUMNS=0 says that the width is not known.
    return int(columns) if columns.isdigit() and int(columns) >= _NARROWEST else 80


def _styled(span: _Span) -> str:
    colour = None if os.environ.get("NO_COLOR") else _COLOURS.get(span.tone)
    marks = {"bold": span.bold, "underline": span.underlined, "dim": span.tone == "quiet"}
    style: dict[str, Any] = {name: True for name, wanted in marks.items() if wanted}
    return click.style(span.text, colour, **style) if span.text and (colour or style) else span.text


def render(sheet: Sheet, colour: bool = True, width: int = 0) -> str:
    width, spans = width or _screen_width(), list[_Span]()
    for block in sheet:
        if isinstance(block, Line):
            spans += _paragraph(block, width)
            continue
        if block.title:
            spans += (
                s._replace(bold=True)
                for s in _paragraph(Line(block.title.replace(TIE, " ")), width)
            )
        spans += _tables(block, width)
    on_screen = sys.stdout.isatty() or os.environ.get("FORCE_COLOR")
    styled = colour and on_screen and os.environ.get("TERM") not in ("dumb", "unknown")
    text = "".join(_styled(span) if styled and span.text != "\n" else span.text for span in spans)
    return "".join(line.rstrip() + "\n" for line in text.replace(_GLUE, " ").splitlines())
