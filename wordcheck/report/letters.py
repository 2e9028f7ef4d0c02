"""Vector fields in a table, and the legend of the letters that solvers bring."""

from collections.abc import Iterator, Mapping, Sequence

from wordcheck.algebra.functions.notation import vector_text
from wordcheck.analysis.scope import NewLetter, Scope
from wordcheck.report.formats.data import Record
from wordcheck.report.formats.sheet import GAP, Cell, Grid, Line, math, ranges_text


def legend(letters: Sequence[NewLetter], scope: Scope) -> Iterator[Grid | Line]:
    rows = []
    for letter in letters:
        lines = component_rows(vector_text(letter.field or {}), scope) or [
            [Cell(), Cell("any field")]
        ]
        lead = [Cell(letter.name, "words"), math(letter.weight)]
        rows += [[*([Cell()] * 2 if k else lead), *line] for k, line in enumerate(lines)]
    if rows:
        title = "Letters of the solvers" + ranges_text(scope.indices, ", for ")
        yield from (Grid(title, ["letter", "weight", "", "field"], rows), GAP)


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
    return formula


def component_rows(components: Mapping[str, str], scope: Scope) -> list[list[Cell]]:
    return [[math(x), math(abbreviated(f, scope))] for x, f in components.items()]
