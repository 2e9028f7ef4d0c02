"""Rules and lines, run as a code would run them."""

import re
from collections.abc import Mapping, Sequence
from math import erf, sqrt
from statistics import NormalDist

import numpy as np

from wordcheck.algebra.functions.differential import Function
from wordcheck.algebra.stochastic.integrals import SPARE
from wordcheck.algebra.stochastic.moments import Law
from wordcheck.analysis.simulate.fields import Array, FloatFormula, Value
from wordcheck.analysis.simulate.flows import Combination, Tolerance, velocity
from wordcheck.stages.lines.program import Program

_ITERATIONS, _NEWTON_STEPS = 200, 30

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
        before = np.array(slopes)
        for k, row in enumerate(a):
            slopes[k] = velocity(terms, sum((c * slopes[j] for j, c in row.items()), x))
        unsettled = implicit & (np.abs(slopes - before).max(axis=(0, 1)) > allowed)
        if not unsettled.any():
            break
    end: Array = sum((c * slopes[j] for j, c in b.items()), x)
    return np.where(unsettled, np.nan, end)


class FloatProgram:
    """Lines as a code would run them, with Newton's method for the implicit ones."""

    def __init__(self, program: Program, state: Sequence[str]) -> None:
        self._state, read = state, {x for line in program for a in line for x in a.reads}
        self.spare = [kind for kind in SPARE if any(x.startswith(f"<{kind} ") for x in read)]
        self._lines = [
            ({a.name: Named(a.formula) for a in line}, line[0].kind == "solve") for line in program
        ]

    def __call__(
        self, x: Array, parameters: Mapping[str, Value], tolerance: Tolerance
    ) -> tuple[Array, Mapping[str, Value]]:
        """The new state, and the values of all names."""
        values = {**parameters, **dict(zip(self._state, x, strict=True))}
        for line, implicit in self._lines:
            values |= (
                _solved(line, values, tolerance)
                if implicit
                else {k: f(values) for k, f in line.items()}
            )
        rows = [np.broadcast_to(values[name], x.shape[1:]) for name in self._state]
        return np.array(rows, x.dtype), values


def _solved(
    line: Mapping[str, "Named"], values: Mapping[str, Value], tolerance: Tolerance
) -> dict[str, Value]:
    """From the known value that fits best. A path on which that fails becomes NaN."""
    known = [name for name in values if "<" not in name]
    shape = np.broadcast_shapes(*(np.shape(values[name]) for name in known))

    def residuals(y: Array) -> Array:
        at = {**values, **dict(zip(line, y, strict=True))}
        return np.array([np.broadcast_to(f(at), shape) for f in line.values()])

    def misfit(y: Array) -> float:
        return float(np.nan_to_num(np.median(np.abs(residuals(y)).sum(axis=0)), nan=np.inf))

    def like(name: str) -> list[Array]:
        index = re.findall(r"_\d+", name)
        alike = [values[x] for x in known if re.findall(r"_\d+", x) == index]
        return [np.broadcast_to(x, shape) + 0.0 for x in alike or [0.0]]

    y = np.array([like(name)[0] for name in line])
    for k, name in enumerate(line):
        y = min((np.array([*y[:k], x, *y[k + 1 :]]) for x in like(name)), key=misfit)
    for _ in range(_NEWTON_STEPS):
        r, scale = residuals(y), np.maximum(np.abs(y).max(axis=0), tolerance.size)
        nudges = (1e-7 * scale * unit[:, None] for unit in np.eye(len(y)))
        jacobian = np.array([(residuals(y + e) - r) / (1e-7 * scale) for e in nudges]).T
        usable = np.isfinite(jacobian).all(axis=(1, 2)) & (np.linalg.det(jacobian) != 0)
        jacobian[~usable] = np.eye(len(y))
        move = np.where(usable, np.linalg.solve(jacobian, r.T[..., None])[..., 0].T, np.nan)
        y = y - move
        # The next move would be far smaller, since Newton's method converges so fast.
        if not (unsettled := np.abs(move).max(axis=0) > 1e-10 * scale).any():
            break
    return dict(zip(line, np.where(unsettled, np.nan, y), strict=True))


class Named:
    """A formula that takes its symbols by name."""

    def __init__(self, function: Function) -> None:
        self._names = sorted(function.symbols())
        self._formula = FloatFormula(function, self._names)

    def __call__(self, values: Mapping[str, Value]) -> Value:
        return self._formula([np.asarray(values[name]) for name in self._names], {})
