"""Running the function, in units in which its coefficients depend on gamma*h alone."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

import numpy as np

from wordcheck.errors import InputError
from wordcheck.reading.python.probe import SINGLE, Array, Probe

Dynamics = Literal["newton", "langevin", "overdamped"]
Run = Callable[[Any, Any, float, int, Probe], Any]
State = tuple[Array, Array]  # q, and p h/m; the latter is zero for overdamped dynamics
_SAME = 1e-13  # arguments of the force that are nearer than this are one point


class Setting(NamedTuple):
    """The numbers of one run. Powers of 2 bring no rounding of their own."""

    h: float = 1 / 4
    mass: float | Array = 4.0
    kT: float = 16.0
    gamma_h: float = 1 / 2


@dataclass
class StepFunction:
    """The user's function. `mobility` has the powers of 1/gamma and 1/m in an overdamped drift."""

    run: Run
    dynamics: Dynamics
    mobility: tuple[int, int] = (1, 1)
    base: Setting = Setting()  # noqa: RUF009  (at which its coefficients are read)
    kinds: dict[int, str] = field(default_factory=dict)  # of the draws that are of the path

    def __call__(
        self,
        start: State,
        steps: int,
        setting: Setting,
        force: Callable[[Array], Array],
        draw: Callable[[int], Array],
    ) -> State:
        """The end of a run. Forces are in units of m/h^2, and positions in those of the noise."""
        (q, p), (h, _, kT, gamma_h) = start, setting
        mass, gamma = np.broadcast_to(setting.mass, q.shape).astype(float), gamma_h / h
        if self.dynamics == "overdamped":
            gamma = gamma_h / Setting().h  # the step has no gamma*h, so h must vary alone
            response = h / (gamma ** self.mobility[0] * mass ** self.mobility[1])
            unit = np.sqrt(2 * kT * response)
        else:
            response = h * h / mass
            unit = np.sqrt(2 * gamma * kT * h * response) if self.dynamics == "langevin" else 1.0
        gamma = 0.0 if self.dynamics == "newton" else gamma
        probe = Probe(mass, gamma, kT, lambda x: force(x / unit) * unit / response, draw)
        momenta = None if self.dynamics == "overdamped" else p * unit * mass / h
        try:
            end = self.run(q * unit, momenta, h, steps, probe)
            x, v = self._returned(end, q.size)
        except Exception:
            if probe._refusal:
                raise probe._refusal from None
            raise
        if probe._refusal:
            raise probe._refusal
        if probe._drawn % q.size:
            raise InputError("the function shares a draw among coordinates: draw arrays like q")
        self.kinds |= probe._kinds
        return x / unit, v * h / (mass * unit)

    def _returned(self, end: Any, size: int) -> State:
        overdamped = self.dynamics == "overdamped"
        is_pair = hasattr(end, "__len__") and len(end) == 2
        if isinstance(end, tuple) and not is_pair:
            raise InputError(f"the function must return q and p, and not {len(end)} values")
        pair = end if is_pair else (end, None)
        arrays = [np.asarray(x) for x in (pair[0], np.zeros(size) if overdamped else pair[1])]
        if any(x.size != size or x.dtype.kind != "f" for x in arrays):
            raise InputError("the function must return q and p, as real arrays like those it got")
        if any(x.dtype.itemsize < 8 for x in arrays):
            raise InputError(SINGLE)
        if not all(np.isfinite(x).all() for x in arrays):
            raise InputError("the function returns numbers that are not finite")
        return arrays[0].astype(float).ravel(), arrays[1].astype(float).ravel()


class TooLong(Exception):
    """The state has no coordinate left for another force or draw."""


class Trace:
    """Runs of 1, 2, ... steps, in which coordinates 0, 1 and 2 carry q, p and the force at q.

    Each new argument of the force, and each draw, gets the next coordinate. So every array is a
    list of coefficients.
    """

    def __init__(self, function: StepFunction, setting: Setting, steps: int, size: int) -> None:
        self.size, self._used, self._is_full = size, 3, False
        self.points: list[Array] = []  # the arguments of the force
        self.forces: list[int] = []  # the coordinate of each
        self.draws: list[int] = []
        self.ends: list[State] = [
            (self.unit(0), self.unit(1) * (function.dynamics != "overdamped"))
        ]
        self.counts = [(0, 0)]  # of forces and draws, after each number of steps
        for n in range(1, steps + 1):
            try:
                self.ends.append(function(self.ends[0], n, setting, self._force, self._draw))
            except Exception:
                if self._is_full:  # JAX wraps what a callback raises
                    raise TooLong from None
                raise
            self.counts.append((len(self.forces), len(self.draws)))

    def unit(self, coordinate: int) -> Array:
        return np.eye(1, self.size, coordinate).ravel()

    def _next(self) -> int:
        self._used += 1
        self._is_full = self._used > self.size
        if self._is_full:
            raise TooLong
        return self._used - 1

    def _force(self, q: Array) -> Array:
        """It remembers its arguments, so that a cache in the function does no harm."""
        for point, coordinate in zip(self.points[::-1], self.forces[::-1], strict=True):
            if is_same(point, q):
                return self.unit(coordinate)
        self.forces.append(2 if is_same(q, self.unit(0)) else self._next())
        self.points.append(q)
        return self.unit(self.forces[-1])

    def _draw(self, number: int) -> Array:
        while len(self.draws) <= number:
            self.draws.append(self._next())
        return self.unit(self.draws[number])


def is_same(x: Array, y: Array, tolerance: float = _SAME) -> bool:
    return bool(np.abs(x - y).max() <= tolerance * max(1.0, np.abs(x).max()))
