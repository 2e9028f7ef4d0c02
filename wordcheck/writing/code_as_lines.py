"""A method file in which pasted code is replaced by the lines that it was read as."""

import decimal
from collections.abc import Iterator
from textwrap import wrap

from wordcheck.algebra.numbers import printing
from wordcheck.algebra.numbers.expression import Expr, nodes
from wordcheck.reading.method import MethodFile
from wordcheck.reading.overrides import Overrides
from wordcheck.reading.yaml.source import Source
from wordcheck.stages.lines.solver import Lines, Reading
from wordcheck.writing.rewrite import with_solvers

# How tightly a formula holds together, from a sum to a name.
_SUM, _PRODUCT, _POWER, _ATOM = range(4)
# The Gaussians of a draw that lines have a name for.
_GAUSSIANS = {"<W>": "xi({})", "<H>": "dH({})/sqrt(dt)", "<K>": "dK({})/sqrt(dt)"}


def _is_number(expr: Expr, value: int) -> bool:
    return expr.op == "number" and expr.value == value


def _text(expr: Expr, strength: int = _SUM) -> str:
    """Write a formula, in parentheses if it holds together less tightly than is asked."""
    text, own = _written(expr)
    return text if own >= strength else f"({text})"


def _written(expr: Expr) -> tuple[str, int]:
    match expr.op:
        case "name":
            return expr.text, _ATOM
        case "decimal":
            return str(decimal.Decimal(expr.text)).lower(), _ATOM
        case "number" | "constant":
            text = printing.number(expr.value if expr.op == "number" else expr.constant)
            return text, _ATOM if text.isdecimal() else _SUM
        case "call" if expr.text in _GAUSSIANS:
            return _GAUSSIANS[expr.text].format(expr.args[0].text), _PRODUCT
        case "call":
            return f"{expr.text}({', '.join(map(_text, expr.args))})", _ATOM
        case "power" if _is_number(expr.args[1], -1):
            return f"1/{_text(expr.args[0], _POWER)}", _PRODUCT
        case "power":
            return "^".join(_text(x, _ATOM) for x in expr.args), _POWER
        case "product":
            return _product(expr)
    terms = [x for x in expr.args if not _is_number(x, 0)] or [expr.args[0]]
    first, *others = map(_text, terms)
    signed = (f" - {x[1:]}" if x.startswith("-") else f" + {x}" for x in others)
    return first + "".join(signed), _SUM


def _product(expr: Expr) -> tuple[str, int]:
    first, *others = expr.args
    if _is_number(first, -1) and len(others) == 1:
        return f"-{_text(others[0], _PRODUCT)}", _SUM
    is_negative = first.op == "product" and _is_number(first.args[0], -1)
    text = _text(first, _SUM if is_negative else _PRODUCT)
    for factor in others:
        if factor.op == "power" and _is_number(factor.args[1], -1):
            text += f"/{_text(factor.args[0], _POWER)}"
        elif not _is_number(factor, 1):
            text += f"*{_text(factor, _POWER)}"
    return text, _SUM if text.startswith("-") else _PRODUCT


def _statements(reading: Reading) -> Iterator[str]:
    for k, line in enumerate(reading.lines):
        values = ", ".join(map(_text, line.values()))
        if k in reading.draws:
            has_members = any("_" in x.text for x in nodes(line.values()) if x.op == "name")
            values = "randn(components)" if has_members else "randn()"
        yield f"{', '.join(line)} = {values}"


def _as_solver(reading: Reading) -> object:
    """Lines cannot name a draw that is independent of the path, so such code stays statements."""
    calls = {x.text for line in reading.lines for x in nodes(line.values()) if x.op == "call"}
    if any(x.startswith("<") and x not in _GAUSSIANS for x in calls):
        return {"language": "formulas", "code": list(_statements(reading))}
    return [{name: _text(formula) for name, formula in line.items()} for line in reading.lines]


def code_as_lines(source: Source) -> str | None:
    """Give the file with lines in place of its code, or None if it has no code."""
    file = MethodFile(source, Overrides())
    if "solvers" not in file.keys:
        return None
    readings = {
        part.name: part.solver.reading
        for part in file.solved_parts().values()
        if isinstance(part.solver, Lines) and part.solver.reading
    }
    if not readings:
        return None
    sentences = [text for reading in readings.values() for text in reading.assumptions]
    comments = "".join(f"# {line}\n" for line in wrap(" ".join(sentences), 98))
    solvers = {name: _as_solver(reading) for name, reading in readings.items()}
    return with_solvers(file, solvers, comments)
