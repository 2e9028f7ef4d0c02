"""The report of `modified`."""

from wordcheck.algebra.numbers import printing
from wordcheck.analysis.modified import ModifiedEquation
from wordcheck.report.formats.output import Report
from wordcheck.report.formats.sheet import GAP, Cell, Grid, Line, counted, math
from wordcheck.report.letters import legend, letter_records
from wordcheck.report.verdict import CONVENTION


def report(result: ModifiedEquation) -> Report:
    all_terms = result.all_terms
    terms = [term for term in result.terms if all_terms or not term.vanishes]
    formulas = {t.bracket: printing.number(t.coefficient, result.scope.digits) for t in terms}
    rows, weight = [], None
    for term in terms:
        lead = math("" if term.weight == weight else term.weight)
        row = [lead, math(term.bracket), math(formulas[term.bracket])]
        if all_terms:
            row.append(Cell("vanishes" if term.vanishes else "", tone="quiet"))
        rows.append(row)
        weight = term.weight
    what = "modified vector field" if result.scope.deterministic else "weak modified generator"
    notes = [f"It is the sum of coefficient * h^(weight - 1) * bracket, with {CONVENTION}."]
    if any("^2" in term.bracket for term in terms):
        notes.append("A^2 stands for D_A D_A.")
    if any(" " in term.bracket for term in terms):
        notes.append("Brackets side by side are a product of operators.")
    if hidden := len(result.terms) - len(terms):
        notes.append(f"Left out as zero for this system: {counted(hidden, 'term')}.")
    title = f"The {what} of {result.name}, to weight {result.max_weight}"
    sheet: list[Grid | Line] = [
        Grid(title, ["weight", "bracket", "coefficient", *([""] if all_terms else [])], rows),
        Line(" ".join(notes), "quiet", "indented"),
    ]
    if result.letters:
        sheet += [GAP, *legend(result.letters, result.scope)][:-1]
    records = [vars(term) | {"coefficient": formulas[term.bracket]} for term in terms]
    document = {
        "name": result.name,
        "max_weight": result.max_weight,
        "terms": records,
        "letters": letter_records(result.letters),
    }
    return Report(
        sheet, ["weight", "bracket", "coefficient", "vanishes"], records, document, formulas
    )
