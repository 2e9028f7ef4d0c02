"""Rules and lines, run as a code would run them."""

from collections.abc import Mapping, Sequence
from math import erf, sqrt
from statistics import NormalDist

import numpy as np

from wordcheck.algebra.functions.differential import Function
from wordcheck.algebra.stochastic.moments import Law
from wordcheck.analysis.simulate.fields import Array, FloatFormula, Value
from wordcheck.analysis.simulate.flows import Combination, Tolerance, velocity
from wordcheck.stages.lines.solver import Lines

_ITERATIONS = 200

FloatTableau = Sequence[Mapping[int, complex]]  # the rows of a rule, and last its weights


def drawn(normal: Array, law: Law) -> Array:
    """The number of this law with the same quantile, so that it stays near the path."""
    if law == "uniform":
        return np.asarray(sqrt(3) * np.vectorize(erf)(normal / sqrt(2)))
    if law == "three-point":
        return np.asarray(sqrt(3) * np.sign(normal) * (abs(normal) > NormalDist().inv_cdf(5 / 6)))
    return np.sign(normal) if law == "two-point" else normal


def by_rule(rule: FloatTableau, terms: Combination, x: Array, tolerance: Tolerance) -> Array:
    """An implicit rule is solved by iteration. A path on which that fails becomes NaN."""
    *a, b = rule
    implicit = any(j >= k for k, row in enumerate(a) for j in row)
    slopes = [np.zeros_like(x) for _ in a]
    allowed = tolerance.relative * np.maximum(np.abs(x).max(axis=0), tolerance.size)
    for _ in range(_ITERATIONS):
        before = slopes[-1]
        for k, row in enumerate(a):
            slopes[k] = velocity(terms, sum((c * slopes[j] for j, c in row.items()), x))
        unsettled = implicit & (np.abs(slopes[-1] - before).max(axis=0) > allowed)
        if not unsettled.any():
            break
    end: Array = sum((c * slopes[j] for j, c in b.items()), x)
    return np.where(unsettled, np.nan, end)


class FloatProgram:
    def __init__(self, lines: Lines, state: Sequence[str]) -> None:
        self._state = state
        self._lines = [[(a.name, Named(a.formula)) for a in line] for line in lines.program]

    def __call__(self, x: Array, parameters: Mapping[str, Value]) -> Array:
        values = {**parameters, **dict(zip(self._state, x, strict=True))}
        for line in self._lines:
            values |= {name: formula(values) for name, formula in line}
        return np.array(
            [np.broadcast_to(values[name], x.shape[1:]) for name in self._state], x.dtype
        )


class Named:
    """A formula that takes its symbols by name."""

    def __init__(self, function: Function) -> None:
        self._names = sorted(function.symbols())
        self._formula = FloatFormula(function, self._names)

    def __call__(self, values: Mapping[str, Value]) -> Value:
        return self._formula([np.asarray(values[name]) for name in self._names], {})
