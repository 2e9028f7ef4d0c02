"""The work that a method without noise needs to reach an accuracy, measured on an example."""

from collections.abc import Callable
from math import ceil, inf, isfinite
from typing import NamedTuple

import numpy as np

from wordcheck.analysis.simulate.brownian import Paths, grid
from wordcheck.analysis.simulate.fields import Array
from wordcheck.analysis.simulate.flows import Tolerance
from wordcheck.analysis.simulate.stepping import Stepper
from wordcheck.analysis.simulate.straight import straight_run
from wordcheck.equation.system import Example
from wordcheck.errors import InputError, Place
from wordcheck.model.method import Method

# The stages that one run may take: if each is one Euler step, and if not.
_MOST_STRAIGHT, _MOST_CURVED = 60_000, 1_500
_ASYMPTOTIC = 1e-2  # an error below this shrinks as the order says
_CLOSE = 1.03  # the number of steps is found to within this factor


class Work(NamedTuple):
    """The least steps that reach the accuracy, if they were found, and the error of each run."""

    steps: int | None
    errors: dict[int, float]


class Race:
    """Runs from the start of an example to one time, beside a reference solution."""

    def __init__(self, method: Method, example: Example, time: float, accuracy: float) -> None:
        self._example, self._time, self._accuracy = example, time, accuracy
        self._start = np.array(example.start)[:, None]
        self._tolerance = Tolerance(1e-14, float(np.linalg.norm(self._start)) or 1.0)
        self._paths = Paths(grid(set(), 1), 0, 1, np.random.default_rng(0))
        stepper, self._exact, pieces = Stepper(method, example.fields), self._start, ceil(8 * time)
        for _ in range(pieces):
            with np.errstate(all="ignore"):
                self._exact = stepper.exact(
                    self._exact, self._paths, time / pieces, self._tolerance
                )
        if not np.isfinite(self._exact).all():
            raise InputError("the solution of the example ends before this time", Place("--time"))

    def _curved_run(self, method: Method) -> Callable[[int, float], Array]:
        stepper = Stepper(method, self._example.fields)

        def run(steps: int, h: float) -> Array:
            x = np.repeat(self._start, len(self._paths.luck), axis=1)
            if method.carrying:
                stepper.begin(x, self._paths, h, self._tolerance)
            for _ in range(steps):
                x = stepper.step(x, self._paths, h, self._tolerance)
            return x[:, 0]

        return run

    def work_of(self, method: Method, order: float) -> Work:
        """Double the steps until the error is small, and then aim by the order."""
        straight = straight_run(method, self._example)
        run, errors = straight or self._curved_run(method), dict[int, float]()
        most = (_MOST_STRAIGHT if straight else _MOST_CURVED) // len(method.branches[0].stages)
        too_few, enough, steps = 0, most + 1, 1
        while order and steps < enough:
            with np.errstate(all="ignore"):
                error = float(np.linalg.norm(run(steps, self._time / steps) - self._exact[:, 0]))
            errors[steps] = error = error if isfinite(error) else inf
            too_few, enough = (too_few, steps) if error <= self._accuracy else (steps, enough)
            if (aim := self._aim(steps, error, order)) > 2 * most:
                break
            steps = max(int(_CLOSE * too_few), too_few + 1, min(aim, enough - 1))
        return Work(enough if enough <= most else None, dict(sorted(errors.items())))

    def _aim(self, steps: int, error: float, order: float) -> int:
        """The steps to try next: just on the other side of the accuracy."""
        if error > max(_ASYMPTOTIC, self._accuracy):
            return 2 * steps
        aim = steps * (error / self._accuracy) ** (1 / order)
        return int(0.99 * aim if error <= self._accuracy else 1.01 * aim + 1)
