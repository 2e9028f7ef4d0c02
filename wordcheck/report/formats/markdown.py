"""Sheets as GitHub-flavoured Markdown."""

import re

from wordcheck.report.formats.sheet import MARKS, TIE, Cell, Grid, Line, Sheet

_ENTITIES = {"<": "&lt;", ">": "&gt;", "&": "&amp;"}


def escape(text: str) -> str:
    special = r"[\\`*\[\]|#~$<>&@]|(?<![^\W_])_|_(?![^\W_])|:(?=//)|^[-+=]"
    return re.sub(special, lambda m: _ENTITIES.get(m[0], "\\" + m[0]), text)


def _cell(cell: Cell) -> str:
    if not cell.text or cell.kind == "text":
        return escape(cell.text.replace(TIE, " "))
    if cell.kind == "mark":
        return f"{MARKS[cell.tone]} {cell.text.replace(TIE, ' ')}"
    # Formulas and words hold only declared names, which have no backquote or bar.
    return f"`{cell.text}`"


def _block(block: Grid | Line) -> str:
    if isinstance(block, Line):
        template = {"heading": "## {}", "verdict": "**{}**"}.get(block.kind, "{}")
        return template.format(escape(block.text.replace(TIE, " ")))
    rows = [[*map(escape, block.columns)], ["---"] * len(block.columns)]
    rows += [[*map(_cell, row)] for row in block.rows]
    title = f"### {escape(block.title.replace(TIE, ' '))}\n\n" if block.title else ""
    return title + "\n".join(f"| {' | '.join(row)} |" for row in rows)


def render(sheet: Sheet) -> str:
    return "".join(f"{text}\n\n" for block in sheet if (text := _block(block)))
