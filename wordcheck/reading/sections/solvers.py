"""The `solvers` mapping, and `increments`."""

import re
from collections.abc import Mapping
from dataclasses import replace
from itertools import combinations, product
from typing import get_args

from flint import fmpq

from wordcheck.algebra.numbers.radicals import ascending, is_real, sign
from wordcheck.algebra.numbers.scalars import ONE, ZERO, Scalar, unknowns_of
from wordcheck.algebra.stochastic.moments import Law
from wordcheck.algebra.words.lie import leaves
from wordcheck.engine.series.letters import NewLetters
from wordcheck.engine.series.values import Values
from wordcheck.errors import InputError, Place, quoted, suggestion
from wordcheck.model.method import Method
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
    is_empty,
    keyword,
    keywords,
    text_of,
)
from wordcheck.stages.any_method import AnyMethod
from wordcheck.stages.rule import RULES, Rule
from wordcheck.stages.stage import Exponential, Flow, Part, Solver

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


def _word(text: Text) -> str:
    return re.sub(r"[\s_–]+", "-", text.value.casefold())


def _rule(text: Text) -> Rule | None:
    if (name := _word(text)) != "exact" and name not in RULES:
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


def read_law(node: Node | None) -> Law:
    if node is None or is_empty(node):
        return "normal"
    laws: tuple[Law, ...] = get_args(Law)
    text = text_of(node, "increments")
    for law in laws:
        if law == _word(text):
            return law
    raise InputError(
        f"unknown increments {quoted(text.value)}; {suggestion(_word(text), laws)}", text.place
    )


def check_coded(method: Method, law_place: Place | None) -> None:
    """What can be seen only when the lines have run, and the stages are known."""
    if method.increments != "normal":
        _check_draws(method, law_place)
    if not method.has_formulas:
        return
    modified, value = NewLetters([method], polynomials=True).modified, Values().exact
    for stage in method.stages:
        if isinstance(stage, Flow) and stage.part.solver and modified[stage.part].forwards:
            length = value(stage.length)
            if not unknowns_of(length) and (not is_real(length) or sign(length) < 0):
                cause = f"the lines of {stage.part.name} take the root of dt, or draw xi"
                raise InputError(f"{cause}, so it cannot run backwards", stage.place)


def _check_draws(method: Method, place: Place | None) -> None:
    """A number that is not normal cannot be split between pieces of the path."""
    if not any(part.noisy and part.solver for part in method.parts_in_use):
        raise InputError(
            "`increments` is for solvers that draw noise, and this method has none", place
        )
    value = Values().exact
    for branch, noise in product(method.branches, method.system.alphabet.noises):
        readers: set[tuple[bool, tuple[Scalar, ...]]] = set()
        for stage in branch.stages:
            if isinstance(stage, Flow) and noise in dict(stage.part.scales):
                ends = [value(stage.start), value(stage.end)]
                if not any(map(unknowns_of, ends)):
                    readers.add((bool(stage.part.solver), tuple(ascending(ends))))
            elif isinstance(stage, Exponential) and any(noise in leaves(b) for b in stage.brackets):
                readers.add((False, (ZERO, ONE)))
        for (draws, (a, b)), (other_draws, (c, d)) in combinations(readers, 2):
            if (draws or other_draws) and sign(b - c) > 0 and sign(d - a) > 0:
                cause = f"{method.increments} increments have no path, and two stages read"
                raise InputError(
                    f"{cause} overlapping pieces of {method.system.alphabet.names[noise]}", place
                )
