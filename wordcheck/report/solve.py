"""The report of `solve`."""

import re
from dataclasses import asdict

from wordcheck.algebra.numbers import printing
from wordcheck.analysis.solve.solver import Solutions
from wordcheck.errors import listed
from wordcheck.report.conditions import target_text
from wordcheck.report.formats.data import Record
from wordcheck.report.formats.output import Report
from wordcheck.report.formats.sheet import GAP, Cell, Grid, Line, counted, math
from wordcheck.report.merits import size_text


def _verdict(result: Solutions) -> Line:
    conditions, wishes = result.conditions, result.wishes
    goal = target_text(conditions.target, conditions.deterministic)
    sort = (
        ("positive " if wishes.positive else "") + ("" if wishes.complex else "real ") + "solution"
    )
    if result.status != "solved":
        steps = " with " + sort.replace("solution", "steps" if wishes.positive else "values")
        where = goal if sort == "solution" else goal + steps
        if result.status == "impossible":
            return Line(
                f"{conditions.name}: no solution exists for {where} (proved)", "bad", "verdict"
            )
        return Line(
            f"{conditions.name}: none found for {where}, though one may exist", "unsure", "verdict"
        )
    others = "there are no others" if result.complete else "there may be others"
    others = "members of a family" if any(s.free for s in result.details) else others
    return Line(
        f"{conditions.name}: {counted(len(result.details), sort)} for {goal}; {others}",
        "good",
        "verdict",
    )


def report(result: Solutions) -> Report:
    conditions = result.conditions
    family = {name: printing.number(x) for name, x in result.family.items()}
    sheet: list[Grid | Line] = []
    for rank, solution in enumerate(result.details, 1):
        rows = []
        for name, value in solution.values.items():
            rows.append(
                [
                    math(name),
                    math(f"= {value}"),
                    Cell("free" if name in solution.free else "", tone="unsure"),
                ]
            )
            if not re.fullmatch(r"-?\d+(/\d+)?", value) and value != solution.decimals[name]:
                rows.append([Cell(), math(f"= {solution.decimals[name]}", "quiet"), Cell()])
        error = f"leading error {size_text(solution.error)}, of weight {solution.weight}"
        title = f"Solution {rank}: {error if solution.weight else 'no error was found'}"
        sheet += [Grid(title, ["", "", ""], rows), GAP]
    if free := next((solution.free for solution in result.details if solution.free), ()):
        spent = (
            "They were spent on the leading error (local minima)."
            if result.wishes.minimize
            else "--minimize spends them on the leading error."
        )
        sheet.append(Line(f"Free parameters: {listed(free)}. {spent}"))
        sheet += [Line(f"{name} = {value}", kind="indented") for name, value in family.items()]
    sheet += [Line(note, "quiet") for note in conditions.notes]
    if result.details and (conditions.target.generalized or conditions.target.effective):
        kind = "generalized" if conditions.target.generalized else "effective"
        measure = f"The error counts only the brackets that limit the {kind} order"
        sheet.append(Line(f"{measure}. The ordinary local error may be larger.", "quiet"))
    if result.over_base:
        sheet.append(Line("The errors are measured in the letters of the base.", "quiet"))
    if result.timed_out:
        sheet.append(Line("The time limit ended the search; --timeout sets it.", "unsure"))
    sheet.append(_verdict(result))
    document = {
        "name": conditions.name,
        "target": conditions.target.as_claims(),
        "status": result.status,
        "complete": result.complete,
        "timed_out": result.timed_out,
        "free": free,
        "family": family,
        "solutions": [solution.values for solution in result.details],
        "details": [{k: v for k, v in asdict(s).items() if k != "values"} for s in result.details],
    }
    records: list[Record] = [
        {
            "solution": rank,
            "unknown": x,
            "value": value,
            "decimal": s.decimals[x],
            "free": x in s.free,
            "error": s.error,
        }
        for rank, s in enumerate(result.details, 1)
        for x, value in s.values.items()
    ]
    return Report(
        sheet,
        ["solution", "unknown", "value", "decimal", "free", "error"],
        records,
        document,
        result.solutions[0] if result.solutions else {},
    )
