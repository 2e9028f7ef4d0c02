"""Where the text of a cell may be broken into lines.

A formula breaks between its outermost terms, and a list of words between the words. A term that
is too long for its column is cut at its outermost operators, but never inside a number or a name.
"""

import re
from collections import defaultdict
from itertools import accumulate, pairwise

from rich.cells import cell_len

from wordcheck.algebra.numbers.printing import NESTING
from wordcheck.report.formats.sheet import TIE, Cell

# This stands for a space at which a line should not end. Unlike TIE, it is no white space to rich.
GLUE = "\ue000"
_BEFORE_A_CUT = "*,([" + GLUE
_ENDS_OF_A_PIECE = re.compile(r"/\d+(\.\.|\])")  # the fractions in J[A; 1/4..1/2]


def glued(cell: Cell) -> str:
    """Return the text of a cell, with true spaces only where it may best be broken."""
    text = cell.text.replace(TIE, GLUE)
    if cell.kind == "words":
        return ", ".join(word.replace(" ", GLUE) for word in text.split(", "))
    if cell.kind == "math":
        return _glued_formula(text)
    return text


def _glued_formula(formula: str) -> str:
    """A formula may break before its outermost signs, and between the outcomes of `either`."""
    depths = [*accumulate(NESTING.get(character, 0) for character in formula)]
    signs = [match.start() for match in re.finditer(" [+-] ", formula)]
    outermost = min((depths[k] for k in signs), default=0)
    breaks = {k for k in signs if depths[k] == outermost}
    if formula.startswith("either"):
        breaks |= {match.end() - 1 for match in re.finditer(", ", formula)}
    return re.sub(" ", lambda space: " " if space.start() in breaks else GLUE, formula)


def _cut(term: str, width: int) -> list[str]:
    """Cut a term at its outermost operators, until each piece fits or has no operator left."""
    if cell_len(term) <= width:
        return [term]
    depth, cuts = 0, defaultdict(list)
    for k, (before, after) in enumerate(pairwise(term), 1):
        depth += NESTING.get(before, 0)
        follows_operator = before in _BEFORE_A_CUT and after != GLUE
        strands_sign = term.endswith((f"+{GLUE}", f"-{GLUE}", "+(", "-("), 0, k)
        divides = after == "/" and not _ENDS_OF_A_PIECE.match(term, k)
        if divides or (follows_operator and not strands_sign):
            opens_bracket = before in "(["
            cuts[depth, opens_bracket].append(k)
    if not cuts:
        return [term]
    outermost = cuts[min(cuts)]
    ends = pairwise((0, *outermost, len(term)))
    return [piece for start, end in ends for piece in _cut(term[start:end], width)]


def least_width(text: str, whole_up_to: int) -> int:
    """Return the width that a glued text needs, if terms up to this length are not to be cut."""
    pieces = (piece for term in text.split(" ") for piece in _cut(term, whole_up_to))
    return max(cell_len(piece.strip(GLUE)) for piece in pieces)


def lines_of(text: str, width: int) -> list[str]:
    """Break a glued text into lines. A term that must be cut begins a line of its own."""
    lines: list[str] = []
    for term in text.split(" "):
        if lines and cell_len(f"{lines[-1]} {term}") <= width:
            lines[-1] += f" {term}"
            continue
        first, *others = _cut(term, width)
        lines.append(first)
        for piece in others:
            if cell_len((lines[-1] + piece).rstrip(GLUE)) <= width:
                lines[-1] += piece
            else:
                lines.append(piece)
    return [line.strip(GLUE) for line in lines]
