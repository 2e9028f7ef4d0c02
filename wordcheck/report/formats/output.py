"""One result, in whichever format is asked for."""

from collections.abc import Container, Mapping, Sequence
from dataclasses import dataclass, field
from importlib import import_module
from typing import Any

from wordcheck.deferred import deferred
from wordcheck.report.formats import screen
from wordcheck.report.formats.data import Record, as_csv, as_json
from wordcheck.report.formats.sheet import Line, Sheet


def render_sheet(sheet: Sheet, form: str) -> str:
    """Render a sheet in the `form` table, markdown or latex."""
    if form == "table" and not screen.takes_styles():
        # A plain verdict has nothing to draw, and so need not wait for the import of rich.
        verdicts = [x for x in sheet if isinstance(x, Line) and x.kind == "verdict"]
        if len(verdicts) == len(sheet):
            return "".join(f"{screen.verdict_text(verdict)}\n" for verdict in verdicts)
    module = "terminal" if form == "table" else form
    return str(import_module(f"wordcheck.report.formats.{module}").render(sheet))


@deferred("sheet", "records", "document", "formulas", "summary")
@dataclass(frozen=True)
class Report:
    """One result as text: tables for people, records and a document for programs."""

    sheet: Sheet
    columns: Sequence[str]
    records: Sequence[Record]
    document: Record
    formulas: Mapping[str, str | None] = field(default_factory=dict)  # by label
    in_full: Sheet | None = None  # for a page, if the sheet is shortened for a screen
    remarks: tuple[str, ...] = ()  # for the person, if the output goes to a program
    summary: str = ""

    def render(self, form: str) -> str:
        if form == "csv":
            return as_csv(self.columns, self.records)
        if form == "json":
            return as_json(self.document)
        on_screen = form in ("table", "html")
        return render_sheet(self.sheet if on_screen else self.in_full or self.sheet, form)

    def text(self) -> str:
        from wordcheck.report.formats.terminal import render

        return render(self.sheet, colour=False).rstrip("\n")

    def as_sympy(self, declared: Container[str]) -> dict[str, Any]:
        from wordcheck.report.formats.expressions import as_sympy

        return {
            k: as_sympy(text, declared) for k, text in self.formulas.items() if text is not None
        }
