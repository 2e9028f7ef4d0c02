"""The `solvers` mapping."""

from collections.abc import Mapping
from dataclasses import replace

from flint import fmpq

from wordcheck.errors import InputError, quoted, suggestion
from wordcheck.reading.grammar.parser import rational
from wordcheck.reading.sections.coefficients import Coefficients
from wordcheck.reading.sections.formulas import Definition
from wordcheck.reading.sections.lines import read_lines
from wordcheck.reading.sections.split import find_part
from wordcheck.reading.sections.system import Declared
from wordcheck.reading.yaml.document import (
    Items,
    Node,
    Table,
    Text,
    entries_of,
    flag,
    keyword,
    keywords,
    spelled_plainly,
)
from wordcheck.stages.any_method import AnyMethod
from wordcheck.stages.rule import RULES, Rule
from wordcheck.stages.stage import Part, Solver

_HIGHEST = 100


def with_solvers(
    node: Node | None,
    parts: Mapping[str, Part],
    declared: Declared,
    numbers: Coefficients,
    definitions: Mapping[str, Definition] = {},
) -> dict[str, Part]:
    """The parts again, under the same names."""
    solved: dict[str, Part] = {}
    for key, body in entries_of(node, "solvers"):
        part = find_part(key, parts)
        if part.name in solved:
            raise InputError(f"the part {part.name} has two solvers: keep one", key.place)
        solver: Solver | None
        if isinstance(body, Items):
            solver = read_lines(body, part, declared, numbers, definitions)
        else:
            solver = _rule(body) if isinstance(body, Text) else _any_method(body, part)
        solved[part.name] = replace(part, solver=solver)
    return {name: solved.get(part.name, part) for name, part in parts.items()}


def _rule(text: Text) -> Rule | None:
    if (name := spelled_plainly(text)) != "exact" and name not in RULES:
        raise InputError(
            f"unknown rule {quoted(text.value)}; {suggestion(name, ['exact', *RULES])}", text.place
        )
    return RULES.get(name)


def _any_method(node: Table, part: Part) -> AnyMethod:
    if not any(keyword(key) in ("order", "symmetric") for key, _ in node.entries):
        cause = "a solver is a rule, {order: 2}, or a list of lines"
        raise InputError(f"{cause}: begin each line with `- `", node.place)
    keys = keywords(node, ("order", "symmetric"), f"the solver of {part.name}")
    order = rational(keys["order"], "the order") if "order" in keys else fmpq(0)
    if order.q > 1 or not 1 <= order <= _HIGHEST:
        raise InputError("a solver needs an `order` that is a whole number from 1", node.place)
    if part.noisy:
        cause = f"{part.name} has noise, and an order alone does not say how that is read"
        raise InputError(f"{cause}: name a rule, or write the lines", node.place)
    return AnyMethod(int(order), flag(keys.get("symmetric"), "symmetric"))
