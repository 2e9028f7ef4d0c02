"""The report of `refine`."""

from wordcheck.analysis.refine.refinement import Refinement
from wordcheck.analysis.refine.typos import DecimalChange
from wordcheck.report.conditions import target_text
from wordcheck.report.formats.output import Report
from wordcheck.report.formats.sheet import GAP, Cell, Grid, Line, math


def _move_record(move: DecimalChange) -> dict[str, object]:
    decimal, sign = move.decimal, "-" if move.decimal.negated else ""
    return {
        "name": decimal.label,
        "line": decimal.place.line if decimal.place else None,
        "old": sign + move.old,
        "new": (sign + move.new).removeprefix("--"),
        "moved": -move.distance if sign else move.distance,
    }


def report(result: Refinement) -> Report:
    records, typos = [*map(_move_record, result.moves)], [*map(_move_record, result.mends)]
    rows = [[Cell(str(r["name"])), math(r["new"]), Cell(f"{r['moved']:.2g}")] for r in records]
    sheet: list[Grid | Line] = (
        [Grid("", ["coefficient", "refined value", "moved by"], rows), GAP] if rows else []
    )
    for typo in typos:
        line = f" on line {typo['line']}" if typo["line"] else ""
        change = f"{typo['name']}{line} is {typo['old']}, and {typo['new']} would mend the method"
        sheet.append(
            Line(f"{'Likely' if len(typos) == 1 else 'Possible'} typo: {change}.", "unsure")
        )
    goal = target_text(result.target, result.deterministic)
    if result.converged:
        sheet.append(
            Line(f"{result.name}: refined to {result.digits} digits for {goal}", "good", "verdict")
        )
    else:
        sheet.append(
            Line(f"{result.name}: no values with {goal} were found near these", "bad", "verdict")
        )
    document = {
        "name": result.name,
        "target": result.target.as_claims(),
        "digits": result.digits,
        "converged": result.converged,
        "coefficients": records,
        "typos": typos,
    }
    formulas = {str(row["name"]): str(row["new"]) for row in records}
    return Report(sheet, ["name", "line", "old", "new", "moved"], records, document, formulas)
