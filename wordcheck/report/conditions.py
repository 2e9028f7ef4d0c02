"""The report of `conditions`."""

from collections import Counter
from collections.abc import Sequence

from wordcheck.algebra.numbers import printing
from wordcheck.analysis.conditions import Conditions
from wordcheck.analysis.verify.claims import tuple_text
from wordcheck.engine.design.target import Target
from wordcheck.errors import listed
from wordcheck.report.formats.data import spelled
from wordcheck.report.formats.output import Report
from wordcheck.report.formats.sheet import GAP, Cell, Grid, Line, Sheet, counted, math, size_of

_LONGEST = 1200  # characters of an equation on a screen


def target_text(target: Target, deterministic: bool) -> str:
    texts = [f"{kind} order {order}" for kind, order in target.orders.items()]
    texts = [f"order {max(target.orders.values())}"] if deterministic and texts else texts
    if target.generalized:
        texts.append(f"generalized order {tuple_text(target.generalized)}")
    if target.effective is not None:
        texts.append(f"effective order {target.effective}")
    return " and ".join(texts)


def _sheet(result: Conditions, texts: Sequence[str], whole: bool) -> Sheet:
    """Unless `whole`, an equation that would fill the screen is given by its size."""
    rows, weight = [], None
    for equation, text in zip(result.equations, texts, strict=True):
        rows.append(
            [
                math("" if equation.weight == weight else equation.weight),
                *([] if result.deterministic else [Cell(equation.kind)]),
                Cell(spelled(equation.word), "words"),
                math(f"{text} = 0") if whole or len(text) <= _LONGEST else size_of(text),
            ]
        )
        weight = equation.weight
    goal = target_text(result.target, result.deterministic)
    columns = ["weight", *([] if result.deterministic else ["kind"]), "word", "equation"]
    sheet: list[Grid | Line] = (
        [Grid(f"Conditions on {result.name} for {goal}", columns, rows), GAP] if rows else []
    )
    if any(row[-1].tone == "quiet" for row in rows):
        sheet.append(Line("--format csv, json or latex gives the long equations in full.", "quiet"))
    sheet += [Line(note, "quiet") for note in result.notes]
    if result.necessary and "1" in texts:
        sheet.append(Line("The last equation cannot hold, so no solution exists.", "unsure"))
    counts = Counter(equation.weight for equation in result.equations)
    by_weight = ", ".join(f"{n} at weight {w}" for w, n in counts.items())
    if rows:
        size_text = (
            f"{counted(len(rows), 'equation')} in {counted(len(result.unknowns), 'unknown')}"
        )
        sheet.append(Line(f"{size_text}: {by_weight}."))
    else:
        sheet.append(Line(f"No equation: any {listed(result.unknowns)} will give {goal}."))
    return sheet


def report(result: Conditions) -> Report:
    texts = [printing.polynomial(e.lhs, result.unknowns, result.digits) for e in result.equations]
    formulas: dict[str, str | None] = {}
    for equation, text in zip(result.equations, texts, strict=True):
        label = f"{equation.kind}: {spelled(equation.word)}"
        formulas[f"{label} ({len(formulas) + 1})" if label in formulas else label] = text
    records = [
        {
            "kind": e.kind,
            "weight": e.weight,
            "word": spelled(e.word),
            "lhs": text.replace("^", "**"),
        }
        for e, text in zip(result.equations, texts, strict=True)
    ]
    document = {
        "name": result.name,
        "unknowns": result.unknowns,
        "target": result.target.as_claims(),
        "necessary": result.necessary,
        "notes": result.notes,
        "equations": records,
    }
    columns = ["kind", "weight", "word", "lhs"]
    return Report(
        _sheet(result, texts, False),
        columns,
        records,
        document,
        formulas,
        _sheet(result, texts, True),
    )
