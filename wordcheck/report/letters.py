"""The fields of the letters that solvers bring."""

from collections.abc import Iterator, Sequence

from wordcheck.algebra.functions.notation import vector_text
from wordcheck.analysis.scope import NewLetter, Scope
from wordcheck.report.formats.data import Record
from wordcheck.report.formats.sheet import GAP, Cell, Grid, Line, math, ranges_text
from wordcheck.report.words import component_rows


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
