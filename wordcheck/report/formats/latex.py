"""Sheets as LaTeX that needs no package, to paste into a paper."""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from math import ceil

from wordcheck.algebra.numbers.printing import NESTING
from wordcheck.report.formats.sheet import TIE, Cell, Grid, Line, Sheet
from wordcheck.report.formats.tex import escape, formula

# The characters on a line of the narrowest standard class, at each size.
_SIZES = {"small": 72, "footnotesize": 78, "scriptsize": 86, "tiny": 102}
_PAGE, _BLOCK = 36, 6  # lines: a longer table is set in blocks, between which a page may end
_GUTTER, _LEAST = 2, 12  # characters between columns, and in a column that wraps
_LONGEST = 900  # characters of one row, beyond which a formula goes on in the next


def _cell(cell: Cell, wraps: bool) -> str:
    if not cell.text or cell.kind in ("text", "mark"):
        return escape(cell.text)
    if cell.kind == "words":
        return ", ".join(f"${formula(word)}$" for word in cell.text.split(", "))
    return f"${formula(cell.text, wraps)}$"


def _heading(text: str) -> str:
    return escape(text).replace(r"\textasciicircum{}2", "$^2$")


def _length(cell: Cell) -> float:
    """About how many characters wide it is set. Subscripts are small, and signs are wide."""
    if cell.kind in ("text", "mark"):
        return len(cell.text) * 1.05 + len(re.findall("[A-Z]", cell.text)) / 2
    plain = re.sub(r"diff|sum|sqrt|[_^*\[\]]", "", re.sub("[a-z]{5,}", "x", cell.text))
    plain = re.sub(r"(?<=\d)e(?=-?\d)", " x 10", plain)
    below = sum(map(len, re.findall(r"(?<=[A-Z]\[)[^];]*", cell.text.replace("_", ""))))
    below += 2 * cell.text.count(" ") + cell.text.count("_") if cell.kind == "words" else 0
    return (len(plain) + len(re.findall("[-+A-Z]", plain)) / 2 - 0.3 * below) * 1.05


def _unbroken(cell: Cell) -> float:
    breaks = {"words": ", ", "math": r" (?![^\[]*\])|\*"}.get(cell.kind, " ")
    return max(_length(Cell(piece + ",", cell.kind)) for piece in re.split(breaks, cell.text))


def _widths(columns: Sequence[Sequence[Cell]]) -> tuple[str, list[tuple[float, bool]]]:
    """The size of type, and for each column its width and whether it wraps."""
    natural = [max(1, *map(_length, column)) for column in columns]
    floors = [
        min(n, max(map(_unbroken, column))) for n, column in zip(natural, columns, strict=True)
    ]
    gutters = _GUTTER * len(columns)
    size = next((name for name, line in _SIZES.items() if sum(floors) + gutters <= line), "tiny")
    widths, room = list(natural), _SIZES[size] - gutters
    for least in (_LEAST, 0):
        while sum(widths) > room and (
            able := [k for k, w in enumerate(widths) if w > max(floors[k], least)]
        ):
            widest = max(able, key=widths.__getitem__)
            widths[widest] = max(widths[widest] - 1, floors[widest])
    return size, [(width, width < wanted) for width, wanted in zip(widths, natural, strict=True)]


def _continued(row: Sequence[Cell]) -> Iterator[Sequence[Cell]]:
    """A row cannot break across pages, so a long one becomes several."""

    def pieces(cell: Cell) -> Iterator[str]:
        start, depth, text = 0, 0, cell.text
        for k, character in enumerate(text if len(text) > _LONGEST else ""):
            depth += NESTING.get(character, 0)
            ends = (
                text.startswith((" + ", " - "), k)
                if cell.kind == "math"
                else text[k - 1 : k + 1] == ", "
            )
            if ends and k - start > _LONGEST / 3 and not depth:
                yield text[start:k]
                start = k + 1
        yield text[start:]

    cut = [[*pieces(cell)] for cell in row]
    for k in range(max(map(len, cut))):
        yield [
            Cell("".join(texts[k : k + 1]), cell.kind) for texts, cell in zip(cut, row, strict=True)
        ]


def _table(grid: Grid) -> Iterator[str]:
    rows = [piece for row in grid.rows for piece in _continued(row)]
    size, widths = _widths(
        [[Cell(x), *(row[k] for row in rows)] for k, x in enumerate(grid.columns)]
    )
    heights = [
        max(ceil(_length(cell) / width) or 1 for cell, (width, _) in zip(row, widths, strict=True))
        for row in rows
    ]
    long = sum(heights) > _PAGE
    boxed = [wraps or long for _, wraps in widths]
    shares = (rf"p{{{width / _SIZES[size]:.3f}\linewidth}}" for width, _ in widths)
    layout = "".join(share if in_box else "l" for share, in_box in zip(shares, boxed, strict=True))

    def line(cells: Iterable[str]) -> str:
        ragged = (
            rf"\raggedright {x}" if x and in_box else x
            for x, in_box in zip(cells, boxed, strict=True)
        )
        return " & ".join(ragged) + (r" \tabularnewline" if boxed[-1] else r" \\")

    yield rf"\begin{{center}}\{size}\setlength{{\tabcolsep}}{{4pt}}"
    if grid.title:
        yield escape(grid.title) + r"\par\nobreak\smallskip"
    yield from (begin := rf"\begin{{tabular}}{{{layout}}}", r"\hline")
    if any(grid.columns):
        yield line(map(_heading, grid.columns)) + r" \hline"
    used = 0
    for row, height in zip(rows, heights, strict=True):
        if long and used >= _BLOCK:
            yield from (r"\end{tabular}\par\nointerlineskip", begin)
            used = 0
        yield line(_cell(cell, in_box) for cell, in_box in zip(row, boxed, strict=True))
        used += height
    yield from (r"\hline", r"\end{tabular}", r"\end{center}")


def _block(block: Grid | Line) -> str:
    if isinstance(block, Line):
        if block.kind in ("heading", "verdict"):
            text = escape(block.text).replace(
                "/", r"/\allowbreak{}" if block.kind == "heading" else "/"
            )
            return rf"{{\raggedright\noindent\textbf{{{text}}}\par}}"
        # The remarks are for the author, who will put them in the paper's own words.
        letters = unicodedata.normalize("NFD", block.text.replace(TIE, " "))
        text = "".join(c for c in letters if not unicodedata.combining(c))
        return text and "% " + text.encode("ascii", "replace").decode()
    return "\n".join(_table(block))


def render(sheet: Sheet) -> str:
    return "".join(f"{text}\n\n" for block in sheet if (text := _block(block)))
