"""Vector fields in a table, and the legend of the letters that solvers bring."""

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate, permutations

from wordcheck.algebra.functions.notation import text, vector_text
from wordcheck.algebra.numbers.printing import NESTING
from wordcheck.analysis.scope import NewLetter, Scope
from wordcheck.report.formats.data import Record
from wordcheck.report.formats.sheet import GAP, Cell, Grid, Line, math, ranges_text


def legend(letters: Sequence[NewLetter], scope: Scope) -> Iterator[Grid | Line]:
    rows = []
    for letter in letters:
        shown = None if letter.is_long else letter.field
        lines = component_rows(vector_text(shown or {}), scope) or [
            [
                Cell(),
                Cell(
                    f"long; `explain` shows it as the word {letter.name}"
                    if letter.is_long
                    else "any field"
                ),
            ]
        ]
        lead = [Cell(letter.name, "words"), math(letter.weight)]
        rows += [[*([Cell()] * 2 if k else lead), *line] for k, line in enumerate(lines)]
    if rows:
        title = "Letters of the solvers" + ranges_text(scope.indices, ", for ")
        yield from (Grid(title, ["letter", "weight", "", "field"], rows), GAP)


def multiplier_texts(scope: Scope) -> dict[str, str]:
    return {
        text(x.call): f"({text(x.numerator)})/({text(x.denominator)})" for x in scope.multipliers
    }


def multiplier_legend(scope: Scope) -> Iterator[Grid | Line]:
    if texts := multiplier_texts(scope):
        rows = component_rows({abbreviated(name, scope): f for name, f in texts.items()}, scope)
        yield from (Grid("Multipliers of the constraint forces", ["", ""], rows), GAP)
    if scope.constraints:
        yield from (
            Line("Formulas hold on the manifold, where some of their terms may cancel.", "quiet"),
            GAP,
        )


def letter_records(letters: Sequence[NewLetter]) -> list[Record]:
    return [
        {"name": x.name, "weight": x.weight, "field": x.field and vector_text(x.field)}
        for x in letters
    ]


def abbreviated(formula: str, scope: Scope) -> str:
    """V(q) for V(q_1, q_2), as a file may write it."""
    for stem, members in scope.families.items():
        formula = (
            formula.replace(f"({', '.join(members)})", f"({stem})") if members[1:] else formula
        )
    for (first, xs), (second, ys) in permutations(
        scope.families.items() if scope.constraints else (), 2
    ):
        formula = formula.replace(f"({', '.join((*xs, *ys))})", f"({first}, {second})")
    return formula


def beginning(formula: str, characters: int) -> str:
    """Abbreviate a long formula to the terms that fit or, if none does, to its first factors."""
    if len(formula) <= characters:
        return formula
    start = formula[:characters]
    depths = [*accumulate(NESTING.get(character, 0) for character in start)]
    signs = [sign for sign in re.finditer(" [+-] ", start) if not depths[sign.start()]]
    # Cutting after an operator leaves every name and number whole.
    cuts = signs or [*re.finditer(r"[*/(]|, | [+-] ", start)]
    return f"{start[: cuts[-1].end()] if cuts else start}..."


def component_rows(components: Mapping[str, str], scope: Scope) -> list[list[Cell]]:
    return [[math(x), math(abbreviated(f, scope))] for x, f in components.items()]
