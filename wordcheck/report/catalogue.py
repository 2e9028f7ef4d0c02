"""The report of `list`."""

from collections.abc import Sequence
from dataclasses import asdict, fields

from wordcheck.report.formats.output import Report
from wordcheck.report.formats.sheet import GAP, TIE, Cell, Grid, Line
from wordcheck.writing.template import CatalogueEntry


def report(entries: Sequence[CatalogueEntry]) -> Report:
    sheet: list[Grid | Line] = []
    for family in sorted({entry.family for entry in entries}):
        members = [entry for entry in entries if entry.family == family]
        plain = all(entry.strong == entry.weak for entry in members) and not any(
            e.system == "langevin" for e in members
        )
        columns = ["name", *(["order"] if plain else ["strong order", "weak order"]), "method"]
        rows = [
            [
                Cell(e.key),
                *map(Cell, (e.strong or "-", e.weak)[plain:]),
                Cell(e.name.replace(" ", TIE)),
            ]
            for e in members
        ]
        sheet += [Grid(family, columns, rows), GAP]
    hint = "`wordcheck verify NAME` checks one, and `wordcheck new NAME` prints its file."
    sheet.append(Line(hint if entries else "No method of the catalogue matches.", "quiet"))
    records = [asdict(entry) for entry in entries]
    return Report(
        sheet, [field.name for field in fields(CatalogueEntry)], records, {"methods": records}
    )
