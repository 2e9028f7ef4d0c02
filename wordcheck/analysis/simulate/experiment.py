"""The question that `simulate` asks: do the errors fall as fast as the proved orders say?"""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from wordcheck.algebra.functions.differential import Derivation, Function
from wordcheck.analysis.simulate.brownian import IMAGES
from wordcheck.analysis.simulate.fields import Array, FloatFormula
from wordcheck.analysis.simulate.results import Plan, Simulation
from wordcheck.analysis.simulate.sampling import Sampler, Samples
from wordcheck.analysis.simulate.slopes import fit, norm_of_mean, point, root_mean
from wordcheck.analysis.verify.verification import verify
from wordcheck.equation.system import Example
from wordcheck.errors import InputError
from wordcheck.limits import OutOfTime
from wordcheck.model.method import Method

# Relative tolerances of one flow. The first is far cheaper, and enough for most noisy methods.
_LOOSE, _TIGHT = 1e-8, 3e-15
_ACCUMULATED = 100  # tolerances, below which an error at the final time means nothing
_MOST_LOST = 0.01  # of the paths; beyond it, the survivors are no fair sample
_BLOWN_UP = 10  # an error this many times the size of the solution is instability


def plan_for(
    method: Method, time: float | None, steps: Sequence[int], paths: int, seed: int, cells: int
) -> Plan:
    """A deterministic method may have a high order, and so needs long steps, close together."""
    if method.deterministic:
        usual = (2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64)
        return Plan(time or 2.0, tuple(steps) or usual, 1, seed, cells)
    return Plan(
        time or 1.0, tuple(steps) or (4, 8, 16, 32, 64), paths + -paths % IMAGES, seed, cells
    )


_NEWTON_STEPS = 50


def _needs_more_digits(run: Samples) -> bool:
    floor = _ACCUMULATED * _LOOSE
    distance, bias = root_mean(run.squares), norm_of_mean(run.differences)
    return distance.error <= floor * run.size or max(bias) <= floor * run.observed


def _on_the_manifold(example: Example) -> Example:
    """Move the start to where the constraints hold: the positions first, and then the momenta."""
    if not (constraints := example.fields.constraints):
        return example
    state, x = example.fields.state, np.array(example.start)

    def values(functions: Iterable[Function]) -> Array:
        return np.array([FloatFormula(f, state)(x, {}) for f in functions], float)

    for equations, names in (
        (constraints.functions, constraints.momenta),
        (constraints.hidden, constraints.momenta.values()),
    ):
        slopes = [[Derivation.partial(f.ring, name)(f) for name in names] for f in equations]
        for _ in range(_NEWTON_STEPS):
            with np.errstate(all="ignore"), suppress(np.linalg.LinAlgError):
                x[[*map(state.index, names)]] -= np.linalg.lstsq(
                    [*map(values, slopes)], values(equations)
                )[0]
        if not np.abs(values(equations)).max() < _LOOSE:
            raise InputError(
                "no point of the manifold was found near the start: give one in `example`"
            )
    return replace(example, start=tuple(x))


def simulate(method: Method, concrete: Method, example: Example, plan: Plan) -> Simulation:
    """`concrete` is the method with the example's values in its lines.

    Without an observable, the weak error is that of all x and x^2, as one vector.
    """
    proved = verify(method)
    if proved.timed_out:
        raise OutOfTime
    observable = example.observable
    formula = FloatFormula(observable[1], example.fields.state) if observable else None
    sampler = Sampler(concrete, _on_the_manifold(example), plan, formula)
    tolerance = _TIGHT if method.deterministic else _LOOSE
    # Coefficients that are right to n digits leave an error that no step size removes.
    rounding = max(10.0**-o.digits if o and o.digits else 0 for o in (proved.strong, proved.weak))
    strong, weak, lost = [], [], []
    # Paths that overflow or leave the domain are counted, not warned of.
    with np.errstate(all="ignore"):
        for steps in plan.steps:
            run = sampler.samples(steps, tolerance)
            if tolerance > _TIGHT and _needs_more_digits(run):
                run = sampler.samples(steps, tolerance := _TIGHT)
            h, distance = plan.time / steps, root_mean(run.squares)
            floor = max(_ACCUMULATED * tolerance, rounding)
            unstable = run.lost > _MOST_LOST * plan.paths or distance.error > _BLOWN_UP * run.size
            strong.append(point(h, distance, unstable, floor * run.size))
            weak.append(point(h, norm_of_mean(run.differences), unstable, floor * run.observed))
            lost.append(run.lost)
    strong_fit = fit(strong, proved.strong) if proved.strong else None
    weak_fit = fit(weak, proved.weak)
    return Simulation(
        name=method.name,
        strong=strong_fit.slope if strong_fit else None,
        weak=weak_fit.slope,
        plan=plan,
        deterministic=method.deterministic,
        example=example.settings,
        observable=observable[0] if observable else None,
        strong_fit=strong_fit,
        weak_fit=weak_fit,
        lost=tuple(lost),
        cut_off=bool(method.known_to),
    )
