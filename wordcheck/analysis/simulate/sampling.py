"""The errors at the final time, path by path."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from wordcheck import progress
from wordcheck.analysis.simulate.brownian import IMAGES, Paths, grid
from wordcheck.analysis.simulate.fields import Array, FloatFormula
from wordcheck.analysis.simulate.flows import Tolerance
from wordcheck.analysis.simulate.results import Plan
from wordcheck.analysis.simulate.stepping import Stepper
from wordcheck.equation.system import Example
from wordcheck.model.method import Method

# Numbers in a batch of paths: its states should fit the cache, and its noise 80 MB.
_STATES, _RISES = 16_000, 10**7
# Paths that fail are the slowest to follow, so a step size that loses this share is given up.
_HOPELESS = 0.03


@dataclass
class _GivenUp(Exception):
    lost: int


@dataclass(frozen=True)
class Samples:
    """For one step size. A column is the mean over a path and its images, or NaN."""

    squares: Array  # |X - X_exact|^2
    differences: Array  # f(X) - f(X_exact), with a row for each observable f
    lost: int  # paths that blew up or left the domain
    size: float  # a typical |X_exact|, or that of the start
    observed: float  # a typical |f(X_exact)|


class Sampler:
    def __init__(
        self, method: Method, example: Example, plan: Plan, observable: FloatFormula | None
    ) -> None:
        self._method, self._plan, self._observable = method, plan, observable
        self._stepper = Stepper(method, example.fields)
        self._start = np.array(example.start, complex if self._stepper.complex else float)[:, None]
        self._size = float(np.linalg.norm(self._start))

    def _observe(self, x: Array) -> Array:
        if self._observable is None:
            return np.concatenate([x, x * x])
        return np.broadcast_to(self._observable(x, {}), (1, x.shape[1]))

    def samples(self, steps: int, tolerance: float) -> Samples:
        try:
            batches = list(self._batches(steps, Tolerance(tolerance, self._size)))
        except _GivenUp as failure:
            nothing = np.full((1, 1), np.nan)
            return Samples(nothing, nothing, min(failure.lost, self._plan.paths), self._size, 0.0)
        x, exact = np.concatenate(batches, axis=-1).reshape(2, len(self._start), -1)
        squares = (np.abs(x - exact) ** 2).sum(axis=0, keepdims=True)
        differences = self._observe(x) - self._observe(exact)
        arrived = np.isfinite(squares[0]) & np.isfinite(differences).all(axis=0)
        size, observed = (
            float(np.median(np.linalg.norm(y[:, arrived], axis=0))) if arrived.any() else 0.0
            for y in (exact, self._observe(exact))
        )
        return Samples(
            squares=_by_image(squares).mean(axis=-2),
            differences=_by_image(differences).mean(axis=-2),
            lost=min(int((~arrived).sum()), self._plan.paths),
            size=max(size, self._size),
            observed=observed,
        )

    def _batches(self, steps: int, tolerance: Tolerance) -> Iterator[Array]:
        """The final states of the method and of the equation, on the same paths."""
        plan, stepper, h = self._plan, self._stepper, self._plan.time / steps
        noises = len(self._method.system.alphabet.noises)
        times, random = grid(stepper.cuts, plan.cells), np.random.default_rng([plan.seed, steps])
        most = min(_STATES // min(len(self._start), 8), _RISES // (3 * len(times) * (noises or 1)))
        batches, total = -(-plan.paths // max(most, IMAGES)), -(-plan.paths // IMAGES)
        before = sum(n for n in plan.steps if n < steps)
        for batch in range(batches):
            groups = len(range(batch, total, batches))
            x = exact = np.repeat(self._start, IMAGES * groups, axis=1)
            if self._method.carrying:
                stepper.begin(x, Paths(times, noises, groups, random), h, tolerance)
            for k in range(steps):
                done = (before + (batch * steps + k) / batches) / sum(plan.steps)
                progress.note(f"{self._method.name}: {steps} steps", done)
                paths = Paths(times, noises, groups, random)
                x = stepper.step(x, paths, h, tolerance)
                exact = stepper.exact(exact, paths, h, tolerance)
                lost = int((~np.isfinite(x + exact).all(axis=0)).sum())
                if lost > _HOPELESS * x.shape[1]:
                    raise _GivenUp(lost)
            yield _by_image(np.array([x, exact]))


def _by_image(values: Array) -> Array:
    return values.reshape(*values.shape[:-1], IMAGES, -1)
