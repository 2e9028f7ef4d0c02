"""The report of `invariant --harmonic`."""

from wordcheck.algebra.functions.notation import text
from wordcheck.analysis.invariant.harmonic import Covariance, Moment
from wordcheck.errors import joined
from wordcheck.report.formats.output import Report
from wordcheck.report.formats.sheet import GAP, TIE, Cell, Grid, Line, Sheet, math
from wordcheck.report.invariant.factoring import factored

_KEYS = ("var_q", "var_p", "cov_qp")


def _label(moment: Moment, result: Covariance) -> str:
    usual = {text(f): name for name, f in result.meanings.items() if name in ("q", "p")}
    x, y = (usual.get(name, name) for name in moment.variables)
    return f"Var {x}" if x == y else f"Cov({x}, {y})"


def _equation(result: Covariance, exact_variance: str | None) -> list[Line]:
    if not result.meanings:
        return [Line("Each generic force is taken to be -K x.", "quiet")] if result.harmonic else []
    meanings = (
        f"{x} = {text(y)}".replace(" ", TIE) for x, y in result.meanings.items() if x != text(y)
    )
    equation = ("dq = p/m dt", "dp = -(K q + gamma p) dt + sqrt(2 gamma m kT) dW")
    several = ", where K is the sum of the stiffnesses" if exact_variance != "kT/K" else ""
    return [
        Line(
            f"The equation is {' and '.join(x.replace(' ', TIE) for x in equation)}{several}.",
            "quiet",
        ),
        Line(f"In the system's names: {', '.join(meanings) or 'the same'}.", "quiet"),
    ]


def _answer(name: str, result: Covariance) -> list[Line]:
    """Say which entries of the covariance are those of the equation, if it has any."""
    if any(moment.exact is None for moment in result.moments):
        return []
    right, wrong = list[str](), list[str]()
    for moment in result.moments:
        label = _label(moment, result).replace(" ", TIE)
        (right if moment.value == moment.exact else wrong).append(label)
    if not wrong:
        finding = "has the exact stationary covariance"
    elif not right:
        finding = f"has an error in the stationary {joined(wrong, in_full=True)}"
    else:
        finding = f"has the exact stationary {joined(right, in_full=True)}"
        finding += f", and an error in {joined(wrong, in_full=True)}"
    where = "For a harmonic potential" if result.harmonic else "For this linear system"
    return [Line(f"{where}, {name} {finding}."), GAP]


def covariance_report(name: str, result: Covariance) -> Report:
    texts = [
        (
            moment,
            factored(moment.value, result.exp),
            None if moment.exact is None else factored(moment.exact, result.exp),
        )
        for moment in result.moments
    ]
    rows = [
        [
            Cell(_label(moment, result).replace(" ", TIE)),
            math(value, "good" if value == exact else "plain"),
            math(exact) if exact else Cell("none"),
        ]
        for moment, value, exact in texts
    ]
    title = f"{name}: stationary covariance" + (" for V = K q^2/2" if result.harmonic else "")
    sheet: Sheet = [
        *_answer(name, result),
        Grid(title, ["", "method", "exact"], rows),
        GAP,
        Line("This holds at the end of a step, for steps h small enough to be stable."),
        *_equation(result, texts[0][2]),
    ]
    entries = [
        {
            "variables": " ".join(m.variables),
            "value": _python(value),
            "exact": exact and _python(exact),
        }
        for m, value, exact in texts
    ]
    formulas = {", ".join(moment.variables): value for moment, value, _ in texts}
    if len(entries) != len(_KEYS):
        return Report(
            sheet, list(entries[0]), entries, {"name": name, "covariance": entries}, formulas
        )
    record = {"name": name} | {k: e["value"] for k, e in zip(_KEYS, entries, strict=True)}
    exacts = {k: e["exact"] for k, e in zip(_KEYS, entries, strict=True)}
    document = {**record, "exact": exacts, "covariance": entries}
    return Report(sheet, list(record), [record], document, formulas)


def _python(formula: str) -> str:
    return formula.replace("^", "**")
