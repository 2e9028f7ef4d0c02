"""Long runs of one path, for a method in which each stage is solved by one Euler step."""

from collections.abc import Callable

import numpy as np

from wordcheck.algebra.numbers.scalars import numeric
from wordcheck.algebra.words.lie import Bracket, leaves
from wordcheck.analysis.simulate.fields import Array, Value, Vectors
from wordcheck.equation.operators import bracket_field, is_straight
from wordcheck.equation.system import Example
from wordcheck.model.method import Method
from wordcheck.stages.stage import Flow, Stage
from wordcheck.stages.symbols import exact_value


def _exponent(stage: Stage) -> list[tuple[Bracket, complex]]:
    if isinstance(stage, Flow):
        length = numeric(exact_value(stage.length))
        return [(k, numeric(exact_value(scale)) * length) for k, scale in stage.part.scales]
    return [(term.bracket, numeric(exact_value(term.coefficient))) for term in stage.terms]


def straight_run(method: Method, example: Example) -> Callable[[int, float], Array] | None:
    """Make a function that takes so many steps of one size. None if a stage is no such flow."""
    if method.needs_new_letters:
        return None
    fields, exponents = example.fields, [*map(_exponent, method.stages)]
    kinds = {tuple(bracket for bracket, _ in exponent) for exponent in exponents}
    vectors = {
        b: dict(zip(fields.state, bracket_field(fields, b), strict=True))
        for kind in kinds
        for b in kind
    }
    if not all(is_straight(fields, [vectors[b] for b in kind]) for kind in kinds):
        return None
    formulas = {bracket: Vectors(fields).bracket(bracket) for bracket in vectors}

    def run(steps: int, h: float) -> Array:
        stages = [
            [(row, c * h ** len(leaves(b)), f) for b, c in exponent for row, f in formulas[b]]
            for exponent in exponents
        ]
        x: list[Value] = [*np.array(example.start)]
        for stage in stages * steps:
            before, known = [*x], dict[int, Value]()
            for row, time, formula in stage:
                x[row] += time * formula(before, known)
        return np.array(x)

    return run
