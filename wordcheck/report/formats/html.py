"""Sheets for a notebook. Formulas are MathML, which a browser sets without any script."""

from html import escape

from wordcheck.report.formats.mathml import formula
from wordcheck.report.formats.sheet import MARKS, Cell, Grid, Line, Sheet

_STYLES = {
    "plain": "",
    "good": "color:#1a7f37",
    "bad": "color:#cf222e",
    "limiting": "font-weight:bold",
    "tolerated": "opacity:0.7",
    "unsure": "color:#9a6700",
    "quiet": "opacity:0.7",
}
_CELL = "text-align:left;vertical-align:baseline;padding:0.15em 0.7em;"
_CAPTION = "text-align:left;font-weight:bold;white-space:nowrap;caption-side:top"
_TAGS = {"heading": "h4", "code": "pre"}


def _cell(cell: Cell) -> str:
    if cell.kind == "math":
        content = formula(cell.text)
    elif cell.kind == "words":
        content = ", ".join(map(formula, cell.text.split(", ")))
    else:
        content = (f"{MARKS[cell.tone]}\u00a0" if cell.kind == "mark" else "") + escape(cell.text)
    return f'<td style="{_CELL}{_STYLES[cell.tone]}">{content}</td>'


def _block(block: Grid | Line) -> str:
    if isinstance(block, Line):
        tag, text = _TAGS.get(block.kind, "p"), escape(block.text)
        text = f"<strong>{MARKS[block.tone]} {text}</strong>" if block.kind == "verdict" else text
        return text and f'<{tag} style="margin:0.3em 0;{_STYLES[block.tone]}">{text}</{tag}>'
    names = "".join(f'<th style="{_CELL}">{escape(name)}</th>' for name in block.columns)
    return "\n".join(
        [
            '<table style="margin:0.6em 0;table-layout:auto">',
            f'<caption style="{_CAPTION}">{escape(block.title)}</caption>',
            f"<thead><tr>{names}</tr></thead>" if any(block.columns) else "",
            *(f"<tr>{''.join(map(_cell, row))}</tr>" for row in block.rows),
            "</table>",
        ]
    )


def render(sheet: Sheet) -> str:
    # The classes keep MathJax from reading a $ in a name as the start of a formula.
    blocks = "\n".join(filter(None, map(_block, sheet)))
    return f'<div class="wordcheck tex2jax_ignore mathjax_ignore">\n{blocks}\n</div>'
